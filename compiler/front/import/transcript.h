// Files that are binary, or mostly bulk, as the text that matters in them: a GLB as its JSON, and
// a COLMAP model in its text form without the observations. They may be of any size.
#pragma once

#include <stdio.h>

#include "support/source.h"

// A file or some memory, read from the start.
typedef struct {
    FILE *file;
    const char *memory;
    uint64_t size, at;
    bool ended; // a read went past the end, and gave zeros
} Bytes;

// False if it is an ordinary file. Otherwise it sets `*source`, or else `*problem`.
bool xf_transcribe(Arena *arena, const char *name, Bytes *bytes, Source **source,
                   const char **problem);

// Whether a source's text is not where it is in the file, which can then take no edits.
bool xf_is_transcript(const Source *source);

// For the transcribers.
void xf_take_bytes(Bytes *bytes, void *out, size_t count);
void xf_skip_bytes(Bytes *bytes, uint64_t count);
uint64_t xf_take_integer(Bytes *bytes, size_t size); // little-endian

static inline bool xf_over_source_limit(const Text *text) {
    return text->length > (size_t)SOURCE_LIMIT_MIB << 20;
}
