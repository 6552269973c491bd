#include "core/algebra/quaternion.h"

enum { W, X, Y, Z };

void xf_quaternion_multiples(Graph *graph, const Matrix *rotation, Quaternion rows[4]) {
    const Scalar(*m)[4] = rotation->at;
    Scalar w_and_z = xf_add(graph, xf_number(1), m[2][2]);
    Scalar x_and_y = xf_sub(graph, xf_number(1), m[2][2]);
    Scalar w_less_z = xf_add(graph, m[0][0], m[1][1]);
    Scalar x_less_y = xf_sub(graph, m[0][0], m[1][1]);
    rows[W].at[W] = xf_add(graph, w_and_z, w_less_z);
    rows[Z].at[Z] = xf_sub(graph, w_and_z, w_less_z);
    rows[X].at[X] = xf_add(graph, x_and_y, x_less_y);
    rows[Y].at[Y] = xf_sub(graph, x_and_y, x_less_y);
    for (int axis = 0; axis < 3; axis++) {
        int i = (axis + 1) % 3;
        int j = (axis + 2) % 3;
        rows[W].at[X + axis] = rows[X + axis].at[W] = xf_sub(graph, m[j][i], m[i][j]);
        rows[X + i].at[X + j] = rows[X + j].at[X + i] = xf_add(graph, m[j][i], m[i][j]);
    }
}

// The sign of m22 says which pair of rows has own entries that sum to 2 or more, and the larger of
// that pair is taken.
Quaternion xf_quaternion_along(Graph *graph, const Matrix *rotation) {
    Quaternion rows[4];
    xf_quaternion_multiples(graph, rotation, rows);
    Quaternion q;
    for (int i = W; i <= Z; i++) {
        Scalar x_or_y =
            xf_select(graph, rows[X].at[X], rows[Y].at[Y], rows[Y].at[i], rows[X].at[i]);
        Scalar w_or_z =
            xf_select(graph, rows[W].at[W], rows[Z].at[Z], rows[Z].at[i], rows[W].at[i]);
        q.at[i] = xf_select(graph, rotation->at[2][2], xf_number(0), x_or_y, w_or_z);
    }
    return q;
}

Quaternion xf_quaternion_of(Graph *graph, const Matrix *rotation) {
    Quaternion q = xf_quaternion_along(graph, rotation);
    Scalar length = xf_sqrt(graph, xf_sum_of_products(graph, q.at, q.at, 4));
    length = xf_select(graph, q.at[W], xf_number(0), xf_neg(length), length);
    for (int i = W; i <= Z; i++)
        q.at[i] = xf_div(graph, q.at[i], length);
    return q;
}

Quaternion xf_quaternion_product(Graph *graph, Quaternion a, Quaternion b) {
    Vector across = xf_cross(graph, xf_vector_part(a), xf_vector_part(b));
    Quaternion product = {{xf_sub(graph, xf_mul(graph, a.at[W], b.at[W]),
                                  xf_dot(graph, xf_vector_part(a), xf_vector_part(b)))}};
    for (int i = X; i <= Z; i++)
        product.at[i] = xf_mul_add(graph, a.at[W], b.at[i],
                                   xf_mul_add(graph, b.at[W], a.at[i], across.at[i - X]));
    return product;
}
