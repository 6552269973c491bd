// Which instruction set this machine offers.
//
// It is worked out at the first call and then remembered. Threads that race to be first work out
// the same answer, so a relaxed atomic is all that they need.
#include "xfold-rt.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if (defined(__GNUC__) || defined(__clang__)) && defined(__x86_64__)
#include <cpuid.h>

typedef struct {
    unsigned eax, ebx, ecx, edx;
} Registers;

// All zero for a leaf that the processor does not have.
static Registers cpuid(unsigned leaf, unsigned subleaf) {
    Registers out = {0};
    (void)__get_cpuid_count(leaf, subleaf, &out.eax, &out.ebx, &out.ecx, &out.edx);
    return out;
}

static bool has_all(unsigned bits, unsigned wanted) {
    return (bits & wanted) == wanted;
}

// XCR0: which registers the operating system saves when it switches threads.
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

static unsigned saved_registers(void) {
    unsigned low = 0;
    __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return low;
}

static xfold_rt_isa_kind best_isa(void) {
    if (!has_all(cpuid(1, 0).ecx, bit_OSXSAVE | bit_AVX | bit_FMA))
        return XFOLD_RT_SSE2;
    unsigned saved = saved_registers();
    unsigned features = cpuid(7, 0).ebx;
    if (!has_all(saved, SAVES_YMM) || !has_all(features, bit_AVX2))
        return XFOLD_RT_SSE2;
    unsigned avx512 = bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | (unsigned)bit_AVX512VL;
    return has_all(saved, SAVES_ZMM) && has_all(features, avx512) ? XFOLD_RT_AVX512 : XFOLD_RT_AVX2;
}

#else

static xfold_rt_isa_kind best_isa(void) {
#if defined(__aarch64__) && defined(__ARM_NEON)
    return XFOLD_RT_NEON;
#elif defined(__SSE2_MATH__)
    return XFOLD_RT_SSE2;
#elif defined(__wasm_simd128__)
    return XFOLD_RT_WASM;
#else
    return XFOLD_RT_SCALAR;
#endif
}

#endif

const char *xfold_rt_isa_name(xfold_rt_isa_kind isa) {
    switch (isa) {
    case XFOLD_RT_NEON: return "neon";
    case XFOLD_RT_AVX2: return "avx2";
    case XFOLD_RT_AVX512: return "avx512";
    case XFOLD_RT_SSE2: return "sse2";
    case XFOLD_RT_WASM: return "wasm";
    default: return "scalar";
    }
}

// XFOLD_ISA is a ceiling. One that names nothing, or another architecture's set, is ignored.
static xfold_rt_isa_kind choose_isa(void) {
    xfold_rt_isa_kind best = best_isa();
    const char *ceiling = getenv("XFOLD_ISA");
    if (!ceiling)
        return best;
    if (strcmp(ceiling, "scalar") == 0)
        return XFOLD_RT_SCALAR;
    if (strcmp(ceiling, "avx2") == 0 && best == XFOLD_RT_AVX512)
        return XFOLD_RT_AVX2;
    if (strcmp(ceiling, "sse2") == 0 && (best == XFOLD_RT_AVX2 || best == XFOLD_RT_AVX512))
        return XFOLD_RT_SSE2;
    return best;
}

xfold_rt_isa_kind xfold_rt_isa(void) {
    static atomic_int chosen = -1;
    int isa = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (isa < 0) {
        isa = (int)choose_isa();
        atomic_store_explicit(&chosen, isa, memory_order_relaxed);
    }
    return (xfold_rt_isa_kind)isa;
}
