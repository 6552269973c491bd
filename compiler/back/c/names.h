// The names that kernels and params get in C, and the checks that C and C++ will take them.
#pragma once

#include "core/model/program.h"
#include "middle/lower/ir.h"

// A dot becomes an underscore. In a param, whose name may be a URDF joint's and so not the user's
// to change, so do - / : and spaces. Anything else stays, and fails the checks.
const char *xf_c_kernel_name(Arena *arena, const char *name);
const char *xf_c_member_name(Arena *arena, const char *name);

// These take a kernel's C name.
const char *xf_c_params_name(Arena *arena, const char *kernel);
// "KERNEL_WIDTH", for the suffix "WIDTH".
const char *xf_c_macro_name(Arena *arena, const char *kernel, const char *suffix);

// The picture whose size the kernel's macros give, or NULL: that which `visible` keeps to, or that
// which a `pixel_map` has an entry for each pixel of.
const Frame *xf_c_sized_picture(const Kernel *kernel);

// What a member is called where <windows.h> has made its name a macro, or NULL if it has not.
const char *xf_c_spare_member_name(Arena *arena, const KernelIr *ir, const char *member);

// Why this is no identifier, as in "is empty", or NULL.
const char *xf_malformed_identifier(const char *name);

// Reports the names in the program's header that would be unfit or taken.
void xf_check_c_names(Program *program);

// reserved.c

// The list has spaces between its words, and a * in one stands for any characters.
bool xf_matches_any(const char *list, const char *name, size_t length);

// Why an identifier cannot be a function's or a member's name, as in "is a keyword of C", or NULL
// if it can.
const char *xf_reserved_as_function(const char *name);
const char *xf_reserved_as_member(const char *name);
// Whether the C library has a function or macro of this name only since C23.
bool xf_is_new_in_c23(const char *name);
bool xf_is_windows_macro(const char *name);
