// Reading YAML and JSON with libyaml. An alias shares its anchor's children, so it costs nothing
// here; the limits count it as a copy, so that it costs little in whatever walks the tree.
#include <yaml.h>

#include "front/import/document/document.h"
#include "front/import/document/mend.h"
#include "support/table.h"
#include "support/unicode.h"

enum { ALIASED_ENTRY_LIMIT = 1000000 };

// An entry, and its measures with every alias spelt out.
typedef struct {
    const Entry *entry;
    size_t size, height;
} Subtree;

typedef struct {
    OpenEntry open;
    Subtree measured;
    const char *anchor;
    const Entry *key; // in a map, while its value is awaited
    Subtree merged;   // the value of `<<`
} Level;

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena;
    Notation notation;
    Mending mending;
    yaml_parser_t parser;
    yaml_event_t event;

    size_t characters, bytes; // one place, counted both ways: libyaml's marks count characters
    Level levels[DOCUMENT_DEPTH_LIMIT + 1]; // the first holds the documents
    size_t depth;
    Table anchors;
    size_t aliased;
} Reader;

static size_t offset_of(Reader *reader, yaml_mark_t mark) {
    const Text *copy = &reader->mending.copy;
    for (; reader->characters < mark.index && reader->bytes < copy->length; reader->characters++)
        while (++reader->bytes < copy->length && xf_continues_character(copy->chars[reader->bytes]))
            continue;
    for (; reader->characters > mark.index; reader->characters--)
        while (--reader->bytes > 0 && xf_continues_character(copy->chars[reader->bytes]))
            continue;
    return reader->bytes;
}

static Span span_between(Reader *reader, yaml_mark_t start, yaml_mark_t end) {
    size_t begin = offset_of(reader, start);
    return xf_trace_back(&reader->mending, begin, offset_of(reader, end));
}

static const char *kept(const Reader *reader, const yaml_char_t *name) {
    const char *chars = (const char *)name;
    return name ? xf_copy_string(reader->arena, chars, strlen(chars)) : NULL;
}

static void add(Reader *reader, Entry *entry, Subtree measured, const char *anchor) {
    Level *level = &reader->levels[reader->depth];
    measured.entry = entry;
    if (anchor)
        xf_table_set(reader->arena, &reader->anchors, anchor,
                     xf_copy(reader->arena, &measured, 1, sizeof measured));
    level->measured.size += measured.size;
    if (level->measured.height <= measured.height)
        level->measured.height = measured.height + 1;
    if (level->open.entry->kind == ENTRY_MAP && !level->key) {
        level->key = entry;
        return;
    }
    entry->key = level->key ? level->key->text : "";
    entry->key_span = level->key ? level->key->span : NOWHERE;
    level->key = NULL;
    if (strcmp(entry->key, "<<") == 0)
        level->merged = measured;
    else
        xf_add_child(&level->open, entry);
}

static bool fits(Reader *reader, size_t height, Span span) {
    if (reader->depth + height > DOCUMENT_DEPTH_LIMIT)
        xf_error(reader->diagnostics, span, "limit",
                 "this is nested more than %d deep, which is the limit", DOCUMENT_DEPTH_LIMIT);
    else if (reader->aliased > ALIASED_ENTRY_LIMIT)
        xf_error(reader->diagnostics, span, "limit",
                 "the aliases stand for more than %d values, which is the limit",
                 ALIASED_ENTRY_LIMIT);
    else
        return true;
    return false;
}

static bool add_alias(Reader *reader, Span span) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    const Subtree *anchored = xf_table_get(&reader->anchors, name);
    if (!anchored) {
        xf_error(reader->diagnostics, span, "import-syntax",
                 "this is not valid YAML: no finished value has the anchor `&%s`", name);
        return false;
    }
    reader->aliased += anchored->size;
    add(reader, xf_copy(reader->arena, anchored->entry, 1, sizeof(Entry)), *anchored, NULL);
    return fits(reader, anchored->height, span);
}

static bool open_level(Reader *reader, EntryKind kind, const yaml_char_t *anchor, Span span) {
    if (!fits(reader, 1, span))
        return false;
    reader->levels[++reader->depth] = (Level){.open.entry = xf_new_entry(reader->arena, kind, span),
                                              .measured = {.size = 1, .height = 1},
                                              .anchor = kept(reader, anchor)};
    return true;
}

