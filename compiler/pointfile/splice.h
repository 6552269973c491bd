// Replacing numbers in text. A reader marks them as it meets them; when their lines are about to
// leave the buffer, they are moved as a block and printed into the places of the old ones.
#pragma once

#include "pointfile/geometry.h"

typedef enum { NOTATION_POINT, NOTATION_COMMA, NOTATION_QUOTED_COMMA } Notation;

typedef struct {
    uint32_t offset, length; // from the cursor while in a Row, and then from the buffer's start
    uint16_t value;          // its index among the values
    uint8_t notation;
    bool was_nan; // if it stays so, it keeps its spelling
} Mark;

// The numbers of one record, from left to right. They must make whole triples.
typedef struct {
    Mark marks[SLOT_COUNT];
    double values[SLOT_COUNT];
    size_t count;
} Row;

static inline void xf_mark_number(const Job *job, Row *row, int slot, Chars text, double value,
                                  Notation notation) {
    row->values[slot] = value;
    row->marks[row->count++] = (Mark){.offset = (uint32_t)(text.begin - job->in.cursor),
                                      .length = (uint32_t)xf_length(text),
                                      .value = (uint16_t)slot,
                                      .notation = (uint8_t)notation,
                                      .was_nan = __builtin_isnan(value)};
}

// For the rows from now on. The geometry is copied.
void xf_start_rows(Job *job, const Geometry *geometry);
// Takes the row of the current line, and passes the line.
void xf_add_row(Job *job, const Row *row);

// Sends everything before the cursor to the output.
void xf_write_passed(Job *job);
