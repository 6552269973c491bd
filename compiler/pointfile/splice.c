#include "pointfile/splice.h"

#include <math.h>

#include "number/number.h"
#include "pointfile/stream.h"

enum { SHORT_GAP = 16, ALL_DIGITS = 17 };

typedef struct Splicer {
    Geometry geometry;
    double values[TRIPLE_COUNT * 3 * BLOCK];
    uint64_t lines[TRIPLE_COUNT][BLOCK];
    size_t counts[TRIPLE_COUNT];
    Mark marks[SLOT_COUNT * BLOCK];
    size_t mark_count, row_count;
    int digits[TRIPLE_COUNT];
} Splicer;

static size_t first_value(size_t triple) {
    return triple * 3 * BLOCK;
}

void xf_start_rows(Job *job, const Geometry *geometry) {
    xf_write_passed(job);
    if (!job->splicer)
        job->splicer = NEW(job->arena, Splicer);
    job->splicer->geometry = *geometry;
    for (size_t triple = 0; triple < TRIPLE_COUNT; triple++) {
        bool rounded = job->options->precision > 0;
        for (size_t axis = 0; axis < 3; axis++)
            rounded = rounded && geometry->slots[3 * triple + axis].type.kind == 'f';
        job->splicer->digits[triple] = rounded ? job->options->precision : ALL_DIGITS;
    }
}

void xf_add_row(Job *job, const Row *row) {
    Splicer *splicer = job->splicer;
    uint32_t line_offset = (uint32_t)(job->in.cursor - job->in.buffer.bytes);
    unsigned triples = 0;
    for (size_t i = 0; i < row->count; i++) {
        const Mark *from = &row->marks[i];
        size_t triple = from->value / 3U;
        size_t index = first_value(triple) + 3 * splicer->counts[triple] + from->value % 3U;
        splicer->values[index] = row->values[from->value];
        splicer->marks[splicer->mark_count++] =
            (Mark){from->offset + line_offset, from->length, (uint16_t)index, from->notation,
                   from->was_nan};
        triples |= 1U << triple;
    }
    for (size_t triple = 0; triples >> triple; triple++)
        if (triples >> triple & 1)
            splicer->lines[triple][splicer->counts[triple]++] = job->in.line_number;
    xf_pass_line(job);
    if (++splicer->row_count == BLOCK)
        xf_write_passed(job);
}

static void move_values(Job *job, Splicer *splicer) {
    for (size_t triple = 0; triple < TRIPLE_COUNT; triple++) {
        double *xyz = splicer->values + first_value(triple);
        size_t count = splicer->counts[triple];
        size_t fitted =
            count ? xf_move_block(job, &splicer->geometry, (Triple)triple, xyz, count) : 0;
        if (fitted < 3 * count)
            xf_refuse_misfit(job, xf_at_line(splicer->lines[triple][fitted / 3]),
                             &splicer->geometry, (int)(3 * triple + fitted % 3), xyz[fitted]);
        splicer->counts[triple] = 0;
    }
}

// Returns the new length.
static size_t use_comma(char *number, size_t length, bool quote) {
    char *point = memchr(number, '.', length);
    if (point)
        *point = ',';
    if (!point || !quote)
        return length;
    memmove(number + 1, number, length);
    number[0] = number[length + 1] = '"';
    return length + 2;
}

static void splice(Job *job, const Splicer *splicer) {
    Outflow *out = &job->out;
    for (const Mark *mark = splicer->marks; mark < splicer->marks + splicer->mark_count; mark++) {
        double value = splicer->values[mark->value] + 0.0; // which makes -0 into 0
        if (mark->was_nan && isnan(value))
            continue;
        char *old = job->in.buffer.bytes + mark->offset;
        size_t gap = (size_t)(old - job->in.unwritten);
        if (gap > SHORT_GAP) {
            xf_emit(job, job->in.unwritten, gap);
            gap = 0;
        }
        if (out->limit - out->at < SHORT_GAP + NUMBER_TEXT_SIZE)
            xf_flush_outflow(job);
        memcpy(out->at, job->in.unwritten, SHORT_GAP);
        char *number = out->at + gap;
        size_t length = xf_write_rounded(number, value, splicer->digits[mark->value / (3 * BLOCK)]);
        if (mark->notation != NOTATION_POINT)
            length = use_comma(number, length, mark->notation == NOTATION_QUOTED_COMMA);
        out->at = number + length;
        job->in.unwritten = old + mark->length;
    }
}

void xf_write_passed(Job *job) {
    Splicer *splicer = job->splicer;
    if (splicer) {
        move_values(job, splicer);
        splice(job, splicer);
        splicer->mark_count = splicer->row_count = 0;
    }
    xf_emit(job, job->in.unwritten, (size_t)(job->in.cursor - job->in.unwritten));
    job->in.unwritten = job->in.cursor;
}
