// Checking claims, and following a diagnosis as its reader would, for the suites of this folder.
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

// "holds" is decided or proved, and "sampled" holds on samples. Anything else is an error's code,
// and then words that it has.
typedef struct {
    const char *claim, *expected;
} Claimed;

static inline bool is_as_expected(const Program *program, const char *expected) {
    const Tally *tally = &program->tally;
    bool sampled = strcmp(expected, "sampled") == 0;
    if (sampled || strcmp(expected, "holds") == 0)
        return program->diagnostics.all.count == 0 && tally->assertions + tally->loops == 1 &&
               tally->sampled == sampled;
    if (tally->failed != 1 || program->diagnostics.all.count != 1)
        return false;
    const Diagnostic *error = program->diagnostics.all.items[0];
    const char *words = expected + strcspn(expected, ":");
    return strcmp(error->code,
                  xf_copy_string(test_arena(), expected, (size_t)(words - expected))) == 0 &&
           mentions(error, *words ? words + 2 : words);
}

static inline void check_claims(const char *head, const Claimed *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Program *program = load(xf_format(test_arena(), "%s%s", head, cases[i].claim));
        CHECK(is_as_expected(program, cases[i].expected), "%s: expected %s, and got %s",
              cases[i].claim, cases[i].expected, printed(program));
    }
}

typedef struct {
    const char *text;
    const char *cause; // words of the first one, or NULL where there should be none
} Mistaken;

static inline void check_corrections(const char *text, const Diagnostic *error) {
    for (size_t i = 0; i < error->notes.count; i++) {
        const char *mended = with_edits(text, &error->notes.items[i]);
        CHECK(mended == text || load(mended)->diagnostics.error_count == 0,
              "%s\nis not mended by:\n%s", text, mended);
    }
}

static inline const Note *first_cause(const Program *program) {
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        const Diagnostic *error = program->diagnostics.all.items[i];
        for (size_t k = 0; error->severity == SEVERITY_ERROR && k < error->notes.count; k++)
            if (error->notes.items[k].edits.count)
                return &error->notes.items[k];
    }
    return NULL;
}

static inline void check_causes(const Mistaken *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Program *program = load(cases[i].text);
        const Note *first = first_cause(program);
        CHECK(program->diagnostics.error_count == 1 &&
                  (cases[i].cause ? first && strstr(first->message, cases[i].cause) : !first),
              "%s\nshould give %s, but gives:\n%s", cases[i].text,
              cases[i].cause ? cases[i].cause : "no cause", printed(program));
        for (size_t k = 0; k < program->diagnostics.all.count; k++)
            check_corrections(cases[i].text, program->diagnostics.all.items[k]);
    }
}
