// xfold_view: a program's handle and some values for its params, handed to tools/view.
#include "tools/view/view.h"

#include "api/params.h"

typedef struct {
    const xfold_program *program;
    const xfold_view_options *options;
} Request;

// NULL if a setting is wrong.
static const Real *read_settings(Call *call, const xfold_program *handle,
                                 const xfold_view_options *options) {
    Program *program = xf_detach_program(call, handle);
    Real *slots = xf_resting_values(call->arena, program);
    if (options->setting_count && !xf_require_argument(call, options->settings, "settings"))
        return NULL;
    for (size_t i = 0; i < options->setting_count; i++) {
        const xfold_setting *setting = &options->settings[i];
        if (!xf_require_argument(call, setting->name, "name") ||
            !xf_require_argument(call, setting->numbers, "numbers") ||
            !xf_store_param(program, setting->name, setting->numbers, setting->count, slots))
            return NULL;
    }
    return slots;
}

static void view(Call *call, void *context) {
    const Request *request = context;
    xfold_view_options options;
    if (!xf_require_handle(call, request->program, "program") ||
        !xf_read_options(call, request->options, &options, sizeof options))
        return;
    const Program *program = &request->program->as_loaded;
    if (options.format != XFOLD_SVG && options.format != XFOLD_DOT)
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "in the options, `format` is neither XFOLD_SVG nor XFOLD_DOT");
    else if (program->frames.count == 0)
        xf_error(call->diagnostics, NOWHERE, "no-frames", "%s declares no frames to draw",
                 program->sources.items[0]->name);
    const Real *slots = xf_failed(call) ? NULL : read_settings(call, request->program, &options);
    if (!slots)
        return;
    Text text = {.arena = call->arena};
    if (options.format == XFOLD_SVG)
        xf_put_svg(&text, program, slots);
    else
        xf_put_dot(&text, program);
    xf_return_text(call, &text);
}

char *xfold_view(const xfold_program *program, const xfold_view_options *options,
                 xfold_report *report) {
    return xf_call_making(report, view, &(Request){program, options});
}
