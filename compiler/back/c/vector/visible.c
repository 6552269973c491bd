// `visible`: moving the kept records to the front of a vector, and counting them.
#include <string.h>

#include "back/c/vector/printer.h"

// The bodies of the helpers, for f32 and f64.
static const struct {
    const char *signs[2], *compress[2];
} spellings[VECTOR_ISA_COUNT] = {
    [VECTOR_AVX2] = {{"_mm256_movemask_ps(verdicts)", "_mm256_movemask_pd(verdicts)"},
                     {"_mm256_permutevar8x32_ps(values, _mm256_cvtepu8_epi32(picks))",
                      "_mm256_permutevar8x32_ps((__m256)values, _mm256_cvtepu8_epi32(picks))"}},
    [VECTOR_AVX512] = {{"_mm512_movepi32_mask((__m512i)verdicts)",
                        "_mm512_movepi64_mask((__m512i)verdicts)"},
                       {"_mm512_mask_compress_ps(values, (__mmask16)signs, values)",
                        "_mm512_mask_compress_pd(values, (__mmask8)signs, values)"}},
    [VECTOR_NEON] =
        {{"vaddvq_u32((uint32x4_t)((xf_u32x4)vcltzq_f32(verdicts) & "
          "(xf_u32x4){1, 2, 4, 8}))",
          "vaddvq_u64((uint64x2_t)((xf_u64x2)vcltzq_f64(verdicts) & (xf_u64x2){1, 2}))"},
         {"vqtbl1q_u8((uint8x16_t)values, picks)", "vqtbl1q_u8((uint8x16_t)values, picks)"}},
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
    xf_put(text, isa == VECTOR_NEON
                     ? "    uint8x16_t picks = (uint8x16_t)vld1q_u64(&packings[2 * signs]);\n"
                     : "    __m128i picks = _mm_cvtsi64_si128((long long)packings[signs]);\n");
}

void xf_put_visible_helpers(Text *text, VectorIsa isa, NumberType type) {
    unsigned lanes = xf_vector_isa(isa)->bytes / (unsigned)xf_type_size(type);
    const char *vector = xf_vector_type(text->arena, type, lanes);
    const char *start = xf_format(text->arena, "%s __attribute__((always_inline)) static inline",
                                  xf_target_macro(isa));
    xf_print(text,
             "\n/* A bit for each lane that is to be kept. */\n"
             "%s unsigned %s_signs(%s verdicts) {\n"
             "    return (unsigned)%s;\n"
             "}\n",
             start, vector, vector, spellings[isa].signs[type == TYPE_F64]);
    xf_print(text,
             "\n/* Moves those lanes to the front. */\n"
             "%s %s %s_compress(\n        %s values, %s verdicts) {\n"
             "    unsigned signs = %s_signs(verdicts);\n",
             start, vector, vector, vector, vector, vector);
    if (isa != VECTOR_AVX512)
        put_packings(text, isa, lanes);
    xf_print(text, "    return (%s)%s;\n}\n", vector, spellings[isa].compress[type == TYPE_F64]);
    xf_print(text,
             "\n%s void %s_list(\n        size_t *indices, %s numbers, size_t first) {\n"
             "    typedef int32_t narrow __attribute__((vector_size(%u * sizeof(int32_t))));\n"
             "    typedef size_t wide __attribute__((vector_size(%u * sizeof(size_t))));\n"
             "    narrow whole = __builtin_convertvector(numbers, narrow);\n"
             "    XF_STORE(wide, indices, first + __builtin_convertvector(whole, wide));\n"
             "}\n",
             start, vector, vector, lanes, lanes);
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
        xf_put_vector_line(printer, "kept += (size_t)__builtin_popcount(%s);",
                           xf_spell_signs(printer, value));
    }
    if (printer->kernel->scalar->layout != LAYOUT_PLANAR)
        xf_put_vector_line(printer, "to = (unsigned char *)out + %zu * kept;",
                           printer->kernel->out_size);
}
