// The operations of the vector IR. No instruction has a fast-math flag, so LLVM keeps every bit.
#include "back/jit/llvm/translator.h"

#include <math.h>

static LLVMValueRef constant(Translator *t, const VectorValue *value) {
    LLVMValueRef lanes[MAX_LANES] = {0};
    for (unsigned i = 0; i < value->lanes; i++)
        lanes[i] = LLVMConstReal(xf_llvm_type(t, value->type, 1), value->constants[i]);
    return value->lanes == 1 ? lanes[0] : LLVMConstVector(lanes, value->lanes);
}

static LLVMValueRef convert(Translator *t, const VectorValue *value, LLVMValueRef a) {
    LLVMTypeRef type = xf_llvm_type(t, value->type, value->lanes);
    NumberType from = t->kernel->values.items[value->operands[0]].type;
    if (from == TYPE_U16 || from == TYPE_U32)
        return LLVMBuildUIToFP(t->builder, a, type, "");
    return LLVMBuildFPCast(t->builder, a, type, "");
}

// Returns the block to come back to.
static LLVMBasicBlockRef move_to_entry(Translator *t) {
    LLVMBasicBlockRef here = LLVMGetInsertBlock(t->builder);
    LLVMPositionBuilderBefore(t->builder,
                              LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(t->function)));
    return here;
}

// A constant that is frozen in another block is one that the code generator cannot see through.
static LLVMValueRef blend(Translator *t, const VectorValue *value, LLVMValueRef a, LLVMValueRef b) {
    LLVMValueRef bits =
        LLVMConstInt(LLVMIntTypeInContext(t->context, value->lanes), xf_blend_mask(value), false);
    LLVMBasicBlockRef here = move_to_entry(t);
    LLVMValueRef mask =
        LLVMBuildBitCast(t->builder, LLVMBuildFreeze(t->builder, bits, ""),
                         LLVMVectorType(LLVMInt1TypeInContext(t->context), value->lanes), "mask");
    LLVMPositionBuilderAtEnd(t->builder, here);
    return LLVMBuildSelect(t->builder, mask, b, a, "");
}

static LLVMValueRef shuffle(Translator *t, const VectorValue *value, LLVMValueRef a,
                            LLVMValueRef b) {
    // In the set-up, blends only put scalars together, and LLVM does that better its own way.
    bool in_loop = value >= t->kernel->values.items + t->kernel->setup_end;
    if (in_loop && t->kernel->isa == VECTOR_AVX512 && xf_blend_mask(value))
        return blend(t, value, a, b);
    return xf_llvm_shuffle(t, a, b, value->picks, value->lanes);
}

static LLVMValueRef bit_operation(Translator *t, const VectorValue *value,
                                  const LLVMValueRef operands[4]) {
    LLVMBuilderRef builder = t->builder;
    LLVMTypeRef word = LLVMIntTypeInContext(t->context, 8 * xf_llvm_bytes(value->type));
    LLVMTypeRef words = xf_llvm_lanes_of(word, value->lanes);
    LLVMValueRef a = LLVMBuildBitCast(builder, operands[0], words, "");
    if (value->op == VECTOR_SELECT_BY_SIGN) {
        LLVMValueRef negative = LLVMBuildICmp(builder, LLVMIntSLT, a, LLVMConstNull(words), "");
        return LLVMBuildSelect(builder, negative, operands[1], operands[2], "");
    }
    LLVMValueRef b = value->op == VECTOR_SHIFT_LEFT
                         ? xf_llvm_splat(t, LLVMConstInt(word, value->index, false), value->lanes)
                         : LLVMBuildBitCast(builder, operands[1], words, "");
    LLVMOpcode opcode = value->op == VECTOR_AND   ? LLVMAnd
                        : value->op == VECTOR_XOR ? LLVMXor
                                                  : LLVMShl;
    return LLVMBuildBitCast(builder, LLVMBuildBinOp(builder, opcode, a, b, ""),
                            LLVMTypeOf(operands[0]), "");
}

