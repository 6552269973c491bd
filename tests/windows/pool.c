// Fails unless another thread helps with a job, rounds as the caller does, and no item is done
// twice.
#include <fenv.h>
#include <stdatomic.h>
#include <time.h>

#include <xfold-rt.h>

enum { ITEMS = 10007, COST = 1 << 20, PATIENCE_SECONDS = 20 };

static atomic_int visits[ITEMS], parts_begun, faults;

static void work(void *context, size_t first, size_t count) {
    (void)context;
    time_t deadline = time(NULL) + PATIENCE_SECONDS;
    for (parts_begun++; parts_begun < 2 && time(NULL) < deadline;)
        continue;
    volatile double tiny = 1e-30;
    faults += parts_begun < 2 || 1 + tiny == 1;
    for (size_t i = first; i < first + count; i++)
        visits[i]++;
}

int main(void) {
    faults = fesetround(FE_UPWARD) != 0;
    xfold_rt_parallel(work, NULL, ITEMS, COST);
    for (size_t i = 0; i < ITEMS; i++)
        faults += visits[i] != 1;
    return faults > 0;
}
