// Translating the vector IR to LLVM's, one value at a time.
//
// Every pointer is to bytes and is cast where it is used, which suits both LLVM 14's typed pointers
// and the opaque ones that came after. The C library is called by address, so the code needs no
// symbol from the process.
#pragma once

#include <llvm-c/Core.h>

#include "back/jit/module.h"

enum { MAX_PLANES = 16 };

// Where the records start: in a raster, those of the current row.
typedef struct {
    LLVMValueRef planes[MAX_PLANES];
    size_t record_size;
} Records;

typedef struct {
    const VectorKernel *kernel;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef byte, int32, size, pointer, nothing;

    LLVMValueRef function, params, row;
    LLVMValueRef extra; // the second output, if there is one
    LLVMValueRef apart; // whether in != out
    Records in, out;
    LLVMValueRef *values; // for each of the kernel's

    // The turn that is being translated.
    LoopKind loop;
    LLVMValueRef first_record, record_count;
    LLVMValueRef kept; // with `visible`, the records in the output so far; otherwise NULL
} Translator;

#define KERNEL_SYMBOL "xfold_kernel"
#define PART_SYMBOL "xfold_part"

// Adds the kernel's functions to the module. False if memory runs out.
bool xf_llvm_translate(LLVMModuleRef module, const JitRequest *request);

// values.c. The result is NULL for an operation that has no value.
LLVMValueRef xf_llvm_value(Translator *t, const VectorValue *value);

// memory.c
LLVMValueRef xf_llvm_load(Translator *t, const VectorValue *value);
LLVMValueRef xf_llvm_param(Translator *t, const VectorValue *value);
void xf_llvm_store(Translator *t, const VectorValue *value);
void xf_llvm_store_unaligned(Translator *t, LLVMValueRef value, LLVMValueRef address);
void xf_llvm_fetch_ahead(Translator *t, size_t records);
void xf_llvm_copy(Translator *t);
void xf_llvm_copy_parts(Translator *t, const VectorValue *value);
// The address of record `index`, and `offset` bytes more.
LLVMValueRef xf_llvm_address(Translator *t, const Records *records, size_t plane,
                             LLVMValueRef index, size_t offset);

// visible.c
LLVMValueRef xf_llvm_compress(Translator *t, const VectorValue *value);
void xf_llvm_keep(Translator *t, const VectorValue *value);
// A size with a bit for each negative lane of the verdicts.
LLVMValueRef xf_llvm_signs(Translator *t, VectorRef verdicts);

// build.c. One lane is a plain scalar.
LLVMTypeRef xf_llvm_lanes_of(LLVMTypeRef element, unsigned lanes);
LLVMTypeRef xf_llvm_type(const Translator *t, NumberType type, unsigned lanes);
unsigned xf_llvm_bytes(NumberType type);
LLVMValueRef xf_llvm_size(const Translator *t, size_t number);
LLVMValueRef xf_llvm_int32(const Translator *t, size_t number);
LLVMValueRef xf_llvm_splat(Translator *t, LLVMValueRef scalar, unsigned lanes);
LLVMValueRef xf_llvm_shuffle(Translator *t, LLVMValueRef a, LLVMValueRef b, const int *picks,
                             unsigned lanes);
LLVMValueRef xf_llvm_pointer_to(Translator *t, LLVMValueRef address, LLVMTypeRef type);
LLVMBasicBlockRef xf_llvm_block(Translator *t, const char *name);

// Some values or types, written as VALUES(a, b, c).
typedef struct {
    LLVMValueRef *items;
    unsigned count;
} Values;

typedef struct {
    LLVMTypeRef *items;
    unsigned count;
} Types;

#define VALUES(...)                                                                                \
    ((Values){(LLVMValueRef[]){__VA_ARGS__},                                                       \
              sizeof((LLVMValueRef[]){__VA_ARGS__}) / sizeof(LLVMValueRef)})
#define TYPES(...)                                                                                 \
    ((Types){(LLVMTypeRef[]){__VA_ARGS__},                                                         \
             sizeof((LLVMTypeRef[]){__VA_ARGS__}) / sizeof(LLVMTypeRef)})

// `overloads` are the types that complete the intrinsic's name.
LLVMValueRef xf_llvm_intrinsic(Translator *t, const char *name, Types overloads, Values arguments);
// Calls a function of this process.
LLVMValueRef xf_llvm_call(Translator *t, MachineCode function, LLVMTypeRef result,
                          Values arguments);
