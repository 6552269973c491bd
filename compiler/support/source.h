// Input files, and places in them.
#pragma once

#include <stdint.h>

#include "support/text.h"

enum { SOURCE_LIMIT_MIB = 256 };

typedef struct {
    const char *name; // as the user or the import spelt it
    const char *text; // UTF-8 with \n line ends, terminated
    size_t length;
    const uint32_t *line_starts;
    size_t line_count;
    const uint32_t *milestones; // the characters before every so many bytes, for long lines
    bool on_disk;               // so it belongs in a depfile
} Source;

// Bytes of a source. Zeroed, it is no place: a command-line argument, say.
typedef struct {
    const Source *source;
    uint32_t offset, length;
} Span;

// Both count from 1, the column in characters. Zero for no place.
typedef struct {
    size_t line, column;
} Position;

// Decodes `bytes`, of which there are at most SOURCE_LIMIT_MIB.
Source *xf_source_from_bytes(Arena *arena, const char *name, const char *bytes, size_t size);

// Adds a file's bytes to `bytes` as they are, up to SOURCE_LIMIT_MIB. Returns what went wrong, or
// NULL.
const char *xf_read_file(Arena *arena, const char *name, Text *bytes);

// Returns NULL and sets `*problem` if the file cannot be read. "-" is an ordinary name.
Source *xf_source_read(Arena *arena, const char *name, const char **problem);

Position xf_position(Span span);

// From the start of `first` to the end of `last`.
Span xf_span_join(Span first, Span last);
const char *xf_span_text(Arena *arena, Span span);
