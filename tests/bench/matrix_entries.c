// Enters the C of workloads.xf, whether it is today's xfold or the first release that wrote it.
#include "adapt.h"
#include "all.h"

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

const Entry matrix_entries[] = {
    ENTRY(dense), ENTRY(dense64), ENTRY(swap), ENTRY(normals),   ENTRY(project),
    ENTRY(lidar), ENTRY(vertex),  ENTRY(arm),  ENTRY(arm_batch), {0},
};
