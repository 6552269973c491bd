// The runtime's pool, and the kernels that use it. Run with XFOLD_THREADS=3.
#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "support/random.h"
#include "support/suite.h"
#include "threads_kernels.h"
#include "xfold-rt.h"

enum { ITEMS = 5000, COSTLY = 1 << 20, CALLERS = 4 };

typedef struct {
    unsigned char visits[ITEMS];
    atomic_int parts, rounding_upwards;
    int parts_to_meet; // each part waits for this many to start, so that as many threads do
} Tally;

static void count_visits(void *context, size_t first, size_t count) {
    Tally *tally = context;
    for (size_t i = first; i < first + count; i++)
        tally->visits[i]++;
    tally->rounding_upwards += fegetround() == FE_UPWARD;
    tally->parts++;
    time_t deadline = time(NULL) + 30;
    while (tally->parts < tally->parts_to_meet)
        if (time(NULL) > deadline || sched_yield() != 0) {
            tally->visits[first]++;
            return;
        }
}

static bool visits_each_once(Tally *tally, size_t count, size_t cost) {
    xfold_rt_parallel(count_visits, tally, count, cost);
    for (size_t i = 0; i < ITEMS; i++)
        if (tally->visits[i] != (i < count))
            return false;
    return true;
}

static void each_item_is_done_once(void) {
    static const size_t counts[] = {0, 1, 2, 7, 64, 3073, ITEMS};
    static const size_t costs[] = {0, 1, COSTLY, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        for (size_t k = 0; k < COUNT_OF(costs); k++)
            CHECK(visits_each_once(&(Tally){0}, counts[i], costs[k]), "%zu items of cost %zu",
                  counts[i], costs[k]);
}

static void only_a_large_job_is_shared(void) {
    Tally small = {0};
    CU_ASSERT(visits_each_once(&small, ITEMS, 40) && small.parts == 1);
    Tally large = {.parts_to_meet = 3};
    CU_ASSERT(visits_each_once(&large, ITEMS, COSTLY) && large.parts == 3);
}

static void workers_round_as_the_caller_does(void) {
    Tally tally = {.parts_to_meet = 3};
    CU_ASSERT(fesetround(FE_UPWARD) == 0 && visits_each_once(&tally, ITEMS, COSTLY));
    CU_ASSERT(fesetround(FE_TONEAREST) == 0 && tally.rounding_upwards == 3);
}

typedef struct {
    atomic_int calls;
    atomic_bool stop, failed;
} Rivals;

static void *call_until_stopped(void *context) {
    Rivals *rivals = context;
    for (; !rivals->stop; rivals->calls++)
        if (!visits_each_once(&(Tally){0}, ITEMS, COSTLY))
            rivals->failed = true;
    return NULL;
}

static void several_threads_may_call_at_once(void) {
    pthread_t callers[CALLERS];
    Rivals rivals = {0};
    for (int i = 0; i < CALLERS; i++)
        CU_ASSERT_FATAL(pthread_create(&callers[i], NULL, call_until_stopped, &rivals) == 0);
    while (rivals.calls < 3000)
        sched_yield();
    rivals.stop = true;
    for (int i = 0; i < CALLERS; i++)
        pthread_join(callers[i], NULL);
    CU_ASSERT(!rivals.failed);
}

// With another thread using the pool meanwhile, so that some forks come in the middle of a job.
static void a_forked_child_gets_its_own_pool(void) {
#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define THREAD_SANITIZER
#endif
#endif
#if defined(THREAD_SANITIZER) || defined(__SANITIZE_THREAD__)
    test_skip("ThreadSanitizer allows no threads after a fork");
#else
    // A sanitizer's allocator may be locked while a thread starts, so let all of them start first.
    CU_ASSERT(visits_each_once(&(Tally){.parts_to_meet = 3}, ITEMS, COSTLY));
    Rivals rival = {0};
    pthread_t other;
    CU_ASSERT_FATAL(pthread_create(&other, NULL, call_until_stopped, &rival) == 0);
    while (rival.calls == 0)
        sched_yield();
    for (int i = 0; i < 10; i++) {
        pid_t child = fork();
        if (child == 0)
            _exit(!visits_each_once(&(Tally){.parts_to_meet = 3}, ITEMS, COSTLY));
        int status = -1;
        CU_ASSERT(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    }
    rival.stop = true;
    pthread_join(other, NULL);
#endif
}

// Enough for three parts, and a multiple of no vector's width.
enum { WIDTH = 701, HEIGHT = 699, RECORDS = WIDTH * HEIGHT, NUMBERS = 7 * RECORDS };

static void check_same(const char *what, const void *one, const void *many) {
    CHECK(memcmp(one, many, NUMBERS * sizeof(float)) == 0, "%s differs with threads", what);
}

static void threads_give_the_same_bits(void) {
    float *in = NEW_ARRAY(test_arena(), float, NUMBERS);
    float *one = NEW_ARRAY(test_arena(), float, NUMBERS);
    float *many = NEW_ARRAY(test_arena(), float, NUMBERS);
    Random random = {1};
    for (size_t i = 0; i < NUMBERS; i++)
        in[i] = (float)xf_random_between(&random, 1, 100);

    packed_one(&(packed_one_params){25}, in, one, RECORDS);
    packed_many(&(packed_many_params){25}, in, many, RECORDS);
    check_same("packed", one, many);
    strided_one(&(strided_one_params){25}, in, one, RECORDS);
    strided_many(&(strided_many_params){25}, in, many, RECORDS);
    check_same("strided", one, many);
    size_t plane = RECORDS;
    const float *planes[] = {in, in + plane, in + 2 * plane};
    planar_one(&(planar_one_params){25}, planes, (float *[]){one, one + plane, one + 2 * plane},
               RECORDS);
    planar_many(&(planar_many_params){25}, planes,
                (float *[]){many, many + plane, many + 2 * plane}, RECORDS);
    check_same("planar", one, many);
    raster_one(&(raster_one_params){25}, in, one, WIDTH, HEIGHT, 4000);
    raster_many(&(raster_many_params){25}, in, many, WIDTH, HEIGHT, 4000);
    check_same("raster", one, many);
    const void *turns = xf_copy(test_arena(), in, RECORDS, sizeof(float));
    batch_one(turns, one, RECORDS);
    batch_many(turns, many, RECORDS);
    check_same("batch", one, many);
}

SUITE(TEST(each_item_is_done_once), TEST(only_a_large_job_is_shared),
      TEST(workers_round_as_the_caller_does), TEST(several_threads_may_call_at_once),
      TEST(a_forked_child_gets_its_own_pool), TEST(threads_give_the_same_bits));
