// The points of a PCD file: lines of text, little-endian records, or one LZF block that holds all
// of each field in turn.
#include "tools/pointfile/pcd.h"

#include <lzf.h>

#include "tools/pointfile/binary.h"
#include "tools/pointfile/format.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

#define SIZE_WORD ((FieldType){'u', 4})

enum { SIZES_SIZE = 8, GREATEST_LZF_RATIO = 88 }; // three bytes stand for at most 264

// How much of a point a field takes: columns of text, or bytes.
static uint64_t width_of(const PcdHeader *header, const PcdField *field, bool padded) {
    if (field->padding && !padded)
        return 0;
    return header->data == PCD_ASCII ? field->count : field->count * field->type.size;
}

static uint64_t point_width(const PcdHeader *header, bool padded) {
    uint64_t width = 0;
    for (size_t i = 0; i < header->fields.count; i++)
        width += width_of(header, &header->fields.items[i], padded);
    return width;
}

// PCL leaves padding fields out of text and of compressed data, and other writers may not.
static Geometry lay_out(Job *job, const PcdHeader *header, bool padded) {
    PointPlace place = xf_at_line(header->points_line);
    bool planar = header->data == PCD_COMPRESSED;
    Geometry geometry = {0};
    uint64_t at = 0;
    for (size_t i = 0; i < header->fields.count; i++) {
        const PcdField *field = &header->fields.items[i];
        if (field->slot != NO_SLOT &&
            (field->count != 1 || (field->type.kind == 'f' && field->type.size < 4)))
            xf_refuse(job, WHOLE_FILE, "malformed",
                      "the field %s must be one integer, float32 or float64",
                      xf_slot_name(field->slot));
        if (field->slot != NO_SLOT)
            xf_add_coordinate(job, place, &geometry, field->slot,
                              (Coordinate){.type = field->type,
                                           .at = (size_t)(planar ? at * header->points : at),
                                           .stride = planar ? field->type.size
                                                            : (size_t)point_width(header, true)});
        at += width_of(header, field, padded);
    }
    xf_complete_geometry(job, WHOLE_FILE, &geometry);
    if (!xf_moves(&geometry, 0))
        xf_refuse(job, WHOLE_FILE, "missing-field", "its FIELDS do not include x, y and z");
    return geometry;
}

static uint64_t count_words(Chars text) {
    uint64_t count = 0;
    for (; !xf_only_comment_left(text); count++)
        xf_take_word(&text);
    return count;
}

static void read_point(Job *job, const PcdHeader *header, const Geometry *geometry, bool padded) {
    Chars rest = job->in.line;
    Row row;
    row.count = 0;
    bool whole = true;
    for (size_t i = 0; i < header->fields.count && whole; i++) {
        const PcdField *field = &header->fields.items[i];
        if (xf_moves(geometry, field->slot))
            xf_take_coordinate(job, &rest, &row, field->slot);
        else
            for (uint64_t k = width_of(header, field, padded); k > 0 && whole; k--)
                whole = xf_length(xf_take_word(&rest)) > 0;
    }
    if (!whole || !xf_only_comment_left(rest))
        xf_refuse(job, xf_at_line(job->in.line_number),
                  !whole && xf_line_is_unended(job) ? "truncated" : "malformed",
                  "this line has %" PRIu64 " values, but the header gives %" PRIu64
                  " to each point",
                  count_words(job->in.line), point_width(header, padded));
    xf_add_row(job, &row);
}

static void convert_ascii(Job *job, const PcdHeader *header) {
    Geometry geometry = lay_out(job, header, true);
    xf_check_promise(job, xf_at_line(header->points_line), header->points,
                     point_width(header, false), &(uint64_t){0});
    xf_start_rows(job, &geometry);
    bool padded = false;
    for (uint64_t i = 0; i < header->points; i++) {
        do {
            if (!xf_next_line(job))
                xf_refuse_short(job, xf_at_line(job->in.line_number), "point", i, header->points);
        } while (xf_only_comment_left(job->in.line));
        if (i == 0)
            padded = count_words(job->in.line) == point_width(header, true);
        read_point(job, header, &geometry, padded);
    }
    xf_pass_trailing_lines(job);
}

