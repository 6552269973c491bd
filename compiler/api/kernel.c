// Kernels: lowering a path, handing the IR to a back end, and calling the result.
#include "api/layout.h"
#include "back/jit/jit.h"
#include "back/portable/portable.h"
#include "core/model/names.h"
#include "middle/lower/lower.h"
#include "support/spelling.h"

// Loading LLVM and compiling take about as long as the portable evaluator loses on this many.
enum { RECORDS_THAT_REPAY_THE_JIT = 20000000 };

struct xfold_kernel {
    xfold_kernel_info info;
    const JitKernel *jit; // one of these two
    const PortableKernel *portable;
};

xfold_backend xfold_backend_for(size_t records) {
    return records < RECORDS_THAT_REPAY_THE_JIT ? XFOLD_BACKEND_PORTABLE : XFOLD_BACKEND_AUTO;
}

static xfold_shape public_shape(const KernelIr *ir) {
    switch (ir->shape) {
    case SHAPE_RECORDS: return ir->visible ? XFOLD_SHAPE_VISIBLE : XFOLD_SHAPE_RECORDS;
    case SHAPE_RASTER: return xf_is_map(ir) ? XFOLD_SHAPE_MAP : XFOLD_SHAPE_IMAGE;
    case SHAPE_SINGLE: return XFOLD_SHAPE_SINGLE;
    case SHAPE_BATCH: break;
    }
    return XFOLD_SHAPE_BATCH;
}

static xfold_kernel_info describe(Arena *arena, const Kernel *kernel, const KernelIr *ir,
                                  ParamList params) {
    const xfold_param **listed = NEW_ARRAY(arena, const xfold_param *, params.count);
    size_t count = 0;
    for (size_t i = 0; i < params.count; i++) {
        if (xf_record_param(kernel, params.items[i]))
            continue;
        xfold_param param = xf_public_param(arena, params.items[i]);
        listed[count++] = xf_copy(arena, &param, 1, sizeof param);
    }
    return (xfold_kernel_info){.shape = public_shape(ir),
                               .in_type = xf_public_type(ir->in_type),
                               .out_type = xf_public_type(ir->out_type),
                               .param_type = xf_public_type(ir->compute_type),
                               .in_size = ir->inputs.count ? ir->in_size : 0,
                               .out_size = ir->out_size,
                               .planes = ir->layout == LAYOUT_PLANAR ? ir->stores.count : 0,
                               .params_size = ir->param_numbers * xf_type_size(ir->compute_type),
                               .params = listed,
                               .param_count = count,
                               .in_planes = ir->layout == LAYOUT_PLANAR ? ir->inputs.count : 0};
}

static void make_kernel(Call *call, const BoundPath *path, const Kernel *wanted,
                        xfold_backend backend) {
    if ((unsigned)backend > XFOLD_BACKEND_PORTABLE) {
        xf_error(call->diagnostics, NOWHERE, "bad-argument", "`backend` is not an xfold_backend");
        return;
    }
    const KernelIr *ir = xf_lower(path->program, call->arena, wanted, &path->stages, path->unset);
    if (!ir)
        return;
    xfold_kernel *kernel = xf_new_handle(call, sizeof *kernel);
    Arena *arena = xf_handle_arena(kernel);
    kernel->info = describe(arena, wanted, ir, path->unset);

    if (backend != XFOLD_BACKEND_PORTABLE) {
        Diagnostics unheard = {.arena = call->arena};
        kernel->jit =
            xf_jit_compile(arena, ir, backend == XFOLD_BACKEND_JIT ? call->diagnostics : &unheard);
    }
    if (!kernel->jit && !xf_failed(call))
        kernel->portable = xf_portable_compile(arena, ir);
    kernel->info.backend = kernel->jit ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE;
}

