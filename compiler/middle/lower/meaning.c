// Whether a quantity means anything on a path, and what to tell the user where it does not.
#include <math.h>

#include "core/model/names.h"
#include "middle/lower/lowering.h"

Transform xf_linear_part(Graph *graph, const Transform *transform) {
    Transform linear = *transform;
    for (int row = 0; row < 3; row++)
        linear.matrix.at[row][3] = xf_number(0);
    if (xf_matrix_is_constant(&linear.matrix) && !linear.similarity)
        return xf_transform_of(graph, &linear.matrix);
    return linear;
}

bool xf_is_uniform(const Scalar row[4]) {
    return xf_is(row[0], 0) && xf_is(row[1], 0) && xf_is(row[2], 0);
}

Matrix xf_with_unit_w(Graph *graph, Matrix matrix) {
    Scalar w = matrix.at[3][3];
    if (!xf_is_uniform(matrix.at[3]) || xf_is(w, 0) || xf_is(w, 1))
        return matrix;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            matrix.at[row][column] = xf_div(graph, matrix.at[row][column], w);
    matrix.at[3][3] = xf_number(1);
    return matrix;
}

double xf_largest_entry(const Matrix *matrix) {
    return xf_matrix_distance(matrix, &(Matrix){0}, 3);
}

Matrix xf_linear_over(Graph *graph, const Matrix *matrix, Scalar divisor) {
    return xf_linear_scaled(graph, matrix, xf_div(graph, xf_number(1), divisor));
}

Scalar xf_mean_scale(Graph *graph, const Matrix *matrix) {
    double largest = xf_largest_entry(matrix);
    if (largest == 0)
        return xf_number(0);
    double size = ldexp(1, ilogb(largest)); // taken out first, so that the squares stay in range
    Matrix tame = xf_linear_over(graph, matrix, xf_number(size));
    Scalar squares = xf_number(0);
    for (int row = 0; row < 3; row++)
        squares = xf_add(graph, squares, xf_dot(graph, xf_row(&tame, row), xf_row(&tame, row)));
    return xf_times(xf_sqrt(graph, xf_div(graph, squares, xf_number(3))), xf_real(size));
}

// Half the largest entry of Q Q' - I, where Q is the matrix over its mean scale.
double xf_distortion(Graph *graph, const Matrix *matrix) {
    Scalar scale = xf_mean_scale(graph, matrix);
    if (xf_is(scale, 0))
        return INFINITY;
    Matrix q = xf_linear_over(graph, matrix, scale);
    double worst = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++) {
            Scalar product = xf_dot(graph, xf_row(&q, i), xf_row(&q, j));
            worst = fmax(worst, fabs(xf_double(xf_sub(graph, product, xf_number(i == j)))));
        }
    return worst / 2;
}

Diagnostic *xf_refuse_meaning(Lowering *lowering, const char *reason) {
    const Path *path = &lowering->kernel->path;
    return xf_error(&lowering->program->diagnostics, lowering->field->span, "no-meaning",
                    "`%s` has no meaning on %s -> %s, which %s",
                    xf_quantity(lowering->field->quantity)->name,
                    xf_spell_name(lowering->scratch, path->from->name),
                    xf_spell_name(lowering->scratch, path->to->name), reason);
}

bool xf_require_affine(Lowering *lowering) {
    bool image = lowering->from->kind == CONVENTION_IMAGE || lowering->to->kind == CONVENTION_IMAGE;
    if (!image && xf_matrix_is_affine(&lowering->folded->matrix))
        return true;
    Matrix divided = xf_with_unit_w(lowering->graph, lowering->folded->matrix);
    if (!image && xf_matrix_is_affine(&divided)) {
        Transform affine = xf_transform_of(lowering->graph, &divided);
        lowering->folded = xf_copy(lowering->scratch, &affine, 1, sizeof affine);
        return true;
    }
    Diagnostic *error = xf_refuse_meaning(
        lowering, image ? "is projective, as it has an image at one end" : "is projective");
    xf_note(error, NOWHERE,
            "a projection turns a direction differently at each point: end the path at the "
            "camera's frame, or use `points`, `homogeneous`, `planes` or `matrix`");
    return false;
}

bool xf_require_inverse(Lowering *lowering, const Transform *transform, Transform *inverse) {
    if (xf_transform_invert(lowering->graph, transform, inverse))
        return true;
    Diagnostic *error = xf_refuse_meaning(lowering, "flattens space, and so has no inverse");
    xf_note(error, NOWHERE, "look for a scale of 0, or a matrix or basis with dependent columns");
    return false;
}

bool xf_require_similarity(Lowering *lowering, Scalar *scale) {
    if (xf_path_nearly_similar(lowering, scale))
        return true;
    Transform linear = xf_linear_part(lowering->graph, lowering->folded);
    if (!xf_matrix_is_constant(&linear.matrix)) {
        Diagnostic *error = xf_refuse_meaning(lowering, "may shear or stretch unevenly");
        xf_note(error, NOWHERE,
                "declare a param that holds a rotation as a `rigid matrix`, and mark a pasted "
                "rotation as `rigid matrix` too");
        return false;
    }
    double distortion = xf_distortion(lowering->graph, &linear.matrix);
    Diagnostic *error = xf_refuse_meaning(lowering, "shears or stretches unevenly");
    if (distortion < 1e-3)
        xf_note(error, NOWHERE,
                "it is only %.2g from a rotation: if one was pasted with few digits, write "
                "`rigid matrix` to snap it",
                distortion);
    return false;
}

static void refuse_scale(Lowering *lowering, Scalar scale) {
    if (!xf_is_constant(scale)) {
        xf_refuse_meaning(lowering, "is not rigid: params scale it");
        return;
    }
    Diagnostic *error =
        xf_refuse_meaning(lowering, xf_format(lowering->scratch, "is not rigid: it scales by %.9g",
                                              xf_double(scale)));
    if (!xf_real_same(lowering->from->unit, lowering->to->unit))
        xf_note(error, NOWHERE, "one end is in %s and the other in %s: give both the same unit",
                lowering->from->unit_name, lowering->to->unit_name);
}

bool xf_require_rigid(Lowering *lowering) {
    if (xf_is_of_class(lowering->graph, lowering->folded, CLASS_RIGID))
        return true;
    Scalar scale;
    if (!xf_require_similarity(lowering, &scale))
        return false;
    if (!xf_is_constant(scale) || fabs(xf_double(scale) - 1) > DEFAULT_TOLERANCE) {
        refuse_scale(lowering, scale);
        return false;
    }
    int orientation = xf_linear_part(lowering->graph, lowering->folded).orientation;
    if (orientation > 0)
        return true;
    Diagnostic *error =
        xf_refuse_meaning(lowering, orientation < 0 ? "is not rigid: it mirrors coordinates"
                                                    : "is not rigid: params may mirror it");
    if (lowering->from->left_handed != lowering->to->left_handed)
        xf_note(error, NOWHERE,
                "one end is left-handed and the other right-handed, and no quaternion turns one "
                "into the other: use `matrix`, or place a frame of the same convention at one end");
    return false;
}
