// From a kernel's public function to the best of its bodies, on one thread or several.
#include <string.h>

#include "back/c/emitter.h"

// gcc for Windows cannot align the stack for AVX registers. clang-cl does not link the library that
// __builtin_cpu_supports needs, so there only libxfold-rt can tell whether AVX works.
static void put_architectures(Text *text, const Emitter *emitter) {
    xf_put(
        text,
        "\n/* The vector bodies need gcc or clang. Define XFOLD_SCALAR_ONLY to leave them out. */\n"
        "#if (defined(__GNUC__) || defined(__clang__)) && __STDC_HOSTED__ && "
        "!defined(XFOLD_SCALAR_ONLY)\n");
    if (xf_has_body(emitter, VECTOR_AVX2) || xf_has_body(emitter, VECTOR_AVX512))
        xf_print(text,
                 "#if defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))%s\n"
                 "#define XF_X86\n#endif\n",
                 emitter->options->standalone ? " && !defined(_MSC_VER)" : "");
    unsigned left_out = emitter->options->left_out;
    if (!(left_out & BODY_SSE2))
        xf_put(text, "#if defined(__SSE2_MATH__) || defined(__wasm_simd128__)\n"
                     "#define XF_SIMD128\n#endif\n");
    if (!(left_out & BODY_NEON))
        xf_put(text, "#if defined(__aarch64__) && defined(__ARM_NEON) && !defined(__AARCH64EB__)\n"
                     "#define XF_SIMD128\n#endif\n");
    xf_put(text, "#endif\n\n" XF_IF_VECTORS);
}

bool xf_has_body(const Emitter *emitter, VectorIsa isa) {
    static const unsigned users[VECTOR_ISA_COUNT] = {[VECTOR_AVX2] = BODY_AVX2,
                                                     [VECTOR_AVX512] = BODY_AVX512,
                                                     [VECTOR_SIMD128] = BODY_SSE2 | BODY_NEON};
    return users[isa] & ~emitter->options->left_out;
}

// What runtime/processor.c does, with the compiler's help.
static const char standalone_choice[] =
    "#include <stdlib.h>\n"
    "\n"
    "enum { XFOLD_RT_SCALAR, XFOLD_RT_SIMD128, XFOLD_RT_AVX2, XFOLD_RT_AVX512 };\n"
    "\n"
    "/* The best instruction set that works here, unless XFOLD_ISA names a lower one. */\n"
    "static int xfold_rt_isa(void) {\n"
    "    const char *ceiling = getenv(\"XFOLD_ISA\");\n"
    "    if (ceiling && strcmp(ceiling, \"scalar\") == 0)\n"
    "        return XFOLD_RT_SCALAR;\n"
    "#ifdef XF_X86\n"
    "    __builtin_cpu_init();\n"
    "    if ((ceiling && strcmp(ceiling, \"sse2\") == 0) ||\n"
    "        !__builtin_cpu_supports(\"avx2\") || !__builtin_cpu_supports(\"fma\"))\n"
    "        return XFOLD_RT_SIMD128;\n"
    "    if ((ceiling && strcmp(ceiling, \"avx2\") == 0) ||\n"
    "        !__builtin_cpu_supports(\"avx512f\") || !__builtin_cpu_supports(\"avx512dq\") ||\n"
    "        !__builtin_cpu_supports(\"avx512bw\") || !__builtin_cpu_supports(\"avx512vl\"))\n"
    "        return XFOLD_RT_AVX2;\n"
    "    return XFOLD_RT_AVX512;\n"
    "#else\n"
    "    return XFOLD_RT_SIMD128;\n"
    "#endif\n"
    "}\n"
    "\n";

