// Runs kernels for jobs.py: runner.c reads the jobs, and each back end defines these.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// `arguments` are the command line's. The kernels are called k0, k1 and so on.
bool open_kernel(char **arguments, size_t number);
void call_kernel(const void *params, const void *in, void *out, size_t count);
void close_kernel(void);
