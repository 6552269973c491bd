#include "middle/vector/functions.h"

#include <float.h>

// coefficients[0] + coefficients[1] x + ...
static VectorRef polynomial(Vectoriser *v, const double *coefficients, int count, VectorRef x) {
    unsigned lanes = xf_v_value(v, x)->lanes;
    VectorRef sum = xf_v_constant(v, lanes, coefficients[count - 1]);
    for (int i = count - 2; i >= 0; i--)
        sum = APPLY(v, VECTOR_FMA, sum, x, xf_v_constant(v, lanes, coefficients[i]));
    return sum;
}

// The polynomials are in r^2, for |r| up to a little over pi/4. Their inexact coefficients
// interpolate (sin r - r) / r^3 and (cos r - 1 + r^2/2) / r^4 at the Chebyshev nodes.
typedef struct {
    uint32_t sign_bit;
    double rounder;       // adding it rounds to an integer, which lands in the lowest bits
    double turns_per_rad; // 2/pi
    int terms;
    double sine[6];   // sin r = r + r^3 (...)
    double cosine[8]; // two more terms
} WaveFacts;

static const WaveFacts wave_facts[] = {
    [TYPE_F32] = {31,
                  0x1.8p23,
                  0x1.45f306p-1,
                  3,
                  {-0x1.555552p-3, 0x1.110c0cp-7, -0x1.9ab9cep-13},
                  {1, -0.5, 0x1.555554p-5, -0x1.6c12bcp-10, 0x1.9bcbep-16}},
    [TYPE_F64] = {63,
                  0x1.8p52,
                  0x1.45f306dc9c883p-1,
                  6,
                  {-0x1.5555555555555p-3, 0x1.1111111110bb1p-7, -0x1.a01a019e833f2p-13,
                   0x1.71de3795fe529p-19, -0x1.ae600a711c40ep-26, 0x1.5e0ae5873e651p-33},
                  {1, -0.5, 0x1.5555555555555p-5, -0x1.6c16c16c16966p-10, 0x1.a01a019f4e7a2p-16,
                   -0x1.27e4fa17941a8p-22, 0x1.1eeb68a05cf19p-29, -0x1.907d6ee97cd28p-37}},
};

// A quarter turn as a sum, which is precise enough for angles up to the limit.
typedef struct {
    uint32_t limit;
    int parts;
    double part[4];
} QuarterTurn;

static const QuarterTurn fused_quarter_turns[] = {
    [TYPE_F32] = {1U << 15, 3, {0x1.921fb6p+0, -0x1.777a5cp-25, -0x1.ee59dap-50}},
    [TYPE_F64] = {1U << 30,
                  3,
                  {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110}},
};

// Where a multiply-add may round twice, the parts have so few bits that their multiples are exact.
static const QuarterTurn short_quarter_turns[] = {
    [TYPE_F32] = {1U << 8, 4, {0x1.922p+0, -0x1.2aeep-18, -0x1.e974p-35, 0x1.1a6264p-54}},
    [TYPE_F64] = {1U << 20,
                  4,
                  {0x1.921fb544p+0, 0x1.0b4611a6p-34, 0x1.3198a2ep-69, 0x1.b839a252049c1p-104}},
};

// Takes away the nearest whole number of quarter turns, then puts them back by symmetry: an odd
// number swaps sine and cosine, and the next bit up gives the signs.
SineAndCosine xf_v_sincos(Vectoriser *v, VectorRef angles) {
    const WaveFacts *facts = &wave_facts[v->type];
    const QuarterTurn *turn =
        &(v->isa == VECTOR_SIMD128 ? short_quarter_turns : fused_quarter_turns)[v->type];
    VectorRef rounder = xf_v_constant(v, v->lanes, facts->rounder);
    VectorRef rounded =
        APPLY(v, VECTOR_FMA, xf_v_constant(v, v->lanes, facts->turns_per_rad), angles, rounder);
    VectorRef quarters = APPLY(v, VECTOR_SUB, rounded, rounder);
    VectorRef r = angles;
    for (int i = 0; i < turn->parts; i++)
        r = APPLY(v, VECTOR_FMA, xf_v_constant(v, v->lanes, -turn->part[i]), quarters, r);

    VectorRef square = APPLY(v, VECTOR_MUL, r, r);
    VectorRef cube = APPLY(v, VECTOR_MUL, r, square);
    VectorRef sine =
        APPLY(v, VECTOR_FMA, polynomial(v, facts->sine, facts->terms, square), cube, r);
    VectorRef cosine = polynomial(v, facts->cosine, facts->terms + 2, square);

    VectorRef odd = xf_v_indexed(v, VECTOR_SHIFT_LEFT, rounded, 0, facts->sign_bit);
    VectorRef half = xf_v_indexed(v, VECTOR_SHIFT_LEFT, rounded, 0, facts->sign_bit - 1);
    VectorRef sine_sign = APPLY(v, VECTOR_AND, half, xf_v_constant(v, v->lanes, -0.0));
    VectorRef cosine_sign = APPLY(v, VECTOR_XOR, sine_sign, odd);
    SineAndCosine both;
    both.sine = APPLY(v, VECTOR_XOR, APPLY(v, VECTOR_SELECT_BY_SIGN, odd, cosine, sine), sine_sign);
    both.cosine =
        APPLY(v, VECTOR_XOR, APPLY(v, VECTOR_SELECT_BY_SIGN, odd, sine, cosine), cosine_sign);
    both.sine = xf_v_indexed(v, VECTOR_MEND_SIN, angles, both.sine, turn->limit);
    both.cosine = xf_v_indexed(v, VECTOR_MEND_COS, angles, both.cosine, turn->limit);
    return both;
}

