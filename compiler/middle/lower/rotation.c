// The quantities that take only the rotation from a path: axial vectors, and a pose's quaternion.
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
bool xf_lower_axials(Lowering *lowering, const IrRef *in, IrRef *out) {
    Graph *graph = lowering->graph;
    Builder *builder = &lowering->builder;
    Scalar scale;
    if (!xf_require_affine(lowering) || !xf_require_similarity(lowering, &scale))
        return false;
    Transform linear = xf_linear_part(graph, lowering->folded);
    if (linear.similarity)
        scale = linear.scale;
    else if (!xf_is_constant(scale))
        scale = xf_sqrt(graph, xf_dot(graph, xf_row(&linear.matrix, 0), xf_row(&linear.matrix, 0)));
    Matrix orthogonal = orthogonal_part(graph, &linear, scale);
    IrRef determinant = xf_is_constant(scale) && linear.orientation != 0
                            ? xf_ir_constant(builder, linear.orientation)
                            : xf_lower_scalar(lowering, xf_matrix_determinant(graph, &orthogonal));
    IrRef sign = xf_ir_with_sign(builder, xf_ir_constant(builder, 1), determinant);

    IrRef rotation[3][3];
    xf_lower_linear(lowering, &orthogonal, rotation);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            rotation[i][j] = xf_ir_mul(builder, rotation[i][j], sign);
    xf_lower_product(lowering, rotation, in, out);
    return true;
}

enum { W, X, Y, Z };

// For a rotation with the quaternion q, products[i][j] is 4 q[i] q[j], so each row is a multiple
// of q. A row whose diagonal entry is at least 1 is an accurate one, and the four sum to 4.
static void find_products(Graph *graph, const Matrix *rotation, Scalar products[4][4]) {
    const Scalar(*m)[4] = rotation->at;
    Scalar w_and_z = xf_add(graph, xf_number(1), m[2][2]);
    Scalar x_and_y = xf_sub(graph, xf_number(1), m[2][2]);
    Scalar w_less_z = xf_add(graph, m[0][0], m[1][1]);
    Scalar x_less_y = xf_sub(graph, m[0][0], m[1][1]);
    products[W][W] = xf_add(graph, w_and_z, w_less_z);
    products[Z][Z] = xf_sub(graph, w_and_z, w_less_z);
    products[X][X] = xf_add(graph, x_and_y, x_less_y);
    products[Y][Y] = xf_sub(graph, x_and_y, x_less_y);
    for (int axis = 0; axis < 3; axis++) {
        int i = (axis + 1) % 3;
        int j = (axis + 2) % 3;
        products[W][X + axis] = products[X + axis][W] = xf_sub(graph, m[j][i], m[i][j]);
        products[X + i][X + j] = products[X + j][X + i] = xf_add(graph, m[j][i], m[i][j]);
    }
}

static void constant_quaternion(Lowering *lowering, Scalar products[4][4], IrRef q[4]) {
    Graph *graph = lowering->graph;
    int best = W;
    for (int i = X; i <= Z; i++)
        if (xf_double(products[i][i]) > xf_double(products[best][best]))
            best = i;
    Scalar length = xf_times(xf_sqrt(graph, products[best][best]), xf_real(2));
    if (xf_double(products[best][W]) < 0)
        length = xf_neg(length);
    Scalar parts[4];
    for (int i = W; i <= Z; i++)
        parts[i] = xf_div(graph, products[best][i], length);
    xf_lower_row(lowering, parts, 4, q);
}

// The sign of m22 says which pair of rows has diagonal entries that sum to 2 or more, and the
// larger of that pair is taken. There is no branch, and no division by a small number.
static void varying_quaternion(Lowering *lowering, Scalar products[4][4], Scalar m22, IrRef q[4]) {
    Builder *builder = &lowering->builder;
    IrRef zero = xf_ir_constant(builder, 0);
    IrRef pair = xf_lower_scalar(lowering, m22);
    IrRef p[4][4];
    for (int i = W; i <= Z; i++)
        xf_lower_row(lowering, products[i], 4, p[i]);
    for (int i = W; i <= Z; i++) {
        IrRef x_or_y = xf_ir_select(builder, p[X][X], p[Y][Y], p[Y][i], p[X][i]);
        IrRef w_or_z = xf_ir_select(builder, p[W][W], p[Z][Z], p[Z][i], p[W][i]);
        q[i] = xf_ir_select(builder, pair, zero, x_or_y, w_or_z);
    }
    IrRef reciprocal = xf_ir_function(builder, IR_RSQRT, xf_ir_dot(builder, zero, q, q, 4));
    IrRef factor = xf_ir_with_sign(builder, reciprocal, q[W]);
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
    Scalar products[4][4];
    find_products(lowering->graph, &rotation, products);
    IrRef q[4];
    if (xf_matrix_is_constant(&rotation))
        constant_quaternion(lowering, products, q);
    else
        varying_quaternion(lowering, products, rotation.at[2][2], q);

    int first = lowering->kernel->order == ORDER_WXYZ ? W : X;
    for (int i = 0; i < 4; i++)
        out[3 + i] = q[(first + i) % 4];
    return true;
}
