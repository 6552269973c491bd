// A mutex that lasts as long as an arena.
#pragma once

#include <pthread.h>

#include "support/arena.h"

// `lock` must lie in that arena.
void xf_init_lock(Arena *arena, pthread_mutex_t *lock);
