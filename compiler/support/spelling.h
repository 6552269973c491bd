// "Did you mean": the known word that is closest to a misspelt one.
#pragma once

#include "support/diagnostic.h"

// Start one as `Suggestion suggestion = {.word = misspelt}`, and show it each candidate.
typedef struct {
    const char *word;
    const char *best; // NULL while nothing is close enough
    size_t distance;
    const char *synonyms[3]; // lists of words that it is known to stand for, or NULL
} Suggestion;

// Whether it is one of the words of a list, which has spaces between them. Case is free.
bool xf_is_listed(const char *word, const char *list);

void xf_consider(Suggestion *suggestion, const char *candidate);

// Adds a note if there is a suggestion, and says whether it did.
bool xf_note_suggestion(Diagnostic *diagnostic, const Suggestion *suggestion);
