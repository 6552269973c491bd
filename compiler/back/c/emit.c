// The header and the source, from top to bottom.
//
// The source has what a person reads first: each kernel's comment and its plain C. Then come the
// vector bodies, which do the same, and last the public functions, which choose between them.
#include <string.h>

#include "back/c/emitter.h"
#include "back/c/names.h"
#include "back/c/vector/print.h"
#include "support/escape.h"
#include "support/random.h"

static void put_member(Text *text, const KernelIr *ir, const IrParam *param, const char *name) {
    xf_print(text, "    %s %s", xf_c_type(ir->compute_type), name);
    if (param->count > 1)
        xf_print(text, "[%zu]", param->count);
    xf_print(text, "; /* %s */\n", param->meaning);
}

// A member whose name is an empty macro would vanish from the struct without an error.
void xf_put_params_struct(Text *text, Arena *arena, const KernelIr *ir) {
    const char *name = xf_c_params_name(arena, ir->name);
    xf_print(text, "typedef struct %s {\n", name);
    for (size_t i = 0; i < ir->params.count; i++) {
        const IrParam *param = &ir->params.items[i];
        const char *spare = xf_c_spare_member_name(arena, ir, param->name);
        if (spare) {
            xf_print(text, "#ifdef %s /* as it is after <windows.h> */\n", param->name);
            put_member(text, ir, param, spare);
            xf_put(text, "#else\n");
        }
        put_member(text, ir, param, param->name);
        xf_put(text, spare ? "#endif\n" : "");
    }
    xf_print(text, "} %s;\n\n", name);
}

static void put_declarations(Text *text, const Emitter *emitter, const CKernel *kernel) {
    Arena *arena = emitter->scratch;
    xf_put_char(text, '\n');
    if (kernel->ir->params.count > 0)
        xf_put_params_struct(text, arena, kernel->ir);
    xf_put_usage_comment(text, emitter, kernel);
    xf_print(text, "%s;\n", xf_c_declarator(arena, kernel->ir, NULL));
    if (kernel->winding != WINDING_UNKNOWN)
        xf_print(text, "#define %s %d\n",
                 xf_c_macro_name(arena, kernel->ir->name, "REVERSES_WINDING"),
                 kernel->winding == WINDING_REVERSED);
    const Frame *picture = xf_c_sized_picture(kernel->declared);
    if (picture)
        xf_print(text, "#define %s %zu\n#define %s %zu\n",
                 xf_c_macro_name(arena, kernel->ir->name, "WIDTH"), picture->width,
                 xf_c_macro_name(arena, kernel->ir->name, "HEIGHT"), picture->height);
}

uint64_t xf_fingerprint(const char *string) {
    uint64_t mixed = 0;
    for (; *string; string++)
        mixed = xf_random_bits(&(Random){mixed ^ (unsigned char)*string});
    return mixed;
}

