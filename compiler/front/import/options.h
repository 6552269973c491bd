// An import's options, which say what its file leaves open.
#pragma once

#include "core/model/program.h"

typedef struct {
    const char *key, *value;
    Span span, value_span; // no place on a command line
    bool used;
} Option;

typedef struct {
    LIST(Option) given;

    LIST(const char *) open_frames; // those whose convention an option may name

    // What xf_check_option_values makes of them
    Table by_key;
    bool fisheye;
    Real unit; // of the file's lengths, in metres
    size_t width, height;
} Options;

// Checks the values of `lens`, `unit` and `size`, and that only `record` is repeated.
bool xf_check_option_values(Program *program, Options *options);

// Whether it is `lens`, `unit`, `size` or `record`, and so no frame's name.
bool xf_is_general_option(const char *key);

// Finds one, and counts it as used. NULL if it is not given.
const Option *xf_take_option(const Options *options, const char *key);

void xf_report_unused_options(Program *program, const Options *options, const char *format);

// Adds a note that shows the option both as an import and as a command takes it.
void xf_note_option(Diagnostic *diagnostic, const char *advice, const char *key, const char *value);

enum { PICTURE_SIDE_LIMIT = 1 << 24 };
