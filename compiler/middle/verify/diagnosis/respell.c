// The steps of a changed copy are matched with the written ones by their spans. Each written step
// is a slot in the text, which is kept, changed, given to another step, or removed.
#include "middle/verify/diagnosis/respell.h"

#include <string.h>

#include "core/model/origin.h"
#include "middle/fold/checks/advice.h"
#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/mistakes/alter.h"
#include "middle/verify/words.h"

// In bytes. A longer block is not shown whole, and a longer step is not shown.
enum { SHORT_BLOCK = 120, LONGEST_SHOWN = 400 };

typedef struct {
    Arena *arena;
    const Program *program;
    Correction made;
    bool reshaped; // a step is added or removed
    bool failed;
} Editor;

static void respell_steps(Editor *editor, Steps written, Steps corrected, Span block);

static void edit(Editor *editor, Span span, const char *text) {
    editor->failed |= !text || !span.source;
    if (!editor->failed)
        APPEND(editor->arena, editor->made.edits, (Edit){span, text});
}

static void show(Editor *editor, const char *code, const char *where) {
    const char *line = xf_on_one_line(editor->arena, code, code ? strlen(code) : 0);
    if (strlen(line) <= LONGEST_SHOWN)
        APPEND(editor->arena, editor->made.shown, xf_format(editor->arena, "`%s`%s", line, where));
}

static bool same_place(const Step *a, const Step *b) {
    return a->span.source == b->span.source && a->span.offset == b->span.offset;
}

static const Step *original_of(Steps written, const Step *step) {
    for (size_t i = 0; i < written.count; i++)
        if (same_place(&written.items[i], step))
            return &written.items[i];
    return NULL;
}

static bool is_inverted(const Step *step) {
    return step->kind == STEP_INVERSE && step->inverse.count == 1 &&
           same_place(step, step->inverse.items);
}

static void respell_within(Editor *editor, const Step *written, const Step *corrected) {
    Blocks blocks = xf_inner_blocks(written);
    for (size_t i = 0; i < blocks.count; i++)
        respell_steps(editor, blocks.items[i], xf_inner_blocks(corrected).items[i], NOWHERE);
}

// What stands between the braces of an `inverse`.
static const char *without_inverse(Arena *arena, const char *text) {
    const char *first = strchr(text, '{') + 1;
    const char *end = strrchr(text, '}');
    first += strspn(first, " \t");
    while (end > first && end[-1] == ' ')
        end--;
    return xf_copy_string(arena, first, (size_t)(end - first));
}

// All that replaces a step, or "" for nothing. Changes in a step list that its block uses are made
// there, and not in this text.
static const char *text_of(Editor *editor, const Step *written, const Step *corrected) {
    Arena *arena = editor->arena;
    if (is_inverted(corrected)) {
        const char *text = text_of(editor, written, corrected->inverse.items);
        if (!text || written->kind != STEP_INVERSE)
            return text ? xf_format(arena, "inverse { %s }", text) : NULL;
        return without_inverse(arena, text);
    }
    if (xf_inner_blocks(written).count == 0)
        return corrected->kind == STEP_INVERSE
                   ? ""
                   : xf_reword_step(arena, editor->program, written, corrected);
    Editor inner = {arena, editor->program, .failed = false};
    respell_within(&inner, written, corrected);
    if (inner.failed || !xf_settle_edits(arena, &inner.made.edits))
        return NULL;
    for (size_t i = 0; i < inner.made.edits.count; i++) {
        Edit one = inner.made.edits.items[i];
        if (one.span.source != written->span.source || one.span.offset < written->span.offset)
            edit(editor, one.span, one.text);
    }
    return xf_edited_text(arena, written->span, inner.made.edits);
}

static void remove_step(Editor *editor, const Step *step) {
    edit(editor, xf_span_to_remove(step), "");
    show(editor, xf_step_name(step->kind), " removed");
    editor->reshaped = true;
}

