// The JIT of a build without LLVM.
#include "jit/jit.h"

const JitKernel *xf_jit_compile(Arena *arena, const KernelIr *ir, Diagnostics *diagnostics) {
    (void)arena;
    (void)ir;
    Diagnostic *error =
        xf_error(diagnostics, NOWHERE, "no-jit", "this xfold was built without the JIT");
    xf_note(error, NOWHERE,
            "use the portable back end, or install LLVM and build xfold with -Djit=enabled");
    return NULL;
}
