// Numbers as people and their programs spell them: 1,5 and 1.234,5 and 1.5D3, a typographic minus,
// the nan(ind) and 1.#INF of Windows.
#pragma once

#include "tools/pointfile/job.h"

typedef struct {
    char decimal; // '.' or ','
    bool grouped; // the other of the two separates thousands, even where no decimal mark follows
    bool spaced;  // a plain space may separate thousands
} NumeralStyle;

// The whole of `text` must be the number, and one that a double can hold.
bool xf_read_numeral(Chars text, NumeralStyle style, double *value);

// An empty cell, or a word such as NA.
bool xf_is_missing_value(Chars text);

// Without blanks at either end, no-break spaces and stray byte-order marks included.
Chars xf_trim(Chars text);
