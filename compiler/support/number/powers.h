// Powers of ten to 128 bits, which reading and writing share, and the arithmetic on them.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t high, low;
} Wide;

enum { SMALLEST_POWER = -343, LARGEST_POWER = 324, LARGEST_EXACT_POWER = 55 };

// The leading 128 bits of each power, rounded down. print_powers.c computes them during the build.
extern const Wide xf_powers_of_ten[LARGEST_POWER - SMALLEST_POWER + 1];

static inline Wide xf_power_of_ten(int exponent) {
    return xf_powers_of_ten[exponent - SMALLEST_POWER];
}

// floor(log2(10^exponent)), over the table's range.
static inline int xf_log2_of_power(int exponent) {
    return (exponent * 1741647) >> 19;
}

static inline Wide xf_multiply_wide(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (Wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t first = (a >> 32) * (uint32_t)b + ((uint64_t)(uint32_t)a * (uint32_t)b >> 32);
    uint64_t second = (b >> 32) * (uint32_t)a + (uint32_t)first;
    return (Wide){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
#endif
}

// The upper 128 of the product's 192 bits.
static inline Wide xf_scale_by(Wide power, uint64_t factor) {
    Wide product = xf_multiply_wide(power.high, factor);
    uint64_t carried = xf_multiply_wide(power.low, factor).high;
    product.low += carried;
    product.high += product.low < carried;
    return product;
}

// Swaps between eight characters as memory holds them and a word with the first in its low byte.
static inline uint64_t xf_first_byte_low(uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))
