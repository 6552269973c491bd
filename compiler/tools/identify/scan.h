// Finding the numbers in pasted text, whatever program or language printed it.
#pragma once

#include "support/text.h"

// What stands between a number and the one before it.
enum { BREAK_BRACKET = 1, BREAK_LINE = 2, BREAK_SEMICOLON = 4 };

typedef struct {
    double value;
    unsigned breaks;
    const char *name; // of the component that it is, such as "w"; or NULL
} Entry;

// Numbers with only punctuation between them. A matrix is one run; `rows: 4` is another.
typedef struct {
    LIST(Entry) entries;
    const char *label; // the word before it, or ""
    size_t line;
    // Offsets in the text: of the end of the run before, and of the ends of this one.
    size_t heading, start, end;
    bool bracketed;
    bool cut_short; // by an ellipsis
    bool of_axes;   // it was joined from vectors that are called X, Y and Z
} Run;

typedef LIST(Run) Runs;

typedef struct {
    Runs runs;
    const char *problem; // or NULL
    size_t stated_rows;  // by `rows: 3`; or 0
} Scan;

// `text` has been made plain, and has no comments.
Scan xf_scan_numbers(Arena *arena, const char *text);

// A paste's plain text, twice. The two have the same offsets.
typedef struct {
    const char *code;  // without its comments
    const char *whole; // with them
} PlainText;

// join.c. Joins runs whose labels say that they belong together, such as `x: 1, y: 2, z: 3`, and
// names their entries.
Runs xf_join_runs(Arena *arena, PlainText text, Runs runs);