static LLVMValueRef estimate_rsqrt(Translator *t, const VectorValue *value, LLVMValueRef a) {
    if (t->kernel->isa == VECTOR_AVX2)
        return xf_llvm_intrinsic(t, "llvm.x86.avx.rsqrt.ps.256", (Types){0}, VALUES(a));
    LLVMValueRef every_lane = LLVMConstAllOnes(LLVMIntTypeInContext(t->context, value->lanes));
    return xf_llvm_intrinsic(t,
                             value->type == TYPE_F32 ? "llvm.x86.avx512.rsqrt14.ps.512"
                                                     : "llvm.x86.avx512.rsqrt14.pd.512",
                             (Types){0}, VALUES(a, a, every_lane));
}

// The generated code calls these two, for the rare angle that its own polynomial cannot take.
static void mend_f32(const float *angles, float *results, size_t count, size_t limit,
                     size_t cosine) {
    for (size_t i = 0; i < count; i++)
        if (fabsf(angles[i]) > (float)limit)
            results[i] = cosine ? cosf(angles[i]) : sinf(angles[i]);
}

static void mend_f64(const double *angles, double *results, size_t count, size_t limit,
                     size_t cosine) {
    for (size_t i = 0; i < count; i++)
        if (fabs(angles[i]) > (double)limit)
            results[i] = cosine ? cos(angles[i]) : sin(angles[i]);
}

// Room on the stack is made in the first block, or it would be made again on each turn.
static LLVMValueRef put_on_stack(Translator *t, LLVMValueRef value) {
    LLVMBasicBlockRef here = move_to_entry(t);
    LLVMValueRef slot = LLVMBuildAlloca(t->builder, LLVMTypeOf(value), "");
    LLVMSetAlignment(slot, 8);
    LLVMPositionBuilderAtEnd(t->builder, here);
    LLVMSetAlignment(LLVMBuildStore(t->builder, value, slot), 8);
    return slot;
}

static void mark_rarely_taken(Translator *t, LLVMValueRef branch) {
    static const char kind[] = "prof";
    static const char weights[] = "branch_weights";
    LLVMMetadataRef parts[] = {LLVMMDStringInContext2(t->context, weights, sizeof weights - 1),
                               LLVMValueAsMetadata(xf_llvm_int32(t, 1)),
                               LLVMValueAsMetadata(xf_llvm_int32(t, 1 << 20))};
    LLVMMetadataRef node = LLVMMDNodeInContext2(t->context, parts, COUNT_OF(parts));
    LLVMSetMetadata(branch, LLVMGetMDKindIDInContext(t->context, kind, sizeof kind - 1),
                    LLVMMetadataAsValue(t->context, node));
}

static LLVMValueRef any_beyond_limit(Translator *t, const VectorValue *value, LLVMValueRef a) {
    LLVMValueRef size = xf_llvm_intrinsic(t, "llvm.fabs", TYPES(LLVMTypeOf(a)), VALUES(a));
    LLVMValueRef limit = LLVMConstReal(xf_llvm_type(t, value->type, 1), value->index);
    LLVMValueRef beyond =
        LLVMBuildFCmp(t->builder, LLVMRealOGT, size, xf_llvm_splat(t, limit, value->lanes), "");
    LLVMTypeRef bits = LLVMIntTypeInContext(t->context, value->lanes);
    return LLVMBuildIsNotNull(t->builder, LLVMBuildBitCast(t->builder, beyond, bits, ""), "");
}

static LLVMValueRef mend(Translator *t, const VectorValue *value, LLVMValueRef a, LLVMValueRef b) {
    if (value->lanes == 1) {
        static const MachineCode functions[][2] = {
            [TYPE_F32] = {(MachineCode)sinf, (MachineCode)cosf},
            [TYPE_F64] = {(MachineCode)sin, (MachineCode)cos}};
        return xf_llvm_call(t, functions[value->type][value->op == VECTOR_MEND_COS], LLVMTypeOf(a),
                            VALUES(a));
    }
    LLVMValueRef needed = any_beyond_limit(t, value, a);
    LLVMBasicBlockRef from[] = {LLVMGetInsertBlock(t->builder), xf_llvm_block(t, "mend")};
    LLVMBasicBlockRef after = xf_llvm_block(t, "mended");
    mark_rarely_taken(t, LLVMBuildCondBr(t->builder, needed, from[1], after));

    LLVMPositionBuilderAtEnd(t->builder, from[1]);
    LLVMValueRef angles = put_on_stack(t, a);
    LLVMValueRef results = put_on_stack(t, b);
    xf_llvm_call(
        t, value->type == TYPE_F32 ? (MachineCode)mend_f32 : (MachineCode)mend_f64, t->nothing,
        VALUES(angles, results, xf_llvm_size(t, value->lanes), xf_llvm_size(t, value->index),
               xf_llvm_size(t, value->op == VECTOR_MEND_COS)));
    LLVMValueRef mended = LLVMBuildLoad2(t->builder, LLVMTypeOf(b), results, "");
    LLVMSetAlignment(mended, 8);
    LLVMBuildBr(t->builder, after);

    LLVMPositionBuilderAtEnd(t->builder, after);
    LLVMValueRef result = LLVMBuildPhi(t->builder, LLVMTypeOf(b), "");
    LLVMAddIncoming(result, (LLVMValueRef[]){b, mended}, from, 2);
    return result;
}

