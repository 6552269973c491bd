// Saying that a claim fails, and by how much. The diagnosis adds why.
#pragma once

#include "middle/verify/claim.h"

typedef struct {
    Program *program;
    Arena *arena; // for text that is copied into the diagnostic
    Graph *graph;
    const Claim *claim;
    const Sides *sides; // constant: for the values of the params that break it
    const char *route;  // what a loop is compared with, in words
} Failure;

Diagnostic *xf_report_failure(const Failure *failure);

// For when no cause is found: where the gap lies.
void xf_note_whereabouts(const Failure *failure, Diagnostic *error);
// If the gap is so small that it may be rounding or measuring error, the tolerance that covers it:
// "2 mm, 0.1 deg". Otherwise NULL.
const char *xf_leeway(const Failure *failure);

// "lidar -> base", a chain's name or "the block".
const char *xf_say_subject(Arena *arena, const Claim *claim, size_t side);
