// Hamilton's quaternions, of scalars.
#pragma once

#include "core/algebra/matrix.h"

typedef struct {
    Scalar at[4]; // w, x, y, z
} Quaternion;

// For a rotation with the quaternion q, rows[i] is 4 q[i] times q. One whose own entry is at least
// 1 is an accurate multiple of q, and those four entries sum to 4.
void xf_quaternion_multiples(Graph *graph, const Matrix *rotation, Quaternion rows[4]);

// A rotation's quaternion times a factor from 2 to 4, of either sign. It takes no root or division.
Quaternion xf_quaternion_along(Graph *graph, const Matrix *rotation);
// Of unit length, and with w >= 0.
Quaternion xf_quaternion_of(Graph *graph, const Matrix *rotation);

// a b: so b turns first.
Quaternion xf_quaternion_product(Graph *graph, Quaternion a, Quaternion b);

static inline Vector xf_vector_part(Quaternion q) {
    return (Vector){{q.at[1], q.at[2], q.at[3]}};
}
