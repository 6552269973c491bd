// Enters the C that xfold generates from workloads.xf.
#include "entry.h"
#include "workloads.h"

#define ADAPT(kernel)                                                                              \
    static void run_##kernel(const void *context, const void *in, void *out, size_t count) {       \
        (void)context;                                                                             \
        kernel(in, out, count);                                                                    \
    }

ADAPT(dense)
ADAPT(dense64)
ADAPT(swap)
ADAPT(normals)
ADAPT(project)
ADAPT(lidar)
ADAPT(vertex)
ADAPT(arm_batch)

static void run_arm(const void *context, const void *in, void *out, size_t count) {
    (void)context;
    const arm_params *joints = in;
    double *matrices = out;
    for (size_t i = 0; i < count; i++)
        arm(&joints[i], &matrices[16 * i]);
}

static const Entry entries[] = {
    {"dense", "xfold", run_dense},         {"dense64", "xfold", run_dense64},
    {"swap", "xfold", run_swap},           {"normals", "xfold", run_normals},
    {"project", "xfold", run_project},     {"lidar", "xfold", run_lidar},
    {"vertex", "xfold", run_vertex},       {"arm", "xfold", run_arm},
    {"arm_batch", "xfold", run_arm_batch}, {0},
};

BENCH_EXPORT const Entry *const bench_entries[] = {entries, NULL};
