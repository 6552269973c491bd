// Decimal text to the nearest double, by the cheapest of three methods that is sure of its answer:
// one floating-point operation (Clinger), a 128-bit product (Eisel and Lemire), or big integers.
#include "support/number/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "support/number/big.h"
#include "support/number/powers.h"

enum {
    DIGITS_IN_A_WORD = 19,
    DIGITS_THAT_MATTER = 800, // a point halfway between two doubles has at most 768
    FRACTION_BITS = 52,
    LEAST_TWOS = -1074,
};

#define INFINITY_BITS (UINT64_C(0x7FF) << FRACTION_BITS)

// The digits from `begin` to `end`, a point among them aside, times 10^tens.
typedef struct {
    const char *begin, *end;
    int64_t count, tens;
} Digits;

static const uint32_t scales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
static const double signs[] = {1, -1}; // a branch on the sign would be a coin toss

static bool is_digit(const char *at, const char *end) {
    return at < end && *at >= '0' && *at <= '9';
}

static bool is_sign(const char *at, const char *end) {
    return at < end && (*at == '-' || *at == '+');
}

// Of eight digits, one in each byte and the first lowest.
static inline uint64_t value_of_eight(uint64_t word) {
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(word * 10000 + (word >> 32));
}

// Up to eight digits from a word, without a branch on how many there are. Returns how many.
static inline unsigned read_eight(const char *at, uint64_t *value) {
    uint64_t word = 0;
    memcpy(&word, at, 8);
    word = xf_first_byte_low(word) ^ EACH_BYTE('0');
    uint64_t others = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    *value = value_of_eight(others ? word << 8 << (56 - 8 * count) : word);
    return count;
}

// The sum wraps after 19 digits, and is then not used.
static inline const char *add_digits(const char *at, const char *end, uint64_t *sum) {
    while (end - at >= 8) {
        uint64_t value = 0;
        unsigned count = read_eight(at, &value);
        *sum = *sum * scales[count] + value;
        at += count;
        if (count < 8)
            return at;
    }
    for (; is_digit(at, end); at++)
        *sum = *sum * 10 + (uint64_t)(*at - '0');
    return at;
}

static const char *read_exponent(const char *letter, const char *end, int64_t *tens) {
    const char *at = letter + 1 + is_sign(letter + 1, end);
    if (!is_digit(at, end))
        return letter;
    int64_t size = 0;
    for (; is_digit(at, end); at++)
        size = size < INT64_MAX / 100 ? size * 10 + (*at - '0') : size;
    *tens += letter[1] == '-' ? -size : size;
    return at;
}

static const char *read_word(const char *at, const char *end, const char *word) {
    for (; *word; word++, at++)
        if (at == end || (*at | 0x20) != *word)
            return NULL;
    return at;
}

static const char *read_name(const char *at, const char *end, double sign, double *value) {
    static const char *const names[] = {"nan", "infinity", "inf"};
    for (int i = 0; i < 3; i++) {
        const char *after = read_word(at, end, names[i]);
        if (after) {
            *value = i == 0 ? NAN : sign * INFINITY;
            return after;
        }
    }
    return NULL;
}

// Sets `*bits` to the double nearest to sum * 10^tens. If that is too close to call it returns
// false, and the answer is `*bits` or the next double up.
static bool estimate(uint64_t sum, int64_t tens, uint64_t *bits) {
    *bits = sum != 0 && tens > DBL_MAX_10_EXP ? INFINITY_BITS : 0;
    if (sum == 0 || tens < SMALLEST_POWER || tens > DBL_MAX_10_EXP)
        return true;
    int shift = __builtin_clzll(sum);
    Wide product = xf_scale_by(xf_power_of_ten((int)tens), sum << shift);
    int dropped = 10 + (int)(product.high >> 63);
    int twos = xf_log2_of_power((int)tens) - shift + 1 + dropped;
    if (twos < LEAST_TWOS) {
        dropped += LEAST_TWOS - twos;
        twos = LEAST_TWOS;
    }
    if (dropped > 63)
        return dropped > 65;
    // The leading bit of a normal number carries into the exponent's field.
    *bits = ((uint64_t)(twos - LEAST_TWOS) << FRACTION_BITS) + (product.high >> dropped);
    if (*bits >= INFINITY_BITS) {
        *bits = INFINITY_BITS;
        return true;
    }
    // The product falls short of the truth by less than two in its last place.
    uint64_t half = UINT64_C(1) << (dropped - 1);
    uint64_t rest = product.high & (2 * half - 1);
    if ((rest == half && product.low == 0) || (rest == half - 1 && product.low >= UINT64_MAX - 1))
        return false;
    *bits += rest >= half;
    return true;
}

