// Replacing numbers in text. A reader marks them as it meets them; when their lines are about to
// leave the buffer, they are moved as a block and printed into the places of the old ones.
#pragma once

#include "tools/pointfile/block.h"

typedef enum { NOTATION_POINT, NOTATION_COMMA, NOTATION_QUOTED_COMMA } Notation;

typedef struct {
    double value;
    uint32_t offset, length; // of its text, from the cursor
    int slot;
    Notation notation;
} Mark;

// The numbers of one record, from left to right. They must make whole triples and attributes.
typedef struct {
    Mark marks[MOST_SLOTS];
    size_t count;
} Row;

static inline void xf_mark_number(const Job *job, Row *row, int slot, Chars text, double value,
                                  Notation notation) {
    row->marks[row->count++] = (Mark){value, (uint32_t)(text.begin - job->in.cursor),
                                      (uint32_t)xf_length(text), slot, notation};
}

// For the rows from now on. The geometry is copied.
void xf_start_rows(Job *job, const Geometry *geometry);
// Takes the row of the current line, and passes the line.
void xf_add_row(Job *job, const Row *row);

// Sends everything before the cursor to the output.
void xf_write_passed(Job *job);
