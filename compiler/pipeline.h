// From text to a checked program, and from that to a target's code: the passes, in order.
//
// The loaders always return a program, and its diagnostics say whether it is sound. It lives in
// `arena`, so call them inside xf_arena_try.
#pragma once

#include "back/target.h"
#include "front/import/request.h"

// A file or a folder, in xfold's language or in any format that it imports.
Program *xf_load(Arena *arena, const LoadRequest *request);
Program *xf_load_file(Arena *arena, const char *name);
// Imports are found relative to `name`.
Program *xf_load_text(Arena *arena, const char *name, const char *bytes, size_t size);

// Two frames of built-in conventions, the first placed in the second; `facing` may be NULL. Where
// there is no error they are frames.items[0] and [1], named after their conventions. The second has
// a 2 added to its name if the two are the same.
Program *xf_load_conventions(Arena *arena, const char *from, const char *to, const char *facing);

// Reports names that the target's language cannot take. Loading does not, as it knows no target.
void xf_check_target(Program *program, const Target *target);

// Folds a kernel's path in a graph of its own, and lowers it. All of that lives in `arena`. Reports
// why it cannot, and returns NULL.
const LoweredKernel *xf_lower_declared(Program *program, Arena *arena, const Kernel *declared);

// The rest need a program without errors.

// Checks the names, and writes the kernels as text that lives in `arena`. Returns false if it has
// reported an error.
bool xf_emit_kernels(Program *program, Arena *arena, const Target *target,
                     const EmitOptions *options, Emitted *out);

// For people: each kernel's IR, and then its vector IR for each instruction set.
void xf_put_kernel_irs(Text *text, Program *program);