// Before the slot at `index`, or after the last.
static void add_step(Editor *editor, const Step *step, Steps slots, size_t index, Span block) {
    Arena *arena = editor->arena;
    const char *text = xf_write_step(arena, editor->program, step);
    Edit insertion = text ? xf_insertion(arena, slots, block, index, text) : (Edit){0};
    edit(editor, insertion.span, insertion.text);
    editor->reshaped = true;
    show(editor, text,
         index == 0 ? " added as the first step"
         : index == slots.count
             ? " added as the last step"
             : xf_format(arena, " added before the `%s`", xf_step_name(slots.items[index].kind)));
}

// Steps may change places within one pair of braces, but not with those of a step list.
static bool are_neighbours(const Step *a, const Step *b) {
    if (!a->spelling->in_list && !b->spelling->in_list)
        return true;
    Span gap = xf_end_of((a->span.offset < b->span.offset ? a : b)->span);
    uint32_t end = (a->span.offset < b->span.offset ? b : a)->span.offset;
    return a->span.source == b->span.source && !memchr(xf_chars_at(gap), '}', end - gap.offset);
}

// Gives a slot the text of a step, and returns that text if it is new there.
static const char *fill_slot(Editor *editor, Steps written, const Step *slot, const Step *step) {
    const Step *original = same_place(slot, step) ? slot : original_of(written, step);
    if (original == slot && xf_inner_blocks(slot).count && !is_inverted(step)) {
        respell_within(editor, slot, step);
        return NULL;
    }
    if (original == slot && !is_inverted(step) && xf_same_step(editor->arena, *slot, *step))
        return NULL;
    const char *text = original ? text_of(editor, original, step) : NULL;
    if (text && !*text) {
        remove_step(editor, slot);
        return NULL;
    }
    edit(editor, slot->span,
         original == slot || (text && are_neighbours(slot, original)) ? text : NULL);
    return text;
}

// The written steps that the copy still has, after removing the others.
static Steps surviving(Editor *editor, Steps written, Steps corrected) {
    Steps slots = {NEW_ARRAY(editor->arena, Step, written.count), 0};
    for (size_t i = 0; i < written.count; i++) {
        const Step *step = &written.items[i];
        if ((i < corrected.count && same_place(step, &corrected.items[i])) ||
            original_of(corrected, step)) {
            slots.items[slots.count++] = *step;
        } else {
            editor->failed |= step->spelling->in_list; // its other uses would lose it too
            remove_step(editor, step);
        }
    }
    return slots;
}

static void respell_steps(Editor *editor, Steps written, Steps corrected, Span block) {
    Steps slots = surviving(editor, written, corrected);
    Text run = {.arena = editor->arena}; // of neighbouring slots that change
    size_t filled = 0;
    for (size_t i = 0; i <= corrected.count && !editor->failed; i++) {
        const char *text = NULL;
        if (i < corrected.count && !corrected.items[i].span.source)
            add_step(editor, &corrected.items[i], slots, filled, block);
        else if (i < corrected.count && filled < slots.count)
            text = fill_slot(editor, written, &slots.items[filled++], &corrected.items[i]);
        if (text) {
            xf_print(&run, "%s%s", run.length ? "; " : "", text);
        } else if (run.length) {
            show(editor, xf_string(&run), "");
            run = (Text){.arena = editor->arena};
        }
    }
}

static void respell_block(Editor *editor, const Link *written, Steps corrected) {
    Arena *arena = editor->arena;
    Span block = written->block_span;
    const Step *first = corrected.items;
    if (!block.source) {
        const char *text = corrected.count ? xf_write_step(arena, editor->program, first) : NULL;
        editor->failed |= corrected.count > 1 || (corrected.count && !text);
        if (text) {
            edit(editor, xf_end_of(written->span), xf_format(arena, " { %s }", text));
            show(editor, xf_format(arena, "{ %s }", text), "");
        }
    } else if (corrected.count == 1 && first->kind == STEP_INVERSE && !first->span.source) {
        edit(editor, (Span){block.source, block.offset + 1, 0}, " inverse {");
        respell_steps(editor, written->steps, first->inverse, block);
        edit(editor, xf_end_of(block), " }");
        show(editor, "inverse { }", " around its steps");
        editor->reshaped = true;
    } else {
        respell_steps(editor, written->steps, corrected, block);
    }
}

