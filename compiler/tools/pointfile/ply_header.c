// Reads a PLY header, and works out which properties are geometry.
#include "tools/pointfile/attribute.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/ply.h"
#include "tools/pointfile/remarks.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

enum { MOST_DECLARATIONS = 50000 };

static PointPlace here(const Job *job) {
    return xf_at_line(job->in.line_number);
}

static bool is_called(Job *job, const char *name, const char *names) {
    return xf_is_one_of(xf_chars_of(job, name), names);
}

static void read_format(Job *job, PlyHeader *header, Chars rest) {
    Chars word = xf_take_word(&rest);
    if (!xf_is_one_of(word, "ascii binary_little_endian binary_big_endian"))
        xf_refuse(job, xf_at_char(job, word.begin), "malformed",
                  "expected ascii, binary_little_endian or binary_big_endian, but found '%s'",
                  xf_excerpt(job, word));
    header->ascii = xf_is_one_of(word, "ascii");
    header->big_endian = xf_is_one_of(word, "binary_big_endian");
    if (!header->ascii && job->transcoder)
        xf_refuse(job, here(job), "malformed",
                  "this binary file has been saved as wide text, which ruins its data");
    job->outcome.format = xf_format(job->arena, "ply, %s", xf_excerpt(job, word));
}

static void read_element(Job *job, PlyHeader *header, Chars rest) {
    Element element = {.name = xf_excerpt(job, xf_take_word(&rest)), .line = job->in.line_number};
    element.count = xf_take_count(job, &rest, "the element's count");
    APPEND(job->arena, header->elements, element);
}

static FieldType read_type(Job *job, Chars word) {
    FieldType type;
    if (!xf_number_type_named(word, &type))
        xf_refuse(job, xf_at_char(job, word.begin), "malformed",
                  "expected a type such as float or uchar, but found '%s'", xf_excerpt(job, word));
    return type;
}

// Programs also write types that PLY lacks. They will do for what is only passed on.
static FieldType read_value_type(Job *job, Chars word, Chars name) {
    if (xf_slot_named(name) == NO_SLOT && xf_is_one_of(word, "bool bool8 boolean"))
        return (FieldType){'u', 1};
    if (xf_slot_named(name) == NO_SLOT && xf_is_one_of(word, "half float16"))
        return (FieldType){'u', 2};
    return read_type(job, word);
}

static void read_property(Job *job, PlyHeader *header, Chars rest) {
    if (header->elements.count == 0)
        xf_refuse(job, here(job), "malformed", "this property comes before any element");
    Property property = {.line = job->in.line_number, .slot = NO_SLOT};
    Chars word = xf_take_word(&rest);
    if (xf_is_one_of(word, "list")) {
        property.list = LIST_OTHER;
        property.count_type = read_type(job, xf_take_word(&rest));
        if (property.count_type.kind == 'f')
            xf_refuse(job, here(job), "malformed", "a list's count must have an integer type");
        word = xf_take_word(&rest);
    }
    Chars name = xf_trim(xf_take_word(&rest));
    property.type = read_value_type(job, word, name);
    property.name = xf_excerpt(job, name);
    APPEND(job->arena, header->elements.items[header->elements.count - 1].properties, property);
}

// Returns whether the header goes on.
static bool read_declaration(Job *job, PlyHeader *header, bool *has_format, size_t *count) {
    Chars rest = xf_trim(job->in.line);
    Chars keyword = xf_take_word(&rest);
    if (xf_is_one_of(keyword, "end_header"))
        return false;
    if (xf_only_comment_left(keyword) || xf_is_one_of(keyword, "comment obj_info")) {
        xf_check_remark(job, here(job), rest);
        return true;
    }
    if (++*count > MOST_DECLARATIONS)
        xf_refuse(job, here(job), "too-long", "the header declares more than %d things",
                  MOST_DECLARATIONS);
    if (xf_is_one_of(keyword, "format")) {
        read_format(job, header, rest);
        *has_format = true;
    } else if (xf_is_one_of(keyword, "element")) {
        read_element(job, header, rest);
    } else if (xf_is_one_of(keyword, "property")) {
        read_property(job, header, rest);
    } else if (header->elements.count == 0) {
        // Some exporters sign their work without the word `comment`.
        xf_caution(job, here(job), "assumed", "this line of the header is taken for a comment");
    } else {
        xf_refuse(job, here(job), xf_line_is_unended(job) ? "truncated" : "malformed",
                  "expected element, property, comment or end_header, but found '%s'",
                  xf_excerpt(job, keyword));
    }
    return true;
}

static ListRole role_of_list(Job *job, const Element *element, const Property *list) {
    if (!element->corners && is_called(job, list->name, "vertex_indices vertex_index"))
        return is_called(job, element->name, "tristrips") ? LIST_STRIPS : LIST_CORNERS;
    if (is_called(job, list->name,
                  "texcoord texcoords uv uvs color colors normal normals "
                  "texcoord_indices texture_coordinate_indices normal_indices"))
        return LIST_PER_CORNER;
    return LIST_OTHER;
}

