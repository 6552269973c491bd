// The portable back end: an evaluator of the kernel IR that needs no compiler.
//
// It does each operation for a block of records before it goes on to the next, so the cost of
// choosing the operation is shared, and the arithmetic is in plain loops over vectors.
#pragma once

#include "back/portable/arguments.h"

typedef struct PortableKernel PortableKernel;

// The result lives in `arena`, and does not refer to the IR.
const PortableKernel *xf_portable_compile(Arena *arena, const KernelIr *ir);

// Allocates nothing, and may be called from many threads at once. Returns the count of a
// `visible` kernel, and otherwise 0.
size_t xf_portable_run(const PortableKernel *kernel, const KernelArguments *arguments);
