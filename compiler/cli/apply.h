// The two halves that xfold apply joins to tools/pointfile: a path, and a pair of files.
#pragma once

#include "cli/command.h"
#include "tools/pointfile/pointfile.h"

typedef struct {
    const xfold_kernel *points, *normals;
    PointMotion motion; // its context is this
} PathMotion;

// Compiles the path, whose params are all set. Reports a failure and returns NULL.
PathMotion *xf_motion_of_path(Invocation *call, const xfold_path *path, xfold_backend backend);

typedef struct {
    Invocation *call;
    PointFiles files; // its context is this
    int input;
    Output *output;
    int descriptor; // the output's
    bool replaces_input;
    bool is_presized; // so the output may be longer than what was written
    bool wants_progress, shows_progress;
    double next_progress; // a time, in seconds
} Transfer;

// Each reports a failure.
Transfer *xf_open_transfer(Invocation *call, const char *input, const char *output, bool progress);
bool xf_commit_transfer(Transfer *transfer, uint64_t size);

// Clears the terminal's line, for what is printed next.
void xf_end_progress(Transfer *transfer);
