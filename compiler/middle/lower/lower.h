// From a kernel as it was asked for to its IR.
#pragma once

#include "core/model/program.h"
#include "core/steps/stages.h"
#include "middle/lower/ir.h"

// `stages` are the kernel's path, and `params` are the members of its struct: none, if the caller
// has bound them all. The IR lives in `arena`. Reports a quantity that has no meaning on the path,
// and returns NULL.
KernelIr *xf_lower(Program *program, Arena *arena, const Kernel *kernel, const Stages *stages,
                   ParamList params);

// A graph for work on a folded path, which may itself be in a side graph: its nodes come later.
static inline Graph xf_lowering_graph(Arena *arena) {
    return (Graph){.arena = arena, .first_id = SIZE_MAX / 4 * 3};
}

// Warns if the path has a constant offset at which the kernel's type is coarser than a millimetre.
void xf_check_precision(Program *program, const Kernel *kernel, const Stages *stages,
                        ParamList params);

// A declared kernel, as a target is given it.
typedef struct {
    const Kernel *declared;
    Stages stages;
    ParamList params;
    const KernelIr *ir;
} LoweredKernel;

typedef LIST(const LoweredKernel *) LoweredKernels;

// "for column vectors, row-major"
const char *xf_describe_notation(const Convention *notation);
