// The back ends of libxfold. The arguments are "jit" or "portable", and the program's file.
#include <string.h>
#include <xfold.h>

#include "runner.h"

static xfold_report *problems;
static xfold_program *program;
static xfold_backend backend;

bool open_backend(int argument_count, char **arguments) {
    if (argument_count != 2)
        return false;
    backend = strcmp(arguments[0], "jit") == 0 ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE;
    problems = xfold_report_new();
    program = xfold_load_file(arguments[1], problems);
    if (!program)
        (void)fputs(xfold_report_text(problems), stderr);
    return program;
}

void close_backend(void) {
    xfold_program_free(program);
    xfold_report_free(problems);
}

Kernel *open_kernel(const char *name) {
    xfold_report_clear(problems);
    xfold_kernel *kernel = xfold_kernel_by_name(program, name, backend, problems);
    if (!kernel)
        (void)snprintf(report, sizeof report, "%s", xfold_report_diagnostic(problems, 0)->message);
    return (Kernel *)kernel;
}

void call_kernel(const Kernel *kernel, const Call *call) {
    const xfold_kernel *handle = (const xfold_kernel *)kernel;
    xfold_shape shape = xfold_kernel_describe(handle)->shape;
    if (shape == XFOLD_SHAPE_IMAGE)
        xfold_kernel_run_image(handle, call->params, call->in, call->out, call->count, call->height,
                               call->row_bytes);
    else if (shape == XFOLD_SHAPE_BATCH)
        xfold_kernel_run(handle, call->in, NULL, call->out, call->count);
    else
        xfold_kernel_run(handle, call->params, call->in, call->out, call->count);
}

void close_kernel(Kernel *kernel) {
    xfold_kernel_free((xfold_kernel *)kernel);
}
