// Reading XML with expat. Prefixes are not resolved, as real robots leave them undeclared, and what
// lies deeper than the limit is passed over.
#include <expat.h>

#include "front/import/document/document.h"
#include "front/import/document/mend.h"

// Expat recurses into entities that name entities, so this also bounds its stack.
enum { ENTITY_LIMIT = 256 };

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena;
    Mending mending;
    XML_Parser parser;

    size_t depth; // how many elements are open, with the one that the mending puts round them all
    OpenEntry open[DOCUMENT_DEPTH_LIMIT];
    size_t text_start;         // where the last tag ended
    const char *name, **pairs; // of the start tag in hand
    size_t entity_count;
    bool finished; // the <robot> has closed, and ROS does not mind what follows
    bool warned, out_of_memory;
} Reader;

// Bytes of the mended copy.
typedef struct {
    size_t begin, end;
} Stretch;

static Stretch current_stretch(const Reader *reader) {
    XML_Index index = XML_GetCurrentByteIndex(reader->parser);
    size_t begin = index < 0 ? 0 : (size_t)index;
    return (Stretch){begin, begin + (size_t)XML_GetCurrentByteCount(reader->parser)};
}

static Span span_of(const Reader *reader, Stretch stretch) {
    return xf_trace_back(&reader->mending, stretch.begin, stretch.end);
}

// Expat gives no places within a tag, but in a well-formed one each pair of quotes is the next
// value. Takes it off `rest`. A tag from an entity has no quotes in view, and stands for itself.
static Stretch take_value(const char *text, Stretch *rest) {
    size_t open = rest->begin;
    while (open < rest->end && text[open] != '"' && text[open] != '\'')
        open++;
    const char *close =
        open < rest->end ? memchr(text + open + 1, text[open], rest->end - open - 1) : NULL;
    if (!close)
        return *rest;
    rest->begin = (size_t)(close - text) + 1;
    return (Stretch){open + 1, rest->begin - 1};
}

static const Entry *read_attributes(const Reader *reader) {
    Entry holder = {0};
    OpenEntry list = {&holder, NULL};
    Stretch rest = current_stretch(reader);
    for (const char **pair = reader->pairs; *pair; pair += 2) {
        Span span = span_of(reader, take_value(reader->mending.copy.chars, &rest));
        Entry *attribute = xf_new_word(reader->arena, pair[1], strlen(pair[1]), span);
        attribute->key = xf_copy_string(reader->arena, pair[0], strlen(pair[0]));
        xf_add_child(&list, attribute);
    }
    return holder.first;
}

// The text since the last tag, as it is written.
static void add_words(Reader *reader, OpenEntry *parent) {
    const char *text = reader->mending.copy.chars;
    size_t tag = current_stretch(reader).begin;
    for (size_t at = reader->text_start, end; at < tag; at = end + 1) {
        for (end = at; end < tag && !strchr(" \n\"", text[end]);)
            end++;
        if (end > at)
            xf_add_child(parent, xf_new_word(reader->arena, text + at, end - at,
                                             span_of(reader, (Stretch){at, end})));
    }
}

static void open_element(void *context) {
    Reader *reader = context;
    Entry *element =
        xf_new_entry(reader->arena, ENTRY_MAP, span_of(reader, current_stretch(reader)));
    element->key = xf_copy_string(reader->arena, reader->name, strlen(reader->name));
    element->attributes = read_attributes(reader);
    if (reader->depth > 0)
        xf_add_child(&reader->open[reader->depth - 1], element);
    reader->open[reader->depth] = (OpenEntry){element, NULL};
}

// Only an element with no others in it keeps its text. With just one word, it is that word.
static void close_element(void *context) {
    Reader *reader = context;
    OpenEntry *open = &reader->open[reader->depth];
    Entry *element = open->entry;
    reader->finished |= reader->depth == 1 && strcmp(element->key, "robot") == 0;
    if (element->count > 0 || reader->depth == 0)
        return;
    add_words(reader, open);
    element->kind = element->count == 1 ? ENTRY_WORD : ENTRY_LIST;
    if (element->count == 1)
        element->text = element->first->text;
}

