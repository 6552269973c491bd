// Taking a constant linear part apart into turns and stretches, to measure or describe it.
#pragma once

#include "core/algebra/matrix.h"

typedef struct {
    double at[3][3];
} Linear;

// The matrix stretches along three perpendicular directions, and then rotates.
typedef struct {
    Linear rotation;   // the nearest one
    double stretch[3]; // largest first; the last is negative in a mirror
} Decomposition;

typedef struct {
    double angle;         // 0 to pi
    double axis[3];       // of unit length; z where there is no turn
    double quaternion[4]; // wxyz, with w >= 0
} Turn;

Linear xf_linear_of(const Matrix *m);
Decomposition xf_decompose(const Linear *linear);
Turn xf_turn_of(const Linear *rotation);
// Roll, pitch and yaw: the turns about fixed x, y and z, in that order. At a pitch of 90 deg, where
// the other two are one turn, the roll is 0.
void xf_euler_of(const Linear *rotation, double angles[3]);

void xf_vector_to_doubles(Vector v, double out[3]);
double xf_inner(const double a[3], const double b[3]); // the dot product
double xf_norm(const double v[3]);
// NaN if either has no length.
double xf_angle_between(const double a[3], const double b[3]);
