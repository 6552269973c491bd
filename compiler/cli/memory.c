// What a command holds until it ends, so that no early return has anything to undo.
#include <stdlib.h>
#include <string.h>

#include "cli/frame.h"

typedef struct Cleanup {
    void (*release)(void *resource);
    void *resource;
    struct Cleanup *earlier;
} Cleanup;

void xf_clean_up(Invocation *call) {
    while (call->cleanups) {
        Cleanup *cleanup = call->cleanups;
        call->cleanups = cleanup->earlier;
        cleanup->release(cleanup->resource);
        free(cleanup);
    }
}

static _Noreturn void give_up(Invocation *call) {
    (void)fputs(xfold_report_text(NULL), stderr);
    xf_clean_up(call);
    _Exit(STATUS_FAILED);
}

void xf_defer(Invocation *call, void (*release)(void *resource), void *resource) {
    Cleanup *cleanup = malloc(sizeof *cleanup);
    if (!cleanup) {
        release(resource);
        give_up(call);
    }
    *cleanup = (Cleanup){release, resource, call->cleanups};
    call->cleanups = cleanup;
}

static void free_text(void *text) {
    xfold_text_free(text);
}

const char *xf_keep_text(Invocation *call, char *text) {
    xf_defer(call, free_text, text);
    return text;
}

void *xf_reserve(Invocation *call, size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        give_up(call);
    xf_defer(call, free, memory);
    return memory;
}

const char *xf_vprinted(Invocation *call, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        give_up(call);
    char *text = xf_reserve(call, (size_t)length + 1, 1);
    (void)vsnprintf(text, (size_t)length + 1, format, args);
    return text;
}

const char *xf_printed(Invocation *call, const char *format, ...) {
    va_list args;
    va_start(args, format);
    const char *text = xf_vprinted(call, format, args);
    va_end(args);
    return text;
}

const char *xf_joined(Invocation *call, const char *const *parts, size_t count) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += strlen(parts[i]);
    char *text = xf_reserve(call, length + 1, 1);
    for (size_t i = 0, at = 0; i < count; at += strlen(parts[i++]))
        memcpy(text + at, parts[i], strlen(parts[i]) + 1);
    return text;
}