LLVMValueRef xf_llvm_value(Translator *t, const VectorValue *value) {
    LLVMBuilderRef builder = t->builder;
    LLVMTypeRef type = xf_llvm_type(t, value->type, value->lanes);
    LLVMValueRef operands[4];
    for (int i = 0; i < 4; i++) // those that it does not have are never looked at
        operands[i] =
            value->operands[i] < t->kernel->values.count ? t->values[value->operands[i]] : NULL;
    LLVMValueRef a = operands[0];
    LLVMValueRef b = operands[1];
    switch (value->op) {
    case VECTOR_CONSTANT: return constant(t, value);
    case VECTOR_PARAM: return xf_llvm_param(t, value);
    case VECTOR_COLUMN: return LLVMBuildSIToFP(builder, t->first_record, type, "");
    case VECTOR_ROW: return LLVMBuildSIToFP(builder, t->row, type, "");
    case VECTOR_LOAD: return xf_llvm_load(t, value);
    case VECTOR_STORE: xf_llvm_store(t, value); break;
    case VECTOR_COPY: xf_llvm_copy(t); break;
    case VECTOR_COPY_PARTS: xf_llvm_copy_parts(t, value); break;
    case VECTOR_KEEP: xf_llvm_keep(t, value); break;
    case VECTOR_COMPRESS: return xf_llvm_compress(t, value);
    case VECTOR_SPLAT: return xf_llvm_splat(t, a, value->lanes);
    case VECTOR_EXTRACT:
        return LLVMBuildExtractElement(builder, a, xf_llvm_int32(t, value->index), "");
    case VECTOR_SHUFFLE: return shuffle(t, value, a, b);
    case VECTOR_CONVERT: return convert(t, value, a);
    case VECTOR_NEG: return LLVMBuildFNeg(builder, a, "");
    case VECTOR_ADD: return LLVMBuildFAdd(builder, a, b, "");
    case VECTOR_SUB: return LLVMBuildFSub(builder, a, b, "");
    case VECTOR_MUL: return LLVMBuildFMul(builder, a, b, "");
    case VECTOR_FMA:
        return xf_llvm_intrinsic(t, "llvm.fma", TYPES(type), VALUES(a, b, operands[2]));
    case VECTOR_DIV: return LLVMBuildFDiv(builder, a, b, "");
    case VECTOR_SQRT: return xf_llvm_intrinsic(t, "llvm.sqrt", TYPES(type), VALUES(a));
    case VECTOR_SELECT:
        return LLVMBuildSelect(builder, LLVMBuildFCmp(builder, LLVMRealOLT, a, b, ""), operands[2],
                               operands[3], "");
    case VECTOR_ATAN2:
        return xf_llvm_call(t, value->type == TYPE_F32 ? (MachineCode)atan2f : (MachineCode)atan2,
                            type, VALUES(a, b));
    case VECTOR_AND:
    case VECTOR_XOR:
    case VECTOR_SHIFT_LEFT:
    case VECTOR_SELECT_BY_SIGN: return bit_operation(t, value, operands);
    case VECTOR_RSQRT_ESTIMATE: return estimate_rsqrt(t, value, a);
    case VECTOR_MEND_SIN:
    case VECTOR_MEND_COS: return mend(t, value, a, b);
    case VECTOR_OP_COUNT: break;
    }
    return NULL;
}
