// `visible`: moving the kept records to the front of a vector, and counting them.
#include <string.h>

#include "back/c/vector/printer.h"

// The bodies of x86's helpers, for f32 and f64.
static const struct {
    const char *signs[2], *compress[2];
} spellings[] = {
    [VECTOR_AVX2] = {{"_mm256_movemask_ps(verdicts)", "_mm256_movemask_pd(verdicts)"},
                     {"_mm256_permutevar8x32_ps(values, _mm256_cvtepu8_epi32(picks))",
                      "_mm256_permutevar8x32_ps((__m256)values, _mm256_cvtepu8_epi32(picks))"}},
    [VECTOR_AVX512] = {{"_mm512_movepi32_mask((__m512i)verdicts)",
                        "_mm512_movepi64_mask((__m512i)verdicts)"},
                       {"_mm512_mask_compress_ps(values, (__mmask16)signs, values)",
                        "_mm512_mask_compress_pd(values, (__mmask8)signs, values)"}},
};

// SSE2 has no shuffle that a register controls. So each pair of lanes is packed, and then the
// second pair moves down by as many as the first has dropped.
static const char *const by_selection[2] = {
    "    xf_u32x4 kept = xf_f32x4_negative(verdicts);\n"
    "    xf_u32x4 first = {kept[0], kept[0], kept[0], kept[0]};\n"
    "    xf_u32x4 second = {kept[1], kept[1], kept[1], kept[1]};\n"
    "    xf_f32x4 pairs = xf_f32x4_select(kept, values, XF_SHUFFLE(values, values, 1, 1, 3, 3));\n"
    "    return xf_f32x4_select(first ^ second, XF_SHUFFLE(pairs, pairs, 0, 2, 3, 3),\n"
    "            xf_f32x4_select(first, pairs, XF_SHUFFLE(pairs, pairs, 2, 3, 3, 3)));\n",
    "    return xf_f64x2_select(xf_f64x2_negative(verdicts), values,\n"
    "            XF_SHUFFLE(values, values, 1, 1));\n",
};

static void put_packings(Text *text, VectorIsa isa, unsigned lanes) {
    unsigned words = xf_packing_units(isa) / 8;
    xf_put(text, "    static const uint64_t packings[] = {");
    for (unsigned i = 0, column = 100; i < words << lanes; i++) {
        const char *word =
            xf_format(text->arena, " 0x%llx,", (unsigned long long)xf_packing_word(isa, lanes, i));
        if (column > 80) {
            xf_put(text, "\n       ");
            column = 7;
        }
        xf_put(text, word);
        column += (unsigned)strlen(word);
    }
    xf_put(text, "\n    };\n");
    xf_put(text, isa == VECTOR_SIMD128
                     ? "    uint8x16_t picks = (uint8x16_t)vld1q_u64(&packings[2 * signs]);\n"
                     : "    __m128i picks = _mm_cvtsi64_si128((long long)packings[signs]);\n");
}

static void put_compression(Text *text, VectorIsa isa, const char *vector, unsigned lanes) {
    bool wide = lanes * sizeof(double) == xf_vector_isa(isa)->bytes;
    xf_put(text, isa == VECTOR_SIMD128 ? "#ifdef __aarch64__\n" : "");
    xf_print(text, "    unsigned signs = %s_signs(verdicts);\n", vector);
    if (isa != VECTOR_AVX512)
        put_packings(text, isa, lanes);
    if (isa == VECTOR_SIMD128)
        xf_print(text, "    return (%s)vqtbl1q_u8((uint8x16_t)values, picks);\n#else\n%s#endif\n",
                 vector, by_selection[wide]);
    else
        xf_print(text, "    return (%s)%s;\n", vector, spellings[isa].compress[wide]);
}

void xf_put_visible_helpers(Text *text, VectorIsa isa, NumberType type) {
    unsigned lanes = xf_vector_isa(isa)->bytes / (unsigned)xf_type_size(type);
    const char *vector = xf_vector_type(text->arena, type, lanes);
    const char *start = xf_format(text->arena, "%s __attribute__((always_inline)) static inline",
                                  xf_target_macro(isa));
    if (isa != VECTOR_SIMD128)
        xf_print(text, "\n%s unsigned %s_signs(%s verdicts) {\n    return (unsigned)%s;\n}\n",
                 start, vector, vector, spellings[isa].signs[type == TYPE_F64]);
    xf_print(text,
             "\n/* Moves the lanes whose verdicts are negative to the front. */\n"
             "%s %s %s_compress(\n        %s values, %s verdicts) {\n",
             start, vector, vector, vector, vector);
    put_compression(text, isa, vector, lanes);
    xf_print(text,
             "}\n\n%s void %s_list(\n        size_t *indices, %s numbers, size_t first) {\n"
             "    typedef size_t sizes __attribute__((vector_size(%u * sizeof(size_t))));\n"
             "    xf_i32x%u whole = XF_CONVERT(xf_i32x%u, numbers);\n"
             "    XF_STORE(sizes, indices, first + XF_CONVERT(sizes, whole));\n"
             "}\n",
             start, vector, vector, lanes, lanes, lanes);
}

const char *xf_spell_signs(const Printer *printer, const VectorValue *value) {
    return xf_format(printer->arena, "%s_signs(%s)",
                     xf_vector_type(printer->arena, value->type, value->lanes),
                     printer->names[value->operands[0]]);
}

void xf_put_vector_keep(Printer *printer, const VectorValue *value) {
    xf_put_vector_line(printer, "if (indices)");
    if (value->lanes == 1) {
        xf_put_vector_line(printer, "    indices[kept] = count - left;");
        xf_put_vector_line(printer, "kept += %s < 0;", printer->names[value->operands[0]]);
    } else {
        xf_put_vector_line(printer, "    %s_list(indices + kept, %s, count - left);",
                           xf_vector_type(printer->arena, value->type, value->lanes),
                           printer->names[value->operands[1]]);
        // Without an instruction to count bits, the counts of 0 to 15 fit in one constant.
        xf_put_vector_line(printer,
                           printer->kernel->isa == VECTOR_SIMD128
                               ? "kept += (size_t)(0x4332322132212110u >> 4 * %s & 7);"
                               : "kept += (size_t)__builtin_popcount(%s);",
                           xf_spell_signs(printer, value));
    }
    if (printer->kernel->scalar->layout != LAYOUT_PLANAR)
        xf_put_vector_line(printer, "to = (unsigned char *)out + %zu * kept;",
                           printer->kernel->out_size);
}
