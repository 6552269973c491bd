// Runs the AVX-512 body of generated C on a machine that has only AVX2. This header is found before
// gcc's own, and gives each intrinsic the meaning that Intel's guide states, a lane at a time.
#pragma once
#pragma GCC system_header

#include_next <immintrin.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#undef XF_PICK
#define XF_PICK(name, isa) ((void)(isa), xfold_avx512_##name)
#define target(features) target("avx2,fma,popcnt")
#define __asm__(...) // they only keep a vector in a register

#define OUT_OF_LINE __attribute__((target(), noinline, unused)) static

// A vector of `type` whose lane `at` is `value`.
#define LANES(type, at, value)                                                                     \
    __extension__({                                                                                \
        type at##_all = {0};                                                                       \
        for (unsigned at = 0; at < sizeof at##_all / sizeof at##_all[0]; at++)                     \
            at##_all[at] = (value);                                                                \
        at##_all;                                                                                  \
    })
#define HAS(mask, lane) ((mask) >> (lane)&1)

// Those that come for floats and for doubles.
#define DEFINE_LANEWISE(s, Vector, Number, Mask, fused)                                            \
    OUT_OF_LINE Vector fmadd_##s(Vector a, Vector b, Vector c) {                                   \
        return LANES(Vector, i, fused(a[i], b[i], c[i]));                                          \
    }                                                                                              \
    OUT_OF_LINE Vector sqrt_##s(Vector a) {                                                        \
        return LANES(Vector, i, (Number)sqrt(a[i]));                                               \
    }                                                                                              \
    /* As far off as the instruction may be. */                                                    \
    OUT_OF_LINE Vector rsqrt14_##s(Vector a) {                                                     \
        return LANES(Vector, i, (Number)((1 + 0x1.fp-15) / sqrt(a[i])));                           \
    }                                                                                              \
    OUT_OF_LINE Vector max_##s(Vector a, Vector b) {                                               \
        return LANES(Vector, i, a[i] > b[i] ? a[i] : b[i]);                                        \
    }                                                                                              \
    OUT_OF_LINE Vector blend_##s(Mask mask, Vector a, Vector b) {                                  \
        return LANES(Vector, i, HAS(mask, i) ? b[i] : a[i]);                                       \
    }                                                                                              \
    OUT_OF_LINE Mask less_##s(Vector a, Vector b) {                                                \
        unsigned mask = 0;                                                                         \
        for (unsigned i = 0; i < sizeof a / sizeof a[0]; i++)                                      \
            mask |= (unsigned)(a[i] < b[i]) << i;                                                  \
        return (Mask)mask;                                                                         \
    }                                                                                              \
    OUT_OF_LINE Mask signs_##s(Vector a) {                                                         \
        return less_##s(LANES(Vector, i, (Number)copysign(1, a[i])), (Vector){0});                 \
    }                                                                                              \
    OUT_OF_LINE Vector compress_##s(Vector rest, Mask mask, Vector a) {                            \
        for (unsigned i = 0, kept = 0; i < sizeof a / sizeof a[0]; i++)                            \
            if (HAS(mask, i))                                                                      \
                rest[kept++] = a[i];                                                               \
        return rest;                                                                               \
    }

DEFINE_LANEWISE(ps, __m512, float, __mmask16, fmaf)
DEFINE_LANEWISE(pd, __m512d, double, __mmask8, fma)

#undef _mm512_cmp_ps_mask
#undef _mm512_cmp_pd_mask
#undef _mm512_mask_blend_ps
#undef _mm512_mask_blend_pd
#undef _mm512_insertf32x8
#undef _mm512_extractf32x4_ps

