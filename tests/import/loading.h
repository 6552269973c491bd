// Loading files from memory, and judging what comes of it, for the importers' suites.
#pragma once

#include "core/model/program.h"
#include "support/suite.h"

// A NULL-terminated list of strings.
#define STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

// `files` has a name and then a text for each file, and the first name is loaded. With NULL for its
// text, it is a folder. `options` may be NULL.
Program *load_files(const char *const *files, size_t count, const char *const *options);
#define LOAD(options, ...)                                                                         \
    load_files((const char *const[]){__VA_ARGS__},                                                 \
               COUNT_OF(((const char *const[]){__VA_ARGS__})) / 2, options)

// Whether its diagnostics are just one, which starts as `expected` does: "2: error[urdf-xml]" has
// the line. `words` must be in the message or its notes.
bool says(const Program *program, const char *expected, const char *words);
bool is_quiet(const Program *program);

// Whether a constant path takes one point to another. In an image that is (u, v, depth).
bool maps(Program *program, const char *from, const char *to, const double point[3],
          const double expected[3]);
#define XYZ(...) ((const double[]){__VA_ARGS__})

// Whether the program is sound, but a path is an error with that code and those words.
bool refuses_path(Program *program, const char *from, const char *to, const char *code,
                  const char *words);

const char *replaced(const char *text, const char *old, const char *new);

// The last one that was declared.
const Link *link_between(const Program *program, const char *from, const char *to);

// With steps of its own, to be changed.
Link copy_of(const Link *link);

// The text of the link's file once it says `corrected`; NULL if it cannot.
const char *respelt(const Link *corrected);
