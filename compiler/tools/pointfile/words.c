#include "tools/pointfile/words.h"

#include <math.h>

#include "support/number/number.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/stream.h"

Chars xf_chars_of(Job *job, const char *string) {
    char *copy = xf_copy_string(job->arena, string, strlen(string));
    return (Chars){copy, copy + strlen(string)};
}

static bool in_word(char c) {
    return (unsigned char)c > ' ';
}

bool xf_is_one_of(Chars word, const char *words) {
    while (*words) {
        const char *at = word.begin;
        for (; at < word.end && in_word(*words) && xf_lower_case(*at) == *words; at++)
            words++;
        if (at == word.end && !in_word(*words))
            return true;
        while (in_word(*words))
            words++;
        words += *words == ' ';
    }
    return false;
}

bool xf_same_word(Chars a, Chars b) {
    bool same = xf_length(a) == xf_length(b);
    for (size_t i = 0; same && i < xf_length(a); i++)
        same = xf_lower_case(a.begin[i]) == xf_lower_case(b.begin[i]);
    return same;
}

bool xf_read_count(Chars word, uint64_t *count) {
    uint64_t sum = 0;
    for (const char *at = word.begin; at < word.end; at++)
        if (!xf_is_digit(*at) || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, *at - '0', &sum))
            return false;
    *count = sum;
    return word.begin < word.end;
}

_Noreturn static void refuse_word(Job *job, Chars word, const char *kind, const char *what) {
    PointPlace place = xf_at_char(job, word.begin);
    if (word.begin < word.end)
        xf_refuse(job, place, "malformed", "expected %s for %s, but found '%s'", kind, what,
                  xf_excerpt(job, word));
    if (xf_line_is_unended(job))
        xf_refuse(job, place, "truncated", "the file ends where %s should be", what);
    xf_refuse(job, place, "malformed", "the line ends where %s should be", what);
}

uint64_t xf_take_count(Job *job, Chars *text, const char *what) {
    Chars word = xf_trim(xf_take_word(text));
    uint64_t count = 0;
    if (!xf_read_count(word, &count))
        refuse_word(job, word, "a whole number", what);
    return count;
}

static double read_odd_number(Job *job, Chars word, const char *what) {
    double value = 0;
    if (xf_read_numeral(word, (NumeralStyle){.decimal = '.'}, &value))
        return value;
    // Programs that print in the user's locale write these. A comma at the end is a separator.
    if (!xf_read_numeral(word, (NumeralStyle){.decimal = ','}, &value) || word.end[-1] == ',')
        refuse_word(job, word, "a number", what);
    xf_caution(job, xf_at_line(job->in.line_number), "assumed",
               "this format has no decimal commas, but the file does; coordinates are read with "
               "them and written with points");
    return value;
}

double xf_take_number(Job *job, Chars *text, const char *what) {
    return read_odd_number(job, xf_trim(xf_take_word(text)), what);
}

void xf_take_coordinate(Job *job, Chars *text, Row *row, int slot) {
    xf_skip_blanks(text);
    double value = 0;
    const char *end = xf_read_double(text->begin, job->in.end, &value);
    Chars word = {text->begin, text->begin + (end ? end - text->begin : 0)};
    if (end && (end == text->end || xf_is_blank(*end) || *end == '#') && end[-1] != '.' &&
        !isinf(value)) {
        text->begin = word.end;
    } else {
        word = xf_trim(xf_take_word(text));
        value = read_odd_number(job, word, xf_slot_name(slot));
    }
    xf_mark_number(job, row, slot, word, value, NOTATION_POINT);
}

bool xf_only_comment_left(Chars text) {
    text = xf_trim(text);
    return text.begin == text.end || *text.begin == '#';
}

void xf_pass_trailing_lines(Job *job) {
    while (xf_next_line(job)) {
        Chars line = job->in.line;
        while (line.begin < line.end && line.end[-1] == '\0') // padding
            line.end--;
        if (!xf_only_comment_left(line))
            xf_refuse(job, xf_at_line(job->in.line_number), "malformed",
                      "there is more data than the header accounts for, from this line on");
    }
}

static void reverse_chars(char *begin, char *end) {
    for (; end - begin > 1; begin++, end--) {
        char first = *begin;
        *begin = end[-1];
        end[-1] = first;
    }
}

// Turns each word and each gap round, and then the whole, which rights them again.
static void reverse_order(Chars text) {
    for (Chars rest = text; rest.begin < rest.end;) {
        char *gap = rest.begin;
        Chars word = xf_take_word(&rest);
        reverse_chars(gap, word.begin);
        reverse_chars(word.begin, word.end);
    }
    reverse_chars(text.begin, text.end);
}

void xf_reverse_words(Chars text, size_t group) {
    reverse_order(text);
    while (group > 1 && xf_skip_blanks(&text)) {
        Chars members = {text.begin, text.begin};
        for (size_t i = 0; i < group; i++)
            members.end = xf_take_word(&text).end;
        reverse_order(members);
    }
}
