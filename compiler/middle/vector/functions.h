// The functions that no instruction computes outright. A lane's result depends on that lane alone.
#pragma once

#include "middle/vector/values.h"

typedef struct {
    VectorRef sine, cosine;
} SineAndCosine;

// Of a whole register. Each is within 2 epsilon of its true value, relatively, for angles up to
// 2^15 rad in f32 and 2^30 rad in f64, or 2^8 and 2^20 in SIMD128. Beyond that they are the C
// library's.
SineAndCosine xf_v_sincos(Vectoriser *v, VectorRef angles);

// As IR_RSQRT, of a scalar or a whole register.
VectorRef xf_v_rsqrt(Vectoriser *v, VectorRef a);

// As IR_ATAN2, of either too. It is within 2 epsilon, relatively, unless both operands are below
// the smallest normal number. Two infinities give NaN.
VectorRef xf_v_atan2(Vectoriser *v, VectorRef y, VectorRef x);