// Where steps come or go, a short block is clearer whole.
static void show_whole_block(Editor *editor, Span block) {
    if (!editor->reshaped || editor->failed || !block.source ||
        !xf_settle_edits(editor->arena, &editor->made.edits))
        return;
    const char *text = xf_edited_text(editor->arena, block, editor->made.edits);
    if (strlen(text) <= SHORT_BLOCK && !strchr(text, '\n')) {
        editor->made.shown.count = 0;
        show(editor, text, "");
    }
}

static void respell_heading(Editor *editor, const Link *written, const Link *corrected) {
    Arena *arena = editor->arena;
    if (corrected->from != written->from) {
        const char *ends = xf_say_ends(arena, corrected->from, corrected->to);
        edit(editor, written->ends_span, ends);
        show(editor, xf_format(arena, "transform %s", ends), "");
    }
    if (corrected->facing != written->facing) {
        edit(editor, written->facing_span, xf_direction_name(corrected->facing));
        show(editor, xf_format(arena, "facing %s", xf_direction_name(corrected->facing)), "");
    }
}

// Out to the first of the characters `stops` on either side, if those are near.
static Span widened(Span span, const char *stops) {
    const char *text = span.source->text;
    uint32_t start = span.offset;
    uint32_t end = xf_end_of(span).offset;
    while (start > 0 && !strchr(stops, text[start - 1]) && span.offset - start < SHORT_BLOCK)
        start--;
    uint32_t rest = (uint32_t)strcspn(text + end, stops);
    bool near = span.offset - start < SHORT_BLOCK && rest < SHORT_BLOCK;
    return near ? (Span){span.source, start, end + rest - start} : span;
}

// Values in quotes are shown with the name before them, and others in their whole lines.
static Span with_context(Span values) {
    const char *before = xf_chars_at(values) - (values.offset > 0);
    bool quoted = (*before == '"' || *before == '\'') && *xf_chars_at(xf_end_of(values)) == *before;
    return widened(values, quoted ? " \t\n/>" : "\n");
}

// Its importer knows the file's syntax.
static void respell_import(Editor *editor, const Link *written, const Link *corrected) {
    Edits *edits = &editor->made.edits;
    const Origin *origin = written->origin;
    editor->failed = !origin->respell ||
                     !origin->respell(origin, editor->arena, corrected, edits) ||
                     !xf_settle_edits(editor->arena, edits) || edits->count == 0;
    if (editor->failed)
        return;
    Span first = edits->items[0].span;
    Span last = edits->items[edits->count - 1].span;
    if (first.source == last.source)
        show(editor, xf_edited_text(editor->arena, with_context(xf_span_join(first, last)), *edits),
             "");
    if (editor->made.shown.count == 0)
        show(editor, origin->key, " corrected, as `check --json` spells out");
}

bool xf_respell_link(Arena *arena, const Program *program, const Link *written,
                     const Link *corrected, Correction *correction) {
    Editor editor = {arena, program, .failed = false};
    if (written->origin) {
        respell_import(&editor, written, corrected);
    } else if (written->steps.count && !written->steps.items[0].spelling) {
        return false;
    } else {
        respell_block(&editor, written, corrected->steps);
        show_whole_block(&editor, written->block_span);
        respell_heading(&editor, written, corrected);
    }
    for (size_t i = 0; i < editor.made.edits.count; i++)
        APPEND(arena, correction->edits, editor.made.edits.items[i]);
    for (size_t i = 0; i < editor.made.shown.count; i++)
        APPEND(arena, correction->shown, editor.made.shown.items[i]);
    return !editor.failed;
}
