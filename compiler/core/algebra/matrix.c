#include "core/algebra/matrix.h"

#include <math.h>

Matrix xf_matrix_identity(void) {
    Matrix identity = {0};
    for (int i = 0; i < 4; i++)
        identity.at[i][i] = xf_number(1);
    return identity;
}

Matrix xf_matrix_from_columns(Vector x, Vector y, Vector z, Vector origin) {
    Matrix m = xf_matrix_identity();
    for (int row = 0; row < 3; row++) {
        m.at[row][0] = x.at[row];
        m.at[row][1] = y.at[row];
        m.at[row][2] = z.at[row];
        m.at[row][3] = origin.at[row];
    }
    return m;
}

Vector xf_column(const Matrix *m, int column) {
    return (Vector){{m->at[0][column], m->at[1][column], m->at[2][column]}};
}

Vector xf_row(const Matrix *m, int row) {
    return (Vector){{m->at[row][0], m->at[row][1], m->at[row][2]}};
}

static bool corner_is_constant(const Matrix *m, int size) {
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            if (!xf_is_constant(m->at[row][column]))
                return false;
    return true;
}

bool xf_matrix_is_constant(const Matrix *m) {
    return corner_is_constant(m, 4);
}

bool xf_linear_is_constant(const Matrix *m) {
    return corner_is_constant(m, 3);
}

bool xf_matrix_is_finite(const Matrix *m) {
    for (int i = 0; i < 16; i++)
        if (!isfinite(m->at[i / 4][i % 4].factor.hi))
            return false;
    return true;
}

bool xf_matrix_is_affine(const Matrix *m) {
    return xf_vector_is_zero(xf_row(m, 3)) && xf_is(m->at[3][3], 1);
}

bool xf_matrix_same(const Matrix *a, const Matrix *b) {
    for (int i = 0; i < 16; i++)
        if (!xf_same(a->at[i / 4][i % 4], b->at[i / 4][i % 4]))
            return false;
    return true;
}

Matrix xf_matrix_product(Graph *graph, const Matrix *a, const Matrix *b) {
    Matrix columns = xf_matrix_transpose(b);
    Matrix product;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            product.at[row][column] = xf_sum_of_products(graph, a->at[row], columns.at[column], 4);
    return product;
}

Matrix xf_matrix_transpose(const Matrix *m) {
    Matrix transpose;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            transpose.at[row][column] = m->at[column][row];
    return transpose;
}

Matrix xf_linear_scaled(Graph *graph, const Matrix *m, Scalar factor) {
    Matrix scaled = xf_matrix_identity();
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            scaled.at[row][column] =
                xf_is(factor, 1) ? m->at[row][column] : xf_mul(graph, m->at[row][column], factor);
    return scaled;
}

Vector xf_matrix_apply_linear(Graph *graph, const Matrix *m, Vector v) {
    Vector image;
    for (int row = 0; row < 3; row++)
        image.at[row] = xf_dot(graph, xf_row(m, row), v);
    return image;
}

static Scalar cofactor(Graph *graph, const Matrix *m, int row, int column) {
    Vector rows[3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            rows[i].at[j] = m->at[i + (i >= row)][j + (j >= column)];
    Scalar minor = xf_dot(graph, rows[0], xf_cross(graph, rows[1], rows[2]));
    return (row + column) % 2 ? xf_neg(minor) : minor;
}

Scalar xf_matrix_determinant(Graph *graph, const Matrix *m) {
    Scalar sum = xf_number(0);
    for (int column = 0; column < 4; column++)
        if (!xf_is(m->at[3][column], 0))
            sum =
                xf_add(graph, sum, xf_mul(graph, m->at[3][column], cofactor(graph, m, 3, column)));
    return sum;
}

// The inverse's rows are the cross products of the columns, and it undoes the translation first.
static Matrix invert_affine(Graph *graph, const Matrix *m, Scalar reciprocal) {
    Matrix inverse = xf_matrix_identity();
    for (int row = 0; row < 3; row++) {
        Vector normal = xf_cross(graph, xf_column(m, (row + 1) % 3), xf_column(m, (row + 2) % 3));
        for (int column = 0; column < 3; column++)
            inverse.at[row][column] = xf_mul(graph, normal.at[column], reciprocal);
        inverse.at[row][3] = xf_neg(xf_dot(graph, xf_row(&inverse, row), xf_column(m, 3)));
    }
    return inverse;
}

static Matrix invert_projective(Graph *graph, const Matrix *m, Scalar reciprocal) {
    Matrix inverse;
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            inverse.at[j][i] = xf_mul(graph, cofactor(graph, m, i, j), reciprocal);
    return inverse;
}

bool xf_matrix_invert(Graph *graph, const Matrix *m, Matrix *inverse) {
    Scalar determinant = xf_matrix_determinant(graph, m);
    if (xf_is(determinant, 0) || !isfinite(determinant.factor.hi))
        return false;
    Scalar reciprocal = xf_div(graph, xf_number(1), determinant);
    *inverse = xf_matrix_is_affine(m) ? invert_affine(graph, m, reciprocal)
                                      : invert_projective(graph, m, reciprocal);
    return xf_matrix_is_finite(inverse);
}

double xf_matrix_distance(const Matrix *a, const Matrix *b, int size) {
    double largest = 0;
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++) {
            Real gap = xf_real_sub(a->at[row][column].factor, b->at[row][column].factor);
            largest = isnan(gap.hi) ? INFINITY : fmax(largest, fabs(gap.hi));
        }
    return largest;
}

// Newton's iteration for the polar decomposition: the mean of a matrix and its inverse transpose.
bool xf_nearest_orthogonal(Graph *graph, const Matrix *m, Matrix *nearest) {
    Matrix zero = {0};
    Matrix estimate = xf_linear_scaled(graph, m, xf_number(1 / xf_matrix_distance(m, &zero, 3)));
    for (int round = 0; round < 64; round++) {
        Matrix inverse;
        if (!xf_matrix_invert(graph, &estimate, &inverse))
            return false;
        Matrix previous = estimate;
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                estimate.at[i][j] =
                    xf_times(xf_add(graph, previous.at[i][j], inverse.at[j][i]), xf_real(0.5));
        if (xf_matrix_distance(&estimate, &previous, 3) < 0x1p-60) { // each round squares the error
            *nearest = xf_matrix_from_columns(xf_column(&estimate, 0), xf_column(&estimate, 1),
                                              xf_column(&estimate, 2), xf_column(m, 3));
            return true;
        }
    }
    return false;
}

void xf_matrix_to_doubles(const Matrix *m, double out[4][4]) {
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            out[row][column] = xf_double(m->at[row][column]);
}
