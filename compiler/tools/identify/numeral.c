#include "tools/identify/numeral.h"

#include <math.h>
#include <string.h>

#include "support/number/number.h"
#include "tools/identify/plain.h"

enum { LONGEST_NUMBER = 400 };

// The length of what introduces an exponent: "e", Fortran's "D", Mathematica's "*^" or a paper's
// "\times 10^{". It is 0 if there is none.
static size_t exponent_mark(const char *at) {
    static const char *const times[] = {"\\times", "\\cdot", "x", "*"};
    const char *after = *at && strchr("eEdD", *at) ? at + 1 : strncmp(at, "*^", 2) ? NULL : at + 2;
    for (size_t i = 0; i < COUNT_OF(times) && !after; i++) {
        const char *sign = xf_after_spaces(at);
        if (strncmp(sign, times[i], strlen(times[i])) != 0)
            continue;
        const char *ten = xf_after_spaces(sign + strlen(times[i]));
        if (strncmp(ten, "10^", 3) == 0)
            after = ten + 3 + (ten[3] == '{');
    }
    return after && xf_is_digit(after[*after == '-' || *after == '+']) ? (size_t)(after - at) : 0;
}

double xf_read_magnitude(const char **at) {
    const char *start = *at;
    const char *end = start + strspn(start, "0123456789");
    if (*end == '.' && end[1] != '.')
        end += 1 + strspn(end + 1, "0123456789");
    size_t length = (size_t)(end - start);
    size_t mark = exponent_mark(end);
    const char *exponent = end + mark;
    size_t exponent_length = mark ? 1 + strspn(exponent + 1, "0123456789") : 0;
    *at = exponent + exponent_length;
    *at += mark && exponent[-1] == '{' && **at == '}';
    *at += **at && strchr("fFlLdD", **at) && !xf_is_letter((*at)[1]) && !xf_is_digit((*at)[1]);

    char digits[LONGEST_NUMBER];
    double value = NAN;
    if (length + exponent_length + 1 > sizeof digits)
        return value;
    memcpy(digits, start, length);
    digits[length] = 'e';
    memcpy(digits + length + 1, exponent, exponent_length);
    xf_read_double(digits, digits + length + (mark ? 1 + exponent_length : 0), &value);
    return value;
}
