// The arguments of one call of a kernel, for the back ends that run in this process.
#pragma once

#include "middle/lower/ir.h"

// Those of the generated function, for any shape. Only a raster has more than one row.
typedef struct {
    const void *params;
    const void *in;
    void *out;
    size_t count, height, row_bytes;
    size_t *indices;
} KernelArguments;
