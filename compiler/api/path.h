// A path's handle: folded once, when it is made, and given the values of its params when it is
// used.
#pragma once

#include "api/call.h"

struct xfold_path {
    const xfold_program *program;
    Path path;
    Transform folded; // in the program's graph, with every param a variable
    ParamList params;
    xfold_param *listed; // the same, as the caller sees them
    Real *slots;         // for each slot of the program
    bool *slot_is_set;
};

// Folds a path of the program into `out`, which then refers to `arena`. Reports why it cannot.
bool xf_init_path(Call *call, Arena *arena, const xfold_program *program, const Path *path,
                  xfold_path *out);

// A path with the params that are set folded in. It lives in the call's arena.
typedef struct {
    Program *program; // detached: the transform is in its graph
    Transform transform;
    ParamList unset;
} BoundPath;

// Reports a NULL path, and values that make the path degenerate.
bool xf_bind_path(Call *call, const xfold_path *path, BoundPath *out);

ParamList xf_unset_params(Arena *arena, const xfold_path *path);
