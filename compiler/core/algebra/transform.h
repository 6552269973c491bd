// A matrix, and what is known of it for every value of its params.
//
// The facts are measured in a constant matrix and carried along by construction in any other. They
// are exact: a pasted rotation with seven digits is not a similarity here.
#pragma once

#include "core/algebra/matrix.h"

typedef struct {
    Matrix matrix;
    bool similarity; // affine, with a linear part that is `scale` times an orthogonal matrix
    Scalar scale;    // of a similarity; positive where it is constant
    int orientation; // the determinant's sign; 0 if it is singular or params decide
} Transform;

Transform xf_transform_identity(void);
// Measures a constant matrix. Of any other it claims only what its constant parts show.
Transform xf_transform_of(Graph *graph, const Matrix *matrix);
// For a matrix that is a rotation and translation by construction.
Transform xf_transform_rigid(const Matrix *matrix);

// `first`, and then `second`.
Transform xf_then(Graph *graph, const Transform *first, const Transform *second);
// A similarity is transposed, anything else goes by cofactors. False if it is singular.
bool xf_transform_invert(Graph *graph, const Transform *transform, Transform *inverse);

static inline bool xf_is_orthogonal(const Transform *transform) {
    return transform->similarity && xf_is(transform->scale, 1);
}

static inline bool xf_is_rigid(const Transform *transform) {
    return xf_is_orthogonal(transform) && transform->orientation > 0;
}
