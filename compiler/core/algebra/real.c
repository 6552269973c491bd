#include "core/algebra/real.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

// The exact sum of two doubles (Knuth).
static Real two_sum(double a, double b) {
    double sum = a + b;
    double b_share = sum - a;
    return (Real){sum, (a - (sum - b_share)) + (b - b_share)};
}

// The same where |a| >= |b| (Dekker).
static Real ordered_sum(double a, double b) {
    double sum = a + b;
    return (Real){sum, b - (sum - a)};
}

static Real add(Real a, Real b) {
    Real high = two_sum(a.hi, b.hi);
    if (!isfinite(high.hi))
        return xf_real(high.hi);
    Real low = two_sum(a.lo, b.lo);
    high = ordered_sum(high.hi, high.lo + low.hi);
    return ordered_sum(high.hi, high.lo + low.lo);
}

// Exactly what rounding a * b to `product` lost.
static double product_error(double a, double b, double product) {
#if defined(__MINGW32__) && defined(__SIZEOF_FLOAT128__) // whose fma rounds more than once
    return (double)(__extension__(__float128) a * b - product);
#else
    return fma(a, b, -product);
#endif
}

static Real mul(Real a, Real b) {
    double product = a.hi * b.hi;
    if (!isfinite(product))
        return xf_real(product);
    return ordered_sum(product, product_error(a.hi, b.hi, product) + (a.hi * b.lo + a.lo * b.hi));
}

static Real divide(Real a, Real b) {
    double quotient = a.hi / b.hi;
    if (!isfinite(quotient) || isinf(b.hi))
        return xf_real(quotient);
    Real remainder = add(a, mul(b, xf_real(-quotient)));
    return ordered_sum(quotient, remainder.hi / b.hi);
}

// Makes 1 and -1 exact, and zeros positive, so that equal results have equal bits.
static Real tidy(Real a) {
    bool unit = fabs(a.hi) == 1 && fabs(a.lo) < REAL_NOISE;
    return (Real){a.hi + 0.0, unit ? 0 : a.lo + 0.0};
}

Real xf_real_add(Real a, Real b) {
    Real sum = add(a, b);
    return fabs(sum.hi) < REAL_NOISE * fabs(a.hi) ? xf_real(0) : tidy(sum);
}

Real xf_real_sub(Real a, Real b) {
    return xf_real_add(a, xf_real_neg(b));
}

Real xf_real_mul(Real a, Real b) {
    return tidy(mul(a, b));
}

Real xf_real_div(Real a, Real b) {
    return tidy(divide(a, b));
}

void xf_real_add_product(RealSum *sum, Real a, Real b) {
    double product = a.hi * b.hi;
    double rest = product_error(a.hi, b.hi, product) + (a.hi * b.lo + a.lo * b.hi);
    Real high = two_sum(sum->total.hi, product);
    sum->total = (Real){high.hi, sum->total.lo + (high.lo + rest)};
    sum->largest = fabs(product) > sum->largest ? fabs(product) : sum->largest;
}

Real xf_real_total(const RealSum *sum) {
    Real total = two_sum(sum->total.hi, sum->total.lo);
    return fabs(total.hi) < REAL_NOISE * sum->largest ? xf_real(0) : tidy(total);
}

bool xf_real_same(Real a, Real b) {
    return xf_real_sub(a, b).hi == 0;
}

Real xf_real_sqrt(Real a) {
    double root = sqrt(a.hi);
    if (root == 0 || !isfinite(root))
        return xf_real(root);
    Real remainder = add(a, mul(xf_real(root), xf_real(-root)));
    return tidy(ordered_sum(root, remainder.hi / (2 * root)));
}

// The Taylor series, for up to an eighth of a turn.
static Real small_sine(Real angle) {
    Real step = xf_real_neg(mul(angle, angle));
    Real sum = angle;
    Real term = angle;
    for (int power = 3; fabs(term.hi) > 0x1p-110 * fabs(sum.hi); power += 2) {
        term = divide(mul(term, step), xf_real(power * (power - 1)));
        sum = add(sum, term);
    }
    return sum;
}