// Each instruction set takes the best body that it can run, of those that the file has.
static void put_pick(Text *text, const Emitter *emitter) {
    xf_put(text, "#ifdef XF_SIMD128\n"
                 "#define XF_NARROW(name, isa) ((isa) != XFOLD_RT_SCALAR ? xfold_simd128_##name : "
                 "xfold_scalar_##name)\n"
                 "#else\n"
                 "#define XF_NARROW(name, isa) xfold_scalar_##name\n"
                 "#endif\n"
                 "#ifdef XF_X86\n"
                 "#define XF_PICK(name, isa) ( \\\n");
    if (xf_has_body(emitter, VECTOR_AVX512))
        xf_put(text, "    (isa) == XFOLD_RT_AVX512 ? xfold_avx512_##name : \\\n");
    if (xf_has_body(emitter, VECTOR_AVX2))
        xf_put(text,
               "    (isa) == XFOLD_RT_AVX512 || (isa) == XFOLD_RT_AVX2 ? xfold_avx2_##name : \\\n");
    xf_put(text, "    XF_NARROW(name, isa))\n"
                 "#else\n"
                 "#define XF_PICK XF_NARROW\n"
                 "#endif\n");
}

static const char choice[] =
    "\n"
    "/* A kernel's first call points it at its best body. After that, a call costs one jump. */\n"
    "#define XF_BEST(name) __atomic_load_n(&xfold_best_##name, __ATOMIC_RELAXED)\n"
    "#define XF_CHOOSE(type, name, parameters, answer, arguments) \\\n"
    "    static type xfold_first_##name parameters; \\\n"
    "    static type (*xfold_best_##name) parameters = xfold_first_##name; \\\n"
    "    static type xfold_first_##name parameters { \\\n"
    "        const int isa = (int)xfold_rt_isa(); \\\n"
    "        __atomic_store_n(&xfold_best_##name, XF_PICK(name, isa), __ATOMIC_RELAXED); \\\n"
    "        answer __atomic_load_n(&xfold_best_##name, __ATOMIC_RELAXED) arguments; \\\n"
    "    }\n"
    "#else\n"
    "#define XF_BEST(name) xfold_scalar_##name\n"
    "#define XF_CHOOSE(type, name, parameters, answer, arguments)\n"
    "#endif\n";

void xf_put_dispatch(Text *text, const Emitter *emitter) {
    put_architectures(text, emitter);
    if (emitter->options->standalone)
        xf_put(text, standalone_choice);
    put_pick(text, emitter);
    xf_put(text, choice);
}

static bool is_named(const CArgument *argument, const char *name) {
    return strcmp(argument->name, name) == 0;
}

static size_t numbers_in(const KernelIr *ir, const CArgument *buffer) {
    return is_named(buffer, "in") ? ir->inputs.count : ir->stores.count;
}

// Rows for a raster, and records otherwise.
static const char *shared_count(const KernelIr *ir) {
    return ir->shape == SHAPE_RASTER ? "height" : "count";
}

static void put_job_type(Text *text, const KernelIr *ir, CArguments arguments) {
    xf_put(text, "typedef struct {\n");
    for (size_t i = 0; i < arguments.count; i++) {
        const CArgument *argument = &arguments.items[i];
        if (!is_named(argument, shared_count(ir)))
            xf_print(text, "    %s%s%s;\n", argument->type, argument->suffix[0] ? "*" : "",
                     argument->name);
    }
    xf_print(text, "} xfold_job_%s;\n\n", ir->name);
}

static void put_part_planes(Text *text, const CArgument *argument, size_t planes) {
    xf_print(text, "    %s%s[] = {", argument->type, argument->name);
    for (size_t i = 0; i < planes; i++)
        xf_print(text, "%sjob->%s[%zu] + first",
                 i == 0  ? ""
                 : i % 3 ? ", "
                         : ",\n        ",
                 argument->name, i);
    xf_put(text, "};\n");
}

