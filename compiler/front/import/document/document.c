#include "front/import/document/document.h"

#include <string.h>

#include "front/import/document/mend.h"

// Past blank space and comments, of any notation.
static const char *skip_remarks(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        if (*at == '#' || xf_starts_with(at, "//"))
            at += strcspn(at, "\n");
        else if (xf_starts_with(at, "/*"))
            at = xf_skip_past(at + 2, "*/");
        else
            return at;
    }
}

// KITTI's files start with a line that is YAML too, but the whole need not be.
static bool starts_as_kitti(const char *value, const char *line) {
    size_t length = strcspn(value, "\n#");
    size_t numbers = 0;
    for (size_t i = 1; i < length; i++)
        numbers += strchr(" \t,", value[i - 1]) && strchr("+-.0123456789", value[i]);
    bool only_numbers = strspn(value, ": \t,+-.0123456789eE") >= length;
    return (only_numbers && numbers > 1) || xf_starts_with(line, "calib_time");
}

Notation xf_notation_of(const Source *source) {
    const char *at = skip_remarks(source->text);
    if (*at == '<')
        return NOTATION_XML;
    if (*at == '{' || *at == '[') {
        char inside = *skip_remarks(at + 1);
        if (strchr("\"{}[]", inside))
            return NOTATION_JSON;
        return *at == '[' && xf_is_letter(inside) ? NOTATION_LINES : NOTATION_YAML;
    }
    if (*at == '%' || xf_starts_with(at, "---") || xf_starts_with(at, "- "))
        return NOTATION_YAML;
    const char *colon = at + strcspn(at, ":\n");
    return *colon == ':' && !xf_is_digit(*at) && !starts_as_kitti(colon, at) ? NOTATION_YAML
                                                                             : NOTATION_LINES;
}

const Entry *xf_read_document(Diagnostics *diagnostics, Arena *arena, const Source *source,
                              Notation notation) {
    if (notation == NOTATION_XML)
        return xf_read_xml(diagnostics, arena, source);
    if (notation == NOTATION_LINES)
        return xf_read_lines(arena, source);
    return xf_read_yaml(diagnostics, arena, source, notation);
}

static int folded(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

// `name` ends at a bar.
static bool is_name(const char *word, const char *name) {
    for (;; word++, name++) {
        while (*word == '_')
            word++;
        while (*name == '_')
            name++;
        if (*name == '\0' || *name == '|')
            return *word == '\0';
        if (folded(*word) != folded(*name))
            return false;
    }
}

bool xf_is_named(const char *word, const char *names) {
    while (!is_name(word, names)) {
        names = strchr(names, '|');
        if (!names)
            return false;
        names++;
    }
    return true;
}

const Entry *xf_child(const Entry *parent, const char *keys) {
    const Entry *child = parent && parent->kind == ENTRY_MAP ? parent->first : NULL;
    while (child && !xf_is_named(child->key, keys))
        child = child->next;
    return child;
}

const char *xf_child_text(const Entry *parent, const char *keys) {
    const Entry *child = xf_child(parent, keys);
    return child ? child->text : "";
}

const Entry *xf_attribute(const Entry *element, const char *name) {
    const Entry *attribute = element->attributes;
    while (attribute && strcmp(attribute->key, name) != 0)
        attribute = attribute->next;
    return attribute;
}

Span xf_place_of(const Entry *entry) {
    return entry->key_span.source ? entry->key_span : entry->span;
}

Entry *xf_new_entry(Arena *arena, EntryKind kind, Span span) {
    Entry *entry = NEW(arena, Entry);
    *entry = (Entry){.kind = kind, .key = "", .text = "", .span = span};
    return entry;
}

Entry *xf_new_word(Arena *arena, const char *chars, size_t length, Span span) {
    Entry *word = xf_new_entry(arena, ENTRY_WORD, span);
    word->text = xf_copy_string(arena, chars, length);
    return word;
}

void xf_add_child(OpenEntry *parent, Entry *child) {
    *(parent->last ? &parent->last->next : &parent->entry->first) = child;
    child->next = NULL;
    parent->last = child;
    parent->entry->count++;
}

void xf_add_copy(Arena *arena, OpenEntry *parent, const Entry *child) {
    xf_add_child(parent, xf_copy(arena, child, 1, sizeof *child));
}
