// Reads a PCD header. Early versions lack some lines; a field is then one float32.
#include "support/number/number.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/pcd.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

enum { MOST_FIELDS = 50000, POSE_SIZE = 7 };

typedef struct {
    Job *job;
    PcdHeader header;
    uint64_t width, height;
    bool has_width, has_points, has_data;
} Reader;

static PointPlace here(const Reader *reader) {
    return xf_at_line(reader->job->in.line_number);
}

static void read_fields(Reader *reader, Chars rest) {
    Job *job = reader->job;
    if (reader->header.fields.count > 0)
        xf_refuse(job, here(reader), "malformed", "this is a second FIELDS line");
    while (!xf_only_comment_left(rest)) {
        Chars name = xf_take_word(&rest);
        PcdField field = {{'f', 4}, 1, xf_slot_named(name), xf_is_one_of(name, "_")};
        if (field.slot == NO_SLOT)
            xf_note_unconverted(job, here(reader), name);
        if (reader->header.fields.count == MOST_FIELDS)
            xf_refuse(job, here(reader), "too-long", "there are more than %d fields", MOST_FIELDS);
        APPEND(job->arena, reader->header.fields, field);
    }
}

static void read_size(Job *job, PcdField *field, Chars *rest) {
    uint64_t size = xf_take_count(job, rest, "a field's SIZE");
    if (size != 1 && size != 2 && size != 4 && size != 8)
        xf_refuse(job, xf_at_line(job->in.line_number), "malformed",
                  "a SIZE is 1, 2, 4 or 8, not %" PRIu64, size);
    field->type.size = (size_t)size;
}

static void read_type(Job *job, PcdField *field, Chars *rest) {
    Chars word = xf_take_word(rest);
    if (!xf_is_one_of(word, "f i u b"))
        xf_refuse(job, xf_at_char(job, word.begin), "malformed",
                  "expected F, I, U or B for a field's TYPE, but found '%s'",
                  xf_excerpt(job, word));
    field->type.kind = (char)(xf_is_one_of(word, "b") ? 'u' : xf_lower_case(*word.begin)); // a bool
}

static void read_count(Job *job, PcdField *field, Chars *rest) {
    field->count = xf_take_count(job, rest, "a field's COUNT");
    if (field->count > HELD_LIMIT)
        xf_refuse(job, xf_at_line(job->in.line_number), "too-long", "a point is longer than %d MiB",
                  HELD_LIMIT_MIB);
}

static void read_for_each_field(Reader *reader, Chars rest,
                                void (*read)(Job *job, PcdField *field, Chars *rest)) {
    for (size_t i = 0; i < reader->header.fields.count; i++)
        read(reader->job, &reader->header.fields.items[i], &rest);
    if (!xf_only_comment_left(rest))
        xf_refuse(reader->job, here(reader), "malformed",
                  "this line has more values than the %zu FIELDS above it",
                  reader->header.fields.count);
}

static void read_viewpoint(Reader *reader, Chars rest) {
    Job *job = reader->job;
    Chars line = job->in.line;
    Chars words[POSE_SIZE];
    double pose[POSE_SIZE];
    for (size_t i = 0; i < POSE_SIZE; i++) {
        xf_skip_blanks(&rest);
        words[i].begin = rest.begin;
        pose[i] = xf_take_number(job, &rest, "one of VIEWPOINT's 7 numbers");
        words[i].end = rest.begin;
    }
    if (job->options->viewpoint == VIEWPOINT_KEEP || !xf_move_viewpoint(job, here(reader), pose))
        return;
    xf_drop_line(job);
    for (size_t i = 0; i < POSE_SIZE; i++) {
        char number[NUMBER_TEXT_SIZE];
        xf_emit(job, line.begin, (size_t)(words[i].begin - line.begin));
        xf_emit(job, number, xf_write_double(number, pose[i] + 0.0));
        line.begin = words[i].end;
    }
    xf_emit(job, line.begin, xf_length(line));
}

