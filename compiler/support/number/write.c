// The shortest decimal that reads back as the same number, by Giulietti's Schubfach method.
//
// Scale the interval of reals that round to the number by a power of ten that makes it between 1
// and 10 wide. It then holds at most one multiple of ten, which is the answer if it is there, and
// otherwise the whole number nearest to the true value is.
#include "support/number/number.h"

#include <string.h>

#include "support/number/big.h"
#include "support/number/powers.h"

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

enum { MOST_DIGITS = 17 };

// significand * 2^twos.
typedef struct {
    uint64_t significand;
    int twos;
    bool lopsided; // the number below is half as far away as the one above
} Binary;

// digits * 10^tens.
typedef struct {
    uint64_t digits;
    int tens;
} Decimal;

static const uint64_t small_powers[MOST_DIGITS + 1] = {1,
                                                       10,
                                                       100,
                                                       1000,
                                                       10000,
                                                       100000,
                                                       1000000,
                                                       10000000,
                                                       100000000,
                                                       1000000000,
                                                       10000000000,
                                                       100000000000,
                                                       1000000000000,
                                                       10000000000000,
                                                       100000000000000,
                                                       1000000000000000,
                                                       10000000000000000,
                                                       100000000000000000};

// The whole part of the product, made odd if there is a fraction, so that it compares with even
// numbers as the exact product would.
static inline uint64_t scale_to_odd(Wide power, uint64_t factor) {
    Wide product = xf_scale_by(power, factor);
    return product.high | (product.low > 1);
}

// floor(log10) of the interval's width, which is 2^twos or three quarters of it.
static inline int log10_of_width(Binary number) {
    return (number.twos * 1262611 - (number.lopsided ? 524031 : 0)) >> 22;
}

__attribute__((noinline)) static Decimal shortest_exactly(Binary number) {
    int tens = log10_of_width(number);
    int shift = number.twos + xf_log2_of_power(-tens) + 1;
    Wide power = xf_power_of_ten(-tens);
    power.low += tens > 0 || -tens > LARGEST_EXACT_POWER;

    // All in quarters. The ends belong to the interval if ties round towards this number.
    uint64_t quarters = 4 * number.significand;
    uint64_t open = number.significand % 2;
    uint64_t lower = scale_to_odd(power, (quarters - 2 + number.lopsided) << shift) + open;
    uint64_t value = scale_to_odd(power, quarters << shift);
    uint64_t upper = scale_to_odd(power, (quarters + 2) << shift) - open;

    uint64_t ten = upper / 40 * 10;
    uint64_t whole = (value + 1 + value / 4 % 2) / 4;
    whole += 4 * whole < lower;
    return (Decimal){4 * ten >= lower ? ten : whole, tens};
}

static inline bool too_close(uint64_t a, uint64_t b) {
    return a - b + 64 < 128;
}

// The same from one product, in units of ten with a 64-bit fraction, unless it is a close call.
ALWAYS_INLINE Decimal shortest(Binary number) {
    if (number.lopsided)
        return shortest_exactly(number);
    int tens = log10_of_width(number);
    int shift = number.twos + xf_log2_of_power(-tens - 1) + 1; // from -3 to 0
    Wide power = xf_power_of_ten(-tens - 1);
    Wide product = xf_scale_by(power, number.significand << (shift + 4));
    uint64_t fraction = product.high << 60 | product.low >> 4;
    uint64_t reach = power.high >> (1 - shift); // half the interval's width
    Wide ones = xf_multiply_wide(fraction, 10);
    if (too_close(fraction, reach) || too_close(~fraction, reach) ||
        too_close(ones.low, UINT64_C(1) << 63))
        return shortest_exactly(number);
    // Masks, because a branch here would be a coin toss.
    uint64_t up = -(uint64_t)(~fraction < reach);
    uint64_t neither = ~up & -(uint64_t)(fraction > reach);
    uint64_t last = (10 & up) | ((ones.high + (ones.low >> 63)) & neither);
    return (Decimal){(product.high >> 4) * 10 + last, tens};
}

// With zeros added to make 17 digits. A normal double has 16 or 17 already.
static inline Decimal lengthen(Decimal decimal) {
    for (; decimal.digits < small_powers[15]; decimal.tens--)
        decimal.digits *= 10;
    bool one_short = decimal.digits < small_powers[16];
    return (Decimal){decimal.digits * small_powers[one_short], decimal.tens - one_short};
}

