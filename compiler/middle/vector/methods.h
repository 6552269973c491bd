// The two ways to vectorise a loop body, and what a body costs.
#pragma once

#include "middle/vector/tiling.h"

// Each lane takes a record, and each vector one of its numbers. It suits any kernel, and needs as
// many records in a group as lanes.
Body xf_transposed_body(Vectoriser *v, const Tiling *tiling, Routing routing);

// Each vector stays as it lies in memory, and each lane has its own coefficients. Only for rows.
Body xf_interleaved_body(Vectoriser *v, const Tiling *tiling);

// Roughly the cycles for each record.
double xf_body_cost(const Vectoriser *v, const Body *body);
// Roughly the cycles in its longest chain of results.
double xf_body_latency(const Vectoriser *v, const Body *body);
