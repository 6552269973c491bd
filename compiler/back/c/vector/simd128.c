// The 128-bit body is one text for NEON, SSE2 and WebAssembly. This is where they differ.
#include "back/c/vector/printer.h"

static const char differences[] =
    "/* One body serves three instruction sets. `signs` has a bit for each lane whose top bit is "
    "set. */\n"
    "#if defined(__aarch64__)\n"
    "#include <arm_neon.h>\n"
    "#define xf_fmaf __builtin_fmaf\n"
    "#define xf_fma __builtin_fma\n"
    "#define xf_f32x4_fma(a, b, c) (xf_f32x4)vfmaq_f32(c, a, b)\n"
    "#define xf_f64x2_fma(a, b, c) (xf_f64x2)vfmaq_f64(c, a, b)\n"
    "#define xf_f32x4_sqrt vsqrtq_f32\n"
    "#define xf_f64x2_sqrt vsqrtq_f64\n"
    "#define xf_f32x4_signs(a) vaddvq_u32(xf_f32x4_negative(a) & (xf_u32x4){1, 2, 4, 8})\n"
    "#define xf_f64x2_signs(a) (unsigned)vaddvq_u64(xf_f64x2_negative(a) & (xf_u64x2){1, 2})\n"
    "#else\n"
    "#define xf_fma(a, b, c) ((a) * (b) + (c))\n"
    "#define xf_fmaf xf_fma\n"
    "#define xf_f32x4_fma xf_fma\n"
    "#define xf_f64x2_fma xf_fma\n"
    "#if defined(__wasm__)\n"
    "#include <wasm_simd128.h>\n"
    "#if __clang_major__ < 22 /* which may move a load that fills every lane past a store */\n"
    "#define XF_IF_SIZE(type, size, a, b) __builtin_choose_expr(sizeof(type) == (size), a, b)\n"
    "#define XF_WORD(type) __typeof__(XF_IF_SIZE(type, 16, (v128_t){0}, \\\n"
    "    XF_IF_SIZE(type, 8, (uint64_t)0, XF_IF_SIZE(type, 4, (uint32_t)0, (uint16_t)0))))\n"
    "#undef XF_LOAD\n"
    "#define XF_LOAD(type, at) __extension__({ \\\n"
    "    union { type value; XF_WORD(type) word; } held; \\\n"
    "    memcpy(&held, at, sizeof held); \\\n"
    "    __asm__(\"\" : \"+r\"(held.word)); \\\n"
    "    held.value; })\n"
    "#endif\n"
    "#define xf_f32x4_sqrt(a) (xf_f32x4)wasm_f32x4_sqrt((v128_t)(a))\n"
    "#define xf_f64x2_sqrt(a) (xf_f64x2)wasm_f64x2_sqrt((v128_t)(a))\n"
    "#define xf_f32x4_signs(a) (unsigned)wasm_i32x4_bitmask((v128_t)(a))\n"
    "#define xf_f64x2_signs(a) (unsigned)wasm_i64x2_bitmask((v128_t)(a))\n"
    "#else\n"
    "#include <emmintrin.h>\n"
    "#define xf_f32x4_sqrt _mm_sqrt_ps\n"
    "#define xf_f64x2_sqrt _mm_sqrt_pd\n"
    "#define xf_f32x4_signs(a) (unsigned)_mm_movemask_ps(a)\n"
    "#define xf_f64x2_signs(a) (unsigned)_mm_movemask_pd(a)\n"
    "#endif\n"
    "#endif\n"
    "#define xf_f32x4_all(a) ((xf_f32x4){a, a, a, a})\n"
    "#define xf_f64x2_all(a) ((xf_f64x2){a, a})\n"
    "#define xf_f32x4_negative(a) (-((xf_u32x4)(a) >> 31))\n"
    "#define xf_f64x2_negative(a) (-((xf_u64x2)(a) >> 63))\n";

static void put_select(Text *text, const char *vector, const char *bits) {
    xf_print(text,
             "__attribute__((unused)) static inline %s %s_select(\n"
             "        %s mask, %s set, %s clear) {\n"
             "    return (%s)((mask & (%s)set) | (~mask & (%s)clear));\n"
             "}\n",
             vector, vector, bits, vector, vector, vector, bits, bits);
}

void xf_put_simd128_helpers(Text *text) {
    xf_put(text, differences);
    put_select(text, "xf_f32x4", "xf_u32x4");
    put_select(text, "xf_f64x2", "xf_u64x2");
}
