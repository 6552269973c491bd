// Vectors and 4x4 matrices of scalars.
//
// The compiler has one notation: column vectors, so p' = M p, with at[row][column] and the
// translation in column 3. Row vectors and storage order exist only at the edges.
#pragma once

#include "core/algebra/scalar.h"

typedef struct {
    Scalar at[3];
} Vector;

typedef struct {
    Scalar at[4][4];
} Matrix;

Vector xf_vector(double x, double y, double z);
bool xf_vector_is_constant(Vector v);
bool xf_vector_is_zero(Vector v);
Vector xf_vector_add(Graph *graph, Vector a, Vector b);
Vector xf_vector_sub(Graph *graph, Vector a, Vector b);
Vector xf_vector_scale(Graph *graph, Vector v, Scalar factor);
Vector xf_vector_neg(Vector v);
Scalar xf_dot(Graph *graph, Vector a, Vector b);
Vector xf_cross(Graph *graph, Vector a, Vector b);
Vector xf_normalise(Graph *graph, Vector v);
// A length that can be divided by. No rotation at all is an ordinary value, and the speck, which
// even f32 holds, makes its axis 0 where it would be 0 / 0. It changes no other result.
Scalar xf_length_with_speck(Graph *graph, Vector v);

Matrix xf_matrix_identity(void);
// Affine, from where the three unit vectors and the origin go.
Matrix xf_matrix_from_columns(Vector x, Vector y, Vector z, Vector origin);
// The first three entries of a column or row.
Vector xf_column(const Matrix *m, int column);
Vector xf_row(const Matrix *m, int row);

bool xf_matrix_is_constant(const Matrix *m);
bool xf_linear_is_constant(const Matrix *m);
bool xf_matrix_is_finite(const Matrix *m);
// Whether the last row is exactly (0, 0, 0, 1).
bool xf_matrix_is_affine(const Matrix *m);
// Equal by construction, entry for entry.
bool xf_matrix_same(const Matrix *a, const Matrix *b);

// a b: so b acts first.
Matrix xf_matrix_product(Graph *graph, const Matrix *a, const Matrix *b);
Matrix xf_matrix_transpose(const Matrix *m);
// The upper-left 3x3 times `factor`, with no translation.
Matrix xf_linear_scaled(Graph *graph, const Matrix *m, Scalar factor);
// The upper-left 3x3 times v.
Vector xf_matrix_apply_linear(Graph *graph, const Matrix *m, Vector v);
Scalar xf_matrix_determinant(Graph *graph, const Matrix *m);
// False if the determinant is exactly 0.
bool xf_matrix_invert(Graph *graph, const Matrix *m, Matrix *inverse);

// The orthogonal matrix nearest to a constant linear part, with m's translation. False if that
// part is singular, or so nearly that there is no telling.
bool xf_nearest_orthogonal(Graph *graph, const Matrix *m, Matrix *nearest);
// The largest difference between entries of constant matrices, in the first `size` rows and
// columns.
double xf_matrix_distance(const Matrix *a, const Matrix *b, int size);

// The nearest doubles to a constant matrix.
void xf_matrix_to_doubles(const Matrix *m, double out[4][4]);
