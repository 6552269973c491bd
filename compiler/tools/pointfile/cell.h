// Splitting a line of a table into cells. The delimiter ' ' stands for any run of blanks.
#pragma once

#include "tools/pointfile/job.h"

typedef enum {
    QUOTES_NONE,
    QUOTES_CLOSED,
    QUOTES_OPEN,  // the cell goes on in the next line
    QUOTES_STRAY, // something follows the closing quote
} Quotes;

typedef struct {
    Chars text; // trimmed, and without its quotes
    Quotes quotes;
} Cell;

typedef struct {
    Chars rest;
    char delimiter;
    bool ended;
} Cells;

static inline Cells xf_cells_of(Chars line, char delimiter) {
    return (Cells){line, delimiter, false};
}

bool xf_take_cell(Cells *cells, Cell *cell);

// What a line looks like when it is split in one way.
typedef struct {
    char delimiter;
    size_t cells;
    size_t numbers;         // under either decimal mark
    size_t leading_numbers; // before the first cell that is none
    size_t number_like;     // they start with a digit or a sign
} Shape;

Shape xf_shape_of(Chars line, char delimiter);

// The length of the #, // or % that starts a trimmed line, or 0.
size_t xf_comment_marker(Chars line);
// It has nothing but delimiters, as a spreadsheet writes an empty row.
bool xf_is_empty_row(Chars line);
// It has one whole number, as a count of points does.
bool xf_is_count_line(Chars line, uint64_t *count);
