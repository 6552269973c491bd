#include "tools/pointfile/binary.h"

#include <math.h>

#include "tools/pointfile/attribute.h"
#include "tools/pointfile/parallel.h"
#include "tools/pointfile/stream.h"

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

static bool needs_swap(bool big_endian) {
    return big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

ALWAYS_INLINE double load_float(const char *bytes, size_t size, bool swap) {
    union {
        uint32_t bits32;
        uint64_t bits64;
        float narrow;
        double wide;
    } number;
    if (size == 4) {
        memcpy(&number.bits32, bytes, 4);
        number.bits32 = swap ? __builtin_bswap32(number.bits32) : number.bits32;
        return number.narrow;
    }
    memcpy(&number.bits64, bytes, 8);
    number.bits64 = swap ? __builtin_bswap64(number.bits64) : number.bits64;
    return number.wide;
}

ALWAYS_INLINE void store_float(char *bytes, size_t size, bool swap, double value) {
    if (size == 4) {
        float narrow = (float)value;
        uint32_t bits = 0;
        memcpy(&bits, &narrow, 4);
        bits = swap ? __builtin_bswap32(bits) : bits;
        memcpy(bytes, &bits, 4);
    } else {
        uint64_t bits = 0;
        memcpy(&bits, &value, 8);
        bits = swap ? __builtin_bswap64(bits) : bits;
        memcpy(bytes, &bits, 8);
    }
}

double xf_load_number(const char *bytes, FieldType type, bool big_endian) {
    if (type.kind == 'f')
        return load_float(bytes, type.size, needs_swap(big_endian));
    bool negative = type.kind == 'i' && (bytes[big_endian ? 0 : type.size - 1] & 0x80);
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (size_t i = 0; i < type.size; i++)
        bits = bits << 8 | (unsigned char)bytes[big_endian ? i : type.size - 1 - i];
    return negative ? (double)(int64_t)bits : (double)bits;
}

void xf_store_number(char *bytes, FieldType type, bool big_endian, double value) {
    if (type.kind == 'f') {
        store_float(bytes, type.size, needs_swap(big_endian), value);
        return;
    }
    uint64_t bits = (uint64_t)(int64_t)value;
    for (size_t i = 0; i < type.size; i++)
        bytes[big_endian ? type.size - 1 - i : i] = (char)(bits >> (8 * i));
}

typedef enum { GATHER, SCATTER } Way;

// Inlined with constants for `way`, `size` and `swap`, so that each case is a loop of its own.
ALWAYS_INLINE void copy_floats(Way way, size_t size, bool swap, const Coordinate *axes,
                               char *records, Block *block) {
    char *x = records + axes[0].at;
    char *y = records + axes[1].at;
    char *z = records + axes[2].at;
    size_t stride = axes[0].stride;
    size_t count = block->count;
#pragma GCC unroll 2
    for (size_t i = 0, at = 0; i < count; i++, at += stride) {
        if (way == GATHER) {
            block->planes[0][i] = load_float(x + at, size, swap);
            block->planes[1][i] = load_float(y + at, size, swap);
            block->planes[2][i] = load_float(z + at, size, swap);
        } else {
            store_float(x + at, size, swap, block->planes[0][i]);
            store_float(y + at, size, swap, block->planes[1][i]);
            store_float(z + at, size, swap, block->planes[2][i]);
        }
    }
}

static char *field_of(char *records, const Coordinate *coordinate, size_t index) {
    return records + coordinate->at + index * coordinate->stride;
}

static void copy_any(Way way, bool big_endian, const Coordinate *axes, char *records, size_t first,
                     Block *block) {
    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < block->count; i++) {
            char *field = field_of(records, &axes[axis], first + i);
            if (way == GATHER)
                block->planes[axis][i] = xf_load_number(field, axes[axis].type, big_endian);
            else
                xf_store_number(field, axes[axis].type, big_endian, block->planes[axis][i]);
        }
    }
}

ALWAYS_INLINE void copy_block(Way way, bool big_endian, const Coordinate *axes, char *records,
                              size_t first, Block *block) {
    char *start = records + first * axes[0].stride;
    bool swap = needs_swap(big_endian);
    if (xf_all_are_floats(axes, 4) && !swap)
        copy_floats(way, 4, false, axes, start, block);
    else if (xf_all_are_floats(axes, 4))
        copy_floats(way, 4, true, axes, start, block);
    else if (xf_all_are_floats(axes, 8))
        copy_floats(way, 8, swap, axes, start, block);
    else
        copy_any(way, big_endian, axes, records, first, block);
}

