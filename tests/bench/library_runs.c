#include "library_runs.h"

static void run_records(const void *context, const void *in, void *out, size_t count) {
    const LibraryKernel *made = context;
    xfold_kernel_run(made->kernel, made->params, in, out, count);
}

static void run_batch(const void *context, const void *in, void *out, size_t count) {
    const LibraryKernel *made = context;
    xfold_kernel_run(made->kernel, in, NULL, out, count);
}

static void run_map(const void *context, const void *in, void *out, size_t count) {
    const LibraryKernel *made = context;
    xfold_kernel_run_image(made->kernel, NULL, in, out, map_width(count), count / map_width(count),
                           0);
}

static void run_visible(const void *context, const void *in, void *out, size_t count) {
    const LibraryKernel *made = context;
    xfold_kernel_run_visible(made->kernel, NULL, in, out, NULL, count);
}

static void run_singly(const void *context, const void *in, void *out, size_t count) {
    const LibraryKernel *made = context;
    const xfold_kernel_info *info = xfold_kernel_describe(made->kernel);
    for (size_t i = 0; i < count; i++)
        xfold_kernel_run(made->kernel, (const char *)in + i * info->params_size, NULL,
                         (char *)out + i * info->out_size, 1);
}

// Where calls are short, a user of the JIT calls its machine code directly.

static void call_records(const void *context, const void *in, void *out, size_t count) {
    typedef void Function(const void *, void *, size_t);
    ((Function *)((const LibraryKernel *)context)->code)(in, out, count);
}

static void call_singly(const void *context, const void *in, void *out, size_t count) {
    typedef void Function(const void *, void *);
    const LibraryKernel *made = context;
    size_t in_size = xfold_kernel_describe(made->kernel)->params_size;
    size_t out_size = xfold_kernel_describe(made->kernel)->out_size;
    for (size_t i = 0; i < count; i++)
        ((Function *)made->code)((const char *)in + i * in_size, (char *)out + i * out_size);
}

Run *run_for(const LibraryKernel *made) {
    const xfold_kernel_info *info = xfold_kernel_describe(made->kernel);
    switch (info->shape) {
    case XFOLD_SHAPE_MAP: return run_map;
    case XFOLD_SHAPE_VISIBLE: return run_visible;
    case XFOLD_SHAPE_SINGLE: return made->code ? call_singly : run_singly;
    case XFOLD_SHAPE_BATCH: return made->code ? call_records : run_batch;
    default: return made->code && info->param_count == 0 ? call_records : run_records;
    }
}
