// The JIT back end, as the rest of the compiler sees it. LLVM itself is in a module that this loads
// on first use, so that nothing else pays for it.
#pragma once

#include "lower/ir.h"

typedef struct {
    void (*function)(void); // with the signature that the C back end would give it
    // The same with one signature for all. It ignores the arguments that `function` lacks.
    void (*run)(const void *params, const void *in, void *out, size_t count, size_t height,
                size_t row_bytes);
} JitKernel;

// The code is released with `arena`, and does not refer to the IR. Reports a JIT that is missing or
// that fails, and returns NULL.
const JitKernel *xf_jit_compile(Arena *arena, const KernelIr *ir, Diagnostics *diagnostics);
