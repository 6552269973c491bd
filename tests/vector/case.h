// A compiled kernel, as positions.c sees it. bodies.py writes the table.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_PLANES = 9, MOST_FIELDS = 4 };

// With one plane, unless the layout is planar. The input of a batch is its params.
typedef void Run(const void *params, void *const *in, void *const *out, size_t count);

typedef struct {
    size_t size;    // of a record, in one plane
    size_t element; // 2, 4 or 8 bytes
} Records;

typedef struct {
    const char *name;
    Run *run, *run_scalar;
    Records in, out;
    size_t planes;
    struct {
        size_t offset, numbers;
    } fields[MOST_FIELDS]; // only with a stride
    bool is_raster;
    bool streams; // worth a run that is too long for the cache
} Case;

extern const Case cases[];
extern const size_t case_count;
