// `visible`: moving the kept records to the front of a vector, and counting them.
#include "back/jit/llvm/translator.h"

enum { MOST_PACKING_WORDS = 256 };

static LLVMValueRef negative_lanes(Translator *t, VectorRef verdicts) {
    const VectorValue *value = &t->kernel->values.items[verdicts];
    LLVMTypeRef words = xf_llvm_lanes_of(
        LLVMIntTypeInContext(t->context, 8 * xf_llvm_bytes(value->type)), value->lanes);
    return LLVMBuildICmp(t->builder, LLVMIntSLT,
                         LLVMBuildBitCast(t->builder, t->values[verdicts], words, ""),
                         LLVMConstNull(words), "");
}

LLVMValueRef xf_llvm_signs(Translator *t, VectorRef verdicts) {
    LLVMTypeRef bits = LLVMIntTypeInContext(t->context, t->kernel->values.items[verdicts].lanes);
    return LLVMBuildZExt(t->builder,
                         LLVMBuildBitCast(t->builder, negative_lanes(t, verdicts), bits, ""),
                         t->size, "signs");
}

static LLVMValueRef packings(Translator *t, unsigned lanes) {
    LLVMValueRef table = LLVMGetNamedGlobal(t->module, "packings");
    if (table)
        return table;
    LLVMTypeRef word = LLVMInt64TypeInContext(t->context);
    LLVMValueRef words[MOST_PACKING_WORDS];
    unsigned count = xf_packing_units(t->kernel->isa) / 8 << lanes;
    for (unsigned i = 0; i < count; i++)
        words[i] = LLVMConstInt(word, xf_packing_word(t->kernel->isa, lanes, i), false);
    LLVMValueRef contents = LLVMConstArray(word, words, count);
    table = LLVMAddGlobal(t->module, LLVMTypeOf(contents), "packings");
    LLVMSetInitializer(table, contents);
    LLVMSetGlobalConstant(table, true);
    LLVMSetLinkage(table, LLVMPrivateLinkage);
    LLVMSetAlignment(table, 16);
    return table;
}

// The bytes of the shuffle for this value's verdicts.
static LLVMValueRef look_up_picks(Translator *t, const VectorValue *value) {
    LLVMTypeRef type = LLVMVectorType(t->byte, xf_packing_units(t->kernel->isa));
    LLVMValueRef signs = xf_llvm_signs(t, value->operands[1]);
    LLVMValueRef table = xf_llvm_pointer_to(t, packings(t, value->lanes), type);
    return LLVMBuildLoad2(t->builder, type, LLVMBuildGEP2(t->builder, type, table, &signs, 1, ""),
                          "picks");
}

LLVMValueRef xf_llvm_compress(Translator *t, const VectorValue *value) {
    LLVMBuilderRef builder = t->builder;
    LLVMValueRef a = t->values[value->operands[0]];
    if (t->kernel->isa == VECTOR_AVX512)
        return xf_llvm_intrinsic(t, "llvm.x86.avx512.mask.compress", TYPES(LLVMTypeOf(a)),
                                 VALUES(a, a, negative_lanes(t, value->operands[1])));
    LLVMValueRef picks = look_up_picks(t, value);
    LLVMValueRef moved;
    if (t->kernel->isa == VECTOR_SIMD128)
        moved =
            xf_llvm_intrinsic(t, "llvm.aarch64.neon.tbl1", TYPES(LLVMTypeOf(picks)),
                              VALUES(LLVMBuildBitCast(builder, a, LLVMTypeOf(picks), ""), picks));
    else
        moved = xf_llvm_intrinsic(
            t, "llvm.x86.avx2.permps", (Types){0},
            VALUES(LLVMBuildBitCast(builder, a, xf_llvm_type(t, TYPE_F32, 8), ""),
                   LLVMBuildZExt(builder, picks, LLVMVectorType(t->int32, 8), "")));
    return LLVMBuildBitCast(builder, moved, LLVMTypeOf(a), "");
}

static void list_indices(Translator *t, const VectorValue *value) {
    LLVMBuilderRef builder = t->builder;
    LLVMValueRef numbers = LLVMBuildFPToSI(builder, t->values[value->operands[1]],
                                           xf_llvm_lanes_of(t->int32, value->lanes), "");
    numbers =
        LLVMBuildIntCast2(builder, numbers, xf_llvm_lanes_of(t->size, value->lanes), false, "");
    numbers = LLVMBuildAdd(builder, numbers, xf_llvm_splat(t, t->first_record, value->lanes), "");
    Records indices = {{t->extra}, sizeof(size_t)};
    xf_llvm_store_unaligned(t, numbers, xf_llvm_address(t, &indices, 0, t->kept, 0));
}

void xf_llvm_keep(Translator *t, const VectorValue *value) {
    LLVMValueRef count = xf_llvm_intrinsic(t, "llvm.ctpop", TYPES(t->size),
                                           VALUES(xf_llvm_signs(t, value->operands[0])));
    LLVMBasicBlockRef list = xf_llvm_block(t, "list");
    LLVMBasicBlockRef listed = xf_llvm_block(t, "listed");
    LLVMBuildCondBr(t->builder, LLVMBuildIsNull(t->builder, t->extra, ""), listed, list);
    LLVMPositionBuilderAtEnd(t->builder, list);
    list_indices(t, value);
    LLVMBuildBr(t->builder, listed);
    LLVMPositionBuilderAtEnd(t->builder, listed);
    t->kept = LLVMBuildAdd(t->builder, t->kept, count, "kept");
}
