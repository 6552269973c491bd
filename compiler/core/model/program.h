// Everything that a file and its imports declare.
#pragma once

#include "core/model/assertion.h"
#include "core/model/kernel.h"

enum { FRAME_LIMIT = 4000000, STEP_LIMIT = 8000000, PICTURE_LIMIT = 1 << 24 };

// How often one block may name params through `use`. Each costs far more than a constant step.
enum { USED_PARAM_LIMIT = 10000 };

typedef struct {
    const char *name;
    Span span;
    Path path;
} Chain;

// What `check` reports having done.
typedef struct {
    size_t assertions, loops; // checked, whatever the outcome
    size_t sampled;           // of those, how many held only on samples of their params
    size_t failed;
    size_t failure_errors; // how many errors report those: claims that fail for one cause share one
    LIST(Span) sampled_at; // the claims that `sampled` counts
} Tally;

typedef struct {
    Arena *arena;
    Diagnostics diagnostics;
    Graph graph;
    const struct LoadRequest *request; // what it was read from: front/import/request.h
    const char *format;                // of a main file that is not .xf: "URDF"

    // In order of declaration. Assertions and kernels with an error of their own are left out.
    LIST(const Source *) sources;         // the main file first
    LIST(const Convention *) conventions; // the built-in ones first
    ParamList params;
    LIST(const Frame *) frames;
    LIST(Link *) links;
    LIST(const Chain *) chains;
    LIST(const Assertion *) assertions;
    LIST(const Kernel *) kernels;
    size_t slot_count;

    bool incomplete; // a statement was lost to an error, and might have connected any two frames
    Tally tally;

    struct Names *names;   // core/model/symbols.h
    struct Forest *forest; // middle/fold/forest.h
} Program;
