// What passes between libxfold and its LLVM module.
//
// The two share the vector IR, which any release may change, so the module's file has the release
// in its name and only that one is looked for.
#pragma once

#include "back/jit/jit.h"
#include "middle/vector/vector.h"

// A threaded kernel's work on the records from `first` to `count`, or the rows from it to `height`.
typedef void JitPart(const void *params, const void *in, void *out, size_t count, size_t height,
                     size_t row_bytes, size_t first);

// What a threaded kernel's function calls, to have its part run by the pool.
typedef void JitSplit(const void *params, const void *in, void *out, size_t count, size_t height,
                      size_t row_bytes, const JitKernel *kernel);

typedef struct {
    const VectorKernel *code;
    const char *features; // "avx2,fma", or NULL for what every such processor has
    JitSplit *split;      // NULL unless it is threaded
    const JitKernel *kernel;
} JitRequest;

typedef struct {
    void *engine; // holds the code; NULL on failure
    MachineCode function;
    JitPart *part;
    char problem[256];
} JitResult;

typedef struct {
    size_t shared_size; // JIT_SHARED_SIZE, which catches a stale module in a development build
    void (*compile)(const JitRequest *request, JitResult *result);
    void (*release)(void *engine);
} JitModule;

#define JIT_SHARED_SIZE                                                                            \
    (sizeof(KernelIr) + sizeof(VectorKernel) + sizeof(VectorValue) + VECTOR_OP_COUNT)

// The one symbol that the module exports.
extern __attribute__((visibility("default"))) const JitModule xfold_jit_module;
