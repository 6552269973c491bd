// Reading lines of words: KITTI's, COLMAP's and ROS's ost.txt. Spaces or commas part the words. A
// line that starts with a number has no key. In a file of keys, it carries on the line before.
#include "front/import/document/document.h"
#include "front/import/document/mend.h"

static size_t gap_length(const char *at) {
    return *at == ' ' || *at == '\t' || *at == ',' ? 1 : xf_starts_with(at, NO_BREAK_SPACE) ? 2 : 0;
}

static const char *skip_gaps(const char *at) {
    while (gap_length(at))
        at += gap_length(at);
    return at;
}

static bool ends_line(const char *at) {
    return *at == '\0' || *at == '\n';
}

static bool starts_number(const char *at) {
    return xf_is_digit(at[strspn(at, "+-.")]);
}

static const char *skip_word(const char *at) {
    while (!ends_line(at) && !gap_length(at))
        at++;
    return at;
}

static Span span_in(const Source *source, const char *begin, const char *end) {
    return (Span){source, (uint32_t)(begin - source->text), (uint32_t)(end - begin)};
}

// Returns where the values start.
static const char *read_key(Arena *arena, const char *begin, Entry *line) {
    const char *end = begin;
    const char *at = begin;
    for (; !ends_line(at) && !starts_number(at) && !strchr(":=#", *at); at = skip_gaps(end))
        for (end = at; !ends_line(end) && !gap_length(end) && !strchr(":=", *end);)
            end++;
    line->key = xf_copy_string(arena, begin, (size_t)(end - begin));
    line->key_span = span_in(line->span.source, begin, end);
    return skip_gaps(at + (*at == ':' || *at == '='));
}

// Returns the end of the last word.
static const char *read_words(Arena *arena, const char *at, OpenEntry *line) {
    Span *span = &line->entry->span;
    const char *end = at;
    for (; !ends_line(at) && *at != '#'; at = skip_gaps(end)) {
        end = skip_word(at);
        Entry *word = xf_new_word(arena, at, (size_t)(end - at), span_in(span->source, at, end));
        *span = xf_span_join(line->last ? *span : word->span, word->span);
        xf_add_child(line, word);
    }
    return end;
}

const Entry *xf_read_lines(Arena *arena, const Source *source) {
    OpenEntry root = {xf_new_entry(arena, ENTRY_MAP, (Span){source, 0, 0}), NULL};
    OpenEntry line = {0};
    for (const char *at = source->text; *at; at = xf_skip_past(at, "\n")) {
        at = skip_gaps(at);
        if (ends_line(at) || *at == '#')
            continue;
        if (!line.entry || !root.entry->first->key[0] || !starts_number(at)) {
            line = (OpenEntry){xf_new_entry(arena, ENTRY_LIST, span_in(source, at, at)), NULL};
            xf_add_child(&root, line.entry);
            if (!starts_number(at))
                at = read_key(arena, at, line.entry);
        }
        at = read_words(arena, at, &line);
    }
    return root.entry;
}
