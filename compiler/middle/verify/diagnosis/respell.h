// Writing a correction as its author would: by changing a word or a number of the original where
// that is enough, and otherwise afresh, in the original's units.
#pragma once

#include "core/model/program.h"

typedef struct {
    Edits edits;
    LIST(const char *) shown; // the same for a reader: "`transform b -> a`"
} Correction;

// Adds what turns a link's text into that of a changed copy. False if it cannot be written.
bool xf_respell_link(Arena *arena, const Program *program, const Link *written,
                     const Link *corrected, Correction *correction);

// The functions below are for .xf text, and return NULL where they have none to offer.

// reword.c: the text of a step that is not an `inverse`, for a changed copy of it.
const char *xf_reword_step(Arena *arena, const Program *program, const Step *written,
                           const Step *corrected);

// rewrite.c: a step from its numbers alone, and one value with its unit, which may be NULL.
const char *xf_write_step(Arena *arena, const Program *program, const Step *step);
const char *xf_write_value(Arena *arena, const Program *program, Scalar value, const Unit *unit);
