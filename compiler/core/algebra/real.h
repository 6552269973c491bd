// The numbers that folding works in: pairs of doubles, with about 106 bits of precision.
//
// They give the same results on every machine, which `long double` would not. The bits beyond a
// double's are what tell cancellation from a small number: a sum that is under 2^-80 of its terms
// can only be rounding error, and becomes exactly 0.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double hi; // the nearest double to the number
    double lo; // the rest
} Real;

#define REAL_NOISE 0x1p-80
#define REAL_PI ((Real){0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53})

static inline Real xf_real(double value) {
    return (Real){value, 0};
}

static inline Real xf_real_neg(Real a) {
    return (Real){0 - a.hi, 0 - a.lo}; // unlike -x, this never makes a negative zero
}

Real xf_real_add(Real a, Real b);
Real xf_real_sub(Real a, Real b);
Real xf_real_mul(Real a, Real b);
Real xf_real_div(Real a, Real b);
Real xf_real_sqrt(Real a);

// A sum of products. Start one zeroed. It is quicker than adding them one by one, and judges
// cancellation against the largest of them.
typedef struct {
    Real total;
    double largest;
} RealSum;

void xf_real_add_product(RealSum *sum, Real a, Real b);
Real xf_real_total(const RealSum *sum);

// Exact at every quarter turn.
void xf_real_sincos(Real angle, Real *sine, Real *cosine);
Real xf_real_atan2(Real y, Real x);

// Equal but for rounding error.
bool xf_real_same(Real a, Real b);

// Reads digits with an optional point and exponent, and no sign. The text must have that form.
Real xf_real_parse(const char *chars, size_t length);
