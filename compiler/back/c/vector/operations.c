// A statement for each value. Constants and negations are written where they are used.
#include <math.h>
#include <string.h>

#include "back/c/expression.h"
#include "back/c/vector/printer.h"
#include "support/table.h"

// In a spelling, $a to $d are the operands and $i is the index. $T is the value's type, $U is the
// unsigned type of its shape, $I has an int32_t for each lane, $B is the bits in a lane, $P and $S
// are the prefix and suffix of an x86 intrinsic, and $f is the suffix of a function of the C
// library.
typedef const char *const Spellings[VECTOR_OP_COUNT];

static Spellings everywhere = {
    [VECTOR_COLUMN] = "($T)(width - left)",
    [VECTOR_ROW] = "($T)row",
    [VECTOR_EXTRACT] = "$a[$i]",
    [VECTOR_CONVERT] = "($T)$a",
    [VECTOR_ADD] = "$a + $b",
    [VECTOR_SUB] = "$a - $b",
    [VECTOR_MUL] = "$a * $b",
    [VECTOR_FMA] = "__builtin_fma$f($a, $b, $c)",
    [VECTOR_DIV] = "$a / $b",
    [VECTOR_SQRT] = "__builtin_sqrt$f($a)",
    [VECTOR_SELECT] = "$a < $b ? $c : $d",
    [VECTOR_AND] = "($T)(($U)$a & ($U)$b)",
    [VECTOR_XOR] = "($T)(($U)$a ^ ($U)$b)",
    [VECTOR_SHIFT_LEFT] = "($T)(($U)$a << $i)",
    [VECTOR_COMPRESS] = "$T_compress($a, $b)",
    [VECTOR_MEND_SIN] = "$T_wave(sin$f, $a, $b, $i)",
    [VECTOR_MEND_COS] = "$T_wave(cos$f, $a, $b, $i)",
};

static Spellings for_vectors[VECTOR_ISA_COUNT] = {
    [VECTOR_AVX2] =
        {
            [VECTOR_SPLAT] = "$T_all($a)",
            [VECTOR_FMA] = "$P_fmadd_$S($a, $b, $c)",
            [VECTOR_SQRT] = "$P_sqrt_$S($a)",
            [VECTOR_SELECT] = "$P_blendv_$S($d, $c, $P_cmp_$S($a, $b, _CMP_LT_OQ))",
            [VECTOR_SELECT_BY_SIGN] = "$P_blendv_$S($c, $b, $a)",
            [VECTOR_RSQRT_ESTIMATE] = "$P_rsqrt_$S($a)",
        },
    [VECTOR_AVX512] =
        {
            [VECTOR_SPLAT] = "$T_all($a)",
            [VECTOR_FMA] = "$P_fmadd_$S($a, $b, $c)",
            [VECTOR_SQRT] = "$P_sqrt_$S($a)",
            [VECTOR_SELECT] = "$P_mask_blend_$S($P_cmp_$S_mask($a, $b, _CMP_LT_OQ), $d, $c)",
            [VECTOR_SELECT_BY_SIGN] = "$P_mask_blend_$S($P_movepi$B_mask((__m512i)$a), $c, $b)",
            [VECTOR_RSQRT_ESTIMATE] = "$P_rsqrt14_$S($a)",
        },
    [VECTOR_SIMD128] =
        {
            [VECTOR_SPLAT] = "$T_all($a)",
            [VECTOR_FMA] = "$T_fma($a, $b, $c)",
            [VECTOR_SQRT] = "$T_sqrt($a)",
            [VECTOR_SELECT] = "$T_select(($U)($a < $b), $c, $d)",
            [VECTOR_SELECT_BY_SIGN] = "$T_select($T_negative($a), $b, $c)",
        },
};

static void put_placeholder(const Printer *printer, Text *text, char letter,
                            const VectorValue *value, const char *const *operands) {
    size_t size = xf_type_size(value->type);
    switch (letter) {
    case 'i': xf_print(text, "%u", value->index); break;
    case 'T': xf_put(text, xf_vector_type(printer->arena, value->type, value->lanes)); break;
    case 'U': xf_print(text, "xf_u%zux%u", 8 * size, value->lanes); break;
    case 'I': xf_print(text, "xf_i32x%u", value->lanes); break;
    case 'B': xf_print(text, "%zu", 8 * size); break;
    case 'P': xf_put(text, xf_x86_prefix(xf_vector_isa(printer->kernel->isa)->bytes)); break;
    case 'S': xf_put(text, value->type == TYPE_F32 ? "ps" : "pd"); break;
    case 'f': xf_put(text, value->type == TYPE_F32 ? "f" : ""); break;
    default: xf_put(text, operands[letter - 'a']); break;
    }
}

