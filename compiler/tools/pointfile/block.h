// Moving a block of points or normals, so that the results fit the types of their fields.
#pragma once

#include "tools/pointfile/geometry.h"

enum { BLOCK = 448 }; // not 512, which would have the planes compete for places in the cache

typedef struct {
    _Alignas(16) double planes[3][BLOCK];
    size_t count;
} Block;

// A result that its field cannot hold.
typedef struct {
    int slot;
    size_t index;
    double value;
} Misfit;

// For the triple that starts at `slot`. Results for integer fields are rounded. False on a misfit.
bool xf_move_block(const PointMotion *motion, Tally *tally, const Geometry *geometry, int slot,
                   Block *block, Misfit *misfit);
_Noreturn void xf_refuse_misfit(Job *job, PointPlace place, const Geometry *geometry,
                                Misfit misfit);

void xf_add_tally(Tally *sum, const Tally *part);

// Warns of what all the blocks have shown.
void xf_review_results(Job *job);
