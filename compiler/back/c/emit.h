// The C back end: a program's kernels as one header and one source file.
#pragma once

#include "core/model/program.h"

typedef struct {
    const char *header_name; // as the source's #include spells it
    bool standalone;         // no libxfold-rt
} EmitOptions;

typedef struct {
    Text header, source;
} EmittedC;

// The program must have no errors. The text lives in `arena`, and depends on nothing but the
// arguments. Reports to the program, and returns false, if a kernel does not suit the options or
// the header's name cannot stand in an #include.
bool xf_emit_c(Program *program, Arena *arena, const EmitOptions *options, EmittedC *out);

// A Make rule, which Ninja and CMake read too: `target` depends on every file that the program
// read. Reports a name that such a rule cannot hold, and returns false.
bool xf_emit_depfile(Program *program, const char *target, Text *out);
