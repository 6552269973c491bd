// A short cut for long runs of fixed-size records between two ordinary files: threads take pieces
// in turn, and each reads, edits and writes its own.
//
// It reports nothing. It stops at the first piece with anything wrong or unusual, and leaves that
// to the caller's ordinary loop, which writes over whatever other threads have done beyond it.
#pragma once

#include "tools/pointfile/job.h"

typedef struct {
    const PointMotion *motion;
    Tally *tally;
    char *records;
    size_t count;
} Piece;

// False to give the piece up.
typedef bool EditPiece(const Piece *piece, const void *context);

// Passes some or none of up to `count` records at the cursor, and returns how many.
uint64_t xf_pass_in_parallel(Job *job, size_t record_size, uint64_t count, EditPiece *edit,
                             const void *context);
