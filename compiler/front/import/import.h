// Importing what other programs wrote: robots, calibrations and scenes. Each format is a row of the
// table in importers.c. It sees its files as document trees, and declares frames and links.
#pragma once

#include "core/model/origin.h"
#include "core/model/program.h"
#include "front/import/document/document.h"
#include "front/import/files.h"
#include "front/import/options.h"

typedef struct {
    const Entry *root;
    const char *name; // within the folder, if it came from one
} Document;

// How far the rounding of a file's poses may have moved one of their numbers.
typedef struct {
    double entry;           // of a rotation
    double length, longest; // of a translation, and its size; both in metres
} Rounding;

typedef struct {
    Program *program;
    const Files *files;
    const char *path;
    Span span;          // of the file's name in an import; no place for a command's FILE
    const char *prefix; // for every name; may be NULL
    Options options;

    // The rest is filled in as the import goes.
    Diagnostics *diagnostics;
    Arena *scratch;
    const struct Importer *importer;
    LIST(Document) documents;
    bool from_folder;
    size_t earlier_errors, earlier_links;
    Rounding rounding;
    Table warned; // the codes of warnings that are given only once
} Import;

enum { MEMBER_PATTERN_LIMIT = 5 };

typedef struct Importer {
    const char *name;
    const char *sign;   // what `recognise` looks for, in words
    unsigned notations; // a bit for each Notation that it comes in
    bool (*recognise)(const Entry *root);
    void (*declare)(Import *import);
    Respeller *respell;
    // Its files in a folder, as "NAME", "*ENDING" or "*/NAME".
    const char *members[MEMBER_PATTERN_LIMIT];
} Importer;

// False for a file in xfold's own language.
bool xf_is_foreign(Arena *arena, const Source *source);

// These return the format's name. An import with errors leaves the program incomplete.
const char *xf_import_source(Import *import, const Source *source);
const char *xf_import_folder(Import *import);

// ---- For the importers ----

// Reads a further file into the program's sources. If it cannot, it reports that at `span`.
const Entry *xf_read_beside(Import *import, const char *path, Span span);

// With the import's prefix.
const char *xf_full_name(const Import *import, const char *name, const char *suffix);

// Whether there have been so many errors that a long file should be left.
bool xf_has_given_up(const Import *import);

// Whether this is the first time that the import has met a matter, such as a warning's cause.
bool xf_is_first(Import *import, const char *matter);

// An error that is not reported, but kept for any path that goes through a link.
PRINTF_LIKE(4)
Diagnostic *xf_obstacle(const Import *import, Span span, const char *code, const char *format, ...);
