// One generated file, from top to bottom. It has no helpers, so any two can be included together.
#include "back/c/emitter.h"
#include "back/shader/language.h"

static bool check_type(Program *program, const Language *language, const LoweredKernel *kernel) {
    if (language->has_f64 || kernel->ir->compute_type != TYPE_F64)
        return true;
    Diagnostic *error = xf_error(&program->diagnostics, kernel->declared->span, "target-type",
                                 "kernel %s computes in f64, and xfold's %s has only f32",
                                 kernel->ir->name, language->name);
    xf_note(error, NOWHERE,
            "put the shader's kernels in a file of their own, which imports the frames");
    return false;
}

static void put_kernel(Text *text, const Emitter *emitter, const Language *language,
                       const RecordKernel *kernel, const KernelIr *whole) {
    xf_put_char(text, '\n');
    xf_put_kernel_comment(text, emitter,
                          &(CKernel){.declared = &kernel->declared,
                                     .stages = kernel->stages,
                                     .ir = xf_spelt_for_c(text->arena, whole)});
    if (kernel->params.count > 0)
        language->put_params(text, language, kernel);
    for (size_t i = 0; i < kernel->functions.count; i++) {
        const Function *function = &kernel->functions.items[i];
        xf_put(text, i > 0 ? "\n" : "");
        if (function->remark)
            xf_put_comment(text, function->remark);
        language->put_function(text, language, kernel, function);
    }
}

bool xf_write_language(const Language *language, Program *program, LoweredKernels kernels,
                       Text *text) {
    size_t earlier_errors = program->diagnostics.error_count;
    Emitter emitter = {.program = program, .scratch = xf_scratch_new(text->arena)};
    Text body = {.arena = emitter.scratch};
    Table claimed = {0};
    for (size_t i = 0; i < kernels.count; i++) {
        const RecordKernel *kernel =
            check_type(program, language, kernels.items[i])
                ? xf_split_kernel(program, emitter.scratch, kernels.items[i], language->habits)
                : NULL;
        if (!kernel)
            continue;
        xf_check_record_names(program, emitter.scratch, language, kernel, &claimed);
        put_kernel(&body, &emitter, language, kernel, kernels.items[i]->ir);
    }

    unsigned long long guard = xf_fingerprint(xf_string(&body));
    xf_put_banner(text, &emitter);
    if (language->has_preprocessor)
        xf_print(text, "#ifndef XFOLD_DEFINED_%016llX\n#define XFOLD_DEFINED_%016llX\n", guard,
                 guard);
    xf_put(text, language->opening ? language->opening : "");
    xf_put(text, xf_string(&body));
    xf_put(text, language->has_preprocessor ? "\n#endif\n" : "");
    xf_scratch_free(emitter.scratch);
    return program->diagnostics.error_count == earlier_errors;
}
