// Making pasted text plain, before it is scanned.
#pragma once

#include "support/text.h"

// Decodes it, and gives ASCII: a minus for each kind of dash, `~` for an ellipsis, and a space for
// each other foreign character. The letters of other alphabets become `_`.
char *xf_plain_text(Arena *arena, const char *bytes, size_t size);

// Puts spaces in their place, so that the rest stays where it was.
void xf_blank_comments(char *text);

// Changes commas to points if they can only be decimal ones, and says whether it did.
bool xf_mend_decimal_commas(char *text);

static inline const char *xf_after_spaces(const char *at) {
    while (*at == ' ')
        at++;
    return at;
}

static inline bool xf_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool xf_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
