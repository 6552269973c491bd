// Points and directions of a tree's world, in plain doubles.
#pragma once

#include <math.h>

#include "core/algebra/decompose.h"

typedef struct {
    double x, y, z;
} Point;

static inline Point xf_point_of(Vector v) {
    return (Point){xf_double(v.at[0]), xf_double(v.at[1]), xf_double(v.at[2])};
}

static inline double xf_point_size(Point p) {
    return hypot(hypot(p.x, p.y), p.z);
}

static inline Point xf_point_scaled(Point p, double factor) {
    return (Point){p.x * factor, p.y * factor, p.z * factor};
}

static inline double xf_point_dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double xf_point_angle(Point a, Point b) {
    return xf_angle_between((double[]){a.x, a.y, a.z}, (double[]){b.x, b.y, b.z});
}

// Of unit length. It is zero for what has no direction, such as an axis that a scale has flattened.
static inline Point xf_direction_of(Vector v) {
    Point p = xf_point_of(v);
    double size = xf_point_size(p);
    return isnormal(size) ? (Point){p.x / size, p.y / size, p.z / size} : (Point){0};
}

// Beyond 1e100 metres, the arithmetic of drawing would overflow.
static inline bool xf_is_drawable(const Matrix *to_world) {
    return xf_matrix_is_finite(to_world) && xf_matrix_is_affine(to_world) &&
           xf_point_size(xf_point_of(xf_column(to_world, 3))) < 1e100;
}
