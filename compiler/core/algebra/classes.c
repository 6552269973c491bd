#include "core/algebra/classes.h"

#include <math.h>

const char *xf_class_name(Class which) {
    static const char *const names[CLASS_COUNT] = {
        [CLASS_IDENTITY] = "identity",     [CLASS_PERMUTATION] = "permutation",
        [CLASS_RIGID] = "rigid",           [CLASS_ORTHOGONAL] = "orthogonal",
        [CLASS_SIMILARITY] = "similarity", [CLASS_AFFINE] = "affine",
        [CLASS_PROJECTIVE] = "projective", [CLASS_REFLECTING] = "reflecting",
        [CLASS_INVERTIBLE] = "invertible",
    };
    return names[which];
}

static unsigned bit_if(bool holds, Class which) {
    return holds ? 1U << which : 0;
}

// The last row decides: where it depends on params, it may be neither for certain.
static unsigned affine_or_projective(const Matrix *m, double tolerance) {
    bool constant = true;
    for (int column = 0; column < 4; column++) {
        Scalar entry = m->at[3][column];
        if (!xf_is_constant(entry))
            constant = false;
        else if (!(fabs(xf_real_sub(entry.factor, xf_real(column == 3)).hi) <= tolerance))
            return 1U << CLASS_PROJECTIVE;
    }
    return bit_if(constant, CLASS_AFFINE);
}

static bool is_permutation(Graph *graph, const Matrix *m, double tolerance) {
    Matrix nearest = xf_matrix_identity();
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            nearest.at[row][column] = xf_number(round(xf_double(m->at[row][column])));
    if (xf_matrix_distance(m, &nearest, 4) > tolerance)
        return false;
    Transform rounded = xf_transform_of(graph, &nearest);
    return xf_is_orthogonal(&rounded);
}

// Similarity and orthogonality, of a constant linear part that need not be exactly either.
static unsigned measure_shape(Graph *graph, const Matrix *m, double tolerance) {
    Matrix nearest;
    if (!xf_nearest_orthogonal(graph, m, &nearest))
        return 0;
    Scalar stretches = xf_number(0);
    for (int i = 0; i < 3; i++)
        stretches = xf_add(graph, stretches, xf_dot(graph, xf_row(m, i), xf_row(&nearest, i)));
    Matrix unscaled = xf_linear_scaled(graph, m, xf_div(graph, xf_number(3), stretches));
    bool orthogonal = xf_matrix_distance(m, &nearest, 3) <= tolerance;
    bool similarity = orthogonal || xf_matrix_distance(&unscaled, &nearest, 3) <= tolerance;
    return bit_if(orthogonal, CLASS_ORTHOGONAL) | bit_if(similarity, CLASS_SIMILARITY);
}

static unsigned shape(Graph *graph, const Transform *transform, double tolerance) {
    unsigned known = bit_if(transform->similarity, CLASS_SIMILARITY);
    if (xf_is_orthogonal(transform))
        return known | 1U << CLASS_ORTHOGONAL;
    if (!xf_linear_is_constant(&transform->matrix))
        return known;
    return known | measure_shape(graph, &transform->matrix, tolerance);
}

unsigned xf_classes(Graph *graph, const Transform *transform, double tolerance) {
    const Matrix *m = &transform->matrix;
    unsigned classes = affine_or_projective(m, tolerance) |
                       bit_if(transform->orientation < 0, CLASS_REFLECTING) |
                       bit_if(transform->orientation != 0, CLASS_INVERTIBLE);
    if (!(classes & 1U << CLASS_AFFINE))
        return classes;
    classes |= shape(graph, transform, tolerance);
    classes |=
        bit_if((classes & 1U << CLASS_ORTHOGONAL) && transform->orientation > 0, CLASS_RIGID);
    if (!xf_matrix_is_constant(m))
        return classes;
    Matrix identity = xf_matrix_identity();
    return classes | bit_if(xf_matrix_distance(m, &identity, 4) <= tolerance, CLASS_IDENTITY) |
           bit_if(is_permutation(graph, m, tolerance), CLASS_PERMUTATION);
}

Class xf_narrowest_class(unsigned classes) {
    Class which = CLASS_IDENTITY;
    while (which < CLASS_PROJECTIVE && !(classes & 1U << which))
        which++;
    return which;
}