// `<<` adds the keys that a map lacks, from one map or from a list of them.
static void merge(const Reader *reader, OpenEntry *map, const Entry *merged) {
    Table keys = {0};
    for (const Entry *own = map->entry->first; own; own = own->next)
        xf_table_set(reader->arena, &keys, own->key, map);
    bool several = merged->kind == ENTRY_LIST;
    for (const Entry *from = several ? merged->first : merged; from;
         from = several ? from->next : NULL)
        for (const Entry *child = from->first; child; child = child->next)
            if (!xf_table_get(&keys, child->key)) {
                xf_table_set(reader->arena, &keys, child->key, map);
                xf_add_copy(reader->arena, map, child);
            }
}

// A block has no closing bracket, and ends with its last child.
static void close_level(Reader *reader, Span closer) {
    Level *level = &reader->levels[reader->depth--];
    Entry *entry = level->open.entry;
    Span last = closer.length == 0 && level->open.last ? level->open.last->span : closer;
    if (last.offset >= entry->span.offset)
        entry->span = xf_span_join(entry->span, last);
    if (level->merged.entry)
        merge(reader, &level->open, level->merged.entry);
    add(reader, entry, level->measured, level->anchor);
}

static bool take_event(Reader *reader) {
    const yaml_event_t *event = &reader->event;
    Span span = span_between(reader, event->start_mark, event->end_mark);
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        add(reader,
            xf_new_word(reader->arena, (const char *)event->data.scalar.value,
                        event->data.scalar.length, span),
            (Subtree){.size = 1}, kept(reader, event->data.scalar.anchor));
        return true;
    case YAML_ALIAS_EVENT: return add_alias(reader, span);
    case YAML_SEQUENCE_START_EVENT:
        return open_level(reader, ENTRY_LIST, event->data.sequence_start.anchor, span);
    case YAML_MAPPING_START_EVENT:
        return open_level(reader, ENTRY_MAP, event->data.mapping_start.anchor, span);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT: close_level(reader, span); return true;
    default: return true;
    }
}

static void report_failure(Reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        xf_out_of_memory(reader->arena);
    Span span = parser->error == YAML_READER_ERROR
                    ? xf_trace_back(&reader->mending, parser->problem_offset, 0)
                    : span_between(reader, parser->problem_mark, parser->problem_mark);
    Diagnostic *error =
        xf_error(reader->diagnostics, span, "import-syntax", "this is not valid %s: %s",
                 reader->notation == NOTATION_JSON ? "JSON" : "YAML",
                 span.offset == span.source->length ? "the file ends too soon" : parser->problem);
    Span start = span_between(reader, parser->context_mark, parser->context_mark);
    if (parser->context && start.offset != span.offset)
        xf_note(error, start, "the unfinished part starts here");
    if (reader->notation == NOTATION_YAML && strstr(span.source->text, "\n\t"))
        xf_note(error, NOWHERE,
                "some lines are indented with tabs: if that is the cause, use spaces");
}

// OpenCV adds a document each time that it appends to a file, and reads them all as one.
static const Entry *join_documents(const Reader *reader, const Entry *documents) {
    if (documents->count == 1)
        return documents->first;
    OpenEntry joined = {xf_new_entry(reader->arena, ENTRY_MAP, documents->span), NULL};
    for (const Entry *document = documents->first; document; document = document->next)
        for (const Entry *child = document->first; child; child = child->next)
            xf_add_copy(reader->arena, &joined, child);
    return joined.entry;
}

static void release(void *context) {
    Reader *reader = context;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
}

const Entry *xf_read_yaml(Diagnostics *diagnostics, Arena *arena, const Source *source,
                          Notation notation) {
    Reader *reader = NEW(arena, Reader);
    reader->diagnostics = diagnostics;
    reader->arena = arena;
    reader->notation = notation;
    reader->mending = (notation == NOTATION_JSON ? xf_mend_json : xf_mend_yaml)(arena, source);
    reader->levels[0].open.entry = xf_new_entry(arena, ENTRY_LIST, (Span){source, 0, 0});
    if (!yaml_parser_initialize(&reader->parser))
        xf_out_of_memory(arena);
    xf_arena_defer(arena, release, reader);
    const Text *copy = &reader->mending.copy;
    yaml_parser_set_input_string(&reader->parser, (const unsigned char *)xf_string(copy),
                                 copy->length);
    while (reader->event.type != YAML_STREAM_END_EVENT) {
        yaml_event_delete(&reader->event);
        if (!yaml_parser_parse(&reader->parser, &reader->event) ||
            reader->event.type == YAML_NO_EVENT) {
            report_failure(reader);
            return NULL;
        }
        if (!take_event(reader))
            return NULL;
    }
    return join_documents(reader, reader->levels[0].open.entry);
}
