// "Did you mean": the known word that is closest to a misspelt one.
#pragma once

#include "support/diagnostic.h"

// Start one as `Suggestion suggestion = {.word = misspelt}`, and show it each candidate.
typedef struct {
    const char *word;
    const char *best; // NULL while nothing is close enough
    size_t distance;
} Suggestion;

void xf_consider(Suggestion *suggestion, const char *candidate);

// Adds a note if there is a suggestion, and says whether it did.
bool xf_note_suggestion(Diagnostic *diagnostic, const Suggestion *suggestion);
