// UTF-8, and turning the encodings that editors save into it.
#pragma once

#include <stdint.h>

#include "support/text.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

// Whether a byte of UTF-8 is not the first of its character.
static inline bool xf_continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

size_t xf_count_characters(const char *chars, size_t size);

// Reads one character, and returns its length in bytes, or 0 if it is not well-formed UTF-8.
size_t xf_utf8_read(const char *chars, size_t available, uint32_t *character);
void xf_put_utf8(Text *text, uint32_t character);

// Appends a file's bytes as UTF-8 with \n line ends and no byte-order mark. UTF-16 and UTF-32 are
// known by their mark or their zero bytes; elsewhere, a byte that is not UTF-8 is Windows-1252.
void xf_put_decoded(Text *text, const char *bytes, size_t size);
