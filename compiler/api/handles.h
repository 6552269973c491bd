// What is behind the public handles, for the commands that need more than xfold.h gives.
#pragma once

#include "api/params.h"

// Folding in it changes it, so this is for a caller with one thread, inside xf_arena_try.
Program *xf_program_of(const xfold_program *program);

typedef struct {
    Program *program;
    Path path;
} PathView;

PathView xf_view_path(Arena *arena, const xfold_path *path);
