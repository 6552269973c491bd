// The threads that `threads` kernels share. A program that has no such kernel does not link this.
//
// The pool serves one job at a time. Its caller works too, and the job's parts go to whoever asks
// first, so a job never waits for a thread to start or wake. A second caller does its own job
// alone: the processors are taken anyway.
#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT: for sched_getaffinity
#endif
#include "xfold-rt.h"

#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    THREAD_LIMIT = 64,
    PART_COST = 4 << 20, // the least that repays waking a thread: some tens of microseconds
    PART_ALIGNMENT = 64, // items; so parts start as aligned as the whole does
};

typedef struct {
    xfold_rt_work *work;
    void *context;
    fenv_t environment;
    size_t count, part_size;
    size_t claimed, finished; // items
} Job;

static struct {
    pthread_mutex_t lock; // guards the rest, and the job's progress
    pthread_cond_t posted, finished;
    Job *job;
    pthread_t workers[THREAD_LIMIT];
    size_t worker_count;
    bool closed;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .posted = PTHREAD_COND_INITIALIZER,
          .finished = PTHREAD_COND_INITIALIZER};

static pthread_once_t configured = PTHREAD_ONCE_INIT;
static size_t thread_limit = 1; // the caller included

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// Called with the lock held, which it releases while it works.
static void do_next_part(Job *job, bool borrow_environment) {
    size_t first = job->claimed;
    size_t count = smaller(job->part_size, job->count - first);
    job->claimed += count;
    pthread_mutex_unlock(&pool.lock);
    if (borrow_environment)
        (void)fesetenv(&job->environment);
    job->work(job->context, first, count);
    pthread_mutex_lock(&pool.lock);
    job->finished += count;
    if (job->finished == job->count)
        pthread_cond_signal(&pool.finished);
}

static void *serve(void *unused) {
    pthread_mutex_lock(&pool.lock);
    while (!pool.closed) {
        if (pool.job && pool.job->claimed < pool.job->count)
            do_next_part(pool.job, true);
        else
            pthread_cond_wait(&pool.posted, &pool.lock);
    }
    pthread_mutex_unlock(&pool.lock);
    return unused;
}

// Workers inherit a mask that leaves the program's signals to its own threads. Failing to start
// one is harmless: the others take its share.
static void start_workers(size_t wanted) {
    if (pool.worker_count >= wanted)
        return;
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    while (pool.worker_count < wanted &&
           pthread_create(&pool.workers[pool.worker_count], NULL, serve, NULL) == 0)
        pool.worker_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void before_fork(void) {
    pthread_mutex_lock(&pool.lock);
}

static void after_fork_in_parent(void) {
    pthread_mutex_unlock(&pool.lock);
}

// The child has none of the workers, and nobody waits for a job that was under way.
static void after_fork_in_child(void) {
    pool.job = NULL;
    pool.worker_count = 0;
    pthread_cond_init(&pool.posted, NULL);
    pthread_cond_init(&pool.finished, NULL);
    pthread_mutex_unlock(&pool.lock);
}

// Workers must not outlive their code, which may be in a plug-in that is being unloaded.
__attribute__((destructor)) static void close_pool(void) {
    pthread_mutex_lock(&pool.lock);
    pool.closed = true;
    size_t count = pool.worker_count;
    pthread_cond_broadcast(&pool.posted);
    pthread_mutex_unlock(&pool.lock);
    for (size_t i = 0; i < count; i++)
        pthread_join(pool.workers[i], NULL);
}

static long processor_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

static void configure(void) {
    const char *setting = getenv("XFOLD_THREADS");
    long count = setting ? strtol(setting, NULL, 10) : 0;
    if (count < 1)
        count = processor_count();
    if (count > 1 && pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) == 0)
        thread_limit = smaller((size_t)count, THREAD_LIMIT);
}

// False if the pool is taken, and then nothing has been done.
static bool share(Job *job, size_t parts) {
    pthread_mutex_lock(&pool.lock);
    bool available = !pool.job && !pool.closed;
    if (available) {
        pool.job = job;
        start_workers(parts - 1);
        for (size_t i = 1; i < parts; i++)
            pthread_cond_signal(&pool.posted);
        while (job->claimed < job->count)
            do_next_part(job, false);
        while (job->finished < job->count)
            pthread_cond_wait(&pool.finished, &pool.lock);
        pool.job = NULL;
    }
    pthread_mutex_unlock(&pool.lock);
    return available;
}

static size_t parts_worth_making(size_t count, size_t cost) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, cost, &total))
        total = SIZE_MAX;
    if (total / PART_COST < 2)
        return 1;
    pthread_once(&configured, configure);
    return smaller(smaller(total / PART_COST, count), thread_limit);
}

static bool run_in_parts(Job *job, size_t parts) {
    job->part_size = (job->count - 1) / parts + 1;
    if (job->part_size > 16 * (size_t)PART_ALIGNMENT)
        job->part_size += -job->part_size % PART_ALIGNMENT;
    if (fegetenv(&job->environment) != 0)
        return false;
    // The job is on the caller's stack, so the caller must not be cancelled while it waits.
    int cancellable = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    bool done = share(job, parts);
    pthread_setcancelstate(cancellable, &cancellable);
    return done;
}

void xfold_rt_parallel(xfold_rt_work *work, void *context, size_t count, size_t cost) {
    size_t parts = parts_worth_making(count, cost);
    if (parts > 1 && run_in_parts(&(Job){.work = work, .context = context, .count = count}, parts))
        return;
    if (count > 0)
        work(context, 0, count);
}
