// A path's handle: folded once, when it is made, and given the values of its params when it is
// used. It owns its graph, so the program does not grow as paths come and go.
#pragma once

#include "api/params.h"
#include "core/steps/stages.h"

typedef struct {
    bool is_set;
    Real *numbers;
} ParamValue;

struct xfold_path {
    xfold_path_info info;
    const xfold_program *program;
    Path path;
    Stages folded; // with every param a variable
    ParamList params;
    ParamValue *values;  // one for each of those
    xfold_param *listed; // the same, as the caller sees them
};

// Folds a path of the program into `out`, which then refers to `arena`. Reports why it cannot.
bool xf_init_path(Call *call, Arena *arena, const xfold_program *program, const Path *path,
                  xfold_path *out);

// A path with the params that are set folded in. It lives in the call's arena.
typedef struct {
    Program *program; // detached: its graph is for work on the stages
    Stages stages;
    ParamList unset;
    const Real *slots; // for a Binding
    const bool *slot_is_set;
} BoundPath;

// Each of these reports why it fails: a NULL path, or values that make the path degenerate; params
// that have no value; a lens in the way of `what`, such as "a pose".
bool xf_bind_values(Call *call, const xfold_path *path, BoundPath *out);
bool xf_require_values(Call *call, const BoundPath *bound);
bool xf_require_one_matrix(Call *call, const BoundPath *bound, const char *what);
