// JSON as YAML, which it nearly is. The copy is one line, since YAML allows no line end before a
// colon. It has no comments, which OpenCV and instant-ngp write, and no surrogate escapes.
#include <stdlib.h>

#include "front/import/document/mend.h"
#include "support/unicode.h"

enum { ESCAPE_LENGTH = 6, HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES = 0x400 };

// The number in "\uXXXX", or 0.
static uint32_t escaped_unit(const char *at) {
    char digits[5] = "";
    for (int i = 0; i < 4; i++) {
        if (!xf_starts_with(at, "\\u") || !at[2 + i] ||
            !strchr("0123456789abcdefABCDEF", at[2 + i]))
            return 0;
        digits[i] = at[2 + i];
    }
    return (uint32_t)strtoul(digits, NULL, 16);
}

static void copy_escape(Mending *mending) {
    uint32_t high = escaped_unit(mending->at) - HIGH_SURROGATE;
    if (high >= 2 * SURROGATES) {
        xf_keep(mending, mending->at[1] == '"' || mending->at[1] == '\\' ? 2 : 1);
        return;
    }
    uint32_t low = escaped_unit(mending->at + ESCAPE_LENGTH) - LOW_SURROGATE;
    bool pair = high < SURROGATES && low < SURROGATES;
    uint32_t character = pair ? 0x10000 + high * SURROGATES + low : REPLACEMENT_CHARACTER;
    xf_replace(mending, pair ? 2 * ESCAPE_LENGTH : ESCAPE_LENGTH,
               xf_format(mending->copy.arena, "\\U%08X", character));
}

static void copy_string(Mending *mending) {
    for (xf_keep(mending, 1); *mending->at && *mending->at != '"';) {
        if (*mending->at == '\\')
            copy_escape(mending);
        else
            xf_keep_character(mending);
    }
    xf_keep(mending, *mending->at == '"');
}

Mending xf_mend_json(Arena *arena, const Source *source) {
    Mending mending = xf_start_mending(arena, source);
    for (const char *at; *(at = mending.at);) {
        if (*at == '"')
            copy_string(&mending);
        else if (*at == '#' || xf_starts_with(at, "//"))
            xf_blank_to(&mending, at + strcspn(at, "\n"));
        else if (xf_starts_with(at, "/*"))
            xf_blank_to(&mending, xf_skip_past(at + 2, "*/"));
        else if (*at == '\n')
            xf_blank_to(&mending, at + 1);
        else if (xf_starts_with(at, NO_BREAK_SPACE))
            xf_blank_to(&mending, at + 2);
        else
            xf_keep_character(&mending);
    }
    return mending;
}
