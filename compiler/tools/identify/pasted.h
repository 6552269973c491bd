// A matrix as it was pasted: its numbers in their printed rows, before any notation is chosen.
#pragma once

#include "support/text.h"

enum { PASTE_LIMIT = 1 << 16 };

typedef struct {
    const char *problem;        // why there is no matrix; or NULL
    double numbers[16];         // in the order written
    size_t count;               // 9, 12 or 16
    size_t rows;                // 0 for 12 numbers that are not laid out in rows
    bool flat;                  // one list
    const char *columns_first;  // a name in the text that says columns are listed first; or NULL
    LIST(const char *) remarks; // on what was assumed or passed over
} Pasted;

Pasted xf_read_pasted(Arena *arena, const char *bytes, size_t size);
