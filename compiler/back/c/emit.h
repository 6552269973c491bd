// The C back end: a program's kernels as one header and one source file.
#pragma once

#include "back/target.h"

// As Target.write. It refuses a header's name that cannot stand in an #include.
bool xf_write_c(Program *program, LoweredKernels kernels, const EmitOptions *options, Emitted *out);

// A Make rule, which Ninja and CMake read too: `target` depends on every file that the program
// read. Reports a name that such a rule cannot hold, and returns false.
bool xf_emit_depfile(Program *program, const char *target, Text *out);
