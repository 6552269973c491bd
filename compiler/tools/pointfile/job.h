// One conversion in progress, and how its readers report on it.
#pragma once

#include <inttypes.h>
#include <string.h>

#include "support/text.h"
#include "tools/pointfile/pointfile.h"

typedef struct {
    char *begin, *end;
} Chars;

static inline size_t xf_length(Chars chars) {
    return (size_t)(chars.end - chars.begin);
}

// Memory that grows without leaving its old copies in the arena.
typedef struct {
    char *bytes;
    size_t capacity;
} Buffer;

typedef struct {
    Buffer buffer;
    char *unwritten;        // from here to the cursor, bytes are dealt with and wait to go out
    char *cursor, *end;     // between these, they are read and wait to be dealt with
    uint64_t buffer_offset; // of the buffer's first byte in the file
    uint64_t bytes_read;    // before any decoding
    bool ended;
    Chars line;           // at the cursor, without its line end
    size_t line_size;     // with it
    uint64_t line_number; // where that line starts
    uint64_t lines_read;
} Inflow;

typedef struct {
    char *begin, *at, *limit;
} Outflow;

// What moving has shown so far. Each thread keeps its own.
typedef struct {
    uint64_t points, normals, behind_camera, outside_field;
    double float_error, integer_error; // the most that the positions' types have rounded by
    double extent;                     // of the results; it may fall short
} Tally;

// In metres, or 0 if the coordinates are not lengths.
static inline double xf_length_unit(const Convention *convention) {
    return convention->kind == CONVENTION_SPACE ? convention->unit.hi : 0;
}

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const PointFiles *files;
    const PointOptions *options;
    Chars columns_option; // options->columns, as text to split
    const PointMotion *motion;
    PointOutcome outcome;
    Inflow in;
    Outflow out;
    struct Transcoder *transcoder; // for UTF-16 and UTF-32
    struct Splicer *splicer;
    Tally tally;
    bool takes_body, bodies_found; // the format suits --body, and the file has something for it
    LIST(const char *) warned;     // the formats of the warnings so far
    jmp_buf stop;
} Job;

// In text, a line and a column; in binary data, a byte offset; zeroed, the whole file.
typedef struct {
    uint64_t line, column, byte;
    bool binary;
} PointPlace;

#define WHOLE_FILE ((PointPlace){0})

static inline PointPlace xf_at_line(uint64_t line) {
    return (PointPlace){.line = line, .column = 1};
}

// These find their place from the cursor.
PointPlace xf_at_char(const Job *job, const char *in_line);
PointPlace xf_at_byte(const Job *job, const char *in_buffer);

// In each format, what follows a \n is the advice. The first two end the conversion.
PRINTF_LIKE(4)
_Noreturn void xf_refuse(Job *job, PointPlace place, const char *code, const char *format, ...);
PRINTF_LIKE(2) _Noreturn void xf_refuse_options(Job *job, const char *format, ...);
// `error` is an errno.
_Noreturn void xf_fail_to_write(Job *job, int error);
// Only the first warning with a given format is kept.
PRINTF_LIKE(4)
void xf_caution(Job *job, PointPlace place, const char *code, const char *format, ...);

// Text from the file, printable and cut short.
const char *xf_excerpt(Job *job, Chars chars);