static void convert_binary(Job *job, const PcdHeader *header) {
    Geometry geometry = lay_out(job, header, true);
    uint64_t size = point_width(header, true);
    xf_check_promise(job, xf_at_line(header->points_line), header->points, size, &(uint64_t){0});
    uint64_t moved = xf_move_records(job, &geometry, size > HELD_LIMIT ? SIZE_MAX : (size_t)size,
                                     header->points);
    if (moved < header->points)
        xf_refuse_short(job, xf_at_byte(job, job->in.end), "point", moved, header->points);
    xf_pass_trailing_bytes(job);
}

static bool is_size_of_cloud(const PcdHeader *header, uint32_t size, bool padded) {
    uint64_t expected = 0;
    return !__builtin_mul_overflow(header->points, point_width(header, padded), &expected) &&
           expected == size;
}

// Takes the block at the cursor out of the stream.
static char *inflate(Job *job, PointPlace place, uint32_t packed_size, uint32_t size) {
    uint64_t whole = (uint64_t)SIZES_SIZE + packed_size;
    if (whole > xf_bytes_left(job) || whole > SIZE_MAX / 4 ||
        xf_length(xf_peek(job, (size_t)whole)) < whole)
        xf_refuse(job, place, "truncated",
                  "the file ends before the %" PRIu32 " compressed bytes that it promises here do",
                  packed_size);
    Buffer *points = NEW(job->arena, Buffer);
    if (size / GREATEST_LZF_RATIO <= packed_size && packed_size > 0)
        xf_grow_buffer(job, points, size);
    if (!points->bytes ||
        lzf_decompress(job->in.cursor + SIZES_SIZE, packed_size, points->bytes, size) != size)
        xf_refuse(job, place, "malformed", "the compressed block that starts here is damaged");
    xf_drop(job, (size_t)whole);
    return points->bytes;
}

static void deflate(Job *job, PointPlace place, const char *points, uint32_t size) {
    // What does not compress grows by a byte in 32.
    uint64_t room = (uint64_t)size + size / 16 + 64;
    room = room < UINT32_MAX ? room : UINT32_MAX;
    Buffer *packed = NEW(job->arena, Buffer);
    xf_grow_buffer(job, packed, (size_t)room);
    unsigned packed_size = lzf_compress(points, size, packed->bytes, (unsigned)room);
    if (packed_size == 0)
        xf_refuse(job, place, "does-not-fit", "the results do not compress into PCD's 4 GiB");
    char sizes[SIZES_SIZE];
    xf_store_number(sizes, SIZE_WORD, false, packed_size);
    xf_store_number(sizes + 4, SIZE_WORD, false, size);
    xf_emit(job, sizes, SIZES_SIZE);
    xf_emit(job, packed->bytes, packed_size);
}

static void convert_compressed(Job *job, const PcdHeader *header) {
    Geometry geometry = lay_out(job, header, true);
    if (header->points == 0) {
        xf_pass_trailing_bytes(job);
        return;
    }
    Chars sizes = xf_peek(job, SIZES_SIZE);
    PointPlace place = xf_at_byte(job, sizes.begin);
    if (xf_length(sizes) < SIZES_SIZE)
        xf_refuse_short(job, place, "point", 0, header->points);
    uint32_t packed_size = (uint32_t)xf_load_number(sizes.begin, SIZE_WORD, false);
    uint32_t size = (uint32_t)xf_load_number(sizes.begin + 4, SIZE_WORD, false);
    if (is_size_of_cloud(header, size, false))
        geometry = lay_out(job, header, false);
    else if (!is_size_of_cloud(header, size, true))
        xf_refuse(job, place, "malformed",
                  "the compressed block holds %" PRIu32 " bytes, but the header promises %" PRIu64
                  " points of %" PRIu64,
                  size, header->points, point_width(header, true));
    char *points = inflate(job, place, packed_size, size);
    xf_move_fields(job, &geometry, points, (size_t)header->points, &place);
    deflate(job, place, points, size);
    xf_pass_trailing_bytes(job);
}

void xf_convert_pcd(Job *job) {
    PcdHeader header = xf_read_pcd_header(job);
    switch (header.data) {
    case PCD_ASCII: convert_ascii(job, &header); break;
    case PCD_BINARY: convert_binary(job, &header); break;
    case PCD_COMPRESSED: convert_compressed(job, &header); break;
    }
}
