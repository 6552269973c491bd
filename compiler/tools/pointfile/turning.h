// What a similarity does to orientations. Quaternions have w first.
#pragma once

#include "core/algebra/decompose.h"
#include "tools/pointfile/attribute.h"

// An orthogonal matrix: a rotation, which a mirror also negates.
typedef struct {
    Linear rotation;
    bool mirrors;
} Orthogonal;

bool xf_is_mirror(const double matrix[3][3]);
// False unless `matrix` is a scale times an orthogonal matrix.
bool xf_split_similarity(const double matrix[3][3], Orthogonal *turn, double *scale);
// The same for a path's linear part.
bool xf_turn_of_motion(const PointMotion *motion, Orthogonal *turn, double *scale);

// Takes the quaternion of R to that of Q R C', where Q is `world` and C is `body`. Where both are
// mirrors their signs cancel, so only their rotations matter.
Attribute xf_turn_quaternions(const Linear *world, const Linear *body);

// Takes the noise off a number that is meant to be whole or a half, so that a change of axes is
// exact.
double xf_tidy_entry(double entry);
