// What the two halves of the scanner share.
#pragma once

#include "tools/identify/plain.h"
#include "tools/identify/scan.h"

#define NEEDS_WORK "needs working out: paste the numbers themselves"

typedef struct {
    Arena *arena;
    Scan scan;
    const char *text, *at;
    size_t line, depth;
    size_t last_number_end;
    Run run;
    unsigned breaks;
    double factor;      // MATLAB's, above the rows
    char previous;      // the last character that was not a space: '0' for a number, 'a' for a word
    bool line_has_word; // at the depth that the line started from
    bool latex;
} Scanner;

static inline bool xf_starts_number(const char *at) {
    return xf_is_digit(at[0]) || (at[0] == '.' && xf_is_digit(at[1]));
}

// scan.c
void xf_refuse_text(Scanner *scanner, const char *what, size_t length, const char *why);
void xf_end_run(Scanner *scanner, const char *next_label);

// scan_words.c
void xf_scan_word(Scanner *scanner);
void xf_scan_backslash(Scanner *scanner);
// `value` is what follows the label's `:` or `=`.
void xf_scan_label(Scanner *scanner, const char *word, const char *value);
