#include "support/spelling.h"

#include <string.h>

enum { LONGEST_WORD = 63 };

static bool same_letter(char a, char b) {
    bool letter = (a | 0x20) >= 'a' && (a | 0x20) <= 'z';
    return a == b || (letter && (a ^ b) == 0x20);
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Insertions, deletions, replacements and swaps of neighbours. Case is free.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

bool xf_is_listed(const char *word, const char *list) {
    for (; *list; list += strspn(list, " ")) {
        size_t length = strcspn(list, " ");
        size_t same = 0;
        while (same < length && same_letter(word[same], list[same]))
            same++;
        if (same == length && !word[same])
            return true;
        list += length;
    }
    return false;
}

void xf_consider(Suggestion *suggestion, const char *candidate) {
    for (size_t i = 0; i < COUNT_OF(suggestion->synonyms) && suggestion->synonyms[i]; i++)
        if (xf_is_listed(candidate, suggestion->synonyms[i])) {
            suggestion->best = candidate;
            suggestion->distance = 0;
        }
    size_t length = strlen(suggestion->word);
    size_t candidate_length = strlen(candidate);
    size_t allowed = (length + 1) / 4 + (length == 6);
    if (length > LONGEST_WORD || candidate_length > LONGEST_WORD ||
        length > candidate_length + allowed || candidate_length > length + allowed ||
        strcmp(candidate, suggestion->word) == 0)
        return;
    size_t distance = edit_distance(suggestion->word, length, candidate, candidate_length);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

bool xf_note_suggestion(Diagnostic *diagnostic, const Suggestion *suggestion) {
    if (suggestion->best)
        xf_note(diagnostic, NOWHERE, "did you mean `%s`?", suggestion->best);
    return suggestion->best != NULL;
}
