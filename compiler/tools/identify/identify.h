// Saying what a pasted matrix is, and writing steps that reproduce it.
#pragma once

#include "core/model/program.h"
#include "tools/identify/pasted.h"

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
    Vectors vectors;  // how the pasted rows are read
    Matrix matrix;    // in the compiler's notation
    unsigned classes; // as far as its digits can tell
    LIST(Fact) facts;
    Recipe recipe;
    const char *literal; // the `matrix` step with the very numbers
} Identity;

// `stated` is the notation if the user has said which, and otherwise NULL. Returns NULL, with a
// `problem` in `pasted`, if the matrix does not have the shape for that.
Identity *xf_identify(Arena *arena, Pasted *pasted, const Vectors *stated);