void xf_real_sincos(Real angle, Real *sine, Real *cosine) {
    if (!(fabs(angle.hi) < 0x1p40)) { // too many turns to take away with the digits of pi at hand
        *sine = xf_real(sin(angle.hi));
        *cosine = xf_real(cos(angle.hi));
        return;
    }
    Real quarter = mul(REAL_PI, xf_real(0.5));
    double quarters = round(angle.hi / quarter.hi);
    Real s = tidy(small_sine(xf_real_sub(angle, mul(quarter, xf_real(quarters)))));
    Real c = xf_real_sqrt(xf_real_sub(xf_real(1), mul(s, s)));
    Real by_quadrant[4] = {s, c, xf_real_neg(s), xf_real_neg(c)};
    unsigned long long quadrant = (unsigned long long)(long long)quarters;
    *sine = by_quadrant[quadrant % 4];
    *cosine = by_quadrant[(quadrant + 1) % 4];
}

Real xf_real_atan2(Real y, Real x) {
    Real angle = xf_real(atan2(y.hi, x.hi));
    if (angle.hi == 0 || !isfinite(x.hi) || !isfinite(y.hi))
        return tidy(angle);
    // Turned back by the estimate, the point is so near the x axis that its slope is the error.
    Real sine;
    Real cosine;
    xf_real_sincos(angle, &sine, &cosine);
    Real across = add(mul(y, cosine), xf_real_neg(mul(x, sine)));
    Real along = add(mul(x, cosine), mul(y, sine));
    return tidy(add(angle, divide(across, along)));
}

static Real times_power_of_ten(Real value, long exponent) {
    enum { LARGEST_STEP = 256 }; // so that the power itself never overflows
    while (exponent != 0 && value.hi != 0 && isfinite(value.hi)) {
        long size = exponent < 0 ? -exponent : exponent;
        size = size < LARGEST_STEP ? size : LARGEST_STEP;
        Real power = xf_real(1);
        Real square = xf_real(10);
        for (long bits = size; bits; bits /= 2, square = mul(square, square))
            if (bits % 2)
                power = mul(power, square);
        value = exponent < 0 ? divide(value, power) : mul(value, power);
        exponent += exponent < 0 ? size : -size;
    }
    return value;
}

static Real times_power_of_two(Real value, int exponent) {
    double hi = ldexp(value.hi, exponent);
    if (!isfinite(hi))
        return xf_real(hi);
    // What a subnormal `hi` loses still counts towards the rounding.
    double lo = ldexp(value.hi - ldexp(hi, -exponent) + value.lo, exponent);
    return fabs(hi) <= DBL_MIN ? xf_real(hi + lo) : (Real){hi, lo};
}

static long parse_exponent(const char *at, const char *end) {
    bool negative = *at != '+' && (*at < '0' || *at > '9'); // any kind of minus
    long exponent = 0;
    for (; at < end; at++)
        if (*at >= '0' && *at <= '9' && exponent < 100000000)
            exponent = 10 * exponent + (*at - '0');
    return negative ? -exponent : exponent;
}

Real xf_real_parse(const char *chars, size_t length) {
    const char *end = chars + length;
    Real digits = xf_real(0);
    long exponent = 0;
    bool after_point = false;
    for (; chars < end && *chars != 'e' && *chars != 'E'; chars++) {
        if (*chars == '.') {
            after_point = true;
            continue;
        }
        if (digits.hi < 1e36)
            digits = add(mul(digits, xf_real(10)), xf_real(*chars - '0'));
        else
            exponent++;
        exponent -= after_point;
    }
    if (chars < end)
        exponent += parse_exponent(chars + 1, end);
    // Near either end of a double's range, the work is done further in, by an exact factor.
    int shift = labs(exponent) < 200 ? 0 : exponent < 0 ? 128 : -128;
    Real value = times_power_of_ten(times_power_of_two(digits, shift), exponent);
    return tidy(times_power_of_two(value, -shift));
}
