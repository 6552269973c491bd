// The quantities that take only the rotation from a path: axial vectors, and a pose's quaternion.
#include "core/algebra/quaternion.h"
#include "middle/lower/lowering.h"

// The linear part without its scale, and if it is constant, without what pasting rounded away.
static Matrix orthogonal_part(Graph *graph, const Transform *linear, Scalar scale) {
    Matrix nearest;
    if (!linear->similarity && xf_matrix_is_constant(&linear->matrix) &&
        xf_nearest_orthogonal(graph, &linear->matrix, &nearest))
        return nearest;
    return xf_linear_over(graph, &linear->matrix, scale);
}

// Q det Q is the same for Q and -Q, so the sign of the scale does not matter.
bool xf_require_rotation(Lowering *lowering, Matrix *rotation) {
    Graph *graph = lowering->graph;
    Scalar scale;
    if (!xf_require_affine(lowering) || !xf_require_similarity(lowering, &scale))
        return false;
    Transform linear = xf_linear_part(graph, lowering->folded);
    if (linear.similarity)
        scale = linear.scale;
    else if (!xf_is_constant(scale))
        scale = xf_sqrt(graph, xf_dot(graph, xf_row(&linear.matrix, 0), xf_row(&linear.matrix, 0)));
    Matrix orthogonal = orthogonal_part(graph, &linear, scale);
    Scalar determinant = xf_is_constant(scale) && linear.orientation != 0
                             ? xf_number(linear.orientation)
                             : xf_matrix_determinant(graph, &orthogonal);
    Scalar sign = xf_select(graph, determinant, xf_number(0), xf_number(-1), xf_number(1));
    *rotation = xf_linear_scaled(graph, &orthogonal, sign);
    return true;
}

bool xf_lower_axials(Lowering *lowering, const IrRef *in, IrRef *out) {
    Matrix rotation;
    if (!xf_require_rotation(lowering, &rotation))
        return false;
    IrRef entries[3][3];
    xf_lower_linear(lowering, &rotation, entries);
    xf_lower_product(lowering, entries, in, out);
    return true;
}

enum { W, X, Y, Z };

// At a half turn w is 0, and it is the largest part that is made positive.
static void constant_quaternion(Lowering *lowering, const Matrix *rotation, IrRef q[4]) {
    Graph *graph = lowering->graph;
    Quaternion rows[4];
    xf_quaternion_multiples(graph, rotation, rows);
    int best = W;
    for (int i = X; i <= Z; i++)
        if (xf_double(rows[i].at[i]) > xf_double(rows[best].at[best]))
            best = i;
    Scalar length = xf_times(xf_sqrt(graph, rows[best].at[best]), xf_real(2));
    if (xf_double(rows[best].at[W]) < 0)
        length = xf_neg(length);
    Scalar parts[4];
    for (int i = W; i <= Z; i++)
        parts[i] = xf_div(graph, rows[best].at[i], length);
    xf_lower_row(lowering, parts, 4, q);
}

static void varying_quaternion(Lowering *lowering, const Matrix *rotation, IrRef q[4]) {
    Builder *builder = &lowering->builder;
    Quaternion along = xf_quaternion_along(lowering->graph, rotation);
    xf_lower_row(lowering, along.at, 4, q);
    IrRef square = xf_ir_dot(builder, xf_ir_constant(builder, 0), q, q, 4);
    IrRef factor = xf_ir_with_sign(builder, xf_ir_function(builder, IR_RSQRT, square), q[W]);
    for (int i = W; i <= Z; i++)
        q[i] = xf_ir_mul(builder, q[i], factor);
}

bool xf_lower_pose(Lowering *lowering, const IrRef *in, IrRef *out) {
    (void)in;
    if (!xf_require_affine(lowering) || !xf_require_rigid(lowering))
        return false;
    Vector translation = xf_column(&lowering->folded->matrix, 3);
    xf_lower_row(lowering, translation.at, 3, out);

    Transform linear = xf_linear_part(lowering->graph, lowering->folded);
    Scalar scale = linear.similarity ? linear.scale : xf_number(1);
    Matrix rotation = orthogonal_part(lowering->graph, &linear, scale);
    IrRef q[4];
    (xf_matrix_is_constant(&rotation) ? constant_quaternion : varying_quaternion)(lowering,
                                                                                  &rotation, q);

    int first = lowering->field->order == ORDER_WXYZ ? W : X;
    for (int i = 0; i < 4; i++)
        out[3 + i] = q[(first + i) % 4];
    return true;
}
