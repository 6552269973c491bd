// UTF-8, and the other encodings that editors save: telling them apart, and translating them.
#pragma once

#include <stdint.h>

#include "support/text.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, LONGEST_UTF8 = 4, ENCODING_SAMPLE_SIZE = 64 };

// Whether a byte of UTF-8 is not the first of its character.
static inline bool xf_continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

size_t xf_count_characters(const char *chars, size_t size);

// Reads one character, and returns its length in bytes, or 0 if it is not well-formed UTF-8.
size_t xf_utf8_read(const char *chars, size_t available, uint32_t *character);
void xf_put_utf8(Text *text, uint32_t character);

// A width of 1 stands for UTF-8 and the code pages, which all agree with ASCII.
typedef struct {
    size_t width; // bytes in a code unit
    bool big_endian;
} Encoding;

// UTF-16 and UTF-32 are known by a byte-order mark, or by the zero bytes of their ASCII.
// It looks at up to ENCODING_SAMPLE_SIZE bytes.
Encoding xf_detect_encoding(const char *bytes, size_t size);

// Appends a file's bytes as UTF-8 with \n line ends and no byte-order mark. Unless the file
// is UTF-16 or UTF-32, a byte that is not UTF-8 is Windows-1252.
void xf_put_decoded(Text *text, const char *bytes, size_t size);

// ---- UTF-16 and UTF-32 text that passes through UTF-8 and back ----
//
// Each code unit is translated alone, a surrogate as if it were a character, so that even
// ill-formed text comes back as it was.

// Writes one unit in up to LONGEST_UTF8 bytes. Returns how many, or 0 if Unicode has no such unit.
size_t xf_narrow_unit(Encoding encoding, const char *unit, char *out);

// Start one as `Widener widener = {.encoding = encoding}`.
typedef struct {
    Encoding encoding;
    uint32_t partial;
    int bytes_to_come;
} Widener;

// Takes the next byte of UTF-8. If that completes a unit, writes it and returns its width; or 0.
size_t xf_widen_byte(Widener *widener, char byte, char *out);
