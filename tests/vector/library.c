// For records.c: each layout of the table as an xfold_layout, on a back end of the library.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <xfold.h>

#include "layout.h"

static xfold_kernel *kernel;

static xfold_kernel *make_kernel(const xfold_path *path, const Layout *own, const char *backend,
                                 xfold_report *report) {
    static const xfold_quantity quantities[] = {
        [RAYS] = XFOLD_RAYS, [PIXELS] = XFOLD_PIXELS, [MAP] = XFOLD_PIXEL_MAP};
    xfold_copy copies[3];
    for (size_t i = 0; i < own->copy_count; i++)
        copies[i] = (xfold_copy){own->copies[i].size, own->copies[i].from, own->copies[i].to};
    xfold_layout layout = {
        .size = sizeof layout,
        .fields = &(xfold_field){quantities[own->job], own->in.offset},
        .field_count = 1,
        .stride = own->in.stride,
        .in_type = own->in.element == 4 ? XFOLD_F32 : XFOLD_F64,
        .out_type = own->out.element == 4 ? XFOLD_F32 : XFOLD_F64,
        .flags = (own->planar ? XFOLD_PLANAR : 0U) | (own->visible ? XFOLD_VISIBLE : 0U) |
                 (own->threads ? XFOLD_THREADS : 0U),
        .out_stride = own->two_layouts ? own->out.stride : 0,
        .out_offsets = own->two_layouts ? &own->out.offset : NULL,
        .copies = own->copy_count ? copies : NULL,
        .copy_count = own->copy_count,
    };
    return xfold_kernel_from_path(
        path, &layout, strcmp(backend, "jit") == 0 ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE,
        report);
}

void open_kernel(const Layout *layout, const char *backend) {
    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_file("frames.xf", report);
    xfold_path *path = xfold_path_between(program, layout->from, layout->to, report);
    xfold_kernel_free(kernel);
    kernel = make_kernel(path, layout, backend, report);
    if (!kernel) {
        printf("%s: %s", layout->declaration, xfold_report_text(report));
        exit(EXIT_FAILURE); // NOLINT(concurrency-mt-unsafe)
    }
    xfold_path_free(path);
    xfold_program_free(program);
    xfold_report_free(report);
}

size_t run_kernel(const Layout *layout, const void *params, void *const *in, void *const *out,
                  size_t *indices, size_t count) {
    const void *from = layout->planar ? (const void *)in : in[0];
    void *to = layout->planar ? (void *)out : out[0];
    if (layout->visible)
        return xfold_kernel_run_visible(kernel, params, from, to, indices, count);
    if (layout->job == MAP)
        xfold_kernel_run_image(kernel, params, NULL, to, count, MAP_ROWS, 0);
    else
        xfold_kernel_run(kernel, params, from, to, count);
    return 0;
}
