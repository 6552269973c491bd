#include "core/algebra/matrix.h"

#include <math.h>

Vector xf_vector(double x, double y, double z) {
    return (Vector){{xf_number(x), xf_number(y), xf_number(z)}};
}

bool xf_vector_is_constant(Vector v) {
    return xf_is_constant(v.at[0]) && xf_is_constant(v.at[1]) && xf_is_constant(v.at[2]);
}

bool xf_vector_is_zero(Vector v) {
    return xf_is(v.at[0], 0) && xf_is(v.at[1], 0) && xf_is(v.at[2], 0);
}

Vector xf_vector_add(Graph *graph, Vector a, Vector b) {
    for (int i = 0; i < 3; i++)
        a.at[i] = xf_add(graph, a.at[i], b.at[i]);
    return a;
}

Vector xf_vector_sub(Graph *graph, Vector a, Vector b) {
    return xf_vector_add(graph, a, xf_vector_neg(b));
}

Vector xf_vector_scale(Graph *graph, Vector v, Scalar factor) {
    for (int i = 0; i < 3; i++)
        v.at[i] = xf_mul(graph, v.at[i], factor);
    return v;
}

Vector xf_vector_neg(Vector v) {
    return (Vector){{xf_neg(v.at[0]), xf_neg(v.at[1]), xf_neg(v.at[2])}};
}

Scalar xf_dot(Graph *graph, Vector a, Vector b) {
    return xf_sum_of_products(graph, a.at, b.at, 3);
}

Vector xf_cross(Graph *graph, Vector a, Vector b) {
    Vector cross;
    for (int i = 0; i < 3; i++) {
        Scalar ahead = xf_mul(graph, a.at[(i + 1) % 3], b.at[(i + 2) % 3]);
        Scalar behind = xf_mul(graph, a.at[(i + 2) % 3], b.at[(i + 1) % 3]);
        cross.at[i] = xf_sub(graph, ahead, behind);
    }
    return cross;
}

Vector xf_normalise(Graph *graph, Vector v) {
    // Brought near 1 first, a very long or short vector has a square that is in range.
    double largest = 0;
    for (int i = 0; i < 3; i++)
        largest = fmax(largest, fabs(v.at[i].factor.hi));
    if (isnormal(largest))
        v = xf_vector_scale(graph, v, xf_number(ldexp(1, -ilogb(largest))));
    Scalar length = xf_sqrt(graph, xf_dot(graph, v, v));
    for (int i = 0; i < 3; i++)
        v.at[i] = xf_div(graph, v.at[i], length);
    return v;
}

Scalar xf_length_with_speck(Graph *graph, Vector v) {
    Scalar square = xf_dot(graph, v, v);
    if (!xf_is_constant(square) || xf_is(square, 0))
        square = xf_add(graph, square, xf_number(0x1p-100));
    return xf_sqrt(graph, square);
}