static const char *expand(const Printer *printer, const char *spelling, const VectorValue *value,
                          const char *const *operands) {
    Text text = {.arena = printer->arena};
    for (; *spelling; spelling++) {
        if (*spelling == '$')
            put_placeholder(printer, &text, *++spelling, value, operands);
        else
            xf_put_char(&text, *spelling);
    }
    return xf_string(&text);
}

// After how many lanes it repeats itself.
static unsigned period_of(const VectorValue *constant) {
    unsigned period = 1;
    while (memcmp(constant->constants, constant->constants + period,
                  (constant->lanes - period) * sizeof(double)) != 0)
        period++;
    return period;
}

static bool is_one_number(const VectorValue *constant) {
    return period_of(constant) == 1;
}

static const char *spell_constant(const Printer *printer, const VectorValue *value) {
    const char *first = xf_c_literal(printer->arena, value->type, value->constants[0]);
    if (value->lanes == 1)
        return first;
    if (is_one_number(value))
        return expand(printer, for_vectors[printer->kernel->isa][VECTOR_SPLAT], value, &first);
    unsigned period = period_of(value);
    bool cycles = 2 * period <= value->lanes && value->lanes >= 8;
    Text text = {.arena = printer->arena};
    if (cycles)
        xf_print(&text, "XF_CYCLE%u(", value->lanes);
    for (unsigned i = 0; i < (cycles ? period : value->lanes); i++)
        xf_print(&text, "%s%s",
                 i        ? ", "
                 : cycles ? ""
                          : "{",
                 xf_c_literal(printer->arena, value->type, value->constants[i]));
    xf_put_char(&text, cycles ? ')' : '}');
    return xf_string(&text);
}

static const char *spell_param(const Printer *printer, size_t number) {
    const IrParam *param = printer->kernel->scalar->params.items;
    for (; number >= param->count; param++)
        number -= param->count;
    if (param->count == 1)
        return xf_format(printer->arena, "params->%s", param->name);
    return xf_format(printer->arena, "params->%s[%zu]", param->name, number);
}

static const char *mask_name(const Printer *printer, const VectorValue *blend) {
    return xf_format(printer->arena, "mask_%0*x", (int)blend->lanes / 4, xf_blend_mask(blend));
}

void xf_put_blend_masks(Printer *printer) {
    const VectorKernel *kernel = printer->kernel;
    Table declared = {0};
    for (size_t i = kernel->setup_end; kernel->isa == VECTOR_AVX512 && i < kernel->values.count;
         i++) {
        const VectorValue *value = &kernel->values.items[i];
        if (!printer->needed[i] || value->op != VECTOR_SHUFFLE || !xf_blend_mask(value))
            continue;
        const char *name = mask_name(printer, value);
        if (xf_table_get(&declared, name))
            continue;
        xf_table_set(printer->arena, &declared, name, printer);
        xf_put_vector_line(printer, "XF_MASK(__mmask%u, %s, 0x%x);", value->lanes, name,
                           xf_blend_mask(value));
    }
}

static const char *spell_shuffle(const Printer *printer, const VectorValue *value) {
    if (printer->loop && printer->kernel->isa == VECTOR_AVX512 && xf_blend_mask(value))
        return expand(printer, "$P_mask_blend_$S($c, $a, $b)", value,
                      (const char *[]){printer->names[value->operands[0]],
                                       printer->names[value->operands[1]],
                                       mask_name(printer, value)});
    Text text = {.arena = printer->arena};
    xf_print(&text, "XF_SHUFFLE(%s, %s", printer->names[value->operands[0]],
             printer->names[value->operands[1]]);
    for (unsigned i = 0; i < value->lanes; i++)
        xf_print(&text, ", %d", value->picks[i]);
    xf_put_char(&text, ')');
    return xf_string(&text);
}

static const char *conversion(const Printer *printer, const VectorValue *value) {
    NumberType from = xf_printed_value(printer, value->operands[0])->type;
    if (from == TYPE_U32)
        return "XF_CONVERT($T, $a)";
    bool from_u16 = from == TYPE_U16;
    bool to_f32 = value->type == TYPE_F32;
    if (printer->kernel->isa == VECTOR_SIMD128)
        return from_u16 ? "XF_CONVERT($T, XF_CONVERT($I, $a))" : "XF_CONVERT($T, $a)";
    if (!from_u16)
        return to_f32 ? "$P_cvtpd_ps($a)" : "$P_cvtps_pd($a)";
    switch (value->lanes) {
    case 16: return "$P_cvtepi32_$S(_mm512_cvtepu16_epi32((__m256i)$a))";
    case 8: return "$P_cvtepi32_$S(_mm256_cvtepu16_epi32((__m128i)$a))";
    default: return "$P_cvtepi32_$S(_mm_cvtepu16_epi32(_mm_cvtsi64_si128((long long)$a)))";
    }
}

