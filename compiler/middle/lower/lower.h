// From a kernel as it was asked for to its IR.
#pragma once

#include "core/model/program.h"
#include "middle/lower/ir.h"

// `folded` is the kernel's path, and `params` are the members of its struct: none, if the caller
// has bound them all. The IR lives in `arena`. Reports a quantity that has no meaning on the path,
// and returns NULL.
KernelIr *xf_lower(Program *program, Arena *arena, const Kernel *kernel, const Transform *folded,
                   ParamList params);

// The same for a declared kernel, folding its path first.
KernelIr *xf_lower_declared(Program *program, Arena *arena, const Kernel *kernel);

// Reports what would keep the program's kernels from compiling, their C names included.
void xf_check_kernels(Program *program);

// "for column vectors, row-major"
const char *xf_describe_notation(const Convention *notation);
