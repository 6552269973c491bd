// The back ends of libxfold. The arguments are "jit" or "portable", and the program's file.
#include <stdio.h>
#include <string.h>
#include <xfold.h>

#include "runner.h"

static xfold_program *program; // loaded once, and kept to the end
static xfold_kernel *kernel;

bool open_kernel(char **arguments, size_t number) {
    xfold_report *report = xfold_report_new();
    char name[32];
    (void)snprintf(name, sizeof name, "k%zu", number);
    program = program ? program : xfold_load_file(arguments[1], report);
    bool jit = strcmp(arguments[0], "jit") == 0;
    kernel = xfold_kernel_by_name(program, name, jit ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE,
                                  report);
    if (!kernel)
        (void)fputs(xfold_report_text(report), stderr);
    xfold_report_free(report);
    return kernel;
}

void call_kernel(const void *params, const void *in, void *out, size_t count) {
    const xfold_kernel_info *info = xfold_kernel_describe(kernel);
    if (info->shape != XFOLD_SHAPE_SINGLE) {
        xfold_kernel_run(kernel, info->shape == XFOLD_SHAPE_BATCH ? in : params, in, out, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        xfold_kernel_run(kernel, (const char *)in + i * info->params_size, NULL,
                         (char *)out + i * info->out_size, 1);
}

void close_kernel(void) {
    xfold_kernel_free(kernel);
}
