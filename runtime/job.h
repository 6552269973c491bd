// One call of xfold_rt_parallel, as the threads that share it see it.
#pragma once

#include <fenv.h>
#include <stdbool.h>
#include <stdlib.h>

#include "xfold-rt.h"

enum { THREAD_LIMIT = 64 };

typedef struct {
    xfold_rt_work *work;
    void *context;
    fenv_t environment;
    size_t count, part_size;
    size_t claimed, finished; // items, for workers that count them under a lock
} Job;

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// The caller included.
static inline size_t threads_wanted(long processors) {
    const char *setting = getenv("XFOLD_THREADS");
    long count = setting ? strtol(setting, NULL, 10) : 0;
    if (count < 1)
        count = processors;
    return count > 1 ? smaller((size_t)count, THREAD_LIMIT) : 1;
}