#define COMPARE(s, a, b, how)                                                                      \
    ((how) == _CMP_LT_OQ ? less_##s(a, b) : (how) == _CMP_GT_OQ ? less_##s(b, a) : (abort(), 0))

#define _mm512_fmadd_ps fmadd_ps
#define _mm512_fmadd_pd fmadd_pd
#define _mm512_sqrt_ps sqrt_ps
#define _mm512_sqrt_pd sqrt_pd
#define _mm512_rsqrt14_ps rsqrt14_ps
#define _mm512_rsqrt14_pd rsqrt14_pd
#define _mm512_max_ps max_ps
#define _mm512_max_pd max_pd
#define _mm512_mask_blend_ps blend_ps
#define _mm512_mask_blend_pd blend_pd
#define _mm512_cmp_ps_mask(a, b, how) COMPARE(ps, a, b, how)
#define _mm512_cmp_pd_mask(a, b, how) COMPARE(pd, a, b, how)
#define _mm512_movepi32_mask(a) signs_ps((__m512)(a))
#define _mm512_movepi64_mask(a) signs_pd((__m512d)(a))
#define _mm512_mask_compress_ps compress_ps
#define _mm512_mask_compress_pd compress_pd

#define _mm512_set1_ps(a) LANES(__m512, lane_of_all, a)
#define _mm512_set1_pd(a) LANES(__m512d, lane_of_all, a)
#define _mm512_cvtps_pd(a) __builtin_convertvector((__m256)(a), __m512d)
#define _mm512_cvtpd_ps(a) __builtin_convertvector((__m512d)(a), __m256)
#define _mm512_cvtepi32_ps(a) __builtin_convertvector((__v16si)(a), __m512)
#define _mm512_cvtepi32_pd(a) __builtin_convertvector((__v8si)(a), __m512d)
#define _mm512_cvtepu16_epi32(a) __builtin_convertvector((__v16hu)(a), __v16si)

OUT_OF_LINE __m512 with_half(__m512 whole, __m256 half, size_t index) {
    memcpy((char *)&whole + index * sizeof half, &half, sizeof half);
    return whole;
}

OUT_OF_LINE __m128 quarter_of(__m512 whole, unsigned index) {
    return LANES(__m128, i, whole[4 * index + i]);
}

#define _mm512_castps256_ps512(a) with_half((__m512){0}, a, 0)
#define _mm512_insertf32x8 with_half
#define _mm512_extractf32x4_ps quarter_of

// A lane that is masked off touches no memory.
OUT_OF_LINE void copy_lanes(void *to, const void *from, size_t size, unsigned mask) {
    for (size_t i = 0; mask; i++, mask >>= 1)
        if (mask & 1)
            memcpy((char *)to + i * size, (const char *)from + i * size, size);
}

#define LOAD_LANES(type, size, rest, mask, at)                                                     \
    __extension__({                                                                                \
        type loaded = rest;                                                                        \
        copy_lanes(&loaded, at, size, mask);                                                       \
        loaded;                                                                                    \
    })
#define STORE_LANES(type, size, at, mask, value) copy_lanes(at, (type[]){value}, size, mask)

#define _mm512_mask_loadu_ps(...) LOAD_LANES(__m512, 4, __VA_ARGS__)
#define _mm512_mask_loadu_pd(...) LOAD_LANES(__m512d, 8, __VA_ARGS__)
#define _mm256_mask_loadu_ps(...) LOAD_LANES(__m256, 4, __VA_ARGS__)
#define _mm256_maskz_loadu_epi16(...) LOAD_LANES(__m256i, 2, {0}, __VA_ARGS__)
#define _mm_maskz_loadu_epi16(...) LOAD_LANES(__m128i, 2, {0}, __VA_ARGS__)
#define _mm512_mask_storeu_ps(...) STORE_LANES(__m512, 4, __VA_ARGS__)
#define _mm512_mask_storeu_pd(...) STORE_LANES(__m512d, 8, __VA_ARGS__)
#define _mm256_mask_storeu_ps(...) STORE_LANES(__m256, 4, __VA_ARGS__)

// The instruction faults on an address that is not aligned.
#define STREAM(type, at, value)                                                                    \
    ((uintptr_t)(at) % sizeof(type) ? __builtin_trap()                                             \
                                    : (void)memcpy(at, (type[]){value}, sizeof(type)))
#define _mm512_stream_ps(at, value) STREAM(__m512, at, value)
#define _mm512_stream_pd(at, value) STREAM(__m512d, at, value)
