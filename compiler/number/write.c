// Finds the shortest digits by trying each count in turn, and lays them out.
#include "number/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t lay_out(char *out, const char *digits, int count, int exponent) {
    if (exponent < -4 || exponent >= 16)
        return (size_t)sprintf(out, "%c%s%se%+03d", digits[0], count > 1 ? "." : "", digits + 1,
                               exponent);
    if (exponent < 0)
        return (size_t)sprintf(out, "0.%.*s%s", -exponent - 1, "000", digits);
    if (count <= exponent + 1)
        return (size_t)sprintf(out, "%s%.*s", digits, exponent + 1 - count, "000000000000000");
    return (size_t)sprintf(out, "%.*s.%s", exponent + 1, digits, digits + exponent + 1);
}

static size_t write_shortest(char *out, double value, bool single) {
    if (isnan(value))
        return (size_t)sprintf(out, "nan");
    size_t sign = signbit(value) ? 1 : 0;
    out[0] = '-';
    value = fabs(value);
    if (isinf(value))
        return sign + (size_t)sprintf(out + sign, "inf");
    char text[64];
    for (int count = 1; count <= 17; count++) {
        (void)snprintf(text, sizeof text, "%.*e", count - 1, value);
        if ((single ? (double)strtof(text, NULL) : strtod(text, NULL)) == value)
            break;
    }
    char digits[18] = {0};
    int count = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            digits[count++] = *at;
    return sign + lay_out(out + sign, digits, count, (int)strtol(at + 1, NULL, 10));
}

size_t xf_write_double(char out[NUMBER_TEXT_SIZE], double value) {
    return write_shortest(out, value, false);
}

size_t xf_write_float(char out[NUMBER_TEXT_SIZE], float value) {
    return write_shortest(out, value, true);
}
