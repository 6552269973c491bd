// Rewrites a number without its decimal point, which strtod then reads alike in every locale.
#include "number/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { DIGITS_THAT_MATTER = 800 };

static bool is_digit(const char *at, const char *end) {
    return at < end && *at >= '0' && *at <= '9';
}

static const char *read_word(const char *at, const char *end, const char *word) {
    for (; *word; word++, at++)
        if (at == end || (*at | 0x20) != *word)
            return NULL;
    return at;
}

static const char *read_exponent(const char *begin, const char *end, long *exponent) {
    const char *at = read_word(begin, end, "e");
    if (!at)
        return begin;
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (!is_digit(at, end))
        return begin;
    long size = 0;
    for (; is_digit(at, end); at++)
        size = size < 100000000 ? size * 10 + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

const char *xf_read_double(const char *begin, const char *end, double *value) {
    double sign = begin < end && *begin == '-' ? -1 : 1;
    const char *at = begin + (begin < end && (*begin == '-' || *begin == '+'));
    const char *after = read_word(at, end, "nan");
    if (after) {
        *value = NAN;
        return after;
    }
    if ((after = read_word(at, end, "infinity")) || (after = read_word(at, end, "inf"))) {
        *value = sign * INFINITY;
        return after;
    }
    char text[DIGITS_THAT_MATTER + 32] = "0";
    size_t count = 1;
    long exponent = 0;
    bool point = false, any = false;
    for (; is_digit(at, end) || (at < end && *at == '.' && !point); at++) {
        if (*at == '.') {
            point = true;
            continue;
        }
        any = true;
        exponent -= point;
        if (count == DIGITS_THAT_MATTER) {
            exponent++;
            if (*at != '0')
                text[count - 1] = '1';
        } else if (count > 1 || *at != '0') {
            text[count++] = *at;
        }
    }
    if (!any)
        return NULL;
    at = read_exponent(at, end, &exponent);
    (void)snprintf(text + count, sizeof text - count, "e%ld", exponent);
    *value = sign * strtod(text, NULL);
    return at;
}
