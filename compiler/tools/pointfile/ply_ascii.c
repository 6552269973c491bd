// The records of an ASCII PLY file. Each starts a line, and a long one may be wrapped.
#include "support/number/number.h"
#include "tools/pointfile/binary.h"
#include "tools/pointfile/ply.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

typedef struct {
    Job *job;
    const Element *element;
    uint64_t index; // of the record
    Chars rest;     // of its text
    ListPlace *lists;
} Reader;

static size_t offset_of(const Reader *reader) {
    return (size_t)(reader->rest.begin - reader->job->in.cursor);
}

static Chars items_of(const Job *job, ListPlace list) {
    return (Chars){job->in.cursor + list.begin, job->in.cursor + list.end};
}

static void await_word(Reader *reader) {
    Job *job = reader->job;
    while (!xf_skip_blanks(&reader->rest)) {
        size_t offset = offset_of(reader);
        if (!xf_extend_line(job))
            xf_refuse_short(job, xf_at_line(job->in.line_number), reader->element->name,
                            reader->index, reader->element->count);
        reader->rest = (Chars){job->in.cursor + offset, job->in.line.end};
    }
}

static ListPlace read_list(Reader *reader) {
    ListPlace list = {.count = xf_take_count(reader->job, &reader->rest, "a list's length")};
    list.begin = list.end = offset_of(reader);
    for (uint64_t i = 0; i < list.count; i++) {
        await_word(reader);
        list.begin = i == 0 ? offset_of(reader) : list.begin;
        xf_take_word(&reader->rest);
        list.end = offset_of(reader);
    }
    return list;
}

// MeshLab and others end a whole face with values that they do not declare. Anywhere else, the
// header is likely to be wrong about which value is which, or about a count.
static void check_extra_values(const Reader *reader) {
    Job *job = reader->job;
    const Element *element = reader->element;
    PointPlace place = xf_at_line(job->in.line_number);
    bool wrapped = job->in.lines_read > job->in.line_number;
    if (wrapped || !element->corners ||
        reader->lists[element->corners - element->properties.items].count < 3)
        xf_refuse(job, place, "malformed",
                  "this line has %s values than the header gives to each %s",
                  wrapped ? "fewer" : "more", element->name);
    xf_caution(job, place, "not-converted",
               "this face has more values than the header gives it; they are left as they are");
}

static void read_record(Reader *reader, Row *row) {
    Job *job = reader->job;
    const Element *element = reader->element;
    for (size_t i = 0; i < element->properties.count; i++) {
        const Property *property = &element->properties.items[i];
        await_word(reader);
        if (property->list)
            reader->lists[i] = read_list(reader);
        else if (xf_moves(&element->geometry, property->slot))
            xf_take_coordinate(job, &reader->rest, row, property->slot);
        else
            xf_take_word(&reader->rest);
    }
    if (!xf_only_comment_left(reader->rest))
        check_extra_values(reader);
}

static void reverse_face(const Reader *reader) {
    const Property *properties = reader->element->properties.items;
    uint64_t corners = reader->lists[reader->element->corners - properties].count;
    for (size_t i = 0; i < reader->element->properties.count; i++) {
        ListPlace list = reader->lists[i];
        size_t group = xf_items_per_corner(reader->job, &properties[i], list.count, corners);
        if (group > 0)
            xf_reverse_words(items_of(reader->job, list), group);
    }
}

// Returns the new length, and emits the items if asked to.
static uint64_t turn_strips(Job *job, Chars items, bool emit) {
    uint64_t count = 0;
    double previous = -1;
    while (xf_skip_blanks(&items)) {
        Chars word = {items.begin, NULL};
        double index = xf_take_number(job, &items, "an index");
        word.end = items.begin;
        Chars ahead = items;
        double next = xf_skip_blanks(&ahead) ? xf_take_number(job, &ahead, "an index") : -1;
        int copies = xf_strip_copies(previous, index, next);
        for (int i = 0; emit && i < copies; i++) {
            xf_emit(job, " ", 1);
            xf_emit(job, word.begin, xf_length(word));
        }
        count += (uint64_t)copies;
        previous = index;
    }
    return count;
}

static void reverse_strips(const Reader *reader) {
    Job *job = reader->job;
    const Property *strips = reader->element->corners;
    size_t index = (size_t)(strips - reader->element->properties.items);
    Chars items = items_of(job, reader->lists[index]);
    uint64_t count = turn_strips(job, items, false);
    xf_check_strip_length(job, xf_at_line(job->in.line_number), strips, count);

    Chars line = job->in.line;
    Chars from_count = line;
    for (size_t i = 0; i < index; i++)
        xf_take_word(&from_count);
    xf_skip_blanks(&from_count);
    xf_drop_line(job);
    xf_emit(job, line.begin, (size_t)(from_count.begin - line.begin));
    char number[NUMBER_TEXT_SIZE];
    xf_emit(job, number, xf_write_double(number, (double)count));
    turn_strips(job, items, true);
    xf_emit(job, items.end, (size_t)(line.end - items.end));
}

static bool is_comment(Chars line) {
    Chars word = xf_take_word(&line);
    return xf_only_comment_left(word) || xf_is_one_of(word, "comment");
}

void xf_convert_ascii_element(Job *job, const Element *element) {
    Reader reader = {.job = job, .element = element};
    reader.lists = NEW_ARRAY(job->arena, ListPlace, element->properties.count);
    xf_start_rows(job, &element->geometry);
    for (; reader.index < element->count; reader.index++) {
        do {
            if (!xf_next_line(job))
                xf_refuse_short(job, xf_at_line(job->in.line_number), element->name, reader.index,
                                element->count);
        } while (!xf_is_digit(*job->in.line.begin) && is_comment(job->in.line));
        reader.rest = job->in.line;
        Row row;
        row.count = 0;
        read_record(&reader, &row);
        if (element->reversed && element->corners->list == LIST_STRIPS)
            reverse_strips(&reader);
        else if (element->reversed)
            reverse_face(&reader);
        xf_add_row(job, &row);
    }
}
