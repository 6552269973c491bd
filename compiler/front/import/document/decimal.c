#include "front/import/document/decimal.h"

#include <math.h>

#include "support/unicode.h"

// Far beyond any rig, and small enough that squares and sums stay finite.
static const double largest_number = 1e100;

static const char *skip_digits(const char *at) {
    while (*at >= '0' && *at <= '9')
        at++;
    return at;
}

static const char *skip_sign(const char *at) {
    return at + (*at == '+' || *at == '-');
}

size_t xf_decimal_length(const char *at) {
    const char *point = skip_digits(at);
    const char *end = *point == '.' ? skip_digits(point + 1) : point;
    if (point == at && end - point < 2)
        return 0;
    const char *exponent = *end == 'e' || *end == 'E' ? skip_sign(end + 1) : end;
    return (size_t)((skip_digits(exponent) > exponent ? skip_digits(exponent) : end) - at);
}

const char *xf_read_decimal(const char *word, size_t length, Scalar *number) {
    const char *digits = skip_sign(word);
    size_t count = xf_decimal_length(digits);
    if (count == 0 || digits + count != word + length)
        return "is not a number";
    Real size = xf_real_parse(digits, count);
    if (!isless(size.hi, largest_number))
        return "is too large";
    *number = xf_constant(*word == '-' ? xf_real_neg(size) : size);
    return NULL;
}

void xf_note_foreign_character(Diagnostic *error, const char *word, size_t length) {
    for (size_t i = 0; i < length; i++) {
        uint32_t character = 0;
        if (xf_utf8_read(word + i, length - i, &character) > 1) {
            xf_note(error, NOWHERE, "it holds the character U+%04X: retype it in ASCII", character);
            return;
        }
    }
}

const char *xf_spell_decimal(Arena *arena, double value) {
    return xf_format(arena, "%.12g", fabs(value) < 1e-14 ? 0 : value);
}
