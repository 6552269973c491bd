/* libxfold-rt: what the code that xfold generates links against.
 *
 * Programs need not call it themselves. Every function is safe from any thread.
 */
#ifndef XFOLD_RT_H
#define XFOLD_RT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The values are fixed: generated code of any release relies on them. */
typedef enum xfold_rt_isa_kind {
    XFOLD_RT_SCALAR = 0,
    XFOLD_RT_NEON = 1,   /* AArch64 */
    XFOLD_RT_AVX2 = 2,   /* with FMA */
    XFOLD_RT_AVX512 = 3, /* F, DQ, BW and VL, with AVX2 and FMA */
    XFOLD_RT_SSE2 = 4,
    XFOLD_RT_WASM = 5 /* WebAssembly, built with its 128-bit SIMD */
} xfold_rt_isa_kind;

/* The best instruction set that both the processor and the operating system support, chosen at the
 * first call. XFOLD_ISA=scalar|sse2|avx2 in the environment lowers the choice. */
xfold_rt_isa_kind xfold_rt_isa(void);

/* "scalar", "neon", "avx2", "avx512", "sse2" or "wasm". */
const char *xfold_rt_isa_name(xfold_rt_isa_kind isa);

/* Does items `first` to `first + count - 1` of a job. */
typedef void xfold_rt_work(void *context, size_t first, size_t count);

/* Does items 0 to `count - 1`, each once, and returns when all are done. Where it pays, parts of
 * the range go to a pool of threads, which work in the caller's floating-point environment.
 *
 * `cost` is the bytes that an item reads and writes, plus one for each arithmetic operation.
 * XFOLD_THREADS=N in the environment sets how many threads share a job, the caller included. */
void xfold_rt_parallel(xfold_rt_work *work, void *context, size_t count, size_t cost);

#ifdef __cplusplus
}
#endif

#endif
