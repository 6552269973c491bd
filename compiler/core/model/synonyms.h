// What other tools call the language's words, for "did you mean".
#pragma once

#include "support/spelling.h"

// A search for what `word` was meant to be, which also knows its synonyms.
Suggestion xf_suggestion_for(const char *word);

void xf_consider_directions(Suggestion *suggestion);
void xf_consider_units(Suggestion *suggestion);
