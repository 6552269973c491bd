#include "middle/verify/diagnosis/edits.h"

#include <stdlib.h>
#include <string.h>

// A file that is imported twice has two sources of one name.
static int compare_files(Span a, Span b) {
    return a.source == b.source ? 0 : strcmp(a.source->name, b.source->name);
}

static bool same_edit(Edit a, Edit b) {
    return compare_files(a.span, b.span) == 0 && a.span.offset == b.span.offset &&
           a.span.length == b.span.length && strcmp(a.text, b.text) == 0;
}

// An insertion comes before a replacement at its place, and insertions keep their order.
static int compare_places(const void *first, const void *second) {
    const Edit *a = *(const Edit *const *)first;
    const Edit *b = *(const Edit *const *)second;
    if (compare_files(a->span, b->span) != 0)
        return compare_files(a->span, b->span);
    if (a->span.offset != b->span.offset)
        return a->span.offset < b->span.offset ? -1 : 1;
    if (a->span.length != b->span.length)
        return a->span.length < b->span.length ? -1 : 1;
    return (a > b) - (a < b);
}

bool xf_settle_edits(Arena *arena, Edits *edits) {
    const Edit **sorted = NEW_ARRAY(arena, const Edit *, edits->count);
    for (size_t i = 0; i < edits->count; i++)
        sorted[i] = &edits->items[i];
    qsort(sorted, edits->count, sizeof(const Edit *), compare_places);
    Edits settled = {0};
    for (size_t i = 0; i < edits->count; i++) {
        Edit edit = *sorted[i];
        Edit *last = i > 0 ? &settled.items[settled.count - 1] : NULL;
        if (last && same_edit(edit, *sorted[i - 1]))
            continue;
        if (!last || compare_files(last->span, edit.span) != 0 ||
            xf_end_of(last->span).offset < edit.span.offset) {
            APPEND(arena, settled, edit);
        } else if (xf_end_of(last->span).offset == edit.span.offset) {
            last->span.length += edit.span.length;
            last->text = xf_format(arena, "%s%s", last->text, edit.text);
        } else {
            return false;
        }
    }
    *edits = settled;
    return true;
}

bool xf_same_edits(Edits a, Edits b) {
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++)
        same = same_edit(a.items[i], b.items[i]);
    return same;
}

const char *xf_edited_text(Arena *arena, Span span, Edits edits) {
    Text text = {.arena = arena};
    uint32_t done = span.offset;
    uint32_t end = xf_end_of(span).offset;
    for (size_t i = 0; i < edits.count; i++) {
        Span place = edits.items[i].span;
        if (compare_files(place, span) != 0 || place.offset < done || xf_end_of(place).offset > end)
            continue;
        xf_put_chars(&text, span.source->text + done, place.offset - done);
        xf_put(&text, edits.items[i].text);
        done = xf_end_of(place).offset;
    }
    xf_put_chars(&text, span.source->text + done, end - done);
    return xf_string(&text);
}

uint32_t xf_offset_before(Edits edits, const char *file, uint32_t offset) {
    for (size_t i = 0; i < edits.count; i++) {
        Span place = edits.items[i].span;
        uint32_t length = (uint32_t)strlen(edits.items[i].text);
        if (strcmp(place.source->name, file) != 0 || offset < place.offset)
            continue;
        if (offset < place.offset + length)
            return place.offset;
        offset = offset - length + place.length;
    }
    return offset;
}
