// Saying what a pasted matrix, quaternion or pose is, and writing steps that reproduce it.
//
// The text becomes runs of numbers (scan.h), the runs become the parts of a transform (pasted.h),
// and the parts become a matrix once their order is chosen (reading.h). That is then described.
#pragma once

#include "core/model/program.h"
#include "tools/identify/reading.h"

typedef struct {
    const char *label; // "" continues the one before
    const char *text;
} Fact;

// .xf text, which has been compiled to see how near it comes.
typedef struct {
    const char *source; // declares `steps pasted`, or two frames and a transform; NULL for none
    double deviation;   // the most by which an entry differs from the one given
} Recipe;

typedef struct {
    Reading reading;
    unsigned classes;      // as far as its digits can tell
    unsigned alternatives; // bit `1 << answer` for each that was not ruled out, and would differ
    LIST(Fact) facts;
    Recipe recipe;
} Identity;

// Of a reading that has no problem.
Identity *xf_identify(const Reading *reading);

// print.c
void xf_put_identity(Text *text, const Identity *identity);
void xf_put_identity_json(Text *text, const Identity *identity);
