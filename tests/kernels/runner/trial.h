// One call of a kernel: its buffers are laid out and filled, and afterwards every byte is checked.
#pragma once

#include "runner.h"

enum { MARGIN = 192 }; // bytes that are watched on each side of a buffer, short of a guard page

// A region for each plane: for the input, a copy of it, and the output.
typedef struct {
    Region in[PLANE_LIMIT], copy[PLANE_LIMIT], out[PLANE_LIMIT], params;
} Workspace;

typedef struct {
    const Case *test;
    const Round *round;
    const Workspace *workspace;
    size_t count, height;   // the height is 1 unless it is a raster
    size_t row_padding;     // in pixels
    bool at_end;            // of the region, as against its start
    size_t in_gap, out_gap; // elements from there; bytes, with a stride
    bool in_place;
} Trial;

size_t type_size(Type type);
size_t plane_count(const Case *test);

// With a twin, the two must also give the same bits.
bool run_trial(const Trial *trial, const Kernel *kernel, const Kernel *twin);
