#include "support/lock.h"

static void destroy(void *lock) {
    pthread_mutex_destroy(lock);
}

void xf_init_lock(Arena *arena, pthread_mutex_t *lock) {
    if (pthread_mutex_init(lock, NULL) != 0)
        xf_out_of_memory(arena);
    xf_arena_defer(arena, destroy, lock);
}
