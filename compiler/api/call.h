// One call of a public function: what keeps the library a guest.
//
// The work runs with an arena for what it needs meanwhile, in the default floating-point
// environment. It fails by reporting an error or by running out of memory. Either way the
// diagnostics reach the caller's report, and whatever it built or locked is let go.
#pragma once

#include "core/model/program.h"
#include "include/xfold.h"
#include "support/system.h"

struct xfold_program {
    Program *program; // folding fills its caches, so that takes the lock
    Lock *lock;
    Program as_loaded; // a copy that never changes, for threads to read

    // Its declarations as callers see them.
    Table conventions; // by the address of the Convention
    xfold_frame *frames;
    xfold_param *params;
    xfold_file *files;
};

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    xfold_report *report;
    void *made;            // the new handle
    size_t errors_allowed; // those in the file that it was asked only to report

    // While it has a program locked, what to put back.
    xfold_program *locked;
    Arena *locked_parent;
    Diagnostics *before_lock;
} Call;

typedef void CallWork(Call *call, void *context);

// Says whether the work succeeded.
bool xf_call(xfold_report *report, CallWork *work, void *context);
// The same for work that makes a handle, which this returns; or NULL.
void *xf_call_making(xfold_report *report, CallWork *work, void *context);

static inline bool xf_failed(const Call *call) {
    return call->diagnostics->error_count > call->errors_allowed;
}

// Reports an argument that is NULL. An earlier error in the report is reason enough for a handle.
bool xf_require_argument(Call *call, const void *argument, const char *name);
bool xf_require_handle(Call *call, const void *handle, const char *name);

// Copies a caller's struct that starts with its size, or the defaults if `given` is NULL. What an
// earlier header lacked reads as zero. Reports a member of a later one that is in use.
bool xf_read_options(Call *call, const void *given, void *options, size_t size);

// A handle is counted, and has an arena that holds all it owns. It starts zeroed, and held once.
void *xf_new_handle(Call *call, size_t size);
Arena *xf_handle_arena(void *handle);
// Keeps `handle` until `holder` is cleared.
void xf_hold_handle(Arena *holder, const void *handle);
void xf_release_handle(void *handle);

// Makes a copy of the text the call's handle.
void xf_return_text(Call *call, const Text *text);

// The program itself, for folding. Until it is unlocked, which the end of the call also does, its
// diagnostics and its failed allocations are the call's.
Program *xf_lock_program(Call *call, const xfold_program *program);
void xf_unlock_program(Call *call);

// A program with the same declarations, and the call's arena, the call's diagnostics and an empty
// graph. It needs no lock, and leaves nothing behind. It cannot fold.
Program *xf_detach_program(Call *call, const xfold_program *program);