// Chooses between the double `below` and the next, by comparing with the point halfway.
static uint64_t decide_exactly(Digits digits, uint64_t below) {
    Big decimal = {0};
    int64_t kept = 0;
    bool more = false;
    for (const char *at = digits.begin; at < digits.end; at++) {
        if (*at != '.' && kept < DIGITS_THAT_MATTER) {
            xf_big_multiply_add(&decimal, 10, (uint32_t)(*at - '0'));
            kept++;
        } else {
            more |= *at > '0';
        }
    }
    int field = (int)(below >> FRACTION_BITS);
    int steps = field ? field - 1 : 0;
    uint64_t significand = below - ((uint64_t)steps << FRACTION_BITS);
    int order = xf_compare_exactly(decimal, (int)(digits.tens + digits.count - kept),
                                   xf_big(2 * significand + 1), LEAST_TWOS + steps - 1);
    return below + (order > 0 || (order == 0 && (more || below % 2 == 1)));
}

// For any number of digits: the first 19, and those plus one, bracket the value.
static uint64_t round_carefully(Digits digits) {
    for (; digits.begin < digits.end && *digits.begin <= '0'; digits.begin++)
        digits.count -= *digits.begin == '0';
    uint64_t sum = 0;
    int64_t kept = 0;
    for (const char *at = digits.begin; at < digits.end && kept < DIGITS_IN_A_WORD; at++) {
        if (*at != '.') {
            sum = sum * 10 + (uint64_t)(*at - '0');
            kept++;
        }
    }
    int64_t tens = digits.tens + digits.count - kept;
    uint64_t low = 0;
    uint64_t high = 0;
    if (estimate(sum, tens, &low) && estimate(sum + (kept < digits.count), tens, &high) &&
        low == high)
        return low;
    return decide_exactly(digits, low);
}

static inline double nearest(Digits digits, uint64_t sum) {
    if (FLT_EVAL_METHOD == 0 && digits.count <= DBL_DIG && digits.tens <= 0 && digits.tens >= -22)
        return (double)(int64_t)sum / exact_powers[-digits.tens];
    uint64_t bits = 0;
    if (digits.count > DIGITS_IN_A_WORD || !estimate(sum, digits.tens, &bits))
        bits = round_carefully(digits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

__attribute__((noinline)) static const char *read_any(const char *begin, const char *end,
                                                      double *value) {
    if (begin == end)
        return NULL;
    double sign = signs[*begin == '-'];
    Digits digits = {.begin = begin + (*begin == '-') + (*begin == '+')};
    uint64_t sum = 0;
    const char *at = add_digits(digits.begin, end, &sum);
    digits.count = at - digits.begin;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = add_digits(fraction, end, &sum);
        digits.tens = fraction - at;
        digits.count -= digits.tens;
    }
    if (digits.count == 0)
        return read_name(digits.begin, end, sign, value);
    digits.end = at;
    if (at < end && (*at | 0x20) == 'e')
        at = read_exponent(at, end, &digits.tens);
    *value = sign * nearest(digits, sum);
    return at;
}

// Most numbers have a few digits, a point, and a few more.
const char *xf_read_double(const char *begin, const char *end, double *value) {
    if (FLT_EVAL_METHOD != 0 || end - begin < 18)
        return read_any(begin, end, value);
    bool negative = *begin == '-';
    uint64_t whole = 0;
    uint64_t fraction = 0;
    unsigned before = read_eight(begin + negative, &whole);
    const char *point = begin + negative + before;
    if (before == 0 || before == 8 || *point != '.')
        return read_any(begin, end, value);
    unsigned after = read_eight(point + 1, &fraction);
    const char *stop = point + 1 + after;
    if (*stop >= '0' && (*stop <= '9' || (*stop | 0x20) == 'e'))
        return read_any(begin, end, value);
    *value =
        signs[negative] * (double)(int64_t)(whole * scales[after] + fraction) / exact_powers[after];
    return stop;
}
