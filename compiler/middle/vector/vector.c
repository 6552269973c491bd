// The tables behind the vector IR, and listing it.
#include "middle/vector/vector.h"

const VectorIsaFacts *xf_vector_isa(VectorIsa isa) {
    static const VectorIsaFacts facts[VECTOR_ISA_COUNT] = {
        [VECTOR_AVX2] = {"avx2", "avx2,fma,popcnt", 32},
        [VECTOR_AVX512] = {"avx512", "avx2,fma,popcnt,avx512f,avx512vl,avx512dq,avx512bw", 64},
        [VECTOR_SIMD128] = {"simd128", NULL, 16},
    };
    return &facts[isa];
}

static const struct {
    const char *name;
    int operand_count;
    bool has_index;
} operations[VECTOR_OP_COUNT] = {
    [VECTOR_CONSTANT] = {"constant", 0, false},
    [VECTOR_PARAM] = {"param", 0, true},
    [VECTOR_COLUMN] = {"column", 0, false},
    [VECTOR_ROW] = {"row", 0, false},
    [VECTOR_LOAD] = {"load", 0, false},
    [VECTOR_STORE] = {"store", 1, false},
    [VECTOR_COPY] = {"copy", 0, false},
    [VECTOR_COPY_PARTS] = {"copy_parts", 1, false},
    [VECTOR_KEEP] = {"keep", 2, false},
    [VECTOR_SPLAT] = {"splat", 1, false},
    [VECTOR_EXTRACT] = {"extract", 1, true},
    [VECTOR_SHUFFLE] = {"shuffle", 2, false},
    [VECTOR_CONVERT] = {"convert", 1, false},
    [VECTOR_NEG] = {"neg", 1, false},
    [VECTOR_ADD] = {"add", 2, false},
    [VECTOR_SUB] = {"sub", 2, false},
    [VECTOR_MUL] = {"mul", 2, false},
    [VECTOR_FMA] = {"fma", 3, false},
    [VECTOR_DIV] = {"div", 2, false},
    [VECTOR_SQRT] = {"sqrt", 1, false},
    [VECTOR_SELECT] = {"select", 4, false},
    [VECTOR_ATAN2] = {"atan2", 2, false},
    [VECTOR_AND] = {"and", 2, false},
    [VECTOR_XOR] = {"xor", 2, false},
    [VECTOR_SHIFT_LEFT] = {"shift_left", 1, true},
    [VECTOR_SELECT_BY_SIGN] = {"select_by_sign", 3, false},
    [VECTOR_COMPRESS] = {"compress", 2, false},
    [VECTOR_RSQRT_ESTIMATE] = {"rsqrt_estimate", 1, false},
    [VECTOR_MEND_SIN] = {"mend_sin", 2, true},
    [VECTOR_MEND_COS] = {"mend_cos", 2, true},
};

int xf_vector_operand_count(VectorOp op) {
    return operations[op].operand_count;
}

bool xf_has_vector_op(const VectorKernel *kernel, VectorOp op) {
    for (size_t i = 0; i < kernel->values.count; i++)
        if (kernel->values.items[i].op == op)
            return true;
    return false;
}

static void put_details(Text *text, const VectorKernel *kernel, const VectorValue *value) {
    const VectorAccess *access = &value->access;
    bool planar = kernel->scalar->layout == LAYOUT_PLANAR;
    if (operations[value->op].has_index)
        xf_print(text, " %u", (unsigned)value->index);
    if (value->op == VECTOR_LOAD || value->op == VECTOR_STORE)
        xf_print(text, planar ? " in plane %zu" : " at %zu",
                 planar ? access->plane : access->offset);
    if (access->pieces > 1)
        xf_print(text, ", in %u pieces %zu apart", access->pieces, access->step);
    for (unsigned i = 0; value->op == VECTOR_SHUFFLE && i < value->lanes; i++)
        xf_print(text, " %d", value->picks[i]);
    for (unsigned i = 0; value->op == VECTOR_CONSTANT && i < value->lanes; i++) {
        xf_put_char(text, ' ');
        xf_put_ir_constant(text, value->type, value->constants[i]);
    }
}

static void put_values(Text *text, const VectorKernel *kernel, VectorRef first, VectorRef end) {
    for (VectorRef ref = first; ref < end; ref++) {
        const VectorValue *value = &kernel->values.items[ref];
        xf_print(text, "  %%%u = %sx%u %s", (unsigned)ref, xf_type_name(value->type), value->lanes,
                 operations[value->op].name);
        for (int i = 0; i < operations[value->op].operand_count; i++)
            xf_print(text, " %%%u", (unsigned)value->operands[i]);
        put_details(text, kernel, value);
        xf_put_char(text, '\n');
    }
}

void xf_put_vector_ir(Text *text, const VectorKernel *kernel) {
    static const char *const kinds[] = {[LOOP_ALIGNING] = "aligning",
                                        [LOOP_STREAMING] = "streaming",
                                        [LOOP_PLAIN] = "plain",
                                        [LOOP_MASKED] = "masked"};
    xf_print(text, "kernel %s, for %s\nset-up:\n", kernel->scalar->name,
             xf_vector_isa(kernel->isa)->name);
    put_values(text, kernel, 0, kernel->setup_end);
    for (size_t i = 0; i < kernel->loops.count; i++) {
        const VectorLoop *loop = &kernel->loops.items[i];
        bool listed = false;
        for (size_t k = 0; k < i; k++)
            listed |= kernel->loops.items[k].first == loop->first;
        xf_print(text, "%s loop, %zu record%s a turn:\n", kinds[loop->kind], loop->records,
                 xf_plural(loop->records));
        if (listed)
            xf_print(text, "  %%%u to %%%u again\n", (unsigned)loop->first,
                     (unsigned)loop->end - 1);
        else
            put_values(text, kernel, loop->first, loop->end);
    }
}
