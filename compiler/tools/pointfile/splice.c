#include "tools/pointfile/splice.h"

#include <math.h>

#include "support/number/number.h"
#include "tools/pointfile/attribute.h"
#include "tools/pointfile/stream.h"

enum { SHORT_GAP = 16, ALL_DIGITS = 17 };

// Where a result goes.
typedef struct {
    const DecimalDigits *digits;
    uint32_t offset, length; // of the old text, in the buffer
    uint8_t notation;
    bool was_nan; // if it stays so, it keeps its spelling
} Hole;

typedef struct Splicer {
    Geometry geometry;
    Block blocks[TRIPLE_COUNT];
    double
        *values[MOST_SLOTS]; // for each slot in use, a block of them; a triple's are in its Block
    DecimalDigits *digits[MOST_SLOTS];
    uint64_t *lines[MOST_SLOTS];
    size_t counts[MOST_SLOTS];
    int slot_end;
    Hole *holes;
    size_t hole_count, hole_capacity, row_count;
} Splicer;

void xf_start_rows(Job *job, const Geometry *geometry) {
    xf_write_passed(job);
    if (!job->splicer)
        job->splicer = NEW(job->arena, Splicer);
    Splicer *splicer = job->splicer;
    splicer->geometry = *geometry;
    size_t most_holes = 0;
    splicer->slot_end = SLOT_COUNT + geometry->attribute_slots;
    for (int slot = 0; slot < splicer->slot_end; slot++) {
        most_holes += xf_moves(geometry, slot) ? BLOCK : 0;
        if (xf_moves(geometry, slot) && !splicer->digits[slot]) {
            splicer->values[slot] = slot < SLOT_COUNT ? splicer->blocks[slot / 3].planes[slot % 3]
                                                      : NEW_ARRAY(job->arena, double, BLOCK);
            splicer->digits[slot] = NEW_ARRAY(job->arena, DecimalDigits, BLOCK);
            splicer->lines[slot] = NEW_ARRAY(job->arena, uint64_t, BLOCK);
        }
    }
    if (!splicer->holes || most_holes > splicer->hole_capacity) {
        splicer->holes = NEW_ARRAY(job->arena, Hole, most_holes);
        splicer->hole_capacity = most_holes;
    }
}

void xf_add_row(Job *job, const Row *row) {
    Splicer *splicer = job->splicer;
    uint32_t line_offset = (uint32_t)(job->in.cursor - job->in.buffer.bytes);
    Hole *hole = splicer->holes + splicer->hole_count;
    for (const Mark *mark = row->marks; mark < row->marks + row->count; mark++) {
        unsigned slot = (unsigned)mark->slot;
        size_t index = splicer->counts[slot]++;
        splicer->values[slot][index] = mark->value;
        splicer->lines[slot][index] = job->in.line_number;
        *hole++ = (Hole){&splicer->digits[slot][index], line_offset + mark->offset, mark->length,
                         (uint8_t)mark->notation, isnan(mark->value)};
    }
    splicer->hole_count += row->count;
    xf_pass_line(job);
    if (++splicer->row_count == BLOCK)
        xf_write_passed(job);
}

static void move_values(Job *job, Splicer *splicer) {
    for (int slot = 0; slot < SLOT_COUNT; slot += 3) {
        Block *block = &splicer->blocks[slot / 3];
        block->count = splicer->counts[slot];
        Misfit misfit;
        if (block->count > 0 &&
            !xf_move_block(job->motion, &job->tally, &splicer->geometry, slot, block, &misfit))
            xf_refuse_misfit(job, xf_at_line(splicer->lines[slot][misfit.index]),
                             &splicer->geometry, misfit);
    }
}

static void move_attributes(Splicer *splicer) {
    for (size_t i = 0; i < splicer->geometry.attributes.count; i++) {
        const Attribute *attribute = splicer->geometry.attributes.items[i];
        double **planes = splicer->values + attribute->first_slot;
        for (size_t row = 0; row < splicer->counts[attribute->first_slot]; row++) {
            double values[LARGEST_ATTRIBUTE];
            for (int k = 0; k < attribute->size; k++)
                values[k] = planes[k][row];
            xf_move_attribute(attribute, values);
            for (int k = 0; k < attribute->size; k++)
                planes[k][row] = values[k];
        }
    }
}

static void find_digits(Splicer *splicer, int precision) {
    for (int slot = 0; slot < splicer->slot_end; slot++) {
        double *values = splicer->values[slot];
        for (size_t i = 0; i < splicer->counts[slot]; i++)
            values[i] += 0.0; // which makes -0 into 0
        bool rounded = precision > 0 && splicer->geometry.slots[slot].type.kind == 'f';
        xf_find_digits(splicer->digits[slot], values, splicer->counts[slot],
                       rounded ? precision : ALL_DIGITS);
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

// Works on copies of the two cursors, since a store of characters might be to anything.
static void splice(Job *job, const Hole *hole, const Hole *end) {
    char *buffer = job->in.buffer.bytes;
    char *from = job->in.unwritten;
    char *to = job->out.at;
    const char *full = job->out.limit - SHORT_GAP - NUMBER_TEXT_SIZE;
    for (; hole < end; hole++) {
        if (hole->was_nan && hole->digits->first == 'n')
            continue;
        size_t gap = (size_t)(buffer + hole->offset - from);
        if (gap > SHORT_GAP || to > full) {
            job->out.at = to;
            xf_emit(job, from, gap);
            if (job->out.at > full)
                xf_flush_outflow(job);
            to = job->out.at;
        } else {
            memcpy(to, from, SHORT_GAP);
            to += gap;
        }
        size_t length = xf_write_digits(to, hole->digits);
        if (hole->notation != NOTATION_POINT)
            length = use_comma(to, length, hole->notation == NOTATION_QUOTED_COMMA);
        to += length;
        from = buffer + hole->offset + hole->length;
    }
    job->in.unwritten = from;
    job->out.at = to;
}

void xf_write_passed(Job *job) {
    Splicer *splicer = job->splicer;
    if (splicer && splicer->row_count > 0) {
        move_values(job, splicer);
        move_attributes(splicer);
        find_digits(splicer, job->options->precision);
        splice(job, splicer->holes, splicer->holes + splicer->hole_count);
        memset(splicer->counts, 0, sizeof splicer->counts);
        splicer->hole_count = splicer->row_count = 0;
    }
    xf_emit(job, job->in.unwritten, (size_t)(job->in.cursor - job->in.unwritten));
    job->in.unwritten = job->in.cursor;
}
