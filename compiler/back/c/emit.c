// The header and the source, from top to bottom.
//
// The source has what a person reads first: each kernel's comment and its plain C. Then come the
// vector bodies, which do the same, and last the public functions, which choose between them.
#include <string.h>

#include "back/c/emitter.h"
#include "back/c/vector/print.h"
#include "middle/lower/lower.h"
#include "middle/lower/names.h"
#include "support/escape.h"

static void put_params_struct(Text *text, Arena *arena, const KernelIr *ir) {
    const char *name = xf_c_params_name(arena, ir->name);
    xf_print(text, "typedef struct %s {\n", name);
    for (size_t i = 0; i < ir->params.count; i++) {
        const IrParam *param = &ir->params.items[i];
        xf_print(text, "    %s %s", xf_c_type(ir->compute_type), param->name);
        if (param->count > 1)
            xf_print(text, "[%zu]", param->count);
        xf_print(text, "; /* %s */\n", param->meaning);
    }
    xf_print(text, "} %s;\n\n", name);
}

static void put_declarations(Text *text, const Emitter *emitter, const CKernel *kernel) {
    Arena *arena = emitter->scratch;
    xf_put_char(text, '\n');
    if (kernel->ir->params.count > 0)
        put_params_struct(text, arena, kernel->ir);
    xf_put_usage_comment(text, emitter, kernel);
    xf_print(text, "void %s;\n", xf_c_declarator(arena, kernel->ir, NULL));
    if (kernel->winding != WINDING_UNKNOWN)
        xf_print(text, "#define %s %d\n", xf_c_winding_name(arena, kernel->ir->name),
                 kernel->winding == WINDING_REVERSED);
}

