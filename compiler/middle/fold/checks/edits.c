// Edits to a block of steps, which keep to the way that it is laid out.
#include <string.h>

#include "middle/fold/checks/advice.h"

bool xf_is_editable(const Step *step) {
    return step->spelling && !step->spelling->in_list && !step->origin;
}

// The line end and the indentation before a step that starts its line; otherwise no length.
static Span margin_of(Span step) {
    const char *text = step.source->text;
    uint32_t start = step.offset;
    while (start && (text[start - 1] == ' ' || text[start - 1] == '\t'))
        start--;
    return start && text[start - 1] == '\n'
               ? (Span){step.source, start - 1, step.offset - start + 1}
               : xf_start_of(step);
}

static const char *separator_like(Arena *arena, Span step) {
    Span margin = margin_of(step);
    return margin.length ? xf_span_text(arena, margin) : "; ";
}

// After the step, or after the comment that ends a line which it has to itself.
static Span place_after(Span step) {
    Span end = xf_end_of(step);
    const char *rest = end.source->text + end.offset;
    if (margin_of(step).length && rest[strspn(rest, " \t")] == '#')
        end.offset += (uint32_t)strcspn(rest, "\n");
    return end;
}

Edit xf_insertion(Arena *arena, Steps steps, Span block, size_t index, const char *step) {
    const Step *before = index > 0 ? &steps.items[index - 1] : NULL;
    const Step *after = index < steps.count ? &steps.items[index] : NULL;
    if (after && xf_is_editable(after))
        return (Edit){xf_start_of(after->span),
                      xf_format(arena, "%s%s", step, separator_like(arena, after->span))};
    if (before && xf_is_editable(before))
        return (Edit){place_after(before->span),
                      xf_format(arena, "%s%s", separator_like(arena, before->span), step)};
    if (block.source && !before) // the block is empty, or starts with a `use`
        return (Edit){{block.source, block.offset + 1, 0},
                      xf_format(arena, block.length == 2 ? " %s " : " %s;", step)};
    if (block.source && !after)
        return (Edit){{block.source, block.offset + block.length - 1, 0},
                      xf_format(arena, "; %s ", step)};
    return (Edit){0};
}

void xf_insert_step(Diagnostic *diagnostic, const Link *link, size_t index, const char *step) {
    Edit edit = xf_insertion(diagnostic->arena, link->steps, link->block_span, index, step);
    if (edit.span.source)
        xf_note_edit(diagnostic, edit.span, edit.text);
}

void xf_replace_step(Diagnostic *diagnostic, const Step *step, const char *other) {
    if (xf_is_editable(step))
        xf_note_edit(diagnostic, step->span, other);
}

// The semicolon after it goes too, and so does a line that it has to itself.
Span xf_span_to_remove(const Step *step) {
    Span span = step->span;
    const char *rest = span.source->text + span.offset + span.length;
    size_t blank = strspn(rest, " \t");
    if (rest[blank] == '\n')
        span = xf_span_join(margin_of(span), span);
    else if (rest[blank] == ';')
        span.length += (uint32_t)(blank + 1 + strspn(rest + blank + 1, " \t"));
    return span;
}

void xf_remove_step(Diagnostic *diagnostic, const Step *step) {
    if (xf_is_editable(step))
        xf_note_edit(diagnostic, xf_span_to_remove(step), "");
}
