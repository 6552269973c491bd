// The targets: the languages that a program's kernels can be written in.
//
// A target is given each kernel already folded and lowered. What it adds is spelling, and the
// knowledge of which names its language has taken.
#pragma once

#include "middle/lower/lower.h"

// The vector bodies of generated C. SSE2's is WebAssembly's too.
enum { BODY_SSE2 = 2, BODY_AVX2 = 4, BODY_AVX512 = 8, BODY_NEON = 16 };

typedef struct {
    const char *header_name; // as the source's #include spells it
    bool standalone;         // no libxfold-rt
    unsigned left_out;       // BODY_ bits
} EmitOptions;

typedef struct {
    Text header, source;
} Emitted;

typedef struct {
    const char *name, *summary;
    // Reports the names of kernels and params that the language cannot take. The program may have
    // other errors. NULL where `write` does that.
    void (*check_names)(Program *program);
    // Adds to `out` text that depends on nothing but the arguments. Returns false if it has
    // reported that it cannot.
    bool (*write)(Program *program, LoweredKernels kernels, const EmitOptions *options,
                  Emitted *out);
} Target;

// These return NULL past the last one, and for an unknown name.
const Target *xf_target_at(size_t index);
const Target *xf_target(const char *name);
