// For pool.c: POSIX threads, started when first needed and kept.
//
// They serve one job at a time. A second caller does its own job alone: the processors are taken
// anyway.
#pragma once

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

#include "job.h"

static struct {
    pthread_mutex_t lock; // guards the rest, and the job's progress
    pthread_cond_t posted, finished;
    Job *job;
    pthread_t workers[THREAD_LIMIT];
    size_t worker_count, thread_limit;
    bool closed;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .posted = PTHREAD_COND_INITIALIZER,
          .finished = PTHREAD_COND_INITIALIZER};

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
    size_t count = threads_wanted(processor_count());
    bool safe =
        count > 1 && pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) == 0;
    pool.thread_limit = safe ? count : 1;
}

static size_t thread_limit(void) {
    static pthread_once_t configured = PTHREAD_ONCE_INIT;
    pthread_once(&configured, configure);
    return pool.thread_limit;
}

// False if the pool is taken, and then nothing has been done.
static bool share(Job *job, size_t parts) {
    // The job is on the caller's stack, so the caller must not be cancelled while it waits.
    int cancellable = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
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
    pthread_setcancelstate(cancellable, &cancellable);
    return available;
}
