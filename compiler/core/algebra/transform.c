#include "core/algebra/transform.h"

#include <math.h>

Transform xf_transform_identity(void) {
    Matrix identity = xf_matrix_identity();
    return xf_transform_rigid(&identity);
}

Transform xf_transform_rigid(const Matrix *matrix) {
    return (Transform){*matrix, .similarity = true, .scale = xf_number(1), .orientation = 1};
}

// A similarity's columns are perpendicular, and equally long.
static void measure_similarity(Graph *graph, Transform *transform) {
    const Matrix *m = &transform->matrix;
    Scalar square = xf_dot(graph, xf_column(m, 0), xf_column(m, 0));
    if (!isnormal(xf_double(square)))
        return;
    for (int i = 0; i < 3; i++) {
        Vector next = xf_column(m, (i + 1) % 3);
        double overlap = xf_double(xf_dot(graph, xf_column(m, i), next));
        if (fabs(overlap) > REAL_NOISE * xf_double(square) ||
            !xf_same(xf_dot(graph, next, next), square))
            return;
    }
    transform->similarity = true;
    transform->scale = xf_sqrt(graph, square);
}

Transform xf_transform_of(Graph *graph, const Matrix *matrix) {
    Transform transform = {.matrix = *matrix};
    bool affine = xf_matrix_is_affine(matrix);
    if (affine ? !xf_linear_is_constant(matrix) : !xf_matrix_is_constant(matrix))
        return transform;
    double determinant = xf_double(xf_matrix_determinant(graph, matrix));
    transform.orientation = (determinant > 0) - (determinant < 0);
    if (affine)
        measure_similarity(graph, &transform);
    return transform;
}

Transform xf_then(Graph *graph, const Transform *first, const Transform *second) {
    Matrix product = xf_matrix_product(graph, &second->matrix, &first->matrix);
    int orientation = first->orientation * second->orientation;
    if (first->similarity && second->similarity) {
        Scalar scale = xf_mul(graph, first->scale, second->scale);
        if (xf_is_constant(scale) && xf_double(scale) < 0)
            scale = xf_neg(scale);
        if (orientation != 0 || !xf_linear_is_constant(&product))
            return (Transform){product, true, scale, orientation};
    }
    // A stretch and its inverse, say, make something simpler than either.
    Transform measured = xf_transform_of(graph, &product);
    if (orientation != 0)
        measured.orientation = orientation;
    return measured;
}

bool xf_transform_invert(Graph *graph, const Transform *transform, Transform *inverse) {
    Transform result = *transform;
    if (!transform->similarity) {
        if (!xf_matrix_invert(graph, &transform->matrix, &result.matrix))
            return false;
    } else {
        result.scale = xf_div(graph, xf_number(1), transform->scale);
        Matrix transpose = xf_matrix_transpose(&transform->matrix);
        result.matrix =
            xf_linear_scaled(graph, &transpose, xf_mul(graph, result.scale, result.scale));
        Vector moved =
            xf_matrix_apply_linear(graph, &result.matrix, xf_column(&transform->matrix, 3));
        for (int row = 0; row < 3; row++)
            result.matrix.at[row][3] = xf_neg(moved.at[row]);
    }
    *inverse = result;
    return xf_matrix_is_finite(&result.matrix);
}
