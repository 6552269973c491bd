#include "api/call.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "api/report.h"

typedef struct {
    Arena arena;
    atomic_size_t holders;
    alignas(max_align_t) char contents[];
} Handle;

static Handle *handle_of(const void *contents) {
    return (Handle *)((const char *)contents - offsetof(Handle, contents));
}

void *xf_new_handle(Call *call, size_t size) {
    Handle *handle = calloc(1, sizeof *handle + size);
    if (!handle)
        xf_out_of_memory(call->arena);
    // It is no child, so it outlives the call's arena, but it runs out of memory as one would.
    handle->arena.parent = call->arena;
    atomic_init(&handle->holders, 1);
    call->made = handle->contents;
    return call->made;
}

Arena *xf_handle_arena(void *handle) {
    return &handle_of(handle)->arena;
}

void xf_hold_handle(Arena *holder, const void *handle) {
    atomic_fetch_add(&handle_of(handle)->holders, 1);
    xf_arena_defer(holder, xf_release_handle, handle_of(handle)->contents);
}

void xf_release_handle(void *handle) {
    if (!handle || atomic_fetch_sub(&handle_of(handle)->holders, 1) > 1)
        return;
    xf_arena_clear(xf_handle_arena(handle));
    free(handle_of(handle));
}

void xf_return_text(Call *call, const Text *text) {
    memcpy(xf_new_handle(call, text->length + 1), xf_string(text), text->length);
}

void xfold_text_free(char *text) {
    xf_release_handle(text);
}

static void move_diagnostics(Call *call, Diagnostics *to) {
    *to = *call->diagnostics;
    call->diagnostics = to;
}

Program *xf_lock_program(Call *call, const xfold_program *program) {
    call->locked = (xfold_program *)program;
    xf_lock(call->locked->lock);
    Program *inner = program->program;
    call->locked_parent = inner->arena->parent;
    inner->arena->parent = call->arena;
    call->before_lock = call->diagnostics;
    move_diagnostics(call, &inner->diagnostics);
    return inner;
}

void xf_unlock_program(Call *call) {
    if (!call->locked)
        return;
    Program *inner = call->locked->program;
    move_diagnostics(call, call->before_lock);
    inner->diagnostics = (Diagnostics){.arena = inner->arena};
    inner->arena->parent = call->locked_parent;
    xf_unlock(call->locked->lock);
    call->locked = NULL;
}

Program *xf_detach_program(Call *call, const xfold_program *program) {
    Program *copy = xf_copy(call->arena, &program->as_loaded, 1, sizeof *copy);
    copy->arena = call->arena;
    copy->graph = xf_side_graph(call->arena);
    move_diagnostics(call, &copy->diagnostics);
    return copy;
}

bool xf_require_argument(Call *call, const void *argument, const char *name) {
    if (!argument)
        xf_error(call->diagnostics, NOWHERE, "bad-argument", "`%s` is NULL", name);
    return argument != NULL;
}

bool xf_require_handle(Call *call, const void *handle, const char *name) {
    if (handle || !xfold_report_has_error(call->report))
        return xf_require_argument(call, handle, name);
    call->diagnostics->error_count++;
    return false;
}

bool xf_read_options(Call *call, const void *given, void *options, size_t size) {
    enum { LARGEST_SIZE = 4096 };
    memset(options, 0, size);
    if (!given)
        return true;
    size_t given_size = *(const size_t *)given;
    const char *problem = NULL;
    if (given_size <= sizeof given_size || given_size > LARGEST_SIZE)
        problem = "`size` must be set to the size of the struct";
    for (size_t i = size; !problem && i < given_size; i++)
        if (((const char *)given)[i])
            problem = "a member is set that needs a later libxfold";
    if (problem)
        xf_error(call->diagnostics, NOWHERE, "bad-argument", "in the options, %s", problem);
    else
        memcpy(options, given, given_size < size ? given_size : size);
    return !problem;
}

typedef struct {
    Call call;
    CallWork *work;
    void *context;
} Attempt;

static void attempt_work(void *context) {
    Attempt *attempt = context;
    attempt->work(&attempt->call, attempt->context);
}

static bool run(xfold_report *report, CallWork *work, void *context, void **made) {
    // Folding relies on rounding to nearest, and a host may have changed that or turned on traps.
    FloatModes host = xf_reset_float_modes();

    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Attempt attempt = {
        {.arena = &arena, .diagnostics = &diagnostics, .report = report}, work, context};
    Call *call = &attempt.call;
    bool had_memory = xf_arena_try(&arena, attempt_work, &attempt);
    xf_unlock_program(call);
    had_memory = had_memory && xf_report_add(report, call->diagnostics);
    if (!had_memory)
        xf_report_out_of_memory(report);
    bool succeeded = had_memory && !xf_failed(call);

    if (call->made)
        xf_handle_arena(call->made)->parent = NULL;
    if (succeeded)
        *made = call->made;
    else
        xf_release_handle(call->made);
    xf_arena_clear(&arena);
    xf_restore_float_modes(&host);
    return succeeded;
}

bool xf_call(xfold_report *report, CallWork *work, void *context) {
    void *nothing = NULL;
    return run(report, work, context, &nothing);
}

void *xf_call_making(xfold_report *report, CallWork *work, void *context) {
    void *made = NULL;
    run(report, work, context, &made);
    return made;
}
