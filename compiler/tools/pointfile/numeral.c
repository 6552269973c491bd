#include "tools/pointfile/numeral.h"

#include <math.h>

#include "support/number/number.h"
#include "tools/pointfile/words.h"

enum { LONGEST_NUMERAL = 1200 }; // what %f can print of a double, and more

// No-break spaces (one of a legacy code page last), a zero-width space and a byte-order mark.
static const char *const odd_spaces[] = {"\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x80\x89",
                                         "\xE2\x80\x8B", "\xEF\xBB\xBF", "\xA0"};
static const char *const minus_signs[] = {"-", "\xE2\x88\x92", "\xE2\x80\x93"};
static const char *const apostrophes[] = {"'", "\xE2\x80\x99"};

// The length of the first of `choices` that the text starts with, or ends with; or 0.
static size_t match(Chars text, bool at_end, const char *const *choices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(choices[i]);
        if (length <= xf_length(text) &&
            memcmp(at_end ? text.end - length : text.begin, choices[i], length) == 0)
            return length;
    }
    return 0;
}

static size_t padding(Chars text, bool at_end) {
    if (text.begin == text.end)
        return 0;
    const char *edge = at_end ? text.end - 1 : text.begin;
    if (*edge & 0x80)
        return match(text, at_end, odd_spaces, COUNT_OF(odd_spaces));
    return xf_is_blank(*edge);
}

Chars xf_trim(Chars text) {
    for (size_t length = 0; (length = padding(text, false)) > 0;)
        text.begin += length;
    for (size_t length = 0; (length = padding(text, true)) > 0;)
        text.end -= length;
    return text;
}

bool xf_is_missing_value(Chars text) {
    return text.begin == text.end || xf_is_one_of(text, "na n/a #n/a null none");
}

static size_t copy_digits(Chars *text, char **out) {
    size_t count = 0;
    for (; text->begin < text->end && xf_is_digit(*text->begin); count++)
        *(*out)++ = *text->begin++;
    return count;
}

static size_t group_separator(Chars text, NumeralStyle style) {
    if (text.begin == text.end || *text.begin == style.decimal)
        return 0;
    if (*text.begin == '.' || *text.begin == ',')
        return style.grouped || memchr(text.begin, style.decimal, xf_length(text));
    if (*text.begin == ' ')
        return style.spaced;
    size_t length = match(text, false, odd_spaces, COUNT_OF(odd_spaces));
    return length ? length : match(text, false, apostrophes, COUNT_OF(apostrophes));
}

// Rewrites an unsigned number as C spells it, and returns the end; or NULL if a mark is astray.
static char *respell(Chars text, NumeralStyle style, char *out) {
    const char *first = out;
    size_t leading = copy_digits(&text, &out);
    for (size_t length = 0; (length = group_separator(text, style)) > 0;) {
        text.begin += length;
        if (leading < 1 || leading > 3 || *first == '0' || copy_digits(&text, &out) != 3)
            return NULL;
    }
    if (text.begin < text.end && *text.begin == style.decimal) {
        text.begin++;
        *out++ = '.';
        copy_digits(&text, &out);
    }
    if (memchr(text.begin, '.', xf_length(text)))
        return NULL;
    for (; text.begin < text.end; text.begin++)
        *out++ = (char)((*text.begin | 0x20) == 'd' ? 'e' : *text.begin);
    return out;
}

static bool read_non_finite(Chars text, double *value) {
    bool infinite = xf_is_one_of(text, "inf infinity 1.#inf 1.#inf00");
    *value = infinite ? INFINITY : NAN;
    return infinite ||
           xf_is_one_of(text, "nan nan(ind) nan(snan) 1.#qnan 1.#qnan0 1.#ind 1.#ind00");
}

bool xf_read_numeral(Chars text, NumeralStyle style, double *value) {
    size_t minus = match(text, false, minus_signs, COUNT_OF(minus_signs));
    text.begin += minus ? minus : (size_t)(text.begin < text.end && *text.begin == '+');
    if (text.begin == text.end || xf_length(text) > LONGEST_NUMERAL)
        return false;
    char plain[LONGEST_NUMERAL];
    bool starts_well = xf_is_digit(*text.begin) || *text.begin == style.decimal;
    const char *end = starts_well ? respell(text, style, plain) : NULL;
    bool finite = end && xf_read_double(plain, end, value) == end && isfinite(*value);
    if (!finite && !read_non_finite(text, value))
        return false;
    *value = minus ? -*value : *value;
    return true;
}