static bool move_attribute(const Geometry *geometry, const Attribute *attribute, char *records,
                           size_t index, Misfit *misfit) {
    const Coordinate *fields = &geometry->slots[attribute->first_slot];
    bool swap = needs_swap(geometry->big_endian);
    double values[LARGEST_ATTRIBUTE];
    for (int i = 0; i < attribute->size; i++)
        values[i] = load_float(field_of(records, &fields[i], index), fields[i].type.size, swap);
    xf_move_attribute(attribute, values);
    for (int i = 0; i < attribute->size; i++) {
        if (fields[i].type.size == 4 && isinf((float)values[i]) && isfinite(values[i])) {
            *misfit = (Misfit){attribute->first_slot + i, index, values[i]};
            return false;
        }
        store_float(field_of(records, &fields[i], index), fields[i].type.size, swap, values[i]);
    }
    return true;
}

static bool move_attributes(const Geometry *geometry, char *records, size_t count, Misfit *misfit) {
    for (size_t index = 0; geometry->attributes.count > 0 && index < count; index++)
        for (size_t i = 0; i < geometry->attributes.count; i++)
            if (!move_attribute(geometry, geometry->attributes.items[i], records, index, misfit))
                return false;
    return true;
}

static bool move_fields(const PointMotion *motion, Tally *tally, const Geometry *geometry,
                        char *records, size_t count, Misfit *misfit) {
    Block block;
    for (size_t first = 0; first < count; first += BLOCK) {
        block.count = count - first < BLOCK ? count - first : BLOCK;
        for (int slot = 0; slot < SLOT_COUNT; slot += 3) {
            const Coordinate *axes = &geometry->slots[slot];
            if (!axes->present)
                continue;
            copy_block(GATHER, geometry->big_endian, axes, records, first, &block);
            if (!xf_move_block(motion, tally, geometry, slot, &block, misfit)) {
                misfit->index += first;
                return false;
            }
            copy_block(SCATTER, geometry->big_endian, axes, records, first, &block);
        }
    }
    return move_attributes(geometry, records, count, misfit);
}

void xf_move_fields(Job *job, const Geometry *geometry, char *records, size_t count,
                    const PointPlace *elsewhere) {
    Misfit misfit;
    if (move_fields(job->motion, &job->tally, geometry, records, count, &misfit))
        return;
    const char *field = field_of(records, &geometry->slots[misfit.slot], misfit.index);
    xf_refuse_misfit(job, elsewhere ? *elsewhere : xf_at_byte(job, field), geometry, misfit);
}

static bool move_piece(const Piece *piece, const void *geometry) {
    return move_fields(piece->motion, piece->tally, geometry, piece->records, piece->count,
                       &(Misfit){0});
}

uint64_t xf_move_records(Job *job, const Geometry *geometry, size_t size, uint64_t count) {
    if (size > HELD_LIMIT)
        xf_refuse(job, WHOLE_FILE, "too-long", "a record is longer than %d MiB", HELD_LIMIT_MIB);
    uint64_t moved = xf_pass_in_parallel(job, size, count, move_piece, geometry);
    while (moved < count) {
        Chars held = xf_peek(job, size);
        size_t whole = xf_length(held) / size;
        whole = whole < count - moved ? whole : (size_t)(count - moved);
        if (whole == 0)
            break;
        xf_move_fields(job, geometry, held.begin, whole, NULL);
        xf_pass(job, whole * size);
        moved += whole;
    }
    return moved;
}

void xf_check_promise(Job *job, PointPlace place, uint64_t count, uint64_t size,
                      uint64_t *claimed) {
    uint64_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) ||
        __builtin_add_overflow(*claimed, bytes, claimed))
        xf_refuse(job, place, "truncated",
                  "the header promises %" PRIu64 " records here, more than any file holds", count);
    if (*claimed > xf_bytes_left(job))
        xf_refuse(job, place, "truncated",
                  "the header promises %" PRIu64 " records here, so at least %" PRIu64
                  " bytes of data, but there are only %" PRIu64 ": the file ends at byte %" PRIu64,
                  count, *claimed, xf_bytes_left(job), job->files->input_size);
}

void xf_refuse_short(Job *job, PointPlace place, const char *what, uint64_t found,
                     uint64_t promised) {
    xf_refuse(job, place, "truncated",
              "the file ends after %" PRIu64 " of the %" PRIu64 " %s records that it promises",
              found, promised, what);
}

void xf_pass_trailing_bytes(Job *job) {
    for (Chars held = xf_peek(job, 1); xf_length(held) > 0; held = xf_peek(job, 1)) {
        for (const char *at = held.begin; at < held.end; at++) {
            if (*at != '\0' && *at != '\n' && *at != '\r' && *at != ' ') {
                xf_caution(job, xf_at_byte(job, at), "not-converted",
                           "there is more data than the header accounts for; it is left as it is");
                return;
            }
        }
        xf_pass(job, xf_length(held));
    }
}
