// What the vector functions share: types, macros and a few helpers.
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
    "/* In a long run, the records that come before the first whose output is aligned. */\n"
    "#define XF_UNTIL_ALIGNED(least, size, alignment) \\\n"
    "    (XF_RARELY(left >= (least)) ? xf_until_aligned((uintptr_t)to, size, alignment) : 0)\n"
    "__attribute__((unused, noinline)) static size_t xf_until_aligned(\n"
    "        uintptr_t to, size_t size, size_t alignment) {\n"
    "    size_t records = 0;\n"
    "    while (records < 16 && ((to + records * size) & (alignment - 1)) != 0)\n"
    "        records++;\n"
    "    return records % 16;\n"
    "}\n"
    "\n"
    "#if defined(__clang__) || __GNUC__ >= 9\n"
    "#define XF_CONVERT(type, a) __builtin_convertvector(a, type)\n"
    "#else\n"
    "#define XF_CONVERT(type, a) __extension__({ \\\n"
    "    type made; \\\n"
    "    for (size_t i = 0; i < sizeof made / sizeof made[0]; i++) \\\n"
    "        made[i] = (__typeof__(made[0]))(a)[i]; \\\n"
    "    made; })\n"
    "#endif\n"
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

// Until version 19, clang-cl's immintrin.h leaves out whatever the command line does not enable.
static const char x86_includes[] = "#include <immintrin.h>\n"
                                   "#if defined(_MSC_VER) && defined(__clang__)\n"
                                   "#include <smmintrin.h>\n"
                                   "#include <avxintrin.h>\n"
                                   "#include <avx2intrin.h>\n"
                                   "#include <fmaintrin.h>\n"
                                   "#include <avx512fintrin.h>\n"
                                   "#include <avx512vlintrin.h>\n"
                                   "#include <avx512bwintrin.h>\n"
                                   "#include <avx512dqintrin.h>\n"
                                   "#include <avx512vlbwintrin.h>\n"
                                   "#include <avx512vldqintrin.h>\n"
                                   "#endif\n";

static const char x86[] =
    "\n"
    "#define xf_f32x8_all _mm256_set1_ps\n"
    "#define xf_f64x4_all _mm256_set1_pd\n"
    "#define xf_f32x16_all _mm512_set1_ps\n"
    "#define xf_f64x8_all _mm512_set1_pd\n"
    "\n"
    "/* A vector that goes through these numbers again and again. */\n"
    "#define XF_AGAIN(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__\n"
    "#define XF_FIRST8(a, b, c, d, e, f, g, h, ...) {a, b, c, d, e, f, g, h}\n"
    "#define XF_FIRST16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, ...) \\\n"
    "    {a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p}\n"
    "#define XF_EXPANDED(macro, ...) macro(__VA_ARGS__)\n"
    "#define XF_CYCLE8(...) XF_EXPANDED(XF_FIRST8, XF_AGAIN(__VA_ARGS__))\n"
    "#define XF_CYCLE16(...) XF_EXPANDED(XF_FIRST16, XF_AGAIN(__VA_ARGS__, __VA_ARGS__))\n"
    "\n"
    "/* Output that would not stay in the cache goes past it. */\n"
    "#define XF_STREAMS(least, start, alignment) \\\n"
    "    (left >= (least) && (uintptr_t)(start) % (alignment) == 0 && from != to)\n"
    "#define XF_FENCE(streams) (XF_RARELY(streams) ? _mm_sfence() : (void)0)\n"
    "\n"
    "/* Keeps the vector in a register, where gcc would load it again for each use. */\n"
    "#define XF_LOAD_ONCE(type, at) \\\n"
    "    __extension__({ type held = XF_LOAD(type, at); __asm__(\"\" : \"+v\"(held)); held; })\n"
    "\n"
    "/* For a size of 32 or more. */\n"
    "__attribute__((unused, target(\"avx2\"))) static inline void xf_copy_bytes(\n"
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
    "#define XF_MASK(type, name, bits) type name = bits; __asm__(\"\" : \"+Yk\"(name))\n"
    "#else\n"
    "#define XF_MASK(type, name, bits) type name = bits\n"
    "#endif\n"
    "\n"
    "/* A mask of the lanes, from number `first` on, that come before number `end`. */\n"
    "#define XF_LANES(bits, end, first) (__mmask##bits)xf_lanes_within(end, first)\n"
    "__attribute__((unused)) static inline unsigned xf_lanes_within(size_t end, size_t first) {\n"
    "    size_t lanes = end > first ? end - first : 0;\n"
    "    return (1u << (lanes < 16 ? lanes : 16)) - 1;\n"
    "}\n";

const char *xf_target_macro(VectorIsa isa) {
    static const char *const macros[VECTOR_ISA_COUNT] = {
        [VECTOR_AVX2] = "XF_FOR_AVX2",
        [VECTOR_AVX512] = "XF_FOR_AVX512",
        [VECTOR_SIMD128] = "XF_FOR_SIMD128",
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
static void put_types(Text *text) {
    static const struct {
        const char *name, *element;
        unsigned size;
    } kinds[] = {{"f32", "float", 4},   {"f64", "double", 8},   {"u16", "uint16_t", 2},
                 {"i32", "int32_t", 4}, {"u32", "uint32_t", 4}, {"u64", "uint64_t", 8}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        for (unsigned lanes = 2; lanes <= MAX_LANES; lanes *= 2)
            if (lanes * kinds[i].size <= 64)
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
        [VECTOR_SIMD128] = {"xf_f32x4_signs((xf_f32x4)(angles * angles > limit * limit))",
                            "xf_f64x2_signs((xf_f64x2)(angles * angles > limit * limit))"},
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

void xf_put_vector_basics(Text *text) {
    put_types(text);
    xf_put_char(text, '\n');
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++)
        put_target(text, isa);
    xf_put(text, common);
}

void xf_put_vector_prelude(Text *text, const VectorKernel *const *kernels, size_t count) {
    if (kernels[0]->isa == VECTOR_SIMD128)
        xf_put_simd128_helpers(text);
    else
        xf_print(text,
                 "%s%s\n/* A turn that streams also asks for the input of a later one. */\n"
                 "#define XF_FETCH_AHEAD(size) \\\n"
                 "    XF_UNROLLED for (size_t at = 0; at < (size); at += %d) \\\n"
                 "        __builtin_prefetch((const void *)((uintptr_t)from + %d + at), 0, 2)\n"
                 "\n/* For the other lanes: a number that is unlikely to cause a division by "
                 "zero. */\n"
                 "#define XF_LOAD_SOME(size, type, mask, at) \\\n"
                 "    size##_mask_loadu_##type(size##_set1_##type(XF_FILLER_##type), mask, at)\n"
                 "#define XF_FILLER_ps %.17gf\n"
                 "#define XF_FILLER_pd %.17g\n",
                 x86_includes, x86, CACHE_LINE, FETCH_DISTANCE, MASKED_FILLER, MASKED_FILLER);
    put_helpers(text, kernels, count, has_waves, put_wave_helpers);
    put_helpers(text, kernels, count, compresses, xf_put_visible_helpers);
}
