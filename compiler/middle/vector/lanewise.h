// The scalar kernel's arithmetic, on scalars or on vectors with a record in each lane.
#pragma once

#include "middle/vector/values.h"

// Fills in `v->uniforms`.
void xf_compute_uniforms(Vectoriser *v);

// From a value for each input (in a batch, each param), to one for each store. The verdict is
// NO_VALUE without `visible`.
VectorRef *xf_compute_results(Vectoriser *v, unsigned lanes, const VectorRef *inputs,
                              VectorRef *verdict);
