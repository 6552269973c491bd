// The tables behind the vector IR.
#include "middle/vector/vector.h"

const VectorIsaFacts *xf_vector_isa(VectorIsa isa) {
    static const VectorIsaFacts facts[VECTOR_ISA_COUNT] = {
        [VECTOR_AVX2] = {"avx2", "avx2,fma", 32},
        [VECTOR_AVX512] = {"avx512", "avx2,fma,avx512f,avx512vl,avx512dq,avx512bw", 64},
        [VECTOR_NEON] = {"neon", NULL, 16},
    };
    return &facts[isa];
}

int xf_vector_operand_count(VectorOp op) {
    static const int counts[VECTOR_OP_COUNT] = {
        [VECTOR_STORE] = 1,
        [VECTOR_SPLAT] = 1,
        [VECTOR_EXTRACT] = 1,
        [VECTOR_SHUFFLE] = 2,
        [VECTOR_CONVERT] = 1,
        [VECTOR_NEG] = 1,
        [VECTOR_ADD] = 2,
        [VECTOR_SUB] = 2,
        [VECTOR_MUL] = 2,
        [VECTOR_FMA] = 3,
        [VECTOR_DIV] = 2,
        [VECTOR_SQRT] = 1,
        [VECTOR_SELECT] = 4,
        [VECTOR_ATAN2] = 2,
        [VECTOR_AND] = 2,
        [VECTOR_XOR] = 2,
        [VECTOR_SHIFT_LEFT] = 1,
        [VECTOR_SELECT_BY_SIGN] = 3,
        [VECTOR_RSQRT_ESTIMATE] = 1,
        [VECTOR_MEND_SIN] = 2,
        [VECTOR_MEND_COS] = 2,
    };
    return counts[op];
}
