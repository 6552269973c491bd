// What `xfold compile` writes: a program's kernels as code, and the rule that says when to do so
// again.
#include "back/c/emit.h"
#include "api/call.h"
#include "pipeline.h"

typedef struct {
    const xfold_program *program;
    const char *header_name;
    unsigned flags;
} Emission;

// The BODY_ bits that `flags` leaves out.
static unsigned bodies_left_out(unsigned flags) {
    return (flags & XFOLD_NO_SSE2 ? BODY_SSE2 : 0U) | (flags & XFOLD_NO_AVX2 ? BODY_AVX2 : 0U) |
           (flags & XFOLD_NO_AVX512 ? BODY_AVX512 : 0U) | (flags & XFOLD_NO_NEON ? BODY_NEON : 0U);
}

static void emit_c(Call *call, void *context) {
    const Emission *emission = context;
    if (!xf_require_handle(call, emission->program, "program") ||
        !xf_require_argument(call, emission->header_name, "header_name"))
        return;
    if (emission->flags & ~(unsigned)(XFOLD_STANDALONE | XFOLD_NO_SSE2 | XFOLD_NO_AVX2 |
                                      XFOLD_NO_AVX512 | XFOLD_NO_NEON)) {
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "`flags` has a bit that libxfold " XFOLD_VERSION " does not know");
        return;
    }
    EmitOptions options = {.header_name = emission->header_name,
                           .standalone = emission->flags & XFOLD_STANDALONE,
                           .left_out = bodies_left_out(emission->flags)};
    Emitted emitted;
    if (!xf_emit_kernels(xf_lock_program(call, emission->program), call->arena, xf_target("c"),
                         &options, &emitted))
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

typedef struct {
    const xfold_program *program;
    const char *target; // a language, or what a rule makes
} Order;

static const Target *require_target(Call *call, const char *name) {
    const Target *target = xf_target(name);
    if (target && target != xf_target("c"))
        return target;
    Diagnostic *error = xf_error(call->diagnostics, NOWHERE, "bad-argument",
                                 "`%s` is not a target that writes one file", name);
    Text names = {.arena = call->arena};
    for (size_t i = 0; (target = xf_target_at(i)); i++)
        if (target != xf_target("c"))
            xf_print(&names, "`%s`, ", target->name);
    xf_note(error, NOWHERE, "there are %sand C has a function of its own", xf_string(&names));
    return NULL;
}

static void emit_one_file(Call *call, void *context) {
    const Order *order = context;
    if (!xf_require_handle(call, order->program, "program") ||
        !xf_require_argument(call, order->target, "target"))
        return;
    const Target *target = require_target(call, order->target);
    Emitted emitted;
    if (target && xf_emit_kernels(xf_lock_program(call, order->program), call->arena, target,
                                  &(EmitOptions){.header_name = ""}, &emitted))
        xf_return_text(call, &emitted.source);
}

char *xfold_emit(const xfold_program *program, const char *target, xfold_report *report) {
    return xf_call_making(report, emit_one_file, &(Order){program, target});
}

static void emit_depfile(Call *call, void *context) {
    const Order *rule = context;
    Text text = {.arena = call->arena};
    if (xf_require_handle(call, rule->program, "program") &&
        xf_require_argument(call, rule->target, "target") &&
        xf_emit_depfile(xf_detach_program(call, rule->program), rule->target, &text))
        xf_return_text(call, &text);
}

char *xfold_emit_depfile(const xfold_program *program, const char *target, xfold_report *report) {
    return xf_call_making(report, emit_depfile, &(Order){program, target});
}

static void emit_ir(Call *call, void *context) {
    const xfold_program *program = *(const xfold_program **)context;
    if (!xf_require_handle(call, program, "program"))
        return;
    Text text = {.arena = call->arena};
    xf_put_kernel_irs(&text, xf_lock_program(call, program));
    xf_return_text(call, &text);
}

char *xfold_emit_ir(const xfold_program *program, xfold_report *report) {
    return xf_call_making(report, emit_ir, (void *)&program);
}
