// What the vector functions of one architecture share: types, macros and a few helpers.
#include "back/c/vector/printer.h"

static const char common[] =
    "#define XF_RARELY(condition) __builtin_expect(condition, 0)\n"
    "\n"
    "/* For a loop that takes only a few turns, which clang would vectorise and unroll. */\n"
    "#ifdef __clang__\n"
    "#define XF_BRIEF _Pragma(\"clang loop vectorize(disable) unroll(disable)\")\n"
    "#else\n"
    "#define XF_BRIEF\n"
    "#endif\n"
    "#define XF_UNROLLED _Pragma(\"GCC unroll 16\")\n"
    "\n"
    "/* Memory at any alignment, whatever its declared type. */\n"
    "#define XF_BYTES_OF(type) struct __attribute__((packed, may_alias)) { type bytes; }\n"
    "#define XF_LOAD(type, at) (((const XF_BYTES_OF(type) *)(at))->bytes)\n"
    "#define XF_STORE(type, at, value) (((XF_BYTES_OF(type) *)(at))->bytes = (value))\n"
    "\n"
    "/* The lanes with these numbers, counting through a and then b. The cast is for an\n"
    " * intrinsic's result, whose type may not be that of a variable of the same shape. */\n"
    "#ifdef __clang__\n"
    "#define XF_SHUFFLE(a, b, ...) __builtin_shufflevector(a, (__typeof__(a))(b), __VA_ARGS__)\n"
    "#else\n"
    "#define XF_PICKS(a) \\\n"
    "    __typeof__(_Generic((a)[0], float: 0, double: 0LL)) \\\n"
    "    __attribute__((vector_size(sizeof(a))))\n"
    "#define XF_SHUFFLE(a, b, ...) \\\n"
    "    __builtin_shuffle(a, (__typeof__(a))(b), (XF_PICKS(a)){__VA_ARGS__})\n"
    "#endif\n";

static const char x86[] =
    "\n"
    "/* Keeps the vector in a register, where gcc would load it again for each use. */\n"
    "#define XF_LOAD_ONCE(type, at) \\\n"
    "    __extension__({ type held = XF_LOAD(type, at); __asm__(\"\" : \"+v\"(held)); held; })\n"
    "\n"
    "/* For a size of 32 or more. */\n"
    "XF_FOR_AVX2 __attribute__((unused)) static inline void xf_copy_bytes(\n"
    "        unsigned char *to, const unsigned char *from, size_t size) {\n"
    "    for (size_t at = 0; at < size - 32; at += 32)\n"
    "        XF_STORE(xf_f32x8, to + at, XF_LOAD_ONCE(xf_f32x8, from + at));\n"
    "    XF_STORE(xf_f32x8, to + size - 32, XF_LOAD(xf_f32x8, from + size - 32));\n"
    "}\n"
    "\n"
    "/* Vectors in pieces of 16 bytes, which lie `step` bytes apart. */\n"
    "#define XF_LOAD_HALVES(at, step) \\\n"
    "    _mm256_insertf128_ps(_mm256_castps128_ps256(XF_LOAD(xf_f32x4, at)), \\\n"
    "                         XF_LOAD(xf_f32x4, (at) + (step)), 1)\n"
    "#define XF_LOAD_QUARTERS(at, step) \\\n"
    "    _mm512_insertf32x8(_mm512_castps256_ps512(XF_LOAD_HALVES(at, step)), \\\n"
    "                       XF_LOAD_HALVES((at) + 2 * (step), step), 1)\n"
    "#define XF_HALF(vector, i) _mm256_extractf128_ps((__m256)(vector), i)\n"
    "#define XF_QUARTER(vector, i) _mm512_extractf32x4_ps((__m512)(vector), i)\n"
    "\n"
    "/* If clang can see a constant mask, it turns a blend into a slower shuffle. */\n"
    "#ifdef __clang__\n"
    "#define XF_HIDE(mask) __asm__(\"\" : \"+Yk\"(mask))\n"
    "#else\n"
    "#define XF_HIDE(mask) (void)0\n"
    "#endif\n"
    "\n"
    "/* A mask of the lanes, from number `first` on, that come before number `end`. */\n"
    "__attribute__((unused)) static inline unsigned xf_lanes_within(size_t end, size_t first) {\n"
    "    size_t lanes = end > first ? end - first : 0;\n"
    "    return (1u << (lanes < 16 ? lanes : 16)) - 1;\n"
    "}\n";

const char *xf_target_macro(VectorIsa isa) {
    static const char *const macros[VECTOR_ISA_COUNT] = {
        [VECTOR_AVX2] = "XF_FOR_AVX2",
        [VECTOR_AVX512] = "XF_FOR_AVX512",
        [VECTOR_NEON] = "XF_FOR_NEON",
    };
    return macros[isa];
}

static void put_target(Text *text, VectorIsa isa) {
    const char *features = xf_vector_isa(isa)->features;
    xf_print(text, "#define %s", xf_target_macro(isa));
    if (features)
        xf_print(text, " __attribute__((target(\"%s\")))", features);
    xf_put_char(text, '\n');
}

