// The JIT back end, as the rest of the compiler sees it. LLVM itself is in a module that this loads
// on first use, so that nothing else pays for it.
#pragma once

#include "back/portable/arguments.h"

typedef struct JitKernel JitKernel;
typedef void (*MachineCode)(void);

// The code is released with `arena`, and does not refer to the IR. Reports a JIT that is missing or
// that fails, and returns NULL.
const JitKernel *xf_jit_compile(Arena *arena, const KernelIr *ir, Diagnostics *diagnostics);

// It has the signature that the C back end would give it.
MachineCode xf_jit_function(const JitKernel *kernel);

// Returns the count of a `visible` kernel, and otherwise 0.
size_t xf_jit_run(const JitKernel *kernel, const KernelArguments *arguments);
