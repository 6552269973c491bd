// A kernel for a processor with none of the vector instruction sets.
#pragma once

#include "middle/vector/vector.h"

// The vector IR with one lane and no fused operation, so that the module needs one translator. The
// result lives in `arena`, and its `isa` means nothing. With one lane, VECTOR_MEND_SIN and
// VECTOR_MEND_COS are simply the C library's functions of a.
const VectorKernel *xf_one_lane(Arena *arena, const KernelIr *ir);
