// Gives a generated kernel the benchmark's signature.
#pragma once

#include "entry.h"

#define ADAPT(kernel)                                                                              \
    static void run_##kernel(const void *context, const void *in, void *out, size_t count) {       \
        (void)context;                                                                             \
        kernel(in, out, count);                                                                    \
    }

#define ENTRY(kernel)                                                                              \
    { .workload = #kernel, .library = "xfold", .run = run_##kernel }

extern const Entry matrix_entries[];
