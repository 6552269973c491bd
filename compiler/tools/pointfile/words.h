// Text as words between blanks, as in the headers and bodies of PLY, PCD and OBJ.
#pragma once

#include "tools/pointfile/splice.h"

static inline bool xf_is_blank(char c) {
    enum { END_OF_DOS_FILE = 0x1A };
    return (unsigned char)c <= ' ' &&
           (c == ' ' || (c >= '\t' && c <= '\r') || c == END_OF_DOS_FILE);
}

static inline bool xf_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline int xf_lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

// For text that is not empty. The backslash that continues a line is a blank too.
static inline bool xf_starts_blank(Chars text) {
    return xf_is_blank(*text.begin) ||
           (*text.begin == '\\' && (text.begin + 1 == text.end || xf_is_blank(text.begin[1])));
}

// Returns whether anything is left.
static inline bool xf_skip_blanks(Chars *text) {
    while (text->begin < text->end && xf_starts_blank(*text))
        text->begin++;
    return text->begin < text->end;
}

// Empty if there is none.
static inline Chars xf_take_word(Chars *text) {
    xf_skip_blanks(text);
    char *begin = text->begin;
    while (text->begin < text->end && !xf_starts_blank(*text))
        text->begin++;
    return (Chars){begin, text->begin};
}

// A copy of a string.
Chars xf_chars_of(Job *job, const char *string);

// Whether it is among `words`, which are in lower case with single spaces between. Case is ignored.
bool xf_is_one_of(Chars word, const char *words);
bool xf_same_word(Chars a, Chars b);

bool xf_read_count(Chars word, uint64_t *count);
// The same for the next word of the current line, where `what` must be.
uint64_t xf_take_count(Job *job, Chars *text, const char *what);

double xf_take_number(Job *job, Chars *text, const char *what);
void xf_take_coordinate(Job *job, Chars *text, Row *row, int slot);

// Whether nothing is left but blanks and a # comment.
bool xf_only_comment_left(Chars text);
// Passes the rest of a text body, and refuses anything there but comments.
void xf_pass_trailing_lines(Job *job);

// Reverses in place the order of the words, taken in groups of `group`.
void xf_reverse_words(Chars text, size_t group);
