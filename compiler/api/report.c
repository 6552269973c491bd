#include "api/report.h"

#include <stdlib.h>
#include <string.h>

struct xfold_report {
    Arena arena;
    LIST(const xfold_diagnostic *) diagnostics;
    Text text;
    bool has_error;
    bool out_of_memory; // that error follows the others, and is not yet in the list or the text
};

static const xfold_diagnostic out_of_memory = {
    .severity = XFOLD_ERROR, .code = "out-of-memory", .message = "out of memory"};
static const char out_of_memory_text[] = "xfold: error[out-of-memory]: out of memory\n";

xfold_report *xfold_report_new(void) {
    return calloc(1, sizeof(xfold_report));
}

void xfold_report_clear(xfold_report *report) {
    if (!report)
        return;
    xf_arena_clear(&report->arena);
    *report = (xfold_report){0};
}

void xfold_report_free(xfold_report *report) {
    xfold_report_clear(report);
    free(report);
}

const xfold_diagnostic *xfold_report_diagnostic(const xfold_report *report, size_t index) {
    size_t count = report ? report->diagnostics.count : 0;
    if (index < count)
        return report->diagnostics.items[index];
    return index == count && (!report || report->out_of_memory) ? &out_of_memory : NULL;
}

const char *xfold_report_text(const xfold_report *report) {
    return !report || report->out_of_memory ? out_of_memory_text : xf_string(&report->text);
}

bool xfold_report_has_error(const xfold_report *report) {
    return !report || report->has_error;
}

void xf_report_out_of_memory(xfold_report *report) {
    if (report)
        report->has_error = report->out_of_memory = true;
}

static const char *copy_string(Arena *arena, const char *string) {
    return xf_copy_string(arena, string, strlen(string));
}

xfold_place xf_public_place(Arena *arena, Span span) {
    Position start = xf_position(span);
    Position end = xf_position((Span){span.source, span.offset + span.length, 0});
    return (xfold_place){span.source ? copy_string(arena, span.source->name) : NULL, start.line,
                         start.column, end.line, end.column};
}

static xfold_diagnostic *new_entry(Arena *arena, xfold_severity severity, const char *code,
                                   xfold_place place, const char *message) {
    xfold_diagnostic *entry = NEW(arena, xfold_diagnostic);
    *entry = (xfold_diagnostic){.severity = severity,
                                .code = code,
                                .message = copy_string(arena, message),
                                .file = place.file,
                                .line = place.line,
                                .column = place.column,
                                .end_line = place.end_line,
                                .end_column = place.end_column};
    return entry;
}

static const xfold_diagnostic *copy_note(Arena *arena, const char *code, const Note *note) {
    xfold_diagnostic *entry =
        new_entry(arena, XFOLD_NOTE, code, xf_public_place(arena, note->span), note->message);
    xfold_edit *edits = NEW_ARRAY(arena, xfold_edit, note->edits.count);
    for (size_t i = 0; i < note->edits.count; i++)
        edits[i] = (xfold_edit){xf_public_place(arena, note->edits.items[i].span),
                                copy_string(arena, note->edits.items[i].text)};
    entry->edits = edits;
    entry->edit_count = note->edits.count;
    return entry;
}

static xfold_place place_of(Arena *arena, const Diagnostic *diagnostic) {
    Position at = diagnostic->position;
    if (diagnostic->span.source || !diagnostic->file)
        return xf_public_place(arena, diagnostic->span);
    return (xfold_place){copy_string(arena, diagnostic->file), at.line, at.column, at.line,
                         at.column};
}

static const xfold_diagnostic *copy_diagnostic(Arena *arena, const Diagnostic *diagnostic) {
    xfold_severity severity = diagnostic->severity == SEVERITY_ERROR ? XFOLD_ERROR : XFOLD_WARNING;
    const char *code = copy_string(arena, diagnostic->code);
    xfold_diagnostic *entry =
        new_entry(arena, severity, code, place_of(arena, diagnostic), diagnostic->message);
    const xfold_diagnostic **notes =
        NEW_ARRAY(arena, const xfold_diagnostic *, diagnostic->notes.count);
    for (size_t i = 0; i < diagnostic->notes.count; i++)
        notes[i] = copy_note(arena, code, &diagnostic->notes.items[i]);
    entry->notes = notes;
    entry->note_count = diagnostic->notes.count;
    return entry;
}

typedef struct {
    xfold_report *report;
    const Diagnostics *diagnostics;
} Addition;

// The text goes in whole or not at all, so the two forms agree even if memory runs out here.
static void add_entry(xfold_report *report, const xfold_diagnostic *entry, const char *text) {
    APPEND(&report->arena, report->diagnostics, entry);
    report->diagnostics.count--;
    xf_put(&report->text, text);
    report->diagnostics.count++;
    report->has_error |= entry->severity == XFOLD_ERROR;
}

static void add_all(void *context) {
    const Addition *addition = context;
    xfold_report *report = addition->report;
    report->text.arena = &report->arena;
    if (report->out_of_memory)
        add_entry(report, &out_of_memory, out_of_memory_text);
    report->out_of_memory = false;
    for (size_t i = 0; i < addition->diagnostics->all.count; i++) {
        const Diagnostic *diagnostic = addition->diagnostics->all.items[i];
        Text text = {.arena = xf_scratch_new(&report->arena)};
        xf_put_diagnostic(&text, diagnostic);
        add_entry(report, copy_diagnostic(&report->arena, diagnostic), xf_string(&text));
        xf_scratch_free(text.arena);
    }
}

bool xf_report_add(xfold_report *report, const Diagnostics *diagnostics) {
    if (!report || diagnostics->all.count == 0)
        return true;
    Addition addition = {report, diagnostics};
    return xf_arena_try(&report->arena, add_all, &addition);
}
