// Working with edits to source text.
#pragma once

#include "support/diagnostic.h"

// No text, at the start or the end of a span: where an insertion goes.
static inline Span xf_start_of(Span span) {
    return (Span){span.source, span.offset, 0};
}

static inline Span xf_end_of(Span span) {
    return (Span){span.source, span.offset + span.length, 0};
}

static inline const char *xf_chars_at(Span span) {
    return span.source->text + span.offset;
}

// Puts edits in the order of their places, drops repeats, and joins those that touch, so that it
// does not matter in which order they are made. False if two overlap.
bool xf_settle_edits(Arena *arena, Edits *edits);

bool xf_same_edits(Edits a, Edits b);

// The text of a span, with those of the settled edits made that lie in it.
const char *xf_edited_text(Arena *arena, Span span, Edits edits);

// Where an offset into the edited text of a file was before the settled edits.
uint32_t xf_offset_before(Edits edits, const char *file, uint32_t offset);
