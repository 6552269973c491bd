// The decimal numbers in a document's words.
#pragma once

#include "core/algebra/scalar.h"
#include "support/diagnostic.h"

// Of the unsigned number that `at` starts with; 0 if there is none.
size_t xf_decimal_length(const char *at);

// Reads a whole word, with or without a sign. Returns what is wrong with it, such as "is not a
// number", or NULL.
const char *xf_read_decimal(const char *word, size_t length, Scalar *number);

// Adds a note if the word is no number because of a character that only looks right.
void xf_note_foreign_character(Diagnostic *error, const char *word, size_t length);

// With the digits that a correction needs, and no rounding noise about zero.
const char *xf_spell_decimal(Arena *arena, double value);
