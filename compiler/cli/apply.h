// The pair of files that xfold apply gives to the library.
#pragma once

#include "cli/command.h"

typedef struct {
    xfold_apply_options options; // its context is this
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
bool xf_commit_transfer(Invocation *call, Transfer *transfer, uint64_t size);

// Clears the terminal's line, for what is printed next.
void xf_end_progress(Transfer *transfer);
