// Programs: loading them, listing what they declare, and writing their kernels as C.
#include "api/program.h"

#include "back/c/emit.h"
#include "pipeline.h"
#include "support/lock.h"

const char *xfold_version(void) {
    return XFOLD_VERSION;
}

typedef struct {
    const char *name, *text;
    size_t size;
    const char *from, *to, *facing;
} Load;

// Makes the call's handle, and returns the arena to load its program into.
static Arena *begin_load(Call *call) {
    xfold_program *handle = xf_new_handle(call, sizeof *handle);
    Arena *arena = xf_handle_arena(handle);
    xf_init_lock(arena, &handle->lock);
    return arena;
}

static void finish_load(Call *call, Program *program) {
    xfold_program *handle = call->made;
    *call->diagnostics = program->diagnostics;
    program->diagnostics = (Diagnostics){.arena = program->arena};
    handle->program = program;
    handle->as_loaded = *program;
}

static void load_file(Call *call, void *context) {
    const Load *load = context;
    if (xf_require_argument(call, load->name, "name"))
        finish_load(call, xf_load_file(begin_load(call), load->name));
}

static void load_text(Call *call, void *context) {
    const Load *load = context;
    if (load->size > (size_t)SOURCE_LIMIT_MIB << 20)
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "the text is larger than the limit of %d MiB", SOURCE_LIMIT_MIB);
    else if (xf_require_argument(call, load->text, "text"))
        finish_load(call, xf_load_text(begin_load(call), load->name, load->text, load->size));
}

static void load_conventions(Call *call, void *context) {
    const Load *load = context;
    if (xf_require_argument(call, load->from, "from") && xf_require_argument(call, load->to, "to"))
        finish_load(call,
                    xf_load_conventions(begin_load(call), load->from, load->to, load->facing));
}

xfold_program *xfold_load_file(const char *name, xfold_report *report) {
    return xf_call_making(report, load_file, &(Load){.name = name});
}

xfold_program *xfold_load_text(const char *name, const char *text, size_t size,
                               xfold_report *report) {
    Load load = {.name = name ? name : "<text>", .text = size ? text : "", .size = size};
    return xf_call_making(report, load_text, &load);
}

xfold_program *xf_program_of_conventions(const char *from, const char *to, const char *facing,
                                         xfold_report *report) {
    Load load = {.from = from, .to = to, .facing = facing};
    return xf_call_making(report, load_conventions, &load);
}

void xfold_program_free(xfold_program *program) {
    xf_release_handle(program);
}

Program *xf_program_of(const xfold_program *program) {
    return program->program;
}

#define NAME_AT(list, index) ((index) < (list).count ? (list).items[index]->name : NULL)

const char *xfold_program_name(const xfold_program *program, xfold_list list, size_t index) {
    if (!program)
        return NULL;
    const Program *loaded = &program->as_loaded;
    switch (list) {
    case XFOLD_FRAMES: return NAME_AT(loaded->frames, index);
    case XFOLD_CHAINS: return NAME_AT(loaded->chains, index);
    case XFOLD_KERNELS: return NAME_AT(loaded->kernels, index);
    case XFOLD_PARAMS: return NAME_AT(loaded->params, index);
    case XFOLD_CONVENTIONS: return NAME_AT(loaded->conventions, index);
    case XFOLD_FILES: return NAME_AT(loaded->sources, index);
    }
    return NULL;
}

typedef struct {
    const xfold_program *program;
    const char *header_name;
    unsigned flags;
} Emission;

static void emit_c(Call *call, void *context) {
    const Emission *emission = context;
    if (!xf_require_handle(call, emission->program, "program") ||
        !xf_require_argument(call, emission->header_name, "header_name"))
        return;
    if (emission->flags & ~(unsigned)XFOLD_STANDALONE) {
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "`flags` has a bit that libxfold " XFOLD_VERSION " does not know");
        return;
    }
    EmitOptions options = {.header_name = emission->header_name,
                           .standalone = emission->flags & XFOLD_STANDALONE};
    EmittedC emitted;
    if (!xf_emit_c(xf_lock_program(call, emission->program), call->arena, &options, &emitted))
        return;
    xfold_code *code = xf_new_handle(call, sizeof *code);
    Arena *arena = xf_handle_arena(code);
    code->source = xf_copy_string(arena, emitted.source.chars, emitted.source.length);
    code->header = xf_copy_string(arena, emitted.header.chars, emitted.header.length);
}

xfold_code *xfold_emit_c(const xfold_program *program, const char *header_name, unsigned flags,
                         xfold_report *report) {
    return xf_call_making(report, emit_c, &(Emission){program, header_name, flags});
}

void xfold_code_free(xfold_code *code) {
    xf_release_handle(code);
}