// It is `a` if either is a NaN.
static VectorRef larger(Vectoriser *v, VectorRef a, VectorRef b) {
    return APPLY(v, VECTOR_SELECT, a, b, b, a);
}

// If y is near 1 / sqrt(a) and e = 1 - a y^2, the true value is y (1 + e/2 + 3e^2/8 + ...). This
// is how many of those powers of e leave an error well under epsilon; 0 if there is no estimate.
static int correction_terms(const Vectoriser *v) {
    if (v->isa == VECTOR_AVX512)
        return v->type == TYPE_F32 ? 1 : 3;                      // from 14 bits
    return v->isa == VECTOR_AVX2 && v->type == TYPE_F32 ? 2 : 0; // from 11 bits
}

VectorRef xf_v_rsqrt(Vectoriser *v, VectorRef a) {
    static const double series[] = {1.0 / 2, 3.0 / 8, 5.0 / 16};
    unsigned lanes = xf_v_value(v, a)->lanes;
    VectorRef one = xf_v_constant(v, lanes, 1);
    VectorRef least = xf_v_constant(v, lanes, v->type == TYPE_F32 ? FLT_MIN : DBL_MIN);
    VectorRef safe = larger(v, a, least);
    int terms = correction_terms(v);
    if (terms == 0)
        return APPLY(v, VECTOR_DIV, one, APPLY(v, VECTOR_SQRT, safe));

    VectorRef y =
        APPLY(v, VECTOR_RSQRT_ESTIMATE, lanes == 1 ? xf_v_splat(v, safe, v->lanes) : safe);
    if (lanes == 1)
        y = xf_v_extract(v, y, 0);
    VectorRef error = APPLY(v, VECTOR_FMA, xf_v_neg(v, APPLY(v, VECTOR_MUL, safe, y)), y, one);
    VectorRef scale = APPLY(v, VECTOR_MUL, polynomial(v, series, terms, error), y);
    return APPLY(v, VECTOR_FMA, scale, error, y);
}

// atan t = t + t^3 (...), for t from 0 to 1. These polynomials in t^2 interpolate the bracket at
// the Chebyshev nodes.
static const struct {
    int terms;
    double coefficients[20];
} arctangents[] = {
    [TYPE_F32] = {9,
                  {-0x1.555554p-2, 0x1.99983cp-3, -0x1.246cd2p-3, 0x1.c3f168p-4, -0x1.6295f8p-4,
                   0x1.0001c6p-4, -0x1.25dc12p-5, 0x1.ba9f66p-7, -0x1.38de56p-9}},
    [TYPE_F64] = {20, {-0x1.5555555555555p-2,  0x1.999999999962p-3,   -0x1.24924924753ecp-3,
                       0x1.c71c71bb00a6cp-4,   -0x1.745d15ee35819p-4, 0x1.3b1399d1dcdc7p-4,
                       -0x1.110fff599e4d2p-4,  0x1.e1d0239d392a6p-5,  -0x1.aebbb1647a168p-5,
                       0x1.841dcf603a209p-5,   -0x1.5d02278205cc7p-5, 0x1.3328700bb8169p-5,
                       -0x1.00390504e9f2fp-5,  0x1.843f4bca23369p-6,  -0x1.fd0e4de8fed9p-7,
                       0x1.123baedb61abdp-7,   -0x1.ca3677db66678p-9, 0x1.1325b2f8964bep-10,
                       -0x1.a359b96a4eee4p-13, 0x1.2f07811f9f6e9p-16}},
};

// a < b ? whole - angle : angle
static VectorRef mirrored_if_less(Vectoriser *v, VectorRef a, VectorRef b, double whole,
                                  VectorRef angle) {
    VectorRef from = xf_v_constant(v, xf_v_value(v, angle)->lanes,
                                   v->type == TYPE_F32 ? (double)(float)whole : whole);
    return APPLY(v, VECTOR_SELECT, a, b, APPLY(v, VECTOR_SUB, from, angle), angle);
}

// Finds the angle in the first eighth of a turn, and mirrors it into its own. It needs no
// operation on bits, so a lone record gets the same result from the same steps.
VectorRef xf_v_atan2(Vectoriser *v, VectorRef y, VectorRef x) {
    unsigned lanes = xf_v_value(v, y)->lanes;
    VectorRef zero = xf_v_constant(v, lanes, 0);
    VectorRef least = xf_v_constant(v, lanes, v->type == TYPE_F32 ? FLT_MIN : DBL_MIN);
    VectorRef across = larger(v, x, xf_v_neg(v, x));
    VectorRef up = larger(v, y, xf_v_neg(v, y));
    VectorRef shorter = APPLY(v, VECTOR_SELECT, across, up, across, up);
    VectorRef longer = larger(v, larger(v, across, up), least);
    VectorRef t = APPLY(v, VECTOR_DIV, shorter, longer);

    VectorRef square = APPLY(v, VECTOR_MUL, t, t);
    VectorRef rest =
        polynomial(v, arctangents[v->type].coefficients, arctangents[v->type].terms, square);
    VectorRef angle = APPLY(v, VECTOR_FMA, rest, APPLY(v, VECTOR_MUL, t, square), t);
    angle = mirrored_if_less(v, across, up, REAL_PI.hi / 2, angle);
    angle = mirrored_if_less(v, x, zero, REAL_PI.hi, angle);
    return APPLY(v, VECTOR_SELECT, y, zero, xf_v_neg(v, angle), angle);
}
