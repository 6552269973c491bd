// Looking for words in plain text.
#pragma once

#include "support/text.h"

// Whether a program's name or syntax is there letter for letter, and not as part of a longer name.
// A space in `name` stands for any white space, or none.
bool xf_mentions_name(const char *text, const char *name);

// Where the last match of a phrase ends in text[start..end), or 0. The phrase is in lower case, and
// "column major" matches `Column-major`, `column_major` and `isColumnMajor`.
size_t xf_find_phrase(const char *text, size_t start, size_t end, const char *phrase);

// Whether a name is just that phrase.
bool xf_is_phrase(const char *name, const char *phrase);
