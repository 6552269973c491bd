// For pool.c, where there are no threads: the caller does the whole job.
#pragma once

#include "job.h"

static size_t thread_limit(void) {
    return 1;
}

static bool share(Job *job, size_t parts) {
    (void)job;
    (void)parts;
    return false;
}
