// Finding the numbers in pasted text, whatever program or language printed it.
#pragma once

#include "support/text.h"

// What stands between a number and the one before it.
enum { BREAK_BRACKET = 1, BREAK_LINE = 2, BREAK_SEMICOLON = 4 };

typedef struct {
    double value;
    unsigned breaks;
} Entry;

// Numbers with only punctuation between them. A matrix is one run; `rows: 4` is another.
typedef struct {
    LIST(Entry) entries;
    const char *label; // the word before it, or ""
    size_t line;
    bool bracketed;
} Run;

typedef struct {
    LIST(Run) runs;
    const char *problem;       // or NULL
    const char *columns_first; // a name in the text that says columns are listed first; or NULL
    size_t stated_rows;        // by `rows: 3`; or 0
} Scan;

// `text` has been made plain.
Scan xf_scan_numbers(Arena *arena, const char *text);
