// Following a diagnosis as its reader would, for the suites of this folder.
#pragma once

#include "language/load.h"

// The text with a note's edits made. It shares nothing with the compiler's own editing.
static inline const char *with_edits(const char *text, const Note *note) {
    for (size_t i = note->edits.count; i-- > 0;) {
        Span span = note->edits.items[i].span;
        text = xf_format(test_arena(), "%.*s%s%s", (int)span.offset, text,
                         note->edits.items[i].text, text + span.offset + span.length);
    }
    return text;
}

static inline bool mentions(const Diagnostic *diagnostic, const char *words) {
    bool found = strstr(diagnostic->message, words);
    for (size_t i = 0; i < diagnostic->notes.count; i++)
        found |= strstr(diagnostic->notes.items[i].message, words) != NULL;
    return found;
}

static inline const char *printed(const Program *program) {
    Text text = {.arena = test_arena()};
    for (size_t i = 0; i < program->diagnostics.all.count && i < 3; i++)
        xf_put_diagnostic(&text, program->diagnostics.all.items[i]);
    return xf_string(&text);
}