// The guard comes from the declarations, since two headers may share a file name or a kernel's.
static void put_header(Text *text, const Emitter *emitter) {
    Text declarations = {.arena = emitter->scratch};
    for (size_t i = 0; i < emitter->kernels.count; i++)
        put_declarations(&declarations, emitter, &emitter->kernels.items[i]);
    unsigned long long guard = xf_fingerprint(xf_string(&declarations));
    xf_put_banner(text, emitter);
    xf_print(text, "#ifndef XFOLD_DECLARED_%016llX\n#define XFOLD_DECLARED_%016llX\n\n", guard,
             guard);
    xf_put(text, "#include <stddef.h>\n#include <stdint.h>\n\n"
                 "#ifdef __cplusplus\nextern \"C\" {\n#endif\n");
    xf_put(text, xf_string(&declarations));
    xf_put(text, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

// The source needs its members' own names, even if a precompiled header has brought in <windows.h>.
static void put_undefinitions(Text *text, const Emitter *emitter) {
    Table done = {0};
    for (size_t i = 0; i < emitter->kernels.count; i++) {
        const KernelIr *ir = emitter->kernels.items[i].ir;
        for (size_t k = 0; k < ir->params.count; k++) {
            const char *name = ir->params.items[k].name;
            if (!xf_is_windows_macro(name) || xf_table_get(&done, name))
                continue;
            xf_table_set(emitter->scratch, &done, name, text);
            xf_print(text, "#undef %s\n", name);
        }
    }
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
    xf_print(text, "%s%s", kernel->vectorised ? "static " : "",
             xf_c_declarator(emitter->scratch, kernel->ir, kernel->vectorised ? "scalar" : NULL));
    xf_put_baseline_body(text, emitter->scratch, kernel);
}

static void put_architecture(Text *text, const Emitter *emitter, const char *macro, VectorIsa first,
                             VectorIsa last) {
    Arena *arena = xf_scratch_new(emitter->scratch);
    LIST(const VectorKernel *) bodies = {0};
    for (size_t i = 0; i < emitter->kernels.count; i++)
        for (VectorIsa isa = first; isa <= last && emitter->kernels.items[i].vectorised; isa++)
            if (xf_has_body(emitter, isa))
                APPEND(arena, bodies, xf_vectorise(arena, emitter->kernels.items[i].ir, isa));
    if (bodies.count == 0)
        return;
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
    put_undefinitions(text, emitter);
    put_includes(text, emitter, dispatches);
    xf_put_baseline_helpers(text, emitter);
    for (size_t i = 0; i < emitter->kernels.count; i++)
        put_baseline(text, emitter, &emitter->kernels.items[i]);
    if (!dispatches)
        return;

    put_heading(text, "Choosing an instruction set");
    xf_put_dispatch(text, emitter);
    put_heading(text, "The same kernels, in vector instructions");
    xf_put(text, "\n" XF_IF_VECTORS);
    xf_put_vector_basics(text);
    xf_put(text, "#endif\n");
    put_architecture(text, emitter, "XF_X86", VECTOR_AVX2, VECTOR_AVX512);
    put_architecture(text, emitter, "XF_SIMD128", VECTOR_SIMD128, VECTOR_SIMD128);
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

const KernelIr *xf_spelt_for_c(Arena *arena, const KernelIr *given) {
    KernelIr *ir = xf_copy(arena, given, 1, sizeof *given);
    ir->name = xf_c_kernel_name(arena, given->name);
    ir->params.items = xf_copy(arena, given->params.items, given->params.count, sizeof(IrParam));
    for (size_t i = 0; i < ir->params.count; i++)
        ir->params.items[i].name = xf_c_member_name(arena, given->params.items[i].name);
    return ir;
}

static void add_kernel(Emitter *emitter, const LoweredKernel *lowered) {
    const Kernel *declared = lowered->declared;
    const Path *path = &declared->path;
    CKernel kernel = {
        .declared = declared,
        .stages = &lowered->stages,
        .winding =
            lowered->stages.lenses.count > 0
                ? WINDING_UNKNOWN
                : xf_winding(path->from->convention, path->to->convention, &lowered->stages.last),
        .ir = xf_spelt_for_c(emitter->scratch, lowered->ir),
        .vectorised = lowered->ir->shape != SHAPE_SINGLE || lowered->ir->params.count > 0,
        .threaded = declared->threads && !emitter->options->standalone,
    };
    if (declared->threads && !kernel.threaded)
        xf_warning(&emitter->program->diagnostics, declared->span, "standalone-threads",
                   "kernel %s will run on one thread, as standalone code has no pool",
                   kernel.ir->name);
    APPEND(emitter->scratch, emitter->kernels, kernel);
}

bool xf_write_c(Program *program, LoweredKernels kernels, const EmitOptions *options,
                Emitted *out) {
    Emitter emitter = {
        .program = program, .scratch = xf_scratch_new(out->source.arena), .options = options};
    bool sound = check_header_name(&emitter);
    for (size_t i = 0; i < kernels.count; i++)
        add_kernel(&emitter, kernels.items[i]);
    if (sound) {
        put_header(&out->header, &emitter);
        put_source(&out->source, &emitter);
    }
    xf_scratch_free(emitter.scratch);
    return sound;
}