static bool is_x86_maximum(const Printer *printer, const VectorValue *value) {
    const VectorRef *operands = value->operands;
    return printer->kernel->isa != VECTOR_SIMD128 && value->op == VECTOR_SELECT &&
           operands[2] == operands[1] && operands[3] == operands[0];
}

static bool is_zero(const Printer *printer, VectorRef ref) {
    const VectorValue *value = xf_printed_value(printer, ref);
    return value->op == VECTOR_CONSTANT && is_one_number(value) && value->constants[0] == 0 &&
           !signbit(value->constants[0]);
}

static const char *spelling_of(const Printer *printer, const VectorValue *value) {
    const char *own = for_vectors[printer->kernel->isa][value->op];
    if (value->lanes == 1 && value->op == VECTOR_FMA && printer->kernel->isa == VECTOR_SIMD128)
        return "xf_fma$f($a, $b, $c)";
    if (value->lanes == 1)
        return everywhere[value->op];
    if (value->op == VECTOR_CONVERT)
        return conversion(printer, value);
    if (is_x86_maximum(printer, value))
        return "$P_max_$S($b, $a)";
    bool blends = printer->kernel->isa == VECTOR_AVX2 && value->op == VECTOR_SELECT;
    if (blends && is_zero(printer, value->operands[3])) // gcc 12 makes a long way of such a blend
        return "$P_and_$S($P_cmp_$S($a, $b, _CMP_LT_OQ), $c)";
    if (blends && is_zero(printer, value->operands[2]))
        return "$P_andnot_$S($P_cmp_$S($a, $b, _CMP_LT_OQ), $d)";
    return own ? own : everywhere[value->op];
}

static const char *spell(const Printer *printer, const VectorValue *value) {
    const char *operands[4] = {"", "", "", ""};
    for (int i = 0; i < xf_vector_operand_count(value->op); i++)
        operands[i] = printer->names[value->operands[i]];
    switch (value->op) {
    case VECTOR_CONSTANT: return spell_constant(printer, value);
    case VECTOR_PARAM: return spell_param(printer, value->index);
    case VECTOR_LOAD: return xf_spell_vector_load(printer, value);
    case VECTOR_SHUFFLE: return spell_shuffle(printer, value);
    case VECTOR_NEG: return expand(printer, *operands[0] == '-' ? "-($a)" : "-$a", value, operands);
    default: return expand(printer, spelling_of(printer, value), value, operands);
    }
}

// The set-up's values are k0, k1 and so on; a loop's are in0 if loaded, and otherwise t0.
typedef struct {
    unsigned loaded, computed;
} Counts;

static void put_value(Printer *printer, VectorRef ref, Counts *counts) {
    Arena *arena = printer->arena;
    const VectorValue *value = xf_printed_value(printer, ref);
    const char *expression = spell(printer, value);
    if (value->op == VECTOR_NEG || value->op == VECTOR_PARAM ||
        (value->op == VECTOR_CONSTANT && is_one_number(value))) {
        printer->names[ref] = expression;
        return;
    }
    bool loaded = value->op == VECTOR_LOAD;
    char letter = ref < printer->kernel->setup_end ? 'k' : 't';
    printer->names[ref] = loaded ? xf_format(arena, "in%u", counts->loaded++)
                                 : xf_format(arena, "%c%u", letter, counts->computed++);
    xf_put_vector_line(printer, "%s %s = %s;", xf_vector_type(arena, value->type, value->lanes),
                       printer->names[ref], expression);
}

void xf_put_vector_values(Printer *printer, VectorRef first, VectorRef end) {
    Counts counts = {0};
    for (VectorRef ref = first; ref < end; ref++) {
        const VectorValue *value = xf_printed_value(printer, ref);
        if (!printer->needed[ref])
            continue;
        switch (value->op) {
        case VECTOR_STORE: xf_put_vector_store(printer, value); break;
        case VECTOR_COPY: xf_put_vector_copy(printer); break;
        case VECTOR_COPY_PARTS: xf_put_vector_copy_parts(printer, value); break;
        case VECTOR_KEEP: xf_put_vector_keep(printer, value); break;
        default: put_value(printer, ref, &counts); break;
        }
    }
}
