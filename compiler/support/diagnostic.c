#include "support/diagnostic.h"

#include <stdlib.h>
#include <string.h>

#include "support/escape.h"
#include "support/table.h"
#include "support/unicode.h"

// How much of a very long line is quoted, in bytes.
enum { QUOTED_BEFORE = 100, QUOTED_AFTER = 120 };

__attribute__((format(printf, 3, 0))) static Diagnostic *
report(Diagnostics *diagnostics, Diagnostic heading, const char *format, va_list args) {
    Text message = {.arena = diagnostics->arena};
    xf_vprint(&message, format, args);
    Diagnostic *diagnostic = xf_copy(diagnostics->arena, &heading, 1, sizeof heading);
    diagnostic->arena = diagnostics->arena;
    diagnostic->message = xf_string(&message);
    APPEND(diagnostics->arena, diagnostics->all, diagnostic);
    diagnostics->error_count += heading.severity == SEVERITY_ERROR;
    return diagnostic;
}

Diagnostic *xf_error(Diagnostics *diagnostics, Span span, const char *code, const char *format,
                     ...) {
    Diagnostic heading = {.severity = SEVERITY_ERROR, .code = code, .span = span};
    va_list args;
    va_start(args, format);
    Diagnostic *error = report(diagnostics, heading, format, args);
    va_end(args);
    return error;
}

Diagnostic *xf_warning(Diagnostics *diagnostics, Span span, const char *code, const char *format,
                       ...) {
    Diagnostic heading = {.severity = SEVERITY_WARNING, .code = code, .span = span};
    va_list args;
    va_start(args, format);
    Diagnostic *warning = report(diagnostics, heading, format, args);
    va_end(args);
    return warning;
}

void xf_note(Diagnostic *diagnostic, Span span, const char *format, ...) {
    Text message = {.arena = diagnostic->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&message, format, args);
    va_end(args);
    APPEND(diagnostic->arena, diagnostic->notes, (Note){span, xf_string(&message), {0}});
}

void xf_note_edit(Diagnostic *diagnostic, Span span, const char *text) {
    Arena *arena = diagnostic->arena;
    Note *note = &diagnostic->notes.items[diagnostic->notes.count - 1];
    APPEND(arena, note->edits, (Edit){span, xf_copy_string(arena, text, strlen(text))});
}

typedef struct {
    size_t keys[3]; // file, offset, and the order of reporting
    Diagnostic *diagnostic;
} Ranked;

static int compare_ranks(const void *a, const void *b) {
    const size_t *first = ((const Ranked *)a)->keys;
    const size_t *second = ((const Ranked *)b)->keys;
    int key = first[0] != second[0] ? 0 : first[1] != second[1] ? 1 : 2;
    return (first[key] > second[key]) - (first[key] < second[key]);
}

void xf_sort_diagnostics(Diagnostics *diagnostics) {
    size_t count = diagnostics->all.count;
    if (count < 2)
        return;
    Arena *scratch = xf_scratch_new(diagnostics->arena);
    Ranked *ranked = NEW_ARRAY(scratch, Ranked, count);
    Table first_in_file = {0};
    for (size_t i = 0; i < count; i++) {
        Span span = diagnostics->all.items[i]->span;
        ranked[i] = (Ranked){{SIZE_MAX, span.offset, i}, diagnostics->all.items[i]};
        if (!span.source)
            continue;
        const Ranked *first = xf_table_get(&first_in_file, span.source->name);
        ranked[i].keys[0] = first ? first->keys[0] : i;
        xf_table_set(scratch, &first_in_file, span.source->name, &ranked[i]);
    }
    qsort(ranked, count, sizeof *ranked, compare_ranks);
    for (size_t i = 0; i < count; i++)
        diagnostics->all.items[i] = ranked[i].diagnostic;
    xf_scratch_free(scratch);
}

// Writes source text with its tabs widened, and returns how many columns it takes.
static size_t put_excerpt(Text *text, const char *begin, const char *end) {
    size_t start = text->length;
    while (begin < end) {
        const char *tab = memchr(begin, '\t', (size_t)(end - begin));
        xf_put_printable(text, begin, (size_t)((tab ? tab : end) - begin));
        xf_put(text, tab ? "    " : "");
        begin = tab ? tab + 1 : end;
    }
    return xf_count_characters(xf_string(text) + start, text->length - start);
}

static void put_quoted_line(Text *text, Span span) {
    const Source *source = span.source;
    size_t line = xf_position(span).line;
    const char *line_begin = source->text + source->line_starts[line - 1];
    const char *line_end =
        source->text + (line < source->line_count ? source->line_starts[line] - 1 : source->length);
    const char *mark = source->text + span.offset;
    const char *begin = mark - line_begin > QUOTED_BEFORE ? mark - QUOTED_BEFORE : line_begin;
    const char *end = line_end - mark > QUOTED_AFTER ? mark + QUOTED_AFTER : line_end;
    while (begin < mark && xf_continues_character(*begin))
        begin++;
    while (end < line_end && xf_continues_character(*end))
        end++;
    const char *mark_end = (size_t)(end - mark) < span.length ? end : mark + span.length;

    size_t margin = text->length;
    xf_print(text, "%5zu", line);
    margin = text->length - margin;
    const char *cut = begin > line_begin ? "..." : "";
    xf_print(text, " | %s", cut);
    size_t indent = strlen(cut) + put_excerpt(text, begin, mark);
    size_t width = put_excerpt(text, mark, mark_end);
    put_excerpt(text, mark_end, end);
    xf_print(text, "%s\n%*s | %*s^", end < line_end ? "..." : "", (int)margin, "", (int)indent, "");
    for (size_t i = 1; i < width; i++)
        xf_put_char(text, '~');
    xf_put_char(text, '\n');
}

static void put_position(Text *text, const char *file, Position position) {
    xf_put_printable(text, file, strlen(file));
    if (position.line)
        xf_print(text, ":%zu:%zu", position.line, position.column);
    xf_put(text, ": ");
}

static void put_place(Text *text, Span span) {
    put_position(text, span.source->name, xf_position(span));
}

static void put_message(Text *text, Span span, const char *message) {
    xf_put_printable(text, message, strlen(message));
    xf_put_char(text, '\n');
    if (span.source)
        put_quoted_line(text, span);
}

void xf_put_diagnostic(Text *text, const Diagnostic *diagnostic) {
    if (diagnostic->span.source)
        put_place(text, diagnostic->span);
    else if (diagnostic->file)
        put_position(text, diagnostic->file, diagnostic->position);
    else
        xf_put(text, "xfold: ");
    xf_print(text, "%s[%s]: ", diagnostic->severity == SEVERITY_ERROR ? "error" : "warning",
             diagnostic->code);
    put_message(text, diagnostic->span, diagnostic->message);
    for (size_t i = 0; i < diagnostic->notes.count; i++) {
        const Note *note = &diagnostic->notes.items[i];
        if (note->span.source)
            put_place(text, note->span);
        xf_put(text, "note: ");
        put_message(text, note->span, note->message);
    }
}
