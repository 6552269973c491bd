// Whole numbers of a few thousand bits, for the rare cases that 128 bits leave undecided.
#pragma once

#include <stdint.h>

// Room for the 800 digits that can decide a double, and for the power of two that meets them.
enum { BIG_LIMBS = 128 };

// Zeroed, it is 0.
typedef struct {
    uint32_t limbs[BIG_LIMBS]; // least significant first
    int count;
} Big;

Big xf_big(uint64_t value);
void xf_big_multiply_add(Big *big, uint32_t factor, uint32_t addend);
void xf_big_multiply_by_power(Big *big, uint32_t base, int exponent); // nothing if it is negative
void xf_big_divide(Big *big, uint32_t divisor);                       // rounds down

// The sign of decimal * 10^tens - binary * 2^twos, for two numbers of about the same size.
int xf_compare_exactly(Big decimal, int tens, Big binary, int twos);
