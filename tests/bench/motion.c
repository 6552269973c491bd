// The inputs of the workloads that move, and their right answers.
#include <math.h>

#include "workload.h"

void make_timed_point(const Matrices *matrices, Random *random, double *record) {
    (void)matrices;
    record[4] = xf_random_between(random, 0, SWEEP_SECONDS);
}

static void apply_generator(const double generator[16], const double in[4], double out[4]) {
    for (size_t i = 0; i < 4; i++)
        out[i] = generator[4 * i] * in[0] + generator[4 * i + 1] * in[1] +
                 generator[4 * i + 2] * in[2] + generator[4 * i + 3] * in[3];
}

// The point times M to the power `share`, by the binomial series in M - I. With w at 0, only the
// rotation acts.
static void apply_power(const double rows[16], double share, const double point[4], double out[4]) {
    double term[4] = {point[0], point[1], point[2], point[3]};
    for (size_t i = 0; i < 4; i++)
        out[i] = term[i];
    for (int k = 0; k < 16; k++) {
        double moved[4];
        apply_generator(rows, term, moved);
        for (size_t i = 0; i < 4; i++) {
            term[i] = (moved[i] - term[i]) * (share - k) / (k + 1);
            out[i] += term[i];
        }
    }
}

static bool is_deskewed(const Result *got, size_t index, bool screw) {
    const float *in = (const float *)got->in + 5 * index;
    const float *out = (const float *)got->out + 5 * index;
    const double *rows = got->matrices->rows64;
    double share = in[4] / SWEEP_SECONDS;
    double expected[4];
    apply_power(rows, share, (double[]){in[0], in[1], in[2], screw}, expected);
    for (size_t i = 0; i < 3; i++)
        if (!(fabs(expected[i] + (screw ? 0 : share * rows[4 * i + 3]) - out[i]) <= 1e-5))
            return false;
    return out[3] == in[3] && out[4] == in[4];
}

bool slerp_is_right(const Result *got, size_t index) {
    return is_deskewed(got, index, false);
}

bool screw_is_right(const Result *got, size_t index) {
    return is_deskewed(got, index, true);
}

// An entry of the pose is a sinusoid of each joint, so half the difference between a quarter turn
// either way is its derivative, exactly.
bool jacobian_is_right(const Result *got, size_t index) {
    const double *out = (const double *)got->out + index * 6 * UR5_JOINTS;
    double joints[UR5_JOINTS];
    for (size_t j = 0; j < UR5_JOINTS; j++)
        joints[j] = ((const double *)got->in)[index * UR5_JOINTS + j];
    for (size_t j = 0; j < UR5_JOINTS; j++) {
        double poses[3][16];
        double angle = joints[j];
        for (size_t side = 0; side < 3; side++) {
            joints[j] = angle + (double[]){M_PI_2, -M_PI_2, 0}[side];
            expect_pose(joints, poses[side]);
        }
        for (size_t i = 0; i < 3; i++) {
            double spin = 0; // an entry of the rotation's derivative times its transpose
            for (size_t k = 0; k < 12; k += 4)
                spin += (poses[0][k + (i + 2) % 3] - poses[1][k + (i + 2) % 3]) / 2 *
                        poses[2][k + (i + 1) % 3];
            double speed = (poses[0][12 + i] - poses[1][12 + i]) / 2;
            if (!(fabs(out[i * UR5_JOINTS + j] - speed) <= 1e-13 &&
                  fabs(out[(3 + i) * UR5_JOINTS + j] - spin) <= 1e-13))
                return false;
        }
    }
    return true;
}
