// Each job on standard input is a Job, its params and its records. The results go to standard
// output. The records are passed 0, 1, 2 ... 100 at a time, in buffers of just their size.
#include "runner.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_COUNT = 100, GUARD = 64, UNTOUCHED = 0x5a };

typedef struct {
    uint32_t kernel, params_size, in_size, out_size, count;
} Job;

static void require(bool holds, const char *problem) {
    if (!holds) {
        (void)fprintf(stderr, "runner: %s\n", problem);
        _Exit(EXIT_FAILURE);
    }
}

static void *read_bytes(size_t size) {
    void *bytes = malloc(size ? size : 1);
    require(bytes && fread(bytes, 1, size, stdin) == size, "a job is cut short");
    return bytes;
}

static void run_part(const Job *job, const void *params, size_t count) {
    void *in = read_bytes(count * job->in_size);
    size_t size = count * job->out_size;
    char *out = malloc(size + GUARD);
    require(out, "out of memory");
    memset(out, UNTOUCHED, size + GUARD);
    call_kernel(params, in, out, count);
    for (size_t i = 0; i < GUARD; i++)
        require(out[size + i] == UNTOUCHED, "a kernel wrote past its last record");
    require(fwrite(out, 1, size, stdout) == size, "cannot write");
    free(in);
    free(out);
}

int main(int argc, char **argv) {
    (void)argc;
    for (Job job; fread(&job, sizeof job, 1, stdin) == 1;) {
        void *params = read_bytes(job.params_size);
        require(open_kernel(argv + 1, job.kernel), "no such kernel");
        for (size_t left = job.count, call = 0; left > 0; call++) {
            size_t count = call % (LARGEST_COUNT + 1) < left ? call % (LARGEST_COUNT + 1) : left;
            run_part(&job, params, count);
            left -= count;
        }
        close_kernel();
        free(params);
    }
    return EXIT_SUCCESS;
}