// The guard is named after a kernel, since two headers in one program may share a file name.
static void put_header(Text *text, const Emitter *emitter) {
    const char *first = emitter->kernels.count ? emitter->kernels.items[0].ir->name : "";
    xf_put_banner(text, emitter);
    xf_print(text, "#ifndef XFOLD_DECLARED_%s\n#define XFOLD_DECLARED_%s\n\n", first, first);
    xf_put(text, "#include <stddef.h>\n#include <stdint.h>\n\n"
                 "#ifdef __cplusplus\nextern \"C\" {\n#endif\n");
    for (size_t i = 0; i < emitter->kernels.count; i++)
        put_declarations(text, emitter, &emitter->kernels.items[i]);
    xf_put(text, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

static const char freestanding_includes[] =
    "#if __STDC_HOSTED__ || !defined(__GNUC__)\n"
    "#include <math.h>\n"
    "#include <string.h>\n"
    "#else /* freestanding, where those two may not exist */\n"
    "#define NAN __builtin_nanf(\"\")\n"
    "#define memcpy(to, from, size) __builtin_memcpy(to, from, size)\n"
    "#define sqrt(a) __builtin_sqrt(a)\n"
    "#define sin(a) __builtin_sin(a)\n"
    "#define cos(a) __builtin_cos(a)\n"
    "#define atan2(y, x) __builtin_atan2(y, x)\n"
    "#define sinf(a) __builtin_sinf(a)\n"
    "#define cosf(a) __builtin_cosf(a)\n"
    "#define atan2f(y, x) __builtin_atan2f(y, x)\n"
    "#if defined(__arm__) && defined(__ARM_FP) && (__ARM_FP & 4)\n"
    "/* The builtin would call the library for a negative number, only to set errno. */\n"
    "#define sqrtf(a) \\\n"
    "    __extension__({ float root_ = (a); __asm__(\"vsqrt.f32 %0, %0\" : \"+t\"(root_)); root_; "
    "})\n"
    "#else\n"
    "#define sqrtf(a) __builtin_sqrtf(a)\n"
    "#endif\n"
    "#endif\n";

static void put_includes(Text *text, const Emitter *emitter, bool dispatches) {
    xf_print(text, "#include \"%s\"\n\n#include <float.h>\n", emitter->options->header_name);
    if (emitter->options->standalone) {
        xf_put(text, freestanding_includes);
        return;
    }
    xf_put(text, "#include <math.h>\n#include <string.h>\n");
    if (dispatches)
        xf_put(text, "\n#include <xfold-rt.h>\n");
}

// A kernel with one body has it as its public function.
static void put_baseline(Text *text, const Emitter *emitter, const CKernel *kernel) {
    xf_put_char(text, '\n');
    xf_put_kernel_comment(text, emitter, kernel);
    xf_print(text, "%svoid %s", kernel->vectorised ? "static " : "",
             xf_c_declarator(emitter->scratch, kernel->ir, kernel->vectorised ? "scalar" : NULL));
    xf_put_baseline_body(text, emitter->scratch, kernel);
}

static void put_architecture(Text *text, const Emitter *emitter, const char *macro, VectorIsa first,
                             VectorIsa last) {
    Arena *arena = xf_scratch_new(emitter->scratch);
    LIST(const VectorKernel *) bodies = {0};
    for (size_t i = 0; i < emitter->kernels.count; i++)
        for (VectorIsa isa = first; isa <= last && emitter->kernels.items[i].vectorised; isa++)
            APPEND(arena, bodies, xf_vectorise(arena, emitter->kernels.items[i].ir, isa));

    xf_print(text, "\n#ifdef %s\n", macro);
    xf_put_vector_prelude(text, bodies.items, bodies.count);
    for (size_t i = 0; i < bodies.count; i++) {
        const VectorKernel *body = bodies.items[i];
        xf_put_char(text, '\n');
        xf_put_vector_function(
            text, body, xf_c_declarator(arena, body->scalar, xf_vector_isa(body->isa)->name));
    }
    xf_print(text, "#endif /* %s */\n", macro);
    xf_scratch_free(arena);
}

static void put_heading(Text *text, const char *title) {
    xf_print(text, "\n/* ---- %s ---- */\n", title);
}

static void put_source(Text *text, const Emitter *emitter) {
    bool dispatches = false;
    for (size_t i = 0; i < emitter->kernels.count; i++)
        dispatches |= emitter->kernels.items[i].vectorised;

    xf_put_banner(text, emitter);
    put_includes(text, emitter, dispatches);
    xf_put_baseline_helpers(text, emitter);
    for (size_t i = 0; i < emitter->kernels.count; i++)
        put_baseline(text, emitter, &emitter->kernels.items[i]);
    if (!dispatches)
        return;

    put_heading(text, "Choosing an instruction set");
    xf_put_dispatch(text, emitter);
    put_heading(text, "The same kernels, in vector instructions");
    put_architecture(text, emitter, "XF_X86", VECTOR_AVX2, VECTOR_AVX512);
    put_architecture(text, emitter, "XF_NEON", VECTOR_NEON, VECTOR_NEON);
    put_heading(text, "The public functions");
    for (size_t i = 0; i < emitter->kernels.count; i++)
        if (emitter->kernels.items[i].vectorised) {
            xf_put_char(text, '\n');
            xf_put_entry(text, emitter->scratch, &emitter->kernels.items[i]);
        }
}

// C has no escapes in an #include.
static bool check_header_name(Emitter *emitter) {
    const char *name = emitter->options->header_name;
    Text shown = {.arena = emitter->scratch};
    xf_put_printable(&shown, name, strlen(name));
    if (name[0] && !strpbrk(name, "\"\\\n\r") && !strstr(name, "??"))
        return true;
    Diagnostic *error = xf_error(&emitter->program->diagnostics, NOWHERE, "header-name",
                                 "a C file cannot include a header named '%s'", xf_string(&shown));
    xf_note(error, NOWHERE, "choose a name without a double quote, a backslash, a line end or ??");
    return false;
}

static bool add_kernel(Emitter *emitter, const Kernel *declared) {
    Program *program = emitter->program;
    const Path *path = &declared->path;
    CKernel kernel = {.declared = declared};
    if (!xf_fold_path(program, &program->graph, path, &kernel.folded))
        return false;
    ParamList params = xf_route_params(program, emitter->scratch, path->from, path->to);
    kernel.ir = xf_lower(program, emitter->scratch, declared, &kernel.folded, params);
    if (!kernel.ir)
        return false;
    kernel.winding = xf_winding(path->from->convention, path->to->convention, &kernel.folded);
    kernel.vectorised = kernel.ir->shape != SHAPE_SINGLE || params.count > 0;
    kernel.threaded = declared->threads && !emitter->options->standalone;
    if (declared->threads && !kernel.threaded)
        xf_warning(&program->diagnostics, declared->span, "standalone-threads",
                   "kernel %s will run on one thread, as standalone code has no pool",
                   kernel.ir->name);
    APPEND(emitter->scratch, emitter->kernels, kernel);
    return true;
}

bool xf_emit_c(Program *program, Arena *arena, const EmitOptions *options, EmittedC *out) {
    Emitter emitter = {.program = program, .scratch = xf_scratch_new(arena), .options = options};
    bool sound = check_header_name(&emitter);
    for (size_t i = 0; i < program->kernels.count; i++)
        sound &= add_kernel(&emitter, program->kernels.items[i]);
    *out = (EmittedC){.header = {.arena = arena}, .source = {.arena = arena}};
    if (sound) {
        put_header(&out->header, &emitter);
        put_source(&out->source, &emitter);
    }
    xf_scratch_free(emitter.scratch);
    return sound;
}
