// Errors and warnings about a file, and the places that they name.
#include "tools/pointfile/job.h"

#include "support/escape.h"
#include "support/system.h"
#include "support/unicode.h"

enum { EXCERPT_SIZE = 40 };

PointPlace xf_at_char(const Job *job, const char *in_line) {
    PointPlace place = xf_at_line(job->in.line_number);
    for (const char *at = job->in.cursor; at < in_line; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n'))
            place = xf_at_line(place.line + 1);
        else
            place.column += !xf_continues_character(*at);
    }
    return place;
}

PointPlace xf_at_byte(const Job *job, const char *in_buffer) {
    uint64_t offset = job->in.buffer_offset + (uint64_t)(in_buffer - job->in.buffer.bytes);
    return (PointPlace){.byte = offset, .binary = true};
}

// What follows a line end in the text becomes a note.
__attribute__((format(printf, 5, 0))) static Diagnostic *record(Job *job, Severity severity,
                                                                const char *code, const char *lead,
                                                                const char *format, va_list args) {
    Text text = {.arena = job->arena};
    xf_put(&text, lead);
    xf_vprint(&text, format, args);
    char *line_end = strchr(text.chars, '\n');
    if (line_end)
        *line_end = '\0';
    Diagnostic *diagnostic = (severity == SEVERITY_ERROR ? xf_error : xf_warning)(
        job->diagnostics, NOWHERE, code, "%s", text.chars);
    if (line_end)
        xf_note(diagnostic, NOWHERE, "%s", line_end + 1);
    return diagnostic;
}

static bool is_standard(const char *name) {
    return strcmp(name, "-") == 0;
}

__attribute__((format(printf, 5, 0))) static void record_at(Job *job, Severity severity,
                                                            const char *code, PointPlace place,
                                                            const char *format, va_list args) {
    const char *lead =
        place.binary ? xf_format(job->arena, "at byte %" PRIu64 ": ", place.byte) : "";
    Diagnostic *diagnostic = record(job, severity, code, lead, format, args);
    diagnostic->file = is_standard(job->files->input_name) ? "<stdin>" : job->files->input_name;
    diagnostic->position = (Position){(size_t)place.line, (size_t)place.column};
}

void xf_refuse(Job *job, PointPlace place, const char *code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    record_at(job, SEVERITY_ERROR, code, place, format, args);
    va_end(args);
    longjmp(job->stop, 1);
}

void xf_refuse_options(Job *job, const char *format, ...) {
    va_list args;
    va_start(args, format);
    record(job, SEVERITY_ERROR, "bad-option", "", format, args);
    va_end(args);
    longjmp(job->stop, 1);
}

void xf_fail_to_write(Job *job, int error) {
    const char *name = job->files->output_name;
    xf_error(job->diagnostics, NOWHERE, "cannot-write", "cannot write %s: %s",
             is_standard(name) ? "standard output" : xf_format(job->arena, "`%s`", name),
             xf_describe_error(job->arena, error));
    longjmp(job->stop, 1);
}

void xf_caution(Job *job, PointPlace place, const char *code, const char *format, ...) {
    for (size_t i = 0; i < job->warned.count; i++)
        if (job->warned.items[i] == format)
            return;
    APPEND(job->arena, job->warned, format);
    va_list args;
    va_start(args, format);
    record_at(job, SEVERITY_WARNING, code, place, format, args);
    va_end(args);
}

const char *xf_excerpt(Job *job, Chars chars) {
    Text text = {.arena = job->arena};
    size_t length = xf_length(chars);
    xf_put_printable(&text, chars.begin, length < EXCERPT_SIZE ? length : EXCERPT_SIZE);
    xf_put(&text, length > EXCERPT_SIZE ? "..." : "");
    return xf_string(&text);
}
