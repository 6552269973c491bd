// What to load: a file or a folder, with the options of its import.
#pragma once

#include <stddef.h>

typedef struct {
    const char *name; // as Source.name spells it
    const char *bytes;
    size_t size;
} StoredFile;

typedef struct LoadRequest {
    const char *name;
    const char *bytes; // its contents, or NULL to read it
    size_t size;

    const char *const *options; // each "KEY=VALUE"
    size_t option_count;

    // These stand in for the disk's files of the same names, and a folder that holds any of them
    // holds nothing else. A program's sources, given back here, load as the same program.
    const StoredFile *stored;
    size_t stored_count;
} LoadRequest;