// Running out of memory must not jump over expat's frames.
static void attempt(Reader *reader, void (*work)(void *context)) {
    if (!reader->out_of_memory && !xf_arena_try(reader->diagnostics->arena, work, reader)) {
        reader->out_of_memory = true;
        XML_StopParser(reader->parser, XML_FALSE);
    }
}

static void XMLCALL on_start(void *context, const char *name, const char **pairs) {
    Reader *reader = context;
    reader->name = name;
    reader->pairs = pairs;
    if (reader->depth < DOCUMENT_DEPTH_LIMIT)
        attempt(reader, open_element);
    reader->depth++;
    reader->text_start = current_stretch(reader).end;
}

static void XMLCALL on_end(void *context, const char *name) {
    (void)name;
    Reader *reader = context;
    if (--reader->depth < DOCUMENT_DEPTH_LIMIT - 1)
        attempt(reader, close_element);
}

static void warn_of_entity(void *context) {
    Reader *reader = context;
    if (!reader->warned)
        xf_note(xf_warning(reader->diagnostics, span_of(reader, current_stretch(reader)),
                           "urdf-entity", "this entity is in another file, which is never loaded"),
                NOWHERE, "write what it stands for in the file itself");
    reader->warned = true;
}

static void XMLCALL on_entity(void *context, const char *name, int is_parameter, const char *value,
                              int length, const char *base, const char *system_id,
                              const char *public_id, const char *notation) {
    (void)name, (void)is_parameter, (void)value, (void)length;
    (void)base, (void)public_id, (void)notation;
    Reader *reader = context;
    if (system_id)
        attempt(reader, warn_of_entity);
    if (++reader->entity_count > ENTITY_LIMIT)
        XML_StopParser(reader->parser, XML_FALSE);
}

static void XMLCALL on_skipped_entity(void *context, const char *name, int is_parameter) {
    (void)name, (void)is_parameter;
    attempt(context, warn_of_entity);
}

static void report_failure(const Reader *reader, enum XML_Error code) {
    Span span = span_of(reader, current_stretch(reader));
    if (reader->entity_count > ENTITY_LIMIT) {
        xf_error(reader->diagnostics, span, "urdf-entity",
                 "the file declares too many entities: the limit is %d", ENTITY_LIMIT);
        return;
    }
    // A file that is not a robot's should not be told about URDF.
    const Entry *outermost = reader->open[1].entry;
    bool opencv = outermost && strcmp(outermost->key, "opencv_storage") == 0;
    bool cut_short = code == XML_ERROR_NO_ELEMENTS && reader->depth > 0;
    Diagnostic *error = xf_error(reader->diagnostics, span, opencv ? "import-syntax" : "urdf-xml",
                                 "this is not valid XML: %s",
                                 cut_short ? "the file ends too soon" : XML_ErrorString(code));
    if ((cut_short || code == XML_ERROR_TAG_MISMATCH) && reader->depth > 1 &&
        reader->depth <= DOCUMENT_DEPTH_LIMIT) {
        const Entry *open = reader->open[reader->depth - 1].entry;
        xf_note(error, open->span, "this <%s> is still open", open->key);
    }
}

static void free_parser(void *parser) {
    XML_ParserFree(parser);
}

const Entry *xf_read_xml(Diagnostics *diagnostics, Arena *arena, const Source *source) {
    // A source is already UTF-8, whatever it declares.
    XML_Parser parser = XML_ParserCreate("UTF-8");
    if (!parser)
        xf_out_of_memory(arena);
    xf_arena_defer(arena, free_parser, parser);
    Reader reader = {diagnostics, arena, xf_mend_xml(arena, source), .parser = parser};
    XML_SetUserData(parser, &reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetEntityDeclHandler(parser, on_entity);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);

    const Text *copy = &reader.mending.copy;
    XML_Parse(parser, xf_string(copy), (int)copy->length, XML_TRUE);
    enum XML_Error code = XML_GetErrorCode(parser);
    if (reader.out_of_memory || code == XML_ERROR_NO_MEMORY)
        xf_out_of_memory(arena);
    if (reader.finished || (code == XML_ERROR_NO_ELEMENTS && reader.depth == 1))
        return reader.open[0].entry;
    report_failure(&reader, code);
    return NULL;
}
