// Noticing a spreadsheet's row of sums or averages among the points. It is moved like the others.
#pragma once

#include "tools/pointfile/splice.h"

// Zeroed, it has seen no row.
typedef struct {
    double sum[3], largest[3]; // of the rows before the last
    double last[3];
    uint64_t count, last_line;
} Totals;

// For a cell of the current line that holds no coordinate.
void xf_check_label(Job *job, Chars cell);

void xf_add_to_totals(const Job *job, Totals *totals, const Row *row);
// Warns if the last row is the sum of the others, whatever its label says.
void xf_check_last_row(Job *job, const Totals *totals);
