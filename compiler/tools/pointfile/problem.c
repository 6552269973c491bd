// Errors and warnings about a file, and the places that they name.
#include "tools/pointfile/job.h"

#include "support/escape.h"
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

__attribute__((format(printf, 3, 0))) static void record(Job *job, PointProblem problem,
                                                         const char *format, va_list args) {
    Text text = {.arena = job->arena};
    xf_vprint(&text, format, args);
    char *line_end = strchr(text.chars, '\n');
    if (line_end) {
        *line_end = '\0';
        problem.advice = line_end + 1;
    }
    problem.message = text.chars;
    APPEND(job->arena, job->outcome.problems, problem);
}

void xf_refuse(Job *job, PointPlace place, const char *code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    record(job, (PointProblem){.fatal = true, .code = code, .place = place}, format, args);
    va_end(args);
    longjmp(job->stop, 1);
}

void xf_refuse_options(Job *job, const char *format, ...) {
    va_list args;
    va_start(args, format);
    record(job, (PointProblem){.fatal = true, .code = "usage"}, format, args);
    va_end(args);
    job->outcome.misused = true;
    longjmp(job->stop, 1);
}

void xf_caution(Job *job, PointPlace place, const char *code, const char *format, ...) {
    for (size_t i = 0; i < job->warned.count; i++)
        if (job->warned.items[i] == format)
            return;
    APPEND(job->arena, job->warned, format);
    va_list args;
    va_start(args, format);
    record(job, (PointProblem){.code = code, .place = place}, format, args);
    va_end(args);
}

const char *xf_excerpt(Job *job, Chars chars) {
    Text text = {.arena = job->arena};
    size_t length = xf_length(chars);
    xf_put_printable(&text, chars.begin, length < EXCERPT_SIZE ? length : EXCERPT_SIZE);
    xf_put(&text, length > EXCERPT_SIZE ? "..." : "");
    return xf_string(&text);
}
