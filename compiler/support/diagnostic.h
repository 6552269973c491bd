// Errors and warnings, kept as data. Nothing here prints.
//
// A message says what is wrong in the user's terms, in lower case with no full stop, and a note
// says what to do. A code is a stable kebab-case name that the manual explains.
#pragma once

#include "support/source.h"
#include "support/text.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

// Text that replaces a span, which may be empty.
typedef struct {
    Span span;
    const char *text;
} Edit;

typedef LIST(Edit) Edits;

typedef struct {
    Span span; // may be no place
    const char *message;
    Edits edits; // a correction, if it offers one: they do not overlap, and are all to be made
} Note;

typedef struct {
    Arena *arena;
    Severity severity;
    const char *code;
    Span span;
    // In place of the span, for a file that is never held whole. The position may be zero.
    const char *file;
    Position position;
    const char *message;
    LIST(Note) notes;
} Diagnostic;

// Start one as `Diagnostics diagnostics = {.arena = arena}`.
typedef struct {
    Arena *arena;
    LIST(Diagnostic *) all;
    size_t error_count;
} Diagnostics;

#define NOWHERE ((Span){0})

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

PRINTF_LIKE(4)
Diagnostic *xf_error(Diagnostics *diagnostics, Span span, const char *code, const char *format,
                     ...);
PRINTF_LIKE(4)
Diagnostic *xf_warning(Diagnostics *diagnostics, Span span, const char *code, const char *format,
                       ...);
PRINTF_LIKE(3) void xf_note(Diagnostic *diagnostic, Span span, const char *format, ...);

// Adds an edit to the newest note, and copies its text.
void xf_note_edit(Diagnostic *diagnostic, Span span, const char *text);

// As a terminal shows it: place, message, quoted line, notes. Ends with a line end.
void xf_put_diagnostic(Text *text, const Diagnostic *diagnostic);

// Puts each file's diagnostics in the order of its lines, whichever pass found them. Files come in
// the order of their first diagnostic, and those with no place come last.
void xf_sort_diagnostics(Diagnostics *diagnostics);
