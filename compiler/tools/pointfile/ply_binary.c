// The records of a binary PLY file. Those without lists are moved in bulk, and the others walked.
#include "tools/pointfile/binary.h"
#include "tools/pointfile/parallel.h"
#include "tools/pointfile/ply.h"
#include "tools/pointfile/stream.h"

typedef struct {
    Job *job;
    const Element *element;
    uint64_t index; // of the record at the cursor
    ListPlace *lists;
    Geometry *geometry; // the element's, with its fields where this record has them
} Reader;

_Noreturn static void refuse_short(const Reader *reader) {
    xf_refuse_short(reader->job, xf_at_byte(reader->job, reader->job->in.end),
                    reader->element->name, reader->index, reader->element->count);
}

static char *hold(const Reader *reader, uint64_t size) {
    Job *job = reader->job;
    if (size <= (uint64_t)(job->in.end - job->in.cursor))
        return job->in.cursor;
    if (size > xf_bytes_left(job))
        xf_refuse(job, xf_at_byte(job, job->in.cursor), "truncated",
                  "%s %" PRIu64 " of %" PRIu64 " starts here, and runs past the end of the file",
                  reader->element->name, reader->index + 1, reader->element->count);
    if (size > HELD_LIMIT)
        xf_refuse(job, xf_at_byte(job, job->in.cursor), "too-long",
                  "this record is longer than %d MiB, too long to change", HELD_LIMIT_MIB);
    if (xf_length(xf_peek(job, (size_t)size)) < size)
        refuse_short(reader);
    return job->in.cursor;
}

static uint64_t read_length(const Reader *reader, const Property *list, size_t offset) {
    const char *bytes = hold(reader, offset + list->count_type.size) + offset;
    double length = xf_load_number(bytes, list->count_type, reader->element->geometry.big_endian);
    if (length < 0 || length > UINT32_MAX)
        xf_refuse(reader->job, xf_at_byte(reader->job, bytes), "malformed",
                  "the list '%s' has the length %.0f", list->name, length);
    return (uint64_t)length;
}

// Brings the record into the buffer, finds its lists, and returns its size.
static size_t hold_record(const Reader *reader) {
    size_t size = 0;
    for (size_t i = 0; i < reader->element->properties.count; i++) {
        const Property *property = &reader->element->properties.items[i];
        uint64_t count = property->list ? read_length(reader, property, size) : 1;
        size_t begin = size + property->count_type.size;
        uint64_t end = begin + count * property->type.size;
        hold(reader, end);
        size = (size_t)end;
        reader->lists[i] = (ListPlace){begin, size, count};
    }
    return size;
}

static inline void swap_bytes(char *a, char *b, size_t size) {
    char held[4];
    for (; size >= 4; a += 4, b += 4, size -= 4) {
        memcpy(held, a, 4);
        memcpy(a, b, 4);
        memcpy(b, held, 4);
    }
    for (; size > 0; a++, b++, size--) {
        held[0] = *a;
        *a = *b;
        *b = held[0];
    }
}

static inline void reverse_items(char *begin, char *end, size_t size) {
    for (; (size_t)(end - begin) > size; begin += size, end -= size)
        swap_bytes(begin, end - size, size);
}

static void edit_record(const Reader *reader, bool has_geometry) {
    const Element *element = reader->element;
    const Property *properties = element->properties.items;
    char *record = reader->job->in.cursor;
    for (size_t i = 0; element->reversed && i < element->properties.count; i++) {
        ListPlace list = reader->lists[i];
        uint64_t corners = reader->lists[element->corners - properties].count;
        size_t group = properties[i].list
                           ? xf_items_per_corner(reader->job, &properties[i], list.count, corners)
                           : 0;
        if (group > 0)
            reverse_items(record + list.begin, record + list.end, group * properties[i].type.size);
    }
    if (!has_geometry)
        return;
    for (size_t i = 0; i < element->properties.count; i++)
        if (properties[i].slot != NO_SLOT)
            reader->geometry->slots[properties[i].slot].at = reader->lists[i].begin;
    xf_move_fields(reader->job, reader->geometry, record, 1, NULL);
}

// Returns the new length, and emits the items if asked to.
static uint64_t turn_strips(const Reader *reader, const char *items, uint64_t count, bool emit) {
    FieldType type = reader->element->corners->type;
    bool big_endian = reader->element->geometry.big_endian;
    uint64_t total = 0;
    double previous = -1;
    for (uint64_t i = 0; i < count; i++, items += type.size) {
        double index = xf_load_number(items, type, big_endian);
        double next = i + 1 < count ? xf_load_number(items + type.size, type, big_endian) : -1;
        int copies = xf_strip_copies(previous, index, next);
        for (int k = 0; emit && k < copies; k++)
            xf_emit(reader->job, items, type.size);
        total += (uint64_t)copies;
        previous = index;
    }
    return total;
}

