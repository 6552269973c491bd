// The basis is orthonormal, so entry (i, j) of the matrix is the integral over the sphere of
// Y_i(Q d) Y_j(d). That is a polynomial of degree 6 at most, which a small grid sums exactly.
#include "tools/pointfile/harmonics.h"

#include <math.h>

enum { HEIGHTS = 4, MERIDIANS = 8 };

typedef struct {
    double at[LARGEST_ATTRIBUTE];
} Band;

// The order and the signs of the reference renderer of 3D Gaussian splatting: m runs from -degree
// to degree, and odd ones are negated. Each is times the square root of the sphere's area.
static Band basis(int degree, const double d[3]) {
    double x = d[0];
    double y = d[1];
    double z = d[2];
    if (degree == 1)
        return (Band){{-sqrt(3) * y, sqrt(3) * z, -sqrt(3) * x}};
    if (degree == 2)
        return (Band){{sqrt(15) * x * y, -sqrt(15) * y * z, sqrt(5.0 / 4) * (3 * z * z - 1),
                       -sqrt(15) * x * z, sqrt(15.0 / 4) * (x * x - y * y)}};
    return (Band){{-sqrt(35.0 / 8) * y * (3 * x * x - y * y), sqrt(105) * x * y * z,
                   -sqrt(21.0 / 8) * y * (5 * z * z - 1), sqrt(7.0 / 4) * z * (5 * z * z - 3),
                   -sqrt(21.0 / 8) * x * (5 * z * z - 1), sqrt(105.0 / 4) * z * (x * x - y * y),
                   -sqrt(35.0 / 8) * x * (x * x - 3 * y * y)}};
}

// Gauss and Legendre's four heights, on evenly spaced meridians. Returns its share of the sphere.
static double grid_point(int index, double d[3]) {
    int meridian = index / HEIGHTS;
    double outer = index % 2 ? 1 : -1;
    double longitude = meridian * 2 * REAL_PI.hi / MERIDIANS;
    d[2] = (index / 2 % 2 ? 1 : -1) * sqrt((3 + 2 * outer * sqrt(6.0 / 5)) / 7);
    d[0] = sqrt(1 - d[2] * d[2]) * cos(longitude);
    d[1] = sqrt(1 - d[2] * d[2]) * sin(longitude);
    return (18 - outer * sqrt(30)) / 72 / MERIDIANS;
}

Attribute xf_turn_harmonics(const Orthogonal *turn, int degree) {
    int size = 2 * degree + 1;
    Attribute attribute = {.size = size};
    for (int index = 0; index < HEIGHTS * MERIDIANS; index++) {
        double direction[3];
        double turned[3];
        double weight = grid_point(index, direction);
        for (int i = 0; i < 3; i++)
            turned[i] = (turn->mirrors ? -1 : 1) * xf_inner(turn->rotation.at[i], direction);
        Band after = basis(degree, turned);
        Band before = basis(degree, direction);
        for (int i = 0; i < size * size; i++)
            attribute.matrix[i / size][i % size] +=
                weight * after.at[i / size] * before.at[i % size];
    }
    for (int i = 0; i < size * size; i++)
        attribute.matrix[i / size][i % size] = xf_tidy_entry(attribute.matrix[i / size][i % size]);
    return attribute;
}