// What a body's argument is, for the part of a job that starts at `first`.
static const char *part_argument(Arena *arena, const KernelIr *ir, const CArgument *argument) {
    const char *name = argument->name;
    bool is_input = is_named(argument, "in");
    if (is_named(argument, "first_row"))
        return "first";
    if (is_named(argument, "height"))
        return "first + count";
    if (is_named(argument, "count") || argument->suffix[0])
        return name;
    if (ir->shape == SHAPE_BATCH && is_named(argument, "params"))
        return "job->params + first";
    if (ir->shape == SHAPE_RASTER || is_named(argument, "params"))
        return xf_format(arena, "job->%s", name);
    if (ir->layout == LAYOUT_STRIDED)
        return xf_format(arena, "(%schar *)job->%s + %zu * first", is_input ? "const " : "", name,
                         is_input ? ir->in_size : ir->out_size);
    return xf_format(arena, "job->%s + %zu * first", name, numbers_in(ir, argument));
}

static void put_part(Text *text, Arena *arena, const KernelIr *ir) {
    CArguments arguments = xf_c_arguments(arena, ir, SIGNATURE_BODY);
    xf_print(text,
             "static void xfold_part_%s(void *context, size_t first, size_t count) {\n"
             "    const xfold_job_%s *job = context;\n",
             ir->name, ir->name);
    for (size_t i = 0; i < arguments.count; i++)
        if (arguments.items[i].suffix[0])
            put_part_planes(text, &arguments.items[i], numbers_in(ir, &arguments.items[i]));
    xf_print(text, "    XF_BEST(%s)(", ir->name);
    for (size_t i = 0; i < arguments.count; i++)
        xf_print(text, "%s%s", i ? ", " : "", part_argument(arena, ir, &arguments.items[i]));
    xf_put(text, ");\n}\n\n");
}

static void put_threaded_call(Text *text, const KernelIr *ir, CArguments arguments) {
    xf_print(text, "    xfold_job_%s job = {", ir->name);
    const char *separator = "";
    for (size_t i = 0; i < arguments.count; i++)
        if (!is_named(&arguments.items[i], shared_count(ir))) {
            xf_print(text, "%s%s", separator, arguments.items[i].name);
            separator = ", ";
        }
    xf_print(text, "};\n    xfold_rt_parallel(xfold_part_%s, &job, %s, %zu%s);\n", ir->name,
             shared_count(ir), xf_ir_cost(ir), ir->shape == SHAPE_RASTER ? " * width" : "");
}

static const char *joined_names(Arena *arena, CArguments arguments) {
    Text names = {.arena = arena};
    for (size_t i = 0; i < arguments.count; i++)
        xf_print(&names, "%s%s", i ? ", " : "", arguments.items[i].name);
    return xf_string(&names);
}

static void put_chooser(Text *text, Arena *arena, const KernelIr *ir) {
    const char *parameters = strchr(xf_c_declarator(arena, ir, "first"), '(');
    xf_print(text, "XF_CHOOSE(%s, %s, %s,\n          %s, (%s))\n\n", xf_c_result(ir), ir->name,
             parameters, ir->visible ? "return" : "(void)",
             joined_names(arena, xf_c_arguments(arena, ir, SIGNATURE_BODY)));
}

void xf_put_entry(Text *text, Arena *scratch, const CKernel *kernel) {
    const KernelIr *ir = kernel->ir;
    CArguments arguments = xf_c_arguments(scratch, ir, SIGNATURE_PUBLIC);
    put_chooser(text, scratch, ir);
    if (kernel->threaded) {
        put_job_type(text, ir, arguments);
        put_part(text, scratch, ir);
    }
    xf_print(text, "%s {\n", xf_c_declarator(scratch, ir, NULL));
    if (kernel->threaded) {
        put_threaded_call(text, ir, arguments);
    } else {
        xf_print(text, "    %sXF_BEST(%s)(%s%s);\n", ir->visible ? "return " : "", ir->name,
                 joined_names(scratch, arguments), ir->shape == SHAPE_RASTER ? ", 0" : "");
    }
    xf_put(text, "}\n");
}
