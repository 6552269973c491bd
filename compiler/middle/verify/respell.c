#include "middle/verify/respell.h"

#include <string.h>

const char *xf_step_text(Arena *arena, const Step *step) {
    if (!step->span.source)
        return NULL;
    const char *chars = step->span.source->text + step->span.offset;
    if (*chars < 'a' || *chars > 'z')
        return NULL;
    Text text = {.arena = arena};
    bool quoted = false;
    bool commented = false;
    for (size_t i = 0; i < step->span.length; i++) {
        char c = chars[i];
        commented = c != '\n' && (commented || (c == '#' && !quoted));
        quoted ^= c == '"' && !commented;
        if (quoted || !(commented || c == ' ' || c == '\t' || c == '\n'))
            xf_put_char(&text, c);
        else if (text.length && text.chars[text.length - 1] != ' ')
            xf_put_char(&text, ' ');
    }
    return xf_string(&text);
}

const char *xf_steps_text(Arena *arena, const Step *steps, size_t count) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        const char *one = xf_step_text(arena, &steps[i]);
        if (!one)
            return NULL;
        xf_print(&text, "%s%s", i ? "; " : "", one);
    }
    return xf_string(&text);
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

// Start one as `Words words = {.rest = text}`. A quoted name has no words in it.
typedef struct {
    const char *rest;  // what follows the word
    const char *start; // of the word, in the text
    char word[16];     // "" for one that is too long to be any of the language's
} Words;

static bool next_word(Words *words) {
    const char *at = words->rest;
    for (bool quoted = false; at && *at && (quoted || !is_letter(*at)); at++)
        quoted ^= *at == '"';
    if (!at || !*at)
        return false;
    words->start = at;
    while (is_letter(*at) || (*at >= '0' && *at <= '9'))
        at++;
    size_t length = (size_t)(at - words->start);
    length = length < sizeof words->word ? length : 0;
    memcpy(words->word, words->start, length);
    words->word[length] = '\0';
    words->rest = at;
    return true;
}

const char *xf_replace_word(Arena *arena, const char *text, const char *word, const char *other) {
    Text changed = {.arena = arena};
    const char *done = text;
    for (Words words = {.rest = text}; next_word(&words);) {
        if (strcmp(words.word, word) != 0)
            continue;
        xf_put_chars(&changed, done, (size_t)(words.start - done));
        xf_put(&changed, other);
        done = words.rest;
    }
    return done == text ? NULL : xf_format(arena, "%s%s", xf_string(&changed), done);
}

static size_t count_direction_words(const char *text, Direction *last) {
    size_t count = 0;
    for (Words words = {.rest = text}; next_word(&words);)
        if (xf_direction_named(words.word) != DIRECTION_NONE) {
            *last = xf_direction_named(words.word);
            count++;
        }
    return count;
}

const char *xf_reverse_word(Arena *arena, const char *text) {
    Direction word = DIRECTION_NONE;
    if (count_direction_words(text, &word) != 1)
        return NULL;
    return xf_replace_word(arena, text, xf_direction_name(word),
                           xf_direction_name(xf_opposite(word)));
}

bool xf_uses_direction_words(Arena *arena, const Step *steps, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Step *step = &steps[i];
        Direction word;
        if (step->kind == STEP_INVERSE
                ? xf_uses_direction_words(arena, step->inverse.items, step->inverse.count)
                : step->kind != STEP_CONVERT &&
                      count_direction_words(xf_step_text(arena, step), &word) > 0)
            return true;
    }
    return false;
}

const Unit *xf_written_unit(Arena *arena, const Step *step, Measure measure) {
    for (Words words = {.rest = xf_step_text(arena, step)}; next_word(&words);) {
        const Unit *unit = xf_unit_named(words.word);
        if (unit && unit->measure == measure)
            return unit;
    }
    return NULL;
}

// Whether a unit in the text might cover only part of a value: there is a sum, a call, or a name
// in a tuple, which may bring a unit of its own.
static bool has_compound_value(const char *text) {
    if (strstr(text, " + ") || strstr(text, " - "))
        return true;
    const char *open = strchr(text, '(');
    for (Words words = {.rest = text}; next_word(&words);) {
        bool label = *words.rest == ':';
        bool exponent = words.start > text && words.start[-1] >= '0' && words.start[-1] <= '9';
        bool plain = label || exponent || xf_unit_named(words.word) || !strcmp(words.word, "pi");
        if (words.start > text && *words.rest == '(')
            return true;
        if (open && words.start > open && strchr(words.start, ')') && !plain &&
            strcmp(words.word, "about") != 0 && strcmp(words.word, "through") != 0)
            return true;
    }
    return false;
}

const char *xf_with_unit(Arena *arena, const Step *step, const Unit *unit) {
    const char *text = xf_step_text(arena, step);
    const Unit *written = xf_written_unit(arena, step, unit->measure);
    if (!written || has_compound_value(text))
        return NULL;
    for (Words words = {.rest = text}; next_word(&words);) {
        const Unit *other = xf_unit_named(words.word);
        if (other && other->measure == unit->measure && other != written)
            return NULL;
    }
    return xf_replace_word(arena, text, written->name, unit->name);
}
