// Shares the work of `threads` kernels. A program that has no such kernel does not link this.
//
// The caller works too, and a job's parts go to whoever asks first, so a job never waits for a
// thread to start or wake. Each system's workers give thread_limit() and share().
#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT: for sched_getaffinity
#endif
#include <stdint.h>

#ifdef _WIN32
#include "workers_windows.h"
#elif defined(__wasm__) && !defined(__wasm_atomics__)
#include "workers_none.h"
#else
#include "workers_posix.h"
#endif

enum {
    PART_COST = 4 << 20, // the least that repays waking a thread: some tens of microseconds
    PART_ALIGNMENT = 64, // items; so parts start as aligned as the whole does
};

static size_t parts_worth_making(size_t count, size_t cost) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, cost, &total))
        total = SIZE_MAX;
    if (total / PART_COST < 2)
        return 1;
    return smaller(smaller(total / PART_COST, count), thread_limit());
}

static bool run_in_parts(Job *job, size_t parts) {
    job->part_size = (job->count - 1) / parts + 1;
    if (job->part_size > 16 * (size_t)PART_ALIGNMENT)
        job->part_size += -job->part_size % PART_ALIGNMENT;
    return fegetenv(&job->environment) == 0 && share(job, parts);
}

void xfold_rt_parallel(xfold_rt_work *work, void *context, size_t count, size_t cost) {
    size_t parts = parts_worth_making(count, cost);
    if (parts > 1 && run_in_parts(&(Job){.work = work, .context = context, .count = count}, parts))
        return;
    if (count > 0)
        work(context, 0, count);
}
