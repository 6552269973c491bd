// Matrices in plain doubles, which multiply far faster than the compiler's own.
#pragma once

#include "core/algebra/matrix.h"

// What they may lose along a route, as a share of the largest number.
#define ROUGHNESS 1e-10

typedef struct {
    double at[4][4];
} Rough;

extern const Rough xf_rough_identity;

Matrix xf_matrix_of_rough(const Rough *rough);
// a b: so b acts first.
Rough xf_rough_product(const Rough *a, const Rough *b);
bool xf_rough_invert(Graph *graph, const Rough *rough, Rough *inverse);
// Of the linear part.
double xf_rough_determinant(const Rough *m);
// Whether the linear parts differ by at most `share` of `size`, or of their largest entry.
bool xf_turns_are_close(const Rough *a, const Rough *b, double share, double size);
