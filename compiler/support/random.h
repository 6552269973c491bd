// Seeded random numbers, the same on every machine: SplitMix64.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Start one as `Random random = {seed}`.
typedef struct {
    uint64_t state;
} Random;

static inline uint64_t xf_random_bits(Random *random) {
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static inline size_t xf_random_below(Random *random, size_t limit) {
    return (size_t)(xf_random_bits(random) % limit);
}

static inline double xf_random_between(Random *random, double low, double high) {
    return low + (high - low) * ((double)(xf_random_bits(random) >> 11) * 0x1p-53);
}
