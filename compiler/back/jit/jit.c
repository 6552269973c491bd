// The library's half of the JIT: it vectorises for this processor, has the module make machine code
// of that, and calls the result.
#include "back/jit/jit.h"

#include "back/jit/loader.h"
#include "back/jit/scalar.h"
#include "xfold-rt.h"

struct JitKernel {
    MachineCode function;
    KernelShape shape;
    bool has_params, visible, is_map;
    size_t second_start;
    JitPart *part; // these two are for a threaded kernel
    size_t record_cost;
};

typedef struct {
    const JitKernel *kernel;
    KernelArguments arguments;
} Job;

static void run_part(void *context, size_t first, size_t count) {
    const Job *job = context;
    KernelArguments part = job->arguments;
    *(job->kernel->shape == SHAPE_RASTER ? &part.height : &part.count) = first + count;
    job->kernel->part(part.params, part.in, part.out, part.count, part.height, part.row_bytes,
                      first);
}

static void split(const void *params, const void *in, void *out, size_t count, size_t height,
                  size_t row_bytes, const JitKernel *kernel) {
    Job job = {kernel, {params, in, out, count, height, row_bytes, NULL}};
    if (kernel->shape == SHAPE_RASTER)
        xfold_rt_parallel(run_part, &job, height, count * kernel->record_cost);
    else
        xfold_rt_parallel(run_part, &job, count, kernel->record_cost);
}

static JitRequest request_for_host(Arena *arena, const KernelIr *ir) {
    static const VectorIsa vector_isas[] = {[XFOLD_RT_NEON] = VECTOR_SIMD128,
                                            [XFOLD_RT_AVX2] = VECTOR_AVX2,
                                            [XFOLD_RT_AVX512] = VECTOR_AVX512};
    xfold_rt_isa_kind host = xfold_rt_isa();
    if (host != XFOLD_RT_NEON && host != XFOLD_RT_AVX2 && host != XFOLD_RT_AVX512)
        return (JitRequest){.code = xf_one_lane(arena, ir)};
    VectorIsa isa = vector_isas[host];
    return (JitRequest){.code = xf_vectorise(arena, ir, isa),
                        .features = xf_vector_isa(isa)->features};
}

const JitKernel *xf_jit_compile(Arena *arena, const KernelIr *ir, Diagnostics *diagnostics) {
    const JitModule *module = xf_load_jit(diagnostics);
    if (!module)
        return NULL;
    JitKernel *kernel = NEW(arena, JitKernel);
    Arena *scratch = xf_scratch_new(arena);
    JitRequest request = request_for_host(scratch, ir);
    request.split = ir->threads && ir->shape != SHAPE_SINGLE ? split : NULL;
    request.kernel = kernel;
    JitResult result = {0};
    module->compile(&request, &result);
    xf_scratch_free(scratch);
    if (!result.engine) {
        xf_error(diagnostics, NOWHERE, "jit-failed", "LLVM could not compile the kernel: %s",
                 result.problem);
        return NULL;
    }
    xf_arena_defer(arena, module->release, result.engine);
    *kernel = (JitKernel){.function = result.function,
                          .shape = ir->shape,
                          .has_params = ir->param_numbers > 0,
                          .visible = ir->visible,
                          .second_start = ir->second_start,
                          .is_map = xf_is_map(ir),
                          .part = result.part,
                          .record_cost = xf_ir_cost(ir)};
    return kernel;
}

MachineCode xf_jit_function(const JitKernel *kernel) {
    return kernel->function;
}

// The generated signatures, with their pointers' types left out.
typedef void Records(const void *in, void *out, size_t count);
typedef void RecordsWithParams(const void *params, const void *in, void *out, size_t count);
typedef void Raster(const void *in, void *out, size_t width, size_t height, size_t row_bytes);
typedef void RasterWithParams(const void *params, const void *in, void *out, size_t width,
                              size_t height, size_t row_bytes);
typedef size_t Visible(const void *in, void *out, size_t *indices, size_t count);
typedef size_t VisibleWithParams(const void *params, const void *in, void *out, size_t *indices,
                                 size_t count);
typedef void Map(void *out, size_t width, size_t height);
typedef void MapWithParams(const void *params, void *out, size_t width, size_t height);
typedef void Single(void *out);
typedef void SingleWithParams(const void *params, void *out);
typedef void TwoResults(const void *params, void *first, void *second);

static void run_raster(const JitKernel *kernel, KernelArguments a) {
    MachineCode function = kernel->function;
    if (kernel->is_map && kernel->has_params)
        ((MapWithParams *)function)(a.params, a.out, a.count, a.height);
    else if (kernel->is_map)
        ((Map *)function)(a.out, a.count, a.height);
    else if (kernel->has_params)
        ((RasterWithParams *)function)(a.params, a.in, a.out, a.count, a.height, a.row_bytes);
    else
        ((Raster *)function)(a.in, a.out, a.count, a.height, a.row_bytes);
}

size_t xf_jit_run(const JitKernel *kernel, const KernelArguments *arguments) {
    MachineCode function = kernel->function;
    KernelArguments a = *arguments;
    if (kernel->visible && kernel->has_params)
        return ((VisibleWithParams *)function)(a.params, a.in, a.out, a.indices, a.count);
    if (kernel->visible)
        return ((Visible *)function)(a.in, a.out, a.indices, a.count);
    switch (kernel->shape) {
    case SHAPE_RECORDS:
        if (kernel->has_params)
            ((RecordsWithParams *)function)(a.params, a.in, a.out, a.count);
        else
            ((Records *)function)(a.in, a.out, a.count);
        break;
    case SHAPE_RASTER: run_raster(kernel, a); break;
    case SHAPE_SINGLE:
        if (kernel->second_start)
            ((TwoResults *)function)(a.params, a.out, (char *)a.out + kernel->second_start);
        else if (kernel->has_params)
            ((SingleWithParams *)function)(a.params, a.out);
        else
            ((Single *)function)(a.out);
        break;
    case SHAPE_BATCH: ((Records *)function)(a.params, a.out, a.count); break;
    }
    return 0;
}
