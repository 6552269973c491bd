#include "front/import/urdf/attribute.h"

#include <math.h>
#include <string.h>

#include "support/spelling.h"
#include "support/unicode.h"

static const char spaces[] = " \t\n\r";

// Far beyond any robot, and small enough that squares and sums stay finite.
static const double largest_number = 1e100;

const Attribute *xf_require_attribute(Diagnostics *diagnostics, const Element *element,
                                      const char *name) {
    const Attribute *attribute = xf_attribute(element, name);
    if (attribute && attribute->value[0])
        return attribute;
    xf_error(diagnostics, element->span, "urdf-incomplete", "this <%s> has no %s", element->name,
             name);
    return NULL;
}

static const char *skip_digits(const char *at) {
    while (*at >= '0' && *at <= '9')
        at++;
    return at;
}

static const char *skip_sign(const char *at) {
    return at + (*at == '+' || *at == '-');
}

// Where the unsigned decimal number at `begin` ends; `begin` itself if there is none.
static const char *skip_number(const char *begin) {
    const char *point = skip_digits(begin);
    const char *end = *point == '.' ? skip_digits(point + 1) : point;
    if (point == begin && end - point < 2)
        return begin;
    if (*end != 'e' && *end != 'E')
        return end;
    const char *exponent = skip_sign(end + 1);
    return skip_digits(exponent) > exponent ? skip_digits(exponent) : end;
}

static void report_bad_number(Diagnostics *diagnostics, const Attribute *attribute,
                              const char *word, size_t length) {
    Diagnostic *error =
        xf_error(diagnostics, attribute->span, "urdf-number", "`%.*s` in %s is not a number",
                 (int)length, word, attribute->name);
    if (memchr(word, ',', length))
        xf_note(error, NOWHERE, "URDF has a point before the decimals, and spaces between numbers");
    for (size_t i = 0; i < length; i++) {
        uint32_t character = 0;
        if (xf_utf8_read(word + i, length - i, &character) > 1) {
            xf_note(error, NOWHERE, "it holds the character U+%04X: retype it in ASCII", character);
            break;
        }
    }
}

static bool read_number(Diagnostics *diagnostics, const Attribute *attribute, const char *word,
                        size_t length, Scalar *number) {
    const char *digits = skip_sign(word);
    const char *end = skip_number(digits);
    if (end == digits || end != word + length) {
        report_bad_number(diagnostics, attribute, word, length);
        return false;
    }
    Real size = xf_real_parse(digits, (size_t)(end - digits));
    if (!isless(size.hi, largest_number)) {
        xf_error(diagnostics, attribute->span, "urdf-number", "`%.*s` in %s is too large",
                 (int)length, word, attribute->name);
        return false;
    }
    *number = xf_constant(*word == '-' ? xf_real_neg(size) : size);
    return true;
}

bool xf_read_numbers(Diagnostics *diagnostics, const Element *element, const char *name,
                     Scalar *numbers, size_t count) {
    const Attribute *attribute = element ? xf_attribute(element, name) : NULL;
    if (!attribute)
        return true;
    size_t found = 0;
    for (const char *at = attribute->value; *(at += strspn(at, spaces)); found++) {
        size_t length = strcspn(at, spaces);
        Scalar surplus;
        if (!read_number(diagnostics, attribute, at, length,
                         found < count ? &numbers[found] : &surplus))
            return false;
        at += length;
    }
    if (found != count)
        xf_error(diagnostics, attribute->span, "urdf-number", "%s needs %zu number%s, and has %zu",
                 name, count, xf_plural(count), found);
    return found == count;
}

void xf_check_attribute_names(Diagnostics *diagnostics, const Element *element,
                              const char *const *known) {
    for (size_t i = 0; element && i < element->attribute_count; i++) {
        const Attribute *attribute = &element->attributes[i];
        Suggestion suggestion = {.word = attribute->name};
        const char *const *name = known;
        for (; *name && strcmp(*name, attribute->name) != 0; name++)
            xf_consider(&suggestion, *name);
        // A prefixed attribute is some other program's extension.
        if (*name || strchr(attribute->name, ':'))
            continue;
        xf_note_suggestion(xf_warning(diagnostics, attribute->span, "urdf-ignored",
                                      "<%s> has no attribute `%s`, so this is ignored",
                                      element->name, attribute->name),
                           &suggestion);
    }
}