// Halfway in the shortest digits need not be halfway in the number itself.
__attribute__((noinline)) static Decimal shorten(Decimal decimal, Binary number, int most) {
    int excess = MOST_DIGITS - most;
    uint64_t unit = small_powers[excess];
    Decimal rounded = {decimal.digits / unit, decimal.tens + excess};
    uint64_t rest = decimal.digits % unit;
    if (2 * rest == unit) {
        int order = xf_compare_exactly(xf_big(decimal.digits), decimal.tens,
                                       xf_big(number.significand), number.twos);
        rounded.digits += order < 0 || (order == 0 && rounded.digits % 2 == 1);
    } else {
        rounded.digits += 2 * rest > unit;
    }
    return rounded;
}

// Eight digits, one in each byte and the first lowest, by halving all lanes of a word at once.
static inline uint64_t spread_digits(uint64_t value) {
    uint64_t upper = value * 109951163 >> 40;
    uint64_t lanes = (value << 32) - upper * ((UINT64_C(10000) << 32) - 1);
    upper = (lanes * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    lanes = (lanes << 16) - upper * ((100 << 16) - 1);
    upper = (lanes * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return (lanes << 8) - upper * ((10 << 8) - 1);
}

// For an IEEE 754 number, given its bits and the widths of their fields. It leaves `middle` and
// `last` as numbers, for spell.
ALWAYS_INLINE void find_decimal(DecimalDigits *out, uint64_t bits, int exponent_bits,
                                int fraction_bits, int most) {
    uint64_t leading_one = UINT64_C(1) << fraction_bits;
    uint64_t fraction = bits & (leading_one - 1);
    int all_ones = (1 << exponent_bits) - 1;
    int field = (int)(bits >> fraction_bits) & all_ones;
    bool negative = bits >> (exponent_bits + fraction_bits);
    if (field == all_ones) {
        *out = (DecimalDigits){.first = fraction ? 'n' : 'i', .negative = negative && !fraction};
        return;
    }
    if (field == 0 && fraction == 0) {
        *out = (DecimalDigits){.first = '0', .point = 1, .count = 1, .negative = negative};
        return;
    }
    Binary number = {.significand = field ? fraction | leading_one : fraction,
                     .twos = (field ? field : 1) - all_ones / 2 - fraction_bits,
                     .lopsided = fraction == 0 && field > 1};
    Decimal decimal = lengthen(shortest(number));
    decimal = most < MOST_DIGITS ? lengthen(shorten(decimal, number, most)) : decimal;
    uint64_t upper = decimal.digits / 100000000;
    uint64_t first = decimal.digits / small_powers[16];
    out->negative = negative;
    out->first = (char)('0' + first);
    out->middle = upper - first * 100000000;
    out->last = decimal.digits - upper * 100000000;
    out->point = (int16_t)(MOST_DIGITS + decimal.tens);
}

ALWAYS_INLINE void spell(DecimalDigits *out) {
    uint64_t middle = spread_digits(out->middle);
    uint64_t last = spread_digits(out->last);
    uint64_t tail = last ? last : middle;
    unsigned zeros = (unsigned)__builtin_clzll(tail | 1) / 8 + (last ? 0 : 8) + (tail == 0);
    out->middle = middle | EACH_BYTE('0');
    out->last = last | EACH_BYTE('0');
    out->count = (uint8_t)(MOST_DIGITS - zeros);
}

// Two short loops let the processor work on more numbers at once than one long loop would.
void xf_find_digits(DecimalDigits *digits, const double *values, size_t count, int most) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        find_decimal(&digits[i], bits, 11, 52, most);
    }
    for (size_t i = 0; i < count; i++)
        spell(&digits[i]);
}

size_t xf_write_double(char out[NUMBER_TEXT_SIZE], double value) {
    DecimalDigits digits;
    xf_find_digits(&digits, &value, 1, MOST_DIGITS);
    return xf_write_digits(out, &digits);
}

size_t xf_write_float(char out[NUMBER_TEXT_SIZE], float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    DecimalDigits digits;
    find_decimal(&digits, bits, 8, 23, MOST_DIGITS);
    spell(&digits);
    return xf_write_digits(out, &digits);
}
