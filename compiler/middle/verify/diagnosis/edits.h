// Working with edits to source text.
#pragma once

#include "support/diagnostic.h"

// Puts edits in the order of their places, drops repeats, and joins those that touch, so that it
// does not matter in which order they are made. False if two overlap.
bool xf_settle_edits(Arena *arena, Edits *edits);

bool xf_same_edits(Edits a, Edits b);

// The text of a span, with those of the settled edits made that lie in it.
const char *xf_edited_text(Arena *arena, Span span, Edits edits);

// Where an offset into the edited text of a file was before the settled edits.
uint32_t xf_offset_before(Edits edits, const char *file, uint32_t offset);
