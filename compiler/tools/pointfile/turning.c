#include "tools/pointfile/turning.h"

#include <math.h>

// Wide enough for a rotation that was pasted with four decimals.
#define STRETCH_TOLERANCE 5e-4
#define NOISE 1e-14

double xf_tidy_entry(double entry) {
    double nearest = round(2 * entry) / 2;
    return fabs(entry - nearest) < NOISE ? nearest : entry;
}

static double determinant(const double m[3][3]) {
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += m[0][i] *
               (m[1][(i + 1) % 3] * m[2][(i + 2) % 3] - m[1][(i + 2) % 3] * m[2][(i + 1) % 3]);
    return sum;
}

bool xf_is_mirror(const double matrix[3][3]) {
    return determinant(matrix) < 0;
}

bool xf_split_similarity(const double matrix[3][3], Orthogonal *turn, double *scale) {
    double signed_scale = cbrt(determinant(matrix));
    if (signed_scale == 0 || !isfinite(signed_scale))
        return false;
    Linear proper;
    for (int i = 0; i < 9; i++)
        proper.at[i / 3][i % 3] = matrix[i / 3][i % 3] / signed_scale;
    Decomposition parts = xf_decompose(&proper);
    *turn = (Orthogonal){parts.rotation, signed_scale < 0};
    *scale = fabs(fabs(signed_scale) - 1) < NOISE ? 1 : fabs(signed_scale);
    return parts.stretch[0] - parts.stretch[2] < STRETCH_TOLERANCE;
}

bool xf_turn_of_motion(const PointMotion *motion, Orthogonal *turn, double *scale) {
    return motion->affine && xf_split_similarity(motion->linear, turn, scale);
}

static void multiply(const double p[4], const double q[4], double product[4]) {
    product[0] = p[0] * q[0] - xf_inner(p + 1, q + 1);
    for (int i = 0; i < 3; i++) {
        int j = 1 + (i + 1) % 3;
        int k = 1 + (i + 2) % 3;
        product[1 + i] = p[0] * q[1 + i] + q[0] * p[1 + i] + (p[j] * q[k] - p[k] * q[j]);
    }
}

Attribute xf_turn_quaternions(const Linear *world, const Linear *body) {
    Attribute attribute = {.size = 4};
    Turn left = xf_turn_of(world);
    Turn right = xf_turn_of(body);
    for (int i = 1; i < 4; i++)
        right.quaternion[i] = -right.quaternion[i];
    // The matrix and its negation are the same turn. Choose by a rule that rounding cannot tip.
    double sign = 0;
    for (int column = 0; column < 4; column++) {
        double unit[4] = {0};
        double half[4];
        double image[4];
        unit[column] = 1;
        multiply(left.quaternion, unit, half);
        multiply(half, right.quaternion, image);
        for (int row = 0; row < 4 && sign == 0; row++)
            sign = fabs(image[row]) > NOISE ? copysign(1, image[row]) : 0;
        for (int row = 0; row < 4; row++)
            attribute.matrix[row][column] = xf_tidy_entry(sign * image[row]);
    }
    return attribute;
}
