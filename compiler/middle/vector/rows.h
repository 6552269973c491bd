// Kernels whose every output is a row of a matrix: a start, plus coefficients times inputs.
//
// Rows all have one form, so different ones can share a vector. Every loop of such a kernel adds
// the terms in the order given here, which is how they all come to the same bits.
#pragma once

#include "middle/vector/values.h"

enum { MAX_TERMS = 4 };

typedef struct {
    VectorRef coefficient; // a scalar from the set-up
    size_t input;
} Term;

typedef struct Row {
    VectorRef start; // likewise; -0 if there is none, as adding that changes nothing
    Term terms[MAX_TERMS];
    unsigned count;
} Row;

// One for each store, or NULL if any is something else.
const Row *xf_find_rows(Vectoriser *v);

// Whether the row is an input as it stands, or negated.
bool xf_row_only_moves(const Vectoriser *v, const Row *row);
