// Params as callers see them, and the values that callers give them.
#pragma once

#include "api/call.h"

// With copies of its strings.
xfold_param xf_public_param(Arena *arena, const Param *param);

// Checks a value as xfold_path_set does, and writes it to the param's own among the program's
// `slots`. Reports to the program, and returns NULL.
const Param *xf_store_param(Program *program, const char *name, const double *numbers, size_t count,
                            Real *slots);
