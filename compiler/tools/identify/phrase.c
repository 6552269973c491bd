#include "tools/identify/phrase.h"

#include <string.h>

#include "tools/identify/plain.h"

static bool is_in_name(char c) {
    return xf_is_letter(c) || xf_is_digit(c);
}

// Where a match that starts at `at` ends, or NULL.
static const char *match_name(const char *at, const char *name) {
    for (; *name; name++) {
        if (*name == ' ')
            at += strspn(at, " \n");
        else if (*at++ != *name)
            return NULL;
    }
    return at;
}

bool xf_mentions_name(const char *text, const char *name) {
    for (const char *at = strchr(text, *name); at; at = strchr(at + 1, *name)) {
        const char *end = match_name(at, name);
        bool continues_one = at > text && is_in_name(at[-1]) && is_in_name(*at);
        if (end && !continues_one && !(is_in_name(end[-1]) && is_in_name(*end)))
            return true;
    }
    return false;
}

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_alphabetic(char c) {
    return xf_is_letter(c) && c != '_';
}

// Whether one word ends, or another begins, just before `at`.
static bool is_boundary(const char *text, size_t at) {
    return at == 0 || !is_alphabetic(text[at - 1]) || !is_alphabetic(text[at]) ||
           (is_upper(text[at]) && !is_upper(text[at - 1]));
}

// Where a match that starts at `at` ends, or 0.
static size_t match(const char *text, size_t at, size_t end, const char *phrase) {
    for (; *phrase; phrase++) {
        if (*phrase == ' ') {
            while (at < end && !is_alphabetic(text[at]) && !xf_is_digit(text[at]))
                at++;
            continue;
        }
        if (at == end || (is_upper(text[at]) ? text[at] - 'A' + 'a' : text[at]) != *phrase)
            return 0;
        at++;
    }
    return is_boundary(text, at) ? at : 0;
}

size_t xf_find_phrase(const char *text, size_t start, size_t end, const char *phrase) {
    for (size_t at = end; at-- > start;) {
        size_t found = is_boundary(text, at) ? match(text, at, end, phrase) : 0;
        if (found)
            return found;
    }
    return 0;
}

bool xf_is_phrase(const char *name, const char *phrase) {
    size_t length = strlen(name);
    return length > 0 && match(name, 0, length, phrase) == length;
}