static void read_data(Reader *reader, Chars rest) {
    static const char *const forms[] = {
        [PCD_ASCII] = "ascii", [PCD_BINARY] = "binary", [PCD_COMPRESSED] = "binary_compressed"};
    Job *job = reader->job;
    Chars word = xf_take_word(&rest);
    size_t form = 0;
    while (form < COUNT_OF(forms) && !xf_is_one_of(word, forms[form]))
        form++;
    if (form == COUNT_OF(forms))
        xf_refuse(job, xf_at_char(job, word.begin), "malformed",
                  "expected ascii, binary or binary_compressed, but found '%s'",
                  xf_excerpt(job, word));
    if (form != PCD_ASCII && job->transcoder)
        xf_refuse(job, here(reader), "malformed",
                  "this binary file has been saved as wide text, which ruins its data");
    reader->header.data = (PcdData)form;
    reader->has_data = true;
    job->outcome.format = xf_format(job->arena, "pcd, %s", forms[form]);
}

static void read_entry(Reader *reader, Chars keyword, Chars rest) {
    Job *job = reader->job;
    if (xf_is_one_of(keyword, "fields columns")) {
        read_fields(reader, rest);
    } else if (xf_is_one_of(keyword, "size")) {
        read_for_each_field(reader, rest, read_size);
    } else if (xf_is_one_of(keyword, "type")) {
        read_for_each_field(reader, rest, read_type);
    } else if (xf_is_one_of(keyword, "count")) {
        read_for_each_field(reader, rest, read_count);
    } else if (xf_is_one_of(keyword, "width")) {
        reader->width = xf_take_count(job, &rest, "WIDTH");
        reader->has_width = true;
    } else if (xf_is_one_of(keyword, "height")) {
        reader->height = xf_take_count(job, &rest, "HEIGHT");
    } else if (xf_is_one_of(keyword, "points")) {
        reader->header.points = xf_take_count(job, &rest, "POINTS");
        reader->header.points_line = job->in.line_number;
        reader->has_points = true;
    } else if (xf_is_one_of(keyword, "viewpoint")) {
        read_viewpoint(reader, rest);
    } else if (xf_is_one_of(keyword, "data")) {
        read_data(reader, rest);
    } else if (!xf_is_one_of(keyword, "version")) {
        xf_refuse(job, here(reader), xf_line_is_unended(job) ? "truncated" : "malformed",
                  "expected a line of a PCD header, such as FIELDS or DATA, but found '%s'",
                  xf_excerpt(job, keyword));
    }
}

static void count_points(Reader *reader) {
    PcdHeader *header = &reader->header;
    uint64_t area = 0;
    if (__builtin_mul_overflow(reader->width, reader->height, &area))
        area = UINT64_MAX;
    if (!reader->has_points && !reader->has_width)
        xf_refuse(reader->job, here(reader), "malformed",
                  "the header has neither POINTS nor WIDTH");
    if (!reader->has_points) {
        header->points = area;
        header->points_line = reader->job->in.line_number;
    } else if (reader->has_width && area != header->points) {
        xf_refuse(reader->job, xf_at_line(header->points_line), "malformed",
                  "POINTS is %" PRIu64 ", but WIDTH times HEIGHT is %" PRIu64, header->points,
                  area);
    }
}

PcdHeader xf_read_pcd_header(Job *job) {
    Reader reader = {.job = job, .height = 1};
    while (!reader.has_data) {
        if (!xf_next_line(job))
            xf_refuse(job, here(&reader), "truncated", "the file ends before its DATA line");
        Chars rest = xf_trim(job->in.line);
        Chars keyword = xf_take_word(&rest);
        if (!xf_only_comment_left(keyword))
            read_entry(&reader, keyword, rest);
    }
    count_points(&reader);
    xf_pass_line(job);
    return reader.header;
}
