#include "front/import/document/mend.h"

#include "support/unicode.h"

Mending xf_start_mending(Arena *arena, const Source *source) {
    Mending mending = {.source = source, .at = source->text, .copy = {.arena = arena}};
    APPEND(arena, mending.landmarks, (Landmark){0, 0});
    return mending;
}

void xf_keep(Mending *mending, size_t length) {
    xf_put_chars(&mending->copy, mending->at, length);
    mending->at += length;
}

void xf_replace(Mending *mending, size_t length, const char *text) {
    xf_put(&mending->copy, text);
    mending->at += length;
    if (length != strlen(text))
        APPEND(mending->copy.arena, mending->landmarks,
               (Landmark){(uint32_t)mending->copy.length,
                          (uint32_t)(mending->at - mending->source->text)});
}

void xf_blank_to(Mending *mending, const char *end) {
    for (; mending->at < end; mending->at++)
        xf_put_char(&mending->copy, ' ');
}

// Controls, the line ends that only YAML knows, and what is no character.
static bool is_troublesome(uint32_t c) {
    return (c < ' ' && c != '\n') || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029 ||
           c == 0xFEFF || c == 0xFFFE || c == 0xFFFF;
}

void xf_keep_character(Mending *mending) {
    const Source *source = mending->source;
    uint32_t character = 0;
    size_t length = xf_utf8_read(mending->at, (size_t)(source->text + source->length - mending->at),
                                 &character);
    if (is_troublesome(character))
        xf_blank_to(mending, mending->at + (length ? length : 1));
    else
        xf_keep(mending, length);
}

const char *xf_skip_past(const char *at, const char *closer) {
    while (*at && !xf_starts_with(at, closer))
        at++;
    return *at ? at + strlen(closer) : at;
}

static uint32_t source_offset(const Mending *mending, size_t in_copy) {
    const Landmark *marks = mending->landmarks.items;
    size_t count = mending->landmarks.count;
    size_t last = 0;
    for (size_t after = count; after - last > 1;) {
        size_t middle = (last + after) / 2;
        *(marks[middle].in_copy <= in_copy ? &last : &after) = middle;
    }
    size_t offset = marks[last].in_source + (in_copy - marks[last].in_copy);
    size_t limit = last + 1 < count ? marks[last + 1].in_source : mending->source->length;
    return (uint32_t)(offset < limit ? offset : limit);
}

Span xf_trace_back(const Mending *mending, size_t begin, size_t end) {
    uint32_t offset = source_offset(mending, begin);
    return (Span){mending->source, offset, end > begin ? source_offset(mending, end) - offset : 0};
}
