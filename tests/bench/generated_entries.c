// Enters the C that xfold generates from all.xf.
#include "adapt.h"
#include "all.h"

ADAPT(lens)
ADAPT(fisheye)
ADAPT(unproject)

static void run_remap(const void *context, const void *in, void *out, size_t count) {
    (void)context;
    (void)in;
    remap(out, map_width(count), count / map_width(count));
}

static void run_seen(const void *context, const void *in, void *out, size_t count) {
    (void)context;
    seen(in, out, NULL, count);
}

static void run_jacobian(const void *context, const void *in, void *out, size_t count) {
    (void)context;
    const jacobian_params *joints = in;
    for (size_t i = 0; i < count; i++)
        jacobian(&joints[i], (double *)out + i * 6 * UR5_JOINTS);
}

// The workload's matrix is the one param.
#define ADAPT_WITH_MATRIX(kernel)                                                                  \
    static void run_##kernel(const void *context, const void *in, void *out, size_t count) {       \
        kernel((const void *)((const Matrices *)context)->rows, in, out, count);                   \
    }

ADAPT_WITH_MATRIX(deskew)
ADAPT_WITH_MATRIX(deskew_screw)

static const Entry entries[] = {
    ENTRY(lens),   ENTRY(fisheye),      ENTRY(unproject), ENTRY(remap), ENTRY(seen),
    ENTRY(deskew), ENTRY(deskew_screw), ENTRY(jacobian),  {0},
};

BENCH_EXPORT const Entry *const bench_entries[] = {matrix_entries, entries, NULL};
