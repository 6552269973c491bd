#include "front/import/urdf/attribute.h"

#include <string.h>

#include "front/import/document/decimal.h"
#include "support/spelling.h"

static const char spaces[] = " \t\n\r";

const Entry *xf_require_attribute(Diagnostics *diagnostics, const Entry *element,
                                  const char *name) {
    const Entry *attribute = xf_attribute(element, name);
    if (attribute && attribute->text[0])
        return attribute;
    xf_error(diagnostics, element->span, "urdf-incomplete", "this <%s> has no %s", element->key,
             name);
    return NULL;
}

static bool read_number(Diagnostics *diagnostics, const Entry *attribute, const char *word,
                        size_t length, Scalar *number) {
    const char *problem = xf_read_decimal(word, length, number);
    if (!problem)
        return true;
    Diagnostic *error = xf_error(diagnostics, attribute->span, "urdf-number", "`%.*s` in %s %s",
                                 (int)length, word, attribute->key, problem);
    if (memchr(word, ',', length))
        xf_note(error, NOWHERE, "URDF has a point before the decimals, and spaces between numbers");
    xf_note_foreign_character(error, word, length);
    return false;
}

bool xf_read_numbers(Diagnostics *diagnostics, const Entry *element, const char *name,
                     Scalar *numbers, size_t count) {
    const Entry *attribute = element ? xf_attribute(element, name) : NULL;
    if (!attribute)
        return true;
    size_t found = 0;
    for (const char *at = attribute->text; *(at += strspn(at, spaces)); found++) {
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

void xf_check_attribute_names(Diagnostics *diagnostics, const Entry *element,
                              const char *const *known) {
    for (const Entry *attribute = element ? element->attributes : NULL; attribute;
         attribute = attribute->next) {
        Suggestion suggestion = {.word = attribute->key};
        const char *const *name = known;
        for (; *name && strcmp(*name, attribute->key) != 0; name++)
            xf_consider(&suggestion, *name);
        // A prefixed attribute is some other program's extension.
        if (*name || strchr(attribute->key, ':'))
            continue;
        xf_note_suggestion(xf_warning(diagnostics, attribute->span, "urdf-ignored",
                                      "<%s> has no attribute `%s`, so this is ignored",
                                      element->key, attribute->key),
                           &suggestion);
    }
}
