// One tree for YAML, JSON, XML and lines of text, with the place of everything in it.
#pragma once

#include "support/diagnostic.h"

enum { DOCUMENT_DEPTH_LIMIT = 64 };

typedef enum { NOTATION_YAML, NOTATION_JSON, NOTATION_XML, NOTATION_LINES } Notation;
typedef enum { ENTRY_WORD, ENTRY_LIST, ENTRY_MAP } EntryKind;

// A value, with the key that it stands under. In XML an element is an entry whose key is its name
// and whose span is its start tag, and each word of its text is an entry too.
typedef struct Entry {
    EntryKind kind;
    uint32_t count;   // of its children
    const char *key;  // "" in a list
    const char *text; // "" unless it is a word
    Span key_span, span;
    const struct Entry *first, *next;
    const struct Entry *attributes; // XML
} Entry;

// Goes by the first thing in the file that is not a comment.
Notation xf_notation_of(const Source *source);

// Returns the root, or reports why there is none. It reads nothing but the source. `arena` is a
// scratch arena of the diagnostics' one.
//
// In XML the root holds the outermost elements. In lines of text it holds an entry for each line:
// its key is the words before a colon or a number, and the rest are its children.
const Entry *xf_read_document(Diagnostics *diagnostics, Arena *arena, const Source *source,
                              Notation notation);

// Whether `word` is one of `names`, which is "a|b|c". Case and underscores do not count, since
// programs write one key in all those ways.
bool xf_is_named(const char *word, const char *names);

// The first child with one of those keys. NULL if there is none, or no parent.
const Entry *xf_child(const Entry *parent, const char *keys);

// That child's text, or "".
const char *xf_child_text(const Entry *parent, const char *keys);

// NULL if it is absent.
const Entry *xf_attribute(const Entry *element, const char *name);

// Its key, or else its value.
Span xf_place_of(const Entry *entry);

// ---- For the readers ----

// A parent that children are being added to.
typedef struct {
    Entry *entry, *last;
} OpenEntry;

Entry *xf_new_entry(Arena *arena, EntryKind kind, Span span);
Entry *xf_new_word(Arena *arena, const char *chars, size_t length, Span span);
void xf_add_child(OpenEntry *parent, Entry *child);
void xf_add_copy(Arena *arena, OpenEntry *parent, const Entry *child); // it shares the children

const Entry *xf_read_yaml(Diagnostics *diagnostics, Arena *arena, const Source *source,
                          Notation notation);
const Entry *xf_read_xml(Diagnostics *diagnostics, Arena *arena, const Source *source);
const Entry *xf_read_lines(Arena *arena, const Source *source);