static void reverse_strips(const Reader *reader, const Property *strips, uint64_t count) {
    Job *job = reader->job;
    uint64_t size = strips->count_type.size + count * strips->type.size;
    char *list = hold(reader, size);
    const char *items = list + strips->count_type.size;
    uint64_t new_count = turn_strips(reader, items, count, false);
    xf_check_strip_length(job, xf_at_byte(job, list), strips, new_count);
    xf_store_number(list, strips->count_type, reader->element->geometry.big_endian,
                    (double)new_count);
    xf_pass(job, strips->count_type.size);
    xf_drop(job, (size_t)size - strips->count_type.size);
    turn_strips(reader, items, count, true);
}

// For a record that need not be held whole, and so may have any size.
static void stream_record(const Reader *reader) {
    for (size_t i = 0; i < reader->element->properties.count; i++) {
        const Property *property = &reader->element->properties.items[i];
        uint64_t count = property->list ? read_length(reader, property, 0) : 1;
        if (property->list == LIST_STRIPS && reader->element->reversed)
            reverse_strips(reader, property, count);
        else if (!xf_pass_many(reader->job,
                               property->count_type.size + count * property->type.size))
            refuse_short(reader);
    }
}

// Nearly every face is a byte that counts, that many 4-byte indices, and perhaps some scalars.
static bool has_plain_faces(const Element *element) {
    const Property *first = &element->properties.items[0];
    return element->list_count == 1 && first->list == LIST_CORNERS && first->count_type.size == 1 &&
           first->count_type.kind == 'u' && first->type.size == 4;
}

typedef struct {
    size_t size;
    unsigned char corners;
    bool reversed;
} FaceShape;

static bool edit_like_faces(const Piece *piece, const void *context) {
    FaceShape shape = *(const FaceShape *)context;
    const char *end = piece->records + piece->count * shape.size;
    for (char *at = piece->records; at < end; at += shape.size) {
        if ((unsigned char)*at != shape.corners)
            return false;
        if (shape.reversed && shape.corners == 3)
            swap_bytes(at + 1, at + 9, 4);
        else if (shape.reversed)
            reverse_items(at + 1, at + 1 + (size_t)4 * shape.corners, 4);
    }
    return true;
}

// While all have as many corners as the first, faces are records of a fixed size.
static void pass_like_faces(Reader *reader) {
    const Element *element = reader->element;
    unsigned char corners = (unsigned char)*hold(reader, 1);
    FaceShape shape = {element->least_size + (size_t)4 * corners, corners, element->reversed};
    reader->index =
        xf_pass_in_parallel(reader->job, shape.size, element->count, edit_like_faces, &shape);
}

// Passes as many as are whole in the buffer.
static void pass_plain_faces(Reader *reader) {
    char *at = reader->job->in.cursor;
    const char *end = reader->job->in.end;
    size_t least = reader->element->least_size;
    bool reversed = reader->element->reversed;
    uint64_t left = reader->element->count - reader->index;
    for (; left > 0 && (size_t)(end - at) >= least + (size_t)4 * UINT8_MAX; left--) {
        // Apart, so that the next face's address does not wait for this one's count to load.
        if (*at == 3) {
            if (reversed)
                swap_bytes(at + 1, at + 9, 4);
            at += least + 12;
            continue;
        }
        size_t size = (size_t)4 * (unsigned char)*at;
        if (reversed)
            reverse_items(at + 1, at + 1 + size, 4);
        at += least + size;
    }
    reader->index = reader->element->count - left;
    xf_pass(reader->job, (size_t)(at - reader->job->in.cursor));
}

void xf_convert_binary_element(Job *job, const Element *element) {
    Reader reader = {.job = job, .element = element};
    if (element->list_count == 0) {
        reader.index =
            xf_move_records(job, &element->geometry, element->least_size, element->count);
        if (reader.index < element->count)
            refuse_short(&reader);
        return;
    }
    reader.lists = NEW_ARRAY(job->arena, ListPlace, element->properties.count);
    reader.geometry = xf_copy(job->arena, &element->geometry, 1, sizeof element->geometry);
    bool has_geometry = false;
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        has_geometry |= xf_moves(&element->geometry, slot);
    bool edited = has_geometry || (element->reversed && element->corners->list == LIST_CORNERS);
    bool plain = !has_geometry && has_plain_faces(element);
    if (plain)
        pass_like_faces(&reader);
    for (; reader.index < element->count; reader.index++) {
        if (plain)
            pass_plain_faces(&reader);
        if (reader.index == element->count)
            break;
        if (edited) {
            size_t size = hold_record(&reader);
            edit_record(&reader, has_geometry);
            xf_pass(job, size);
        } else {
            stream_record(&reader);
        }
    }
}
