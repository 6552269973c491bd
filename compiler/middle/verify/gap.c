// Differences are taken in the folder's own precision, where what cancels is exactly 0. That is
// what lets `within 0` hold.
#include "middle/verify/gap.h"

#include <math.h>

#include "core/algebra/decompose.h"

// The same transform, for metres at both ends.
static Matrix in_metres(Ends ends, const Matrix *m) {
    Matrix physical = *m;
    if (ends.source->unit.hi == 1 && ends.target->unit.hi == 1)
        return physical;
    Real per_metre = xf_real_div(xf_real(1), ends.source->unit);
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 3; j++) {
            physical.at[j][i] = xf_times(physical.at[j][i], ends.target->unit);
            physical.at[i][j] = xf_times(physical.at[i][j], per_metre);
        }
    return physical;
}

static Matrix scaled(const Matrix *m, Scalar factor) {
    Matrix result;
    for (int i = 0; i < 16; i++)
        result.at[i / 4][i % 4] = xf_times(m->at[i / 4][i % 4], factor.factor);
    return result;
}

// Over the rows from `first_row` on.
static Scalar inner_product(Graph *graph, const Matrix *a, const Matrix *b, int first_row) {
    Scalar sum = xf_number(0);
    for (int i = 4 * first_row; i < 16; i++)
        sum = xf_add(graph, sum, xf_mul(graph, a->at[i / 4][i % 4], b->at[i / 4][i % 4]));
    return sum;
}

// The factor that gives the row of w unit length, as it has in an affine matrix or a perspective.
static Scalar normalising_factor(Graph *graph, const Matrix *m) {
    Scalar square = inner_product(graph, m, m, 3);
    if (!isnormal(xf_double(square)))
        return xf_number(1);
    return xf_div(graph, xf_number(1), xf_sqrt(graph, square));
}

static Matrix difference(Graph *graph, const Matrix *a, const Matrix *b) {
    Matrix result;
    for (int i = 0; i < 16; i++)
        result.at[i / 4][i % 4] = xf_sub(graph, a->at[i / 4][i % 4], b->at[i / 4][i % 4]);
    return result;
}

// Of matrices in metres. A translation counts in the target's own unit.
static double largest_difference(Graph *graph, Ends ends, const Matrix *a, const Matrix *b) {
    Matrix gaps = difference(graph, a, b);
    for (int row = 0; row < 3; row++)
        gaps.at[row][3] = xf_div(graph, gaps.at[row][3], xf_constant(ends.target->unit));
    return xf_matrix_distance(&gaps, &(Matrix){0}, 4);
}

double xf_entry_gap(Graph *graph, Ends ends, const Matrix *a, const Matrix *b) {
    Matrix first = in_metres(ends, a);
    Matrix second = in_metres(ends, b);
    if (xf_matrix_is_affine(a) && xf_matrix_is_affine(b))
        return largest_difference(graph, ends, &first, &second);

    Scalar as_written = normalising_factor(graph, &second);
    second = scaled(&second, as_written);
    Scalar best_fit = xf_div(graph, inner_product(graph, &first, &second, 0),
                             inner_product(graph, &first, &first, 0));
    const Scalar factors[] = {as_written, normalising_factor(graph, &first), best_fit};
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        Matrix resized = scaled(&first, factors[i]);
        if (xf_double(factors[i]) > 0)
            least = fmin(least, largest_difference(graph, ends, &resized, &second));
    }
    return least;
}

double xf_stretch_amount(double factor) {
    return fabs(factor) < 1 ? fabs(1 / factor - 1) : fabs(factor - 1);
}

static Leftover leftover_in(const Decomposition *parts) {
    return (Leftover){
        .amount = fmax(xf_stretch_amount(parts->stretch[0]), xf_stretch_amount(parts->stretch[2])),
        .least = fabs(parts->stretch[2]),
        .most = parts->stretch[0],
        .mirrored = parts->stretch[2] < 0,
    };
}

Leftover xf_leftover_of(const Matrix *m) {
    Linear linear = xf_linear_of(m);
    Decomposition parts = xf_decompose(&linear);
    return leftover_in(&parts);
}

static double length_of(Vector v) {
    double values[3];
    xf_vector_to_doubles(v, values);
    return xf_norm(values);
}

// What is left of `a` once `b` is undone, at an end that is in space if either is. Where `b`
// cannot be undone, their difference has to stand for it.
static Matrix residue_of(Graph *graph, Ends ends, const Matrix *a, const Matrix *b) {
    Matrix undo;
    if (!xf_matrix_invert(graph, b, &undo)) {
        Matrix first = scaled(a, normalising_factor(graph, a));
        Matrix second = scaled(b, normalising_factor(graph, b));
        Matrix identity = xf_matrix_identity();
        Matrix lack = difference(graph, &second, &first);
        return difference(graph, &identity, &lack);
    }
    return ends.target->kind == CONVENTION_SPACE ? xf_matrix_product(graph, a, &undo)
                                                 : xf_matrix_product(graph, &undo, a);
}

static Vector origin_under(Graph *graph, const Matrix *m) {
    return xf_vector_scale(graph, xf_column(m, 3), xf_div(graph, xf_number(1), m->at[3][3]));
}

Gap xf_physical_gap(Graph *graph, Ends ends, const Matrix *a, const Matrix *b) {
    Matrix first = in_metres(ends, a);
    Matrix second = in_metres(ends, b);
    Matrix residue = residue_of(graph, ends, &first, &second);
    // A negative w would put what is in front of a camera behind it.
    if (!(xf_double(residue.at[3][3]) > 0) || !xf_matrix_is_finite(&residue))
        return (Gap){.distance = INFINITY, .perspective = INFINITY};
    residue = scaled(&residue, xf_div(graph, xf_number(1), residue.at[3][3]));

    Gap gap = {.distance = length_of(xf_column(&residue, 3)),
               .perspective = length_of(xf_row(&residue, 3))};
    if (ends.target->kind == CONVENTION_SPACE && !xf_is(first.at[3][3], 0) &&
        !xf_is(second.at[3][3], 0))
        gap.distance = length_of(
            xf_vector_sub(graph, origin_under(graph, &first), origin_under(graph, &second)));

    Linear linear = xf_linear_of(&residue);
    for (int i = 0; i < 9; i++) // the folder's noise, which is relative to the diagonal
        if (fabs(linear.at[i / 3][i % 3]) < REAL_NOISE)
            linear.at[i / 3][i % 3] = 0;
    Decomposition parts = xf_decompose(&linear);
    gap.leftover = leftover_in(&parts);
    if (!gap.leftover.mirrored) { // no one rotation is nearest to a mirror
        Turn turn = xf_turn_of(&parts.rotation);
        gap.angle = turn.angle;
        for (int i = 0; i < 3; i++)
            gap.axis[i] = turn.axis[i];
    }
    return gap;
}
