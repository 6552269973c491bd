// Enters the first release: its generated C, and its portable evaluator on the arm.
#include <stdlib.h>

#include <xfold.h>

#include "adapt.h"

static xfold_kernel *arm;

__attribute__((constructor)) static void make_arm(void) {
    const char *file = getenv("XFOLD_WORKLOADS");
    xfold_program *program = xfold_load_file(file, NULL);
    arm = xfold_kernel_by_name(program, "arm", XFOLD_BACKEND_PORTABLE, NULL);
    xfold_program_free(program);
}

static void run_evaluator(const void *context, const void *in, void *out, size_t count) {
    (void)context;
    for (size_t i = 0; i < count; i++)
        xfold_kernel_run(arm, (const double *)in + UR5_JOINTS * i, NULL, (double *)out + 16 * i, 1);
}

static const Entry evaluator_entries[] = {
    {.workload = "arm", .library = "evaluator", .run = run_evaluator},
    {0},
};

BENCH_EXPORT const Entry *const bench_entries[] = {matrix_entries, evaluator_entries, NULL};
