// Reading XML with expat. Prefixes are not resolved, as real robots leave them undeclared.
#include "front/import/urdf/xml.h"

#include <expat.h>
#include <string.h>

// Expat recurses into entities that name entities, so this also bounds its stack.
enum { ENTITY_LIMIT = 256 };

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena;
    const Source *source;
    XML_Parser parser;

    size_t depth;                        // how many elements are open
    Element *latest[XML_KEPT_DEPTH + 1]; // at each depth, under the open parent
    const char *name, **pairs;           // of the start tag in hand
    size_t entity_count;

    bool out_of_memory;
    const char *refusal; // why an entity stopped the parser
    Span refused;
} Reader;

static Span current_span(const Reader *reader) {
    XML_Index index = XML_GetCurrentByteIndex(reader->parser);
    return (Span){reader->source, index < 0 ? 0 : (uint32_t)index,
                  (uint32_t)XML_GetCurrentByteCount(reader->parser)};
}

// Expat gives no places within a tag, but in a well-formed one each pair of quotes is the next
// value. Takes it off `rest`. A tag from an entity has no quotes in view, and stands for itself.
static Span take_value(Span *rest) {
    const char *text = rest->source->text;
    uint32_t end = rest->offset + rest->length;
    uint32_t open = rest->offset;
    while (open < end && text[open] != '"' && text[open] != '\'')
        open++;
    const char *close = open < end ? memchr(text + open + 1, text[open], end - open - 1) : NULL;
    if (!close)
        return *rest;
    uint32_t after = (uint32_t)(close - text) + 1;
    *rest = (Span){rest->source, after, end - after};
    return (Span){rest->source, open + 1, after - open - 2};
}

static const char *keep(const Reader *reader, const char *string) {
    return xf_copy_string(reader->arena, string, strlen(string));
}

static void add_element(void *context) {
    Reader *reader = context;
    Element *element = NEW(reader->arena, Element);
    element->name = keep(reader, reader->name);
    element->span = current_span(reader);

    while (reader->pairs[2 * element->attribute_count])
        element->attribute_count++;
    Attribute *attributes = NEW_ARRAY(reader->arena, Attribute, element->attribute_count);
    Span rest = element->span;
    for (size_t i = 0; i < element->attribute_count; i++)
        attributes[i] = (Attribute){keep(reader, reader->pairs[2 * i]),
                                    keep(reader, reader->pairs[2 * i + 1]), take_value(&rest)};
    element->attributes = attributes;

    Element **latest = &reader->latest[reader->depth];
    if (latest[0])
        latest[0]->next = element;
    else if (reader->depth > 0)
        latest[-1]->first_child = element;
    latest[0] = element;
    latest[1] = NULL;
}

static void XMLCALL on_start(void *context, const char *name, const char **pairs) {
    Reader *reader = context;
    reader->name = name;
    reader->pairs = pairs;
    // Running out of memory must not jump over expat's frames.
    if (reader->depth < XML_KEPT_DEPTH && !xf_arena_try(reader->arena, add_element, reader)) {
        reader->out_of_memory = true;
        XML_StopParser(reader->parser, XML_FALSE);
    }
    reader->depth++;
}

static void XMLCALL on_end(void *context, const char *name) {
    (void)name;
    ((Reader *)context)->depth--;
}

static void refuse(Reader *reader, const char *refusal) {
    reader->refusal = refusal;
    reader->refused = current_span(reader);
    XML_StopParser(reader->parser, XML_FALSE);
}

static void XMLCALL on_entity(void *context, const char *name, int is_parameter, const char *value,
                              int length, const char *base, const char *system_id,
                              const char *public_id, const char *notation) {
    (void)name, (void)is_parameter, (void)value, (void)length;
    (void)base, (void)public_id, (void)notation;
    Reader *reader = context;
    if (system_id)
        refuse(reader, "this is an external entity, which is never loaded");
    else if (++reader->entity_count > ENTITY_LIMIT)
        refuse(reader, "the file declares too many entities");
}

static void XMLCALL on_skipped_entity(void *context, const char *name, int is_parameter) {
    (void)name, (void)is_parameter;
    refuse(context, "this entity is not declared in the file, and external ones are never loaded");
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

// Where `closer` next starts, or the end of the text. Unlike strstr, it stays linear under ASan.
static size_t find(const char *text, size_t from, const char *closer) {
    while (text[from] && !starts_with(text + from, closer))
        from++;
    return from;
}

// ROS's own parser takes two things that XML forbids, so real robots have them: "--" inside a
// comment, and a declaration that is not first. The copy has neither, with every byte in its place.
static void copy_forgivingly(char *copy, const Source *source) {
    const char *text = source->text;
    memcpy(copy, text, source->length);
    for (size_t at = find(text, 0, "<"); text[at]; at = find(text, at, "<")) {
        size_t start = at++;
        if (starts_with(text + start, "<!--")) {
            at = find(text, start + 4, "-->");
            memset(copy + start + 4, ' ', at - start - 4);
        } else if (starts_with(text + start, "<![CDATA[")) {
            at = find(text, start, "]]>");
        } else if (starts_with(text + start, "<?")) {
            at = find(text, start, "?>");
            if (text[at] && starts_with(text + start, "<?xml"))
                memset(copy + start, ' ', at + 2 - start);
        }
    }
}

static void report_failure(const Reader *reader) {
    enum XML_Error code = XML_GetErrorCode(reader->parser);
    if (reader->out_of_memory || code == XML_ERROR_NO_MEMORY)
        xf_out_of_memory(reader->arena);
    if (reader->refusal) {
        xf_note(
            xf_error(reader->diagnostics, reader->refused, "urdf-entity", "%s", reader->refusal),
            NOWHERE, "write what it stands for in the file itself");
        return;
    }
    bool cut_short = code == XML_ERROR_NO_ELEMENTS && reader->depth > 0;
    Diagnostic *error =
        xf_error(reader->diagnostics, current_span(reader), "urdf-xml", "this is not valid XML: %s",
                 cut_short ? "the file ends too soon" : XML_ErrorString(code));
    if ((cut_short || code == XML_ERROR_TAG_MISMATCH) && reader->depth <= XML_KEPT_DEPTH) {
        const Element *open = reader->latest[reader->depth - 1];
        xf_note(error, open->span, "this <%s> is still open", open->name);
    }
}

static void free_parser(void *parser) {
    XML_ParserFree(parser);
}

const Element *xf_read_xml(Diagnostics *diagnostics, Arena *arena, const Source *source) {
    // A source is already UTF-8, whatever it declares.
    XML_Parser parser = XML_ParserCreate("UTF-8");
    if (!parser)
        xf_out_of_memory(arena);
    xf_arena_defer(arena, free_parser, parser);
    Reader reader = {
        .diagnostics = diagnostics, .arena = arena, .source = source, .parser = parser};
    XML_SetUserData(parser, &reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetEntityDeclHandler(parser, on_entity);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);

    char *buffer = XML_GetBuffer(parser, (int)source->length + 1);
    if (!buffer)
        xf_out_of_memory(arena);
    copy_forgivingly(buffer, source);
    if (XML_ParseBuffer(parser, (int)source->length, XML_TRUE) == XML_STATUS_OK)
        return reader.latest[0];
    report_failure(&reader);
    return NULL;
}

const Attribute *xf_attribute(const Element *element, const char *name) {
    for (size_t i = 0; i < element->attribute_count; i++)
        if (strcmp(element->attributes[i].name, name) == 0)
            return &element->attributes[i];
    return NULL;
}