// Every shape that a register, or a register's worth of narrower numbers, can have.
static void put_types(Text *text, bool neon) {
    static const struct {
        const char *name, *element;
        unsigned size;
    } kinds[] = {{"f32", "float", 4},
                 {"f64", "double", 8},
                 {"u16", "uint16_t", 2},
                 {"u32", "uint32_t", 4},
                 {"u64", "uint64_t", 8}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        for (unsigned lanes = neon ? 2 : 4; lanes <= (neon ? 4 : 16); lanes *= 2)
            if (lanes * kinds[i].size <= (neon ? 16 : 64))
                xf_print(text, "typedef %s xf_%sx%u __attribute__((vector_size(%u)));\n",
                         kinds[i].element, kinds[i].name, lanes, lanes * kinds[i].size);
}

static const char *any_beyond_limit(VectorIsa isa, NumberType type) {
    static const char *const tests[VECTOR_ISA_COUNT][2] = {
        [VECTOR_AVX2] = {"_mm256_movemask_ps((__m256)(angles * angles > limit * limit))",
                         "_mm256_movemask_pd((__m256d)(angles * angles > limit * limit))"},
        [VECTOR_AVX512] =
            {"_mm512_cmp_ps_mask(angles * angles, _mm512_set1_ps(limit * limit), _CMP_GT_OQ)",
             "_mm512_cmp_pd_mask(angles * angles, _mm512_set1_pd(limit * limit), _CMP_GT_OQ)"},
        [VECTOR_NEON] = {"vmaxvq_u32(vcagtq_f32(angles, vdupq_n_f32(limit)))",
                         "vaddvq_u64(vcagtq_f64(angles, vdupq_n_f64(limit)))"},
    };
    return tests[isa][type == TYPE_F64];
}

static void put_wave_helpers(Text *text, VectorIsa isa, NumberType type) {
    unsigned lanes = xf_vector_isa(isa)->bytes / (unsigned)xf_type_size(type);
    const char *vector = xf_vector_type(text->arena, type, lanes);
    const char *number = xf_vector_type(text->arena, type, 1);
    const char *arguments =
        xf_format(text->arena, "(\n        %s (*wave)(%s), %s angles, %s values, %s limit)", number,
                  number, vector, vector, number);
    xf_print(
        text,
        "\n/* Sines or cosines: `values`, but the C library's for angles beyond the limit. */\n"
        "%s __attribute__((noinline, cold)) static %s %s_far_wave%s {\n"
        "    for (int i = 0; i < %u; i++)\n"
        "        if (angles[i] > limit || angles[i] < -limit)\n"
        "            values[i] = wave(angles[i]);\n"
        "    return values;\n"
        "}\n\n",
        xf_target_macro(isa), vector, vector, arguments, lanes);
    xf_print(text,
             "%s __attribute__((always_inline)) static inline %s %s_wave%s {\n"
             "    int any = 0 != %s;\n"
             "    return XF_RARELY(any) ? %s_far_wave(wave, angles, values, limit) : values;\n"
             "}\n",
             xf_target_macro(isa), vector, vector, arguments, any_beyond_limit(isa, type), vector);
}

static bool has_waves(const VectorKernel *kernel) {
    return xf_has_vector_op(kernel, VECTOR_MEND_SIN) || xf_has_vector_op(kernel, VECTOR_MEND_COS);
}

static bool compresses(const VectorKernel *kernel) {
    return xf_has_vector_op(kernel, VECTOR_COMPRESS);
}

// Once for each instruction set and type that needs them.
static void put_helpers(Text *text, const VectorKernel *const *kernels, size_t count,
                        bool (*needs)(const VectorKernel *kernel),
                        void (*put)(Text *text, VectorIsa isa, NumberType type)) {
    bool helped[VECTOR_ISA_COUNT][2] = {{false}};
    for (size_t i = 0; i < count; i++) {
        NumberType type = kernels[i]->scalar->compute_type;
        bool *done = &helped[kernels[i]->isa][type == TYPE_F64];
        if (!*done && needs(kernels[i])) {
            put(text, kernels[i]->isa, type);
            *done = true;
        }
    }
}

void xf_put_vector_prelude(Text *text, const VectorKernel *const *kernels, size_t count) {
    if (count == 0)
        return;
    bool neon = kernels[0]->isa == VECTOR_NEON;
    xf_print(text, "#include <%s>\n\n", neon ? "arm_neon.h" : "immintrin.h");
    put_types(text, neon);
    xf_put_char(text, '\n');
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++)
        if ((isa == VECTOR_NEON) == neon)
            put_target(text, isa);
    xf_put(text, common);
    if (!neon)
        xf_print(text,
                 "%s\n/* For the other lanes: a number that is unlikely to cause a division by "
                 "zero. */\n"
                 "#define XF_FILLER %.17g\n",
                 x86, MASKED_FILLER);
    put_helpers(text, kernels, count, has_waves, put_wave_helpers);
    put_helpers(text, kernels, count, compresses, xf_put_visible_helpers);
}
