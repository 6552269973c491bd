// Short ways to say what LLVM's C API says at length.
#include "back/jit/llvm/translator.h"

#include <string.h>

enum { MAX_ARGUMENTS = 7 };

LLVMTypeRef xf_llvm_lanes_of(LLVMTypeRef element, unsigned lanes) {
    return lanes == 1 ? element : LLVMVectorType(element, lanes);
}

LLVMTypeRef xf_llvm_type(const Translator *t, NumberType type, unsigned lanes) {
    LLVMTypeRef element = type == TYPE_F32 ? LLVMFloatTypeInContext(t->context)
                          : type == TYPE_F64
                              ? LLVMDoubleTypeInContext(t->context)
                              : LLVMIntTypeInContext(t->context, 8 * xf_llvm_bytes(type));
    return xf_llvm_lanes_of(element, lanes);
}

unsigned xf_llvm_bytes(NumberType type) {
    return (unsigned)xf_type_size(type);
}

LLVMValueRef xf_llvm_size(const Translator *t, size_t number) {
    return LLVMConstInt(t->size, number, false);
}

LLVMValueRef xf_llvm_int32(const Translator *t, size_t number) {
    return LLVMConstInt(t->int32, number, false);
}

LLVMValueRef xf_llvm_shuffle(Translator *t, LLVMValueRef a, LLVMValueRef b, const int *picks,
                             unsigned lanes) {
    LLVMValueRef mask[MAX_LANES];
    for (unsigned i = 0; i < lanes; i++)
        mask[i] =
            picks[i] == ANY_LANE ? LLVMGetUndef(t->int32) : xf_llvm_int32(t, (size_t)picks[i]);
    return LLVMBuildShuffleVector(t->builder, a, b, LLVMConstVector(mask, lanes), "");
}

LLVMValueRef xf_llvm_splat(Translator *t, LLVMValueRef scalar, unsigned lanes) {
    static const int first[MAX_LANES] = {0};
    if (lanes == 1)
        return scalar;
    LLVMValueRef none = LLVMGetUndef(LLVMVectorType(LLVMTypeOf(scalar), lanes));
    LLVMValueRef one = LLVMBuildInsertElement(t->builder, none, scalar, xf_llvm_int32(t, 0), "");
    return xf_llvm_shuffle(t, one, none, first, lanes);
}

LLVMValueRef xf_llvm_pointer_to(Translator *t, LLVMValueRef address, LLVMTypeRef type) {
    return LLVMBuildPointerCast(t->builder, address, LLVMPointerType(type, 0), "");
}

LLVMBasicBlockRef xf_llvm_block(Translator *t, const char *name) {
    return LLVMAppendBasicBlockInContext(t->context, t->function, name);
}

LLVMValueRef xf_llvm_intrinsic(Translator *t, const char *name, Types overloads, Values arguments) {
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    LLVMValueRef function =
        LLVMGetIntrinsicDeclaration(t->module, id, overloads.items, overloads.count);
    return LLVMBuildCall2(t->builder, LLVMGlobalGetValueType(function), function, arguments.items,
                          arguments.count, "");
}

LLVMValueRef xf_llvm_call(Translator *t, MachineCode function, LLVMTypeRef result,
                          Values arguments) {
    LLVMTypeRef parameters[MAX_ARGUMENTS];
    for (unsigned i = 0; i < arguments.count; i++)
        parameters[i] = LLVMTypeOf(arguments.items[i]);
    LLVMTypeRef type = LLVMFunctionType(result, parameters, arguments.count, false);
    LLVMValueRef address =
        LLVMConstIntToPtr(xf_llvm_size(t, (uintptr_t)function), LLVMPointerType(type, 0));
    return LLVMBuildCall2(t->builder, type, address, arguments.items, arguments.count, "");
}
