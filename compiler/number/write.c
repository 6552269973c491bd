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
static inline Decimal shortest(Binary number) {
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

static inline int count_digits(uint64_t digits) {
    int guess = (64 - __builtin_clzll(digits)) * 1233 >> 12;
    return guess + (digits >= small_powers[guess]);
}

// Halfway in the shortest digits need not be halfway in the number itself.
__attribute__((noinline)) static Decimal shorten(Decimal decimal, Binary number, int most) {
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
    uint64_t upper = value * 109951163 >> 40;
    uint64_t lanes = (value << 32) - upper * ((UINT64_C(10000) << 32) - 1);
    upper = (lanes * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    lanes = (lanes << 16) - upper * ((100 << 16) - 1);
    upper = (lanes * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return (lanes << 8) - upper * ((10 << 8) - 1);
}

// Seventeen digits as characters: the first, and two words of eight.
typedef struct {
    uint64_t first, middle, last;
    int count; // without the trailing zeros
} Spelling;

static inline Spelling spell(uint64_t digits) {
    uint64_t upper = digits / 100000000;
    uint64_t first = digits / small_powers[16];
    uint64_t middle = spread_digits(upper - first * 100000000);
    uint64_t last = spread_digits(digits - upper * 100000000);
    uint64_t tail = last ? last : middle;
    unsigned zeros = (unsigned)__builtin_clzll(tail | 1) / 8 + (last ? 0 : 8) + (tail == 0);
    return (Spelling){first | '0', middle | EACH_BYTE('0'), last | EACH_BYTE('0'),
                      MOST_DIGITS - (int)zeros};
}

static inline void put_eight(char *out, uint64_t characters) {
    characters = xf_first_byte_low(characters);
    memcpy(out, &characters, 8);
}

static inline void put_digits(char *out, Spelling spelling) {
    out[0] = (char)spelling.first;
    put_eight(out + 1, spelling.middle);
    put_eight(out + 9, spelling.last);
}

// All the digits go one place to the right, and then the first `whole` are written back over them.
// Moving them in memory instead would stall on the stores just made.
static inline void put_digits_and_point(char *out, Spelling spelling, int whole) {
    put_digits(out + 1, spelling);
    if (whole < 8) {
        uint64_t head = spelling.first | spelling.middle << 8;
        uint64_t before = (UINT64_C(1) << 8 * whole) - 1;
        put_eight(out, (head & before) | (head << 8 & ~before));
    } else {
        memmove(out, out + 1, (size_t)whole);
    }
    out[whole] = '.';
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

// Returns the end. Stores have fixed sizes, for speed, and may run past it.
__attribute__((always_inline)) static inline char *lay_out(char *out, Decimal decimal) {
    int count = count_digits(decimal.digits);
    int point = count + decimal.tens; // how many digits stand before it
    Spelling spelling = spell(decimal.digits * small_powers[MOST_DIGITS - count]);
    if (point <= 0 && point > -4) {
        memcpy(out, "0.000", sizeof "0.000");
        put_digits(out + 2 - point, spelling);
        return out + 2 - point + spelling.count;
    }
    bool scientific = point <= 0 || point > 16;
    int whole = scientific ? 1 : point;
    put_digits_and_point(out, spelling, whole);
    out += spelling.count > whole ? spelling.count + 1 : whole;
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
