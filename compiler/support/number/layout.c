// Setting out digits with their sign, point and exponent. Stores have fixed sizes, for speed, and
// may run past the end of the text.
#include "support/number/number.h"

#include <stdlib.h>
#include <string.h>

#include "support/number/powers.h"

static inline void put_eight(char *out, uint64_t characters) {
    characters = xf_first_byte_low(characters);
    memcpy(out, &characters, 8);
}

static inline void put_all(char *out, DecimalDigits digits) {
    out[0] = digits.first;
    put_eight(out + 1, digits.middle);
    put_eight(out + 9, digits.last);
}

// All the digits go one place to the right, and then the first `whole` are written back over them.
// Moving them in memory instead would stall on the stores just made.
static inline char *put_with_point(char *out, DecimalDigits digits, int whole) {
    put_all(out + 1, digits);
    if (whole < 8) {
        uint64_t head = (unsigned char)digits.first | digits.middle << 8;
        uint64_t before = (UINT64_C(1) << 8 * whole) - 1;
        put_eight(out, (head & before) | (head << 8 & ~before));
    } else {
        for (int i = 0; i < whole; i++)
            out[i] = out[i + 1];
    }
    out[whole] = '.';
    return out + (digits.count > whole ? digits.count + 1 : whole);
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

static inline char *put_unsigned(char *out, DecimalDigits digits) {
    if (digits.point > 0 && digits.point <= 16)
        return put_with_point(out, digits, digits.point);
    if (digits.first > '9') {
        memcpy(out, digits.first == 'n' ? "nan" : "inf", sizeof "nan");
        return out + 3;
    }
    if (digits.point > 0 || digits.point <= -4)
        return put_exponent(put_with_point(out, digits, 1), digits.point - 1);
    memcpy(out, "0.000", sizeof "0.000");
    put_all(out + 2 - digits.point, digits);
    return out + 2 - digits.point + digits.count;
}

size_t xf_write_digits(char out[NUMBER_TEXT_SIZE], const DecimalDigits *digits) {
    DecimalDigits copy = *digits;
    out[0] = '-';
    char *end = put_unsigned(out + copy.negative, copy);
    *end = '\0';
    return (size_t)(end - out);
}
