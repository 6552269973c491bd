// For the commands that still reach into the compiler.
#include <string.h>

#include "cli/command.h"

void xf_print_diagnostics(Invocation *call, const Diagnostics *diagnostics) {
    Text text = {.arena = xf_scratch_new(call->arena)};
    for (size_t i = 0; i < diagnostics->all.count; i++)
        xf_put_diagnostic(&text, diagnostics->all.items[i]);
    if (text.length)
        (void)fflush(stdout); // so that the two streams keep their order in one file
    (void)fputs(xf_string(&text), stderr);
    xf_scratch_free(text.arena);
}

bool xf_spares_inputs(Invocation *call, const Program *program, const char *role,
                      const char *name) {
    struct stat output;
    if (strcmp(name, "-") == 0 || stat(name, &output) != 0 || !S_ISREG(output.st_mode))
        return true;
    for (size_t i = 0; i < program->sources.count; i++) {
        const Source *source = program->sources.items[i];
        struct stat input;
        if (source->on_disk && stat(source->name, &input) == 0 &&
            xf_is_same_file(&input, &output)) {
            xf_error(&call->diagnostics, NOWHERE, "output-is-input",
                     "the %s '%s' would replace the input '%s'", role, name, source->name);
            return false;
        }
    }
    return true;
}

Status xf_read_param_values(Invocation *call, Program *program, Real *slots) {
    const xfold_setting *settings = NULL;
    size_t count = 0;
    Status status = xf_read_settings(call, &settings, &count);
    if (status != STATUS_OK)
        return status;
    Diagnostics earlier = program->diagnostics;
    program->diagnostics = call->diagnostics;
    for (size_t i = 0; i < count; i++)
        if (!xf_store_param(program, settings[i].name, settings[i].numbers, settings[i].count,
                            slots))
            status = STATUS_FAILED;
    call->diagnostics = program->diagnostics;
    program->diagnostics = earlier;
    return status;
}
