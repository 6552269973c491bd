// What the parts of the C back end share.
#pragma once

#include "back/c/emit.h"
#include "middle/fold/fold.h"
#include "middle/vector/vector.h"

typedef struct {
    const Kernel *declared;
    const Stages *stages;
    Winding winding;
    const KernelIr *ir;
    bool vectorised; // all but a constant matrix or pose
    bool threaded;
} CKernel;

typedef struct {
    Program *program;
    Arena *scratch;
    const EmitOptions *options;
    LIST(CKernel) kernels;
} Emitter;

// emit.c

// The same IR, under the names that it has in C.
const KernelIr *xf_spelt_for_c(Arena *arena, const KernelIr *given);
void xf_put_params_struct(Text *text, Arena *arena, const KernelIr *ir);
// A hash of the text, to name an include guard by.
uint64_t xf_fingerprint(const char *string);

// signature.c

typedef struct {
    const char *type; // as it goes before the name: "size_t " or "float *"
    const char *name;
    const char *suffix; // "[]", "[16]" or ""
} CArgument;

typedef LIST(CArgument) CArguments;

// A kernel's bodies take what it takes. A raster's also take the row to start from.
typedef enum { SIGNATURE_PUBLIC, SIGNATURE_BODY } Signature;

const char *xf_c_type(NumberType type);
CArguments xf_c_arguments(Arena *arena, const KernelIr *ir, Signature signature);
// "out[2]", for the number at a byte of a packed or single record.
const char *xf_c_output(Arena *arena, const KernelIr *ir, size_t place);
const char *xf_c_result(const KernelIr *ir);
// "void NAME(const float *in, float *out, size_t count)", or with a `version` such as "avx2", the
// same for that body: "void xfold_avx2_NAME(...)".
const char *xf_c_declarator(Arena *arena, const KernelIr *ir, const char *version);

// comment.c

// A block comment that holds `body`, whatever that holds.
void xf_put_comment(Text *text, const char *body);
void xf_put_banner(Text *text, const Emitter *emitter);
// For a caller: what goes in and what comes out.
void xf_put_usage_comment(Text *text, const Emitter *emitter, const CKernel *kernel);
// For a reviewer: the route, its conventions, matrix and class, and the work.
void xf_put_kernel_comment(Text *text, const Emitter *emitter, const CKernel *kernel);

// baseline.c: plain C11, for any compiler and processor.

void xf_put_baseline_helpers(Text *text, const Emitter *emitter);
// The statements that do a kernel's copies for the records at `from` and `to`, one in each string.
typedef LIST(const char *) CLines;
CLines xf_c_copies(Arena *arena, const KernelIr *ir, const char *from, const char *to);
// From the opening brace to the closing one.
void xf_put_baseline_body(Text *text, Arena *scratch, const CKernel *kernel);

// dispatch.c

#define XF_IF_VECTORS "#if defined(XF_X86) || defined(XF_SIMD128)\n"

// Whether the options ask for it.
bool xf_has_body(const Emitter *emitter, VectorIsa isa);
// Defines XF_X86 and XF_SIMD128 where they apply, and the macros that an entry uses.
void xf_put_dispatch(Text *text, const Emitter *emitter);
// The public function of a kernel that has several bodies.
void xf_put_entry(Text *text, Arena *scratch, const CKernel *kernel);
