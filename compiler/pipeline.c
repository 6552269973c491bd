#include "pipeline.h"

#include "front/resolve/resolve.h"
#include "middle/fold/checks.h"
#include "middle/fold/fold.h"
#include "middle/vector/vector.h"
#include "middle/verify/diagnosis/diagnose.h"

const LoweredKernel *xf_lower_declared(Program *program, Arena *arena, const Kernel *declared) {
    const Path *path = &declared->path;
    LoweredKernel *kernel = NEW(arena, LoweredKernel);
    Graph graph = xf_side_graph(arena);
    if (!xf_fold_stages(program, &graph, path, &kernel->stages))
        return NULL;
    kernel->declared = declared;
    kernel->params = xf_route_params(program, arena, path->from, path->to);
    kernel->ir = xf_lower(program, arena, declared, &kernel->stages, kernel->params);
    return kernel->ir ? kernel : NULL;
}

// Lowering is the check, and its result is thrown away: most commands want no kernel.
static void check_kernels(Program *program) {
    for (size_t i = 0; i < program->kernels.count; i++) {
        Arena *scratch = xf_scratch_new(program->arena);
        const LoweredKernel *kernel =
            xf_lower_declared(program, scratch, program->kernels.items[i]);
        if (kernel)
            xf_check_precision(program, kernel->declared, &kernel->stages, kernel->params);
        xf_scratch_free(scratch);
    }
}

static Verdicts check(Program *program) {
    xf_plant_forest(program);
    xf_check_links(program);
    Verdicts verdicts = xf_verify(program);
    check_kernels(program);
    return verdicts;
}

// The diagnosis runs the checks again, on the text as each of its corrections would leave it.
static void run_passes(Program *program) {
    xf_diagnose(program, check(program), check);
    xf_sort_diagnostics(&program->diagnostics);
}

Program *xf_load(Arena *arena, const LoadRequest *request) {
    Program *program = xf_program_new(arena);
    xf_resolve_request(program, request);
    run_passes(program);
    return program;
}

Program *xf_load_file(Arena *arena, const char *name) {
    return xf_load(arena, &(LoadRequest){.name = name});
}

Program *xf_load_text(Arena *arena, const char *name, const char *bytes, size_t size) {
    return xf_load(arena, &(LoadRequest){.name = name, .bytes = bytes ? bytes : "", .size = size});
}

Program *xf_load_conventions(Arena *arena, const char *from, const char *to, const char *facing) {
    Program *program = xf_program_new(arena);
    xf_resolve_conventions(program, from, to, facing);
    run_passes(program);
    return program;
}

void xf_check_target(Program *program, const Target *target) {
    if (target->check_names)
        target->check_names(program);
    xf_sort_diagnostics(&program->diagnostics);
}

bool xf_emit_kernels(Program *program, Arena *arena, const Target *target,
                     const EmitOptions *options, Emitted *out) {
    size_t earlier_errors = program->diagnostics.error_count;
    *out = (Emitted){.header = {.arena = arena}, .source = {.arena = arena}};
    xf_check_target(program, target);
    Arena *scratch = xf_scratch_new(arena);
    LoweredKernels kernels = {0};
    for (size_t i = 0; i < program->kernels.count; i++)
        APPEND(scratch, kernels, xf_lower_declared(program, scratch, program->kernels.items[i]));
    bool sound = program->diagnostics.error_count == earlier_errors &&
                 target->write(program, kernels, options, out);
    xf_scratch_free(scratch);
    return sound;
}

void xf_put_kernel_irs(Text *text, Program *program) {
    for (size_t i = 0; i < program->kernels.count; i++) {
        Arena *scratch = xf_scratch_new(text->arena);
        const KernelIr *ir = xf_lower_declared(program, scratch, program->kernels.items[i])->ir;
        xf_put(text, i > 0 ? "\n" : "");
        xf_put_ir(text, ir);
        for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++) {
            xf_put_char(text, '\n');
            xf_put_vector_ir(text, xf_vectorise(scratch, ir, isa));
        }
        xf_scratch_free(scratch);
    }
}
