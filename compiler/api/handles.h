// What is behind the public handles, for the commands that need more than xfold.h gives.
#pragma once

#include "core/model/program.h"
#include "include/xfold.h"

// Folding in it changes it, so this is for a caller with one thread, inside xf_arena_try.
Program *xf_program_of(const xfold_program *program);

typedef struct {
    Program *program;
    Path path;
    Transform folded;  // with every param still a variable
    ParamList params;  // those that the path uses
    ParamList unset;   // those of them that have no value
    const Real *slots; // for a Binding: a value for each slot of the program, 0 where none is set
} PathView;

PathView xf_view_path(Arena *arena, const xfold_path *path);

// Checks a value as xfold_path_set does, and writes it to the param's slots. Reports to the
// program, and returns NULL.
const Param *xf_store_param(Program *program, const char *name, const double *numbers, size_t count,
                            Real *slots);

// The XFOLD_CLASS_ bit for a class.
unsigned xf_public_class(Class which);