static const Kernel *require_kernel(Program *program, const char *name) {
    const Kernel *kernel = xf_find_kernel(program, name);
    if (kernel)
        return kernel;
    Diagnostic *error =
        xf_error(&program->diagnostics, NOWHERE, "unknown-kernel", "there is no kernel `%s`", name);
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < program->kernels.count; i++)
        xf_consider(&suggestion, program->kernels.items[i]->name);
    xf_note_suggestion(error, &suggestion);
    return NULL;
}

typedef struct {
    xfold_backend backend;
    const xfold_program *program;
    const char *name;
    const xfold_path *path;
    const xfold_layout *layout;
} Request;

static void make_declared(Call *call, void *context) {
    const Request *request = context;
    if (!xf_require_handle(call, request->program, "program") ||
        !xf_require_argument(call, request->name, "name"))
        return;
    const Kernel *wanted = require_kernel(xf_detach_program(call, request->program), request->name);
    xfold_path path;
    BoundPath bound;
    if (wanted && xf_init_path(call, call->arena, request->program, &wanted->path, &path) &&
        xf_bind_values(call, &path, &bound))
        make_kernel(call, &bound, wanted, request->backend);
}

static void make_described(Call *call, void *context) {
    const Request *request = context;
    BoundPath bound;
    if (!xf_bind_values(call, request->path, &bound))
        return;
    const Kernel *wanted =
        xf_kernel_of_layout(bound.program, &request->path->path, request->layout);
    if (!wanted)
        return;
    make_kernel(call, &bound, wanted, request->backend);
    if (!xf_failed(call)) // a declared kernel had this check when its program was loaded
        xf_check_precision(bound.program, wanted, &bound.stages, bound.unset);
}

xfold_kernel *xfold_kernel_by_name(const xfold_program *program, const char *name,
                                   xfold_backend backend, xfold_report *report) {
    Request request = {.backend = backend, .program = program, .name = name};
    return xf_call_making(report, make_declared, &request);
}

xfold_kernel *xfold_kernel_from_path(const xfold_path *path, const xfold_layout *layout,
                                     xfold_backend backend, xfold_report *report) {
    Request request = {.backend = backend, .path = path, .layout = layout};
    return xf_call_making(report, make_described, &request);
}

void xfold_kernel_free(xfold_kernel *kernel) {
    xf_release_handle(kernel);
}

const xfold_kernel_info *xfold_kernel_describe(const xfold_kernel *kernel) {
    return kernel ? &kernel->info : NULL;
}

xfold_function xfold_kernel_function(const xfold_kernel *kernel) {
    return kernel && kernel->jit ? xf_jit_function(kernel->jit) : NULL;
}

static size_t run(const xfold_kernel *kernel, const KernelArguments *arguments) {
    return kernel->jit ? xf_jit_run(kernel->jit, arguments)
                       : xf_portable_run(kernel->portable, arguments);
}

void xfold_kernel_run(const xfold_kernel *kernel, const void *params, const void *in, void *out,
                      size_t count) {
    if (kernel)
        run(kernel, &(KernelArguments){params, in, out, count, 1, 0, NULL});
}

void xfold_kernel_run_image(const xfold_kernel *kernel, const void *params, const void *in,
                            void *out, size_t width, size_t height, size_t row_bytes) {
    if (kernel &&
        (kernel->info.shape == XFOLD_SHAPE_IMAGE || kernel->info.shape == XFOLD_SHAPE_MAP))
        run(kernel, &(KernelArguments){params, in, out, width, height, row_bytes, NULL});
}

// NOLINTBEGIN(readability-non-const-parameter): `indices` is written through the arguments
size_t xfold_kernel_run_visible(const xfold_kernel *kernel, const void *params, const void *in,
                                void *out, size_t *indices, size_t count) {
    if (!kernel || kernel->info.shape != XFOLD_SHAPE_VISIBLE)
        return 0;
    return run(kernel, &(KernelArguments){params, in, out, count, 1, 0, indices});
}
// NOLINTEND(readability-non-const-parameter)
