// For pool.c: the threads of Windows' own pool. None of them runs this code once a job has ended,
// so a plug-in that holds it may be unloaded.
#pragma once

#include <stdatomic.h>
#include <windows.h>

#include "job.h"

// MinGW's fesetenv sets only the x87's modes, and it is SSE that does the arithmetic.
#ifdef __SSE__
#include <xmmintrin.h>
#define GET_SSE_MODES() _mm_getcsr()
#define SET_SSE_MODES(modes) _mm_setcsr(modes)
#else
#define GET_SSE_MODES() 0u
#define SET_SSE_MODES(modes) (void)(modes)
#endif

typedef struct {
    const Job *job;
    unsigned sse_modes;
    atomic_size_t next_part;
} Progress;

static void do_parts(Progress *progress) {
    const Job *job = progress->job;
    for (size_t first; (first = progress->next_part++ * job->part_size) < job->count;)
        job->work(job->context, first, smaller(job->part_size, job->count - first));
}

// The thread is only borrowed, so it gets its floating-point environment back.
static void CALLBACK serve(PTP_CALLBACK_INSTANCE instance, void *context, PTP_WORK work) {
    (void)instance;
    (void)work;
    Progress *progress = context;
    unsigned own_sse_modes = GET_SSE_MODES();
    fenv_t own;
    if (fegetenv(&own) != 0 || fesetenv(&progress->job->environment) != 0)
        return;
    SET_SSE_MODES(progress->sse_modes);
    do_parts(progress);
    (void)fesetenv(&own);
    SET_SSE_MODES(own_sse_modes);
}

// Threads that race to be first work out the same answer.
static size_t thread_limit(void) {
    static atomic_size_t limit;
    if (limit == 0) {
        SYSTEM_INFO system;
        GetSystemInfo(&system);
        limit = threads_wanted((long)system.dwNumberOfProcessors);
    }
    return limit;
}

// False if the system has no threads to lend, and then nothing has been done.
static bool share(Job *job, size_t parts) {
    Progress progress = {.job = job, .sse_modes = GET_SSE_MODES()};
    PTP_WORK work = CreateThreadpoolWork(serve, &progress, NULL);
    if (!work)
        return false;
    for (size_t i = 1; i < parts; i++)
        SubmitThreadpoolWork(work);
    do_parts(&progress);
    WaitForThreadpoolWorkCallbacks(work, TRUE); // and those that have not begun need not
    CloseThreadpoolWork(work);
    return true;
}
