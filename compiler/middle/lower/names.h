// The names that kernels and params get in C, and the checks that C and C++ will take them.
#pragma once

#include "core/model/program.h"

// A dot becomes an underscore. In a param, whose name may be a URDF joint's and so not the user's
// to change, so do - / : and spaces. Anything else stays, and fails the checks.
const char *xf_c_kernel_name(Arena *arena, const char *name);
const char *xf_c_member_name(Arena *arena, const char *name);

// These take a kernel's C name.
const char *xf_c_params_name(Arena *arena, const char *kernel);
const char *xf_c_winding_name(Arena *arena, const char *kernel);

// The names in one header. Start one as `CNames names = {.program = program, .arena = scratch}`.
typedef struct {
    Program *program;
    Arena *arena;
    Table claimed;  // functions, types and macros
    Table members;  // of any struct: macros must avoid them
    Table reported; // params, so that one bad name is one error
} CNames;

// Adds the names that a kernel defines, and reports those that are unfit or taken.
void xf_claim_c_names(CNames *names, const Kernel *kernel, ParamList params, bool has_winding);

// reserved.c. Why an identifier cannot be a function's or a member's name, as in "is a keyword of
// C", or NULL if it can.
const char *xf_reserved_as_function(const char *name);
const char *xf_reserved_as_member(const char *name);
