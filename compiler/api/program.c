// Programs: loading them, and checking them.
#include "api/program.h"

#include "api/report.h"
#include "pipeline.h"

const char *xfold_version(void) {
    return XFOLD_VERSION;
}

typedef struct {
    const char *name, *text;
    size_t size;
    const char *from, *to, *facing;
    const xfold_load_options *options;
} Load;

// Makes the call's handle, and returns the arena to load its program into.
static Arena *begin_load(Call *call) {
    xfold_program *handle = xf_new_handle(call, sizeof *handle);
    Arena *arena = xf_handle_arena(handle);
    handle->lock = xf_new_lock(arena);
    return arena;
}

static void finish_load(Call *call, Program *program) {
    xfold_program *handle = call->made;
    *call->diagnostics = program->diagnostics;
    program->diagnostics = (Diagnostics){.arena = program->arena};
    handle->program = program;
    handle->as_loaded = *program;
    if (!xf_failed(call))
        xf_list_declarations(handle);
}

static bool read_files(Call *call, const xfold_load_options *options, LoadRequest *request) {
    if (options->file_count && !xf_require_argument(call, options->files, "files"))
        return false;
    StoredFile *stored = NEW_ARRAY(call->arena, StoredFile, options->file_count);
    for (size_t i = 0; i < options->file_count; i++) {
        const xfold_file *file = &options->files[i];
        stored[i] = (StoredFile){file->name, file->size ? file->bytes : "", file->size};
        if (!xf_require_argument(call, stored[i].name, "files[].name") ||
            !xf_require_argument(call, stored[i].bytes, "files[].bytes"))
            return false;
    }
    request->stored = stored;
    request->stored_count = options->file_count;
    return true;
}

static bool read_request(Call *call, const Load *load, LoadRequest *request, unsigned *flags) {
    xfold_load_options options;
    if (!xf_require_argument(call, load->name, "name") ||
        !xf_read_options(call, load->options, &options, sizeof options))
        return false;
    if (options.flags & ~(unsigned)XFOLD_ALLOW_FAILED_CLAIMS) {
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "in the options, `flags` has a bit that needs a later libxfold");
        return false;
    }
    *flags = options.flags;
    *request = (LoadRequest){.name = load->name, .options = options.options};
    while (options.options && options.options[request->option_count])
        request->option_count++;
    return read_files(call, &options, request);
}

static void load_file(Call *call, void *context) {
    LoadRequest request;
    unsigned flags = 0;
    if (!read_request(call, context, &request, &flags))
        return;
    Program *program = xf_load(begin_load(call), &request);
    if (flags & XFOLD_ALLOW_FAILED_CLAIMS)
        call->errors_allowed = program->tally.failure_errors;
    finish_load(call, program);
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

xfold_program *xfold_load(const char *name, const xfold_load_options *options,
                          xfold_report *report) {
    return xf_call_making(report, load_file, &(Load){.name = name, .options = options});
}

xfold_program *xfold_load_file(const char *name, xfold_report *report) {
    return xfold_load(name, NULL, report);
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

// A pass that says nothing is easily taken for a pass that says all is well.
static void warn_if_idle(Program *program) {
    if (program->diagnostics.error_count || program->tally.assertions || program->tally.loops ||
        program->kernels.count || program->format || program->sources.count == 0)
        return;
    Diagnostic *warning = xf_warning(
        &program->diagnostics, (Span){program->sources.items[0], 0, 0}, "nothing-checked",
        "this file checks nothing and generates nothing: it has no assertion, loop or kernel");
    xf_note(warning, NOWHERE,
            "state something that you know, such as `assert a -> b maps direction forward to "
            "left`; a file that is only imported needs no check of its own");
}

static void make_tally(Call *call, const Program *program) {
    const Diagnostics *diagnostics = &program->diagnostics;
    xfold_tally *tally = xf_new_handle(call, sizeof *tally);
    Arena *arena = xf_handle_arena(tally);
    xfold_place *places = NEW_ARRAY(arena, xfold_place, program->tally.sampled_at.count);
    for (size_t i = 0; i < program->tally.sampled_at.count; i++)
        places[i] = xf_public_place(arena, program->tally.sampled_at.items[i]);
    *tally = (xfold_tally){.frames = program->frames.count,
                           .assertions = program->tally.assertions,
                           .loops = program->tally.loops,
                           .kernels = program->kernels.count,
                           .errors = diagnostics->error_count,
                           .warnings = diagnostics->all.count - diagnostics->error_count,
                           .failed = program->tally.failed,
                           .other_errors = diagnostics->error_count - program->tally.failure_errors,
                           .sampled = program->tally.sampled_at.count,
                           .sampled_at = places};
}

static void check_file(Call *call, void *context) {
    LoadRequest request;
    if (!read_request(call, context, &request, &(unsigned){0}))
        return;
    Program *program = xf_load(call->arena, &request);
    xf_check_target(program, xf_target("c"));
    warn_if_idle(program);
    make_tally(call, program);
    *call->diagnostics = program->diagnostics;
    call->errors_allowed = program->diagnostics.error_count;
}

xfold_tally *xfold_check(const char *name, const xfold_load_options *options,
                         xfold_report *report) {
    return xf_call_making(report, check_file, &(Load){.name = name, .options = options});
}

void xfold_tally_free(xfold_tally *tally) {
    xf_release_handle(tally);
}
