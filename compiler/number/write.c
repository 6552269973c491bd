// The shortest decimal that reads back as the same number, by Giulietti's Schubfach method.
//
// Scale the interval of reals that round to the number by a power of ten that makes it between 1
// and 10 wide. It then holds at most one multiple of ten, which is the answer if it is there, and
// otherwise the whole number nearest to the true value is.
#include "number/number.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "number/big.h"
#include "number/powers.h"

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

static inline Decimal shortest(Binary number) {
    // floor(log10) of the interval's width, which is 2^twos or three quarters of it.
    int tens = (number.twos * 1262611 - (number.lopsided ? 524031 : 0)) >> 22;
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

static inline int count_digits(uint64_t digits) {
    int guess = (64 - __builtin_clzll(digits)) * 1233 >> 12;
    return guess + (digits >= small_powers[guess]);
}

// Halfway in the shortest digits need not be halfway in the number itself.
static Decimal shorten(Decimal decimal, Binary number, int most) {
    int excess = count_digits(decimal.digits) - most;
    if (excess <= 0)
        return decimal;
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
    uint64_t fours = value / 10000 | (value % 10000) << 32;
    uint64_t upper = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = upper | (fours - 100 * upper) << 16;
    upper = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return upper | (twos - 10 * upper) << 8;
}

// Writes a number of exactly 17 digits, and returns how many come before its trailing zeros.
static inline int put_digits(char *out, uint64_t digits) {
    uint64_t middle = spread_digits(digits / 100000000 % 100000000);
    uint64_t last = spread_digits(digits % 100000000);
    uint64_t words[] = {xf_first_byte_low(middle | EACH_BYTE('0')),
                        xf_first_byte_low(last | EACH_BYTE('0'))};
    out[0] = (char)('0' + digits / small_powers[16]);
    memcpy(out + 1, &words[0], 8);
    memcpy(out + 9, &words[1], 8);
    if (last)
        return MOST_DIGITS - __builtin_clzll(last) / 8;
    return middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *put_exponent(char *out, int exponent) {
    int size = abs(exponent);
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    if (size >= 100)
        *out++ = (char)('0' + size / 100);
    *out++ = (char)('0' + size / 10 % 10);
    *out++ = (char)('0' + size % 10);
    return out;
}

// Returns the end. Copies have fixed sizes, for speed, and may run past it.
static inline char *lay_out(char *out, Decimal decimal) {
    int count = count_digits(decimal.digits);
    int point = count + decimal.tens; // how many digits stand before it
    uint64_t digits = decimal.digits * small_powers[MOST_DIGITS - count];
    if (point <= 0 && point > -4) {
        memcpy(out, "0.000", sizeof "0.000");
        out += 2 - point;
        return out + put_digits(out, digits);
    }
    count = put_digits(out, digits);
    bool scientific = point <= 0 || point > 16;
    int whole = scientific ? 1 : point;
    if (whole <= 8)
        memmove(out + whole + 1, out + whole, 16);
    else
        memmove(out + whole + 1, out + whole, 8);
    out[whole] = '.';
    out += count > whole ? count + 1 : whole;
    return scientific ? put_exponent(out, point - 1) : out;
}

static size_t put_word(char *out, const char *word) {
    size_t length = strlen(word);
    memcpy(out, word, length + 1);
    return length;
}

// Writes an IEEE 754 number, given its bits and the widths of their fields.
__attribute__((always_inline)) static inline size_t
write_bits(char *out, uint64_t bits, int exponent_bits, int fraction_bits, int most_digits) {
    uint64_t leading_one = UINT64_C(1) << fraction_bits;
    uint64_t fraction = bits & (leading_one - 1);
    int all_ones = (1 << exponent_bits) - 1;
    int field = (int)(bits >> fraction_bits) & all_ones;
    size_t negative = (size_t)(bits >> (exponent_bits + fraction_bits));
    out[0] = '-';
    if (field == all_ones && fraction)
        return put_word(out, "nan");
    if (field == all_ones || (field == 0 && fraction == 0))
        return negative + put_word(out + negative, field ? "inf" : "0");

    Binary number = {.significand = field ? fraction | leading_one : fraction,
                     .twos = (field ? field : 1) - all_ones / 2 - fraction_bits,
                     .lopsided = fraction == 0 && field > 1};
    Decimal decimal = shortest(number);
    if (most_digits < MOST_DIGITS)
        decimal = shorten(decimal, number, most_digits);
    char *end = lay_out(out + negative, decimal);
    *end = '\0';
    return (size_t)(end - out);
}

size_t xf_write_rounded(char out[NUMBER_TEXT_SIZE], double value, int digits) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return write_bits(out, bits, 11, 52, digits);
}

size_t xf_write_double(char out[NUMBER_TEXT_SIZE], double value) {
    return xf_write_rounded(out, value, MOST_DIGITS);
}

size_t xf_write_float(char out[NUMBER_TEXT_SIZE], float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return write_bits(out, bits, 8, 23, MOST_DIGITS);
}
