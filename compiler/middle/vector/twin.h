// Two turns of a loop as one.
//
// A processor looks only a hundred or so instructions ahead. In a body that is one long chain, such
// as a lens's, it finds nothing to do while each result is on its way. So two turns are woven
// together, value by value, and each fills the other's waits.
#pragma once

#include "middle/vector/vector.h"

// `loop` is the last of the kernel's values, and gets twice the records. Its layout is not planar,
// and it copies nothing.
void xf_weave_twin(Arena *arena, VectorKernel *kernel, VectorLoop *loop);