// `spare` has a field for each property, which is nameless if that is a position or a normal.
static void assign_attributes(Job *job, Element *element, SpareFields spare, bool vertices) {
    if (vertices)
        xf_find_splats(job, &element->geometry, spare);
    if (vertices && job->options->body)
        xf_find_bodies(job, &element->geometry, spare);
    for (size_t i = 0; i < spare.count; i++)
        if (spare.items[i].slot != NO_SLOT)
            element->properties.items[i].slot = spare.items[i].slot;
    if (element->count > 0)
        xf_note_spare_fields(job, spare);
}

// Positions move in the vertices, and normals there and in the faces.
static void assign_roles(Job *job, Element *element, bool vertices, bool faces) {
    SpareFields spare = {0};
    for (size_t i = 0; i < element->properties.count; i++) {
        Property *property = &element->properties.items[i];
        PointPlace place = xf_at_line(property->line);
        Chars name = xf_chars_of(job, property->name);
        int slot = property->list ? NO_SLOT : xf_slot_named(name);
        if (slot != NO_SLOT && (vertices || (faces && slot / 3 == TRIPLE_NORMAL)))
            property->slot = slot;
        name.end = property->slot == NO_SLOT ? name.end : name.begin;
        Coordinate coordinate = {.type = property->list ? (FieldType){0} : property->type,
                                 .at = element->least_size};
        APPEND(job->arena, spare, (SpareField){name, place, coordinate, .slot = NO_SLOT});
        xf_add_coordinate(job, place, &element->geometry, property->slot, coordinate);
        if (property->list && faces)
            property->list = role_of_list(job, element, property);
        if (property->list == LIST_CORNERS || property->list == LIST_STRIPS)
            element->corners = property;
        element->list_count += property->list != LIST_NONE;
        element->least_size += property->list ? property->count_type.size : property->type.size;
    }
    assign_attributes(job, element, spare, vertices);
    for (int slot = 0; slot < MOST_SLOTS; slot++)
        element->geometry.slots[slot].stride = element->least_size;
    xf_complete_geometry(job, xf_at_line(element->line), &element->geometry);
}

static void decide_winding(Job *job, Element *element) {
    PointPlace place = xf_at_line(element->line);
    if (element->count == 0 || !xf_faces_reverse(job, place))
        return;
    element->reversed = element->corners != NULL;
    if (!element->corners)
        xf_caution(job, place, "not-converted",
                   "these faces have no list called vertex_indices, so they are not reversed");
    else if (element->corners->list == LIST_STRIPS &&
             (element->list_count > 1 || xf_moves(&element->geometry, 3 * TRIPLE_NORMAL)))
        xf_refuse(job, place, "cannot-reverse",
                  "these triangle strips have other lists or normals beside their indices\n"
                  "--winding keep leaves their order as it is");
}

static void interpret(Job *job, PlyHeader *header) {
    bool has_positions = false;
    for (size_t i = 0; i < header->elements.count; i++) {
        Element *element = &header->elements.items[i];
        bool faces = is_called(job, element->name, "face faces polygon triangle tristrips");
        element->geometry.big_endian = header->big_endian;
        assign_roles(job, element, is_called(job, element->name, "vertex vertices point points"),
                     faces);
        if (faces)
            decide_winding(job, element);
        has_positions |= xf_moves(&element->geometry, 0);
    }
    if (!has_positions)
        xf_refuse(job, here(job), "missing-field",
                  "the header has no vertex element with the properties x, y and z");
}

PlyHeader xf_read_ply_header(Job *job) {
    while (xf_next_line(job) && xf_only_comment_left(job->in.line))
        continue;
    if (!xf_is_one_of(xf_trim(job->in.line), "ply"))
        xf_refuse(job, here(job), "unknown-format",
                  "a PLY file starts with the line 'ply'\n--format says what a file is");
    size_t line_end_size = job->in.line_size - xf_length(job->in.line);
    bool bare_returns = line_end_size == 1 && *job->in.line.end == '\r';

    PlyHeader header = {0};
    bool has_format = false;
    size_t declarations = 0;
    do {
        if (!xf_next_line(job))
            xf_refuse(job, here(job), "truncated", "the file ends before end_header");
    } while (read_declaration(job, &header, &has_format, &declarations));
    if (!has_format)
        xf_refuse(job, here(job), "malformed", "the header has no format line");
    interpret(job, &header);

    // Where lines end with \r alone, a \n after the last is the first byte of the data.
    if (bare_returns && !header.ascii && job->in.line_size == xf_length(job->in.line) + 2)
        job->in.line_size--;
    xf_pass_line(job);
    return header;
}
