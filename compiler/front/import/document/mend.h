// Real files are in dialects that libyaml and expat refuse. So each is copied with those parts
// mended, and a place in the copy is traced back to the file.
#pragma once

#include <string.h>

#include "support/source.h"

typedef struct {
    uint32_t in_copy, in_source;
} Landmark;

typedef struct {
    const Source *source;
    const char *at; // how far the source has been copied
    Text copy;
    LIST(Landmark) landmarks; // after each change of length
} Mending;

// These stop at a zero byte.
Mending xf_mend_yaml(Arena *arena, const Source *source);
Mending xf_mend_json(Arena *arena, const Source *source);
Mending xf_mend_xml(Arena *arena, const Source *source);

// The place in the source of the copy's bytes from `begin` to `end`.
Span xf_trace_back(const Mending *mending, size_t begin, size_t end);

// ---- For the menders ----

Mending xf_start_mending(Arena *arena, const Source *source);

// Each of these moves on through the source.
void xf_keep(Mending *mending, size_t length);
void xf_replace(Mending *mending, size_t length, const char *text);
void xf_blank_to(Mending *mending, const char *end);
void xf_keep_character(Mending *mending); // or blanks one that neither library takes

// Just after the next `closer`, or the end of the text. Unlike strstr, it stays linear under ASan.
const char *xf_skip_past(const char *at, const char *closer);

static inline bool xf_starts_with(const char *text, const char *prefix) {
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool xf_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool xf_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

#define NO_BREAK_SPACE "\xC2\xA0"
