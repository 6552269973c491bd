// The quantities that a matrix acts on as it stands: points and their relatives, and the matrix.
#include <math.h>

#include "middle/lower/lowering.h"

static bool is_image(const Convention *convention) {
    return convention->kind == CONVENTION_IMAGE;
}

// One row, times (x, y, z, 1).
static IrRef row_times_point(Lowering *lowering, const Scalar row[4], const IrRef point[3]) {
    IrRef entries[4];
    xf_lower_row(lowering, row, 4, entries);
    return xf_ir_dot(&lowering->builder, entries[3], entries, point, 3);
}

// One row, times (u, v, 1, 0). The sum starts with v, which a whole row of a raster shares.
static IrRef row_times_ray(Lowering *lowering, const Scalar row[4], const IrRef pixel[2]) {
    IrRef entries[3];
    xf_lower_row(lowering, row, 3, entries);
    return xf_ir_dot(&lowering->builder, entries[2], (IrRef[]){entries[1], entries[0]},
                     (IrRef[]){pixel[1], pixel[0]}, 2);
}

// One row, times (u depth, v depth, depth, 1), with the depth factored out.
static IrRef row_times_pixel(Lowering *lowering, const Scalar row[4], const IrRef pixel[3]) {
    Builder *builder = &lowering->builder;
    IrRef along_ray = xf_ir_mul(builder, row_times_ray(lowering, row, pixel), pixel[2]);
    return xf_ir_add(builder, xf_lower_scalar(lowering, row[3]), along_ray);
}

// Several quotients share one reciprocal.
static void divide(Builder *builder, const IrRef *numerators, int count, IrRef by, IrRef *out) {
    IrRef reciprocal = xf_ir_div(builder, xf_ir_constant(builder, 1), by);
    for (int i = 0; i < count; i++)
        out[i] = xf_ir_mul(builder, numerators[i], reciprocal);
}

static void map_point(Lowering *lowering, const Matrix *given, const IrRef *in, IrRef *out) {
    Builder *builder = &lowering->builder;
    Matrix matrix = xf_with_unit_w(lowering->graph, *given);
    bool from_image = is_image(lowering->from);
    IrRef mapped[4];
    for (int row = 0; row < 4; row++)
        mapped[row] =
            (from_image ? row_times_pixel : row_times_point)(lowering, matrix.at[row], in);
    if (!is_image(lowering->to)) {
        divide(builder, mapped, 3, mapped[3], out);
        lowering->ahead = mapped[3];
        return;
    }
    lowering->ahead = out[2] = xf_ir_div(builder, mapped[2], mapped[3]);
    // Between images with one centre of projection, the depth cancels out of u and v.
    if (from_image && xf_vector_is_zero(xf_column(&matrix, 3)))
        for (int row = 0; row < 3; row++)
            mapped[row] = row_times_ray(lowering, matrix.at[row], in);
    divide(builder, mapped, 2, mapped[2], out);
}

bool xf_lower_points(Lowering *lowering, const IrRef *in, IrRef *out) {
    if (lowering->stages->lenses.count > 0)
        return xf_lower_through_lenses(lowering, in, out);
    map_point(lowering, &lowering->folded->matrix, in, out);
    return true;
}

// NaN where the depth is 0, and `value` elsewhere.
static IrRef where_measured(Lowering *lowering, IrRef depth, IrRef value) {
    Builder *builder = &lowering->builder;
    IrRef zero = xf_ir_constant(builder, 0);
    IrRef otherwise = xf_ir_constant(builder, NAN);
    if (lowering->kernel->pixel_type != TYPE_U16)
        otherwise = xf_ir_select(builder, depth, zero, value, otherwise);
    return xf_ir_select(builder, zero, depth, value, otherwise);
}

static bool depths_through_lenses(Lowering *lowering, IrRef depth, IrRef *out) {
    IrRef pixel[3] = {[2] = depth};
    xf_lower_raster_pixel(lowering, pixel);
    xf_lower_through_lenses(lowering, pixel, out);
    for (int i = 0; i < 3; i++)
        out[i] = where_measured(lowering, depth, out[i]);
    return true;
}

bool xf_lower_depth_image(Lowering *lowering, const IrRef *in, IrRef *out) {
    Builder *builder = &lowering->builder;
    Graph *graph = lowering->graph;
    if (!is_image(lowering->from)) {
        Diagnostic *error = xf_error(
            &lowering->program->diagnostics, lowering->field->span, "no-meaning",
            "a depth_image must start in an image frame, and %s is a %s frame",
            lowering->kernel->path.from->name, xf_convention_kind_name(lowering->from->kind));
        xf_note(
            error, NOWHERE, "%s",
            is_image(lowering->to)
                ? "the path looks backwards: depths go in, and points come out"
                : "start from a frame such as `opencv_image`, joined to the camera by `pinhole`");
        return false;
    }
    if (lowering->stages->lenses.count > 0)
        return depths_through_lenses(lowering, in[0], out);

    // A pixel's u and v are its column and row, plus those of the first pixel.
    Matrix matrix = lowering->folded->matrix;
    for (int row = 0; row < 4; row++) {
        Scalar *at = matrix.at[row];
        Scalar shift = xf_times(xf_add(graph, at[0], at[1]), lowering->from->first_pixel);
        at[2] = xf_add(graph, at[2], shift);
    }
    IrRef pixel[3] = {xf_ir_load(builder, IR_COLUMN, 0, true), xf_ir_load(builder, IR_ROW, 0, true),
                      where_measured(lowering, in[0], in[0])};
    map_point(lowering, &matrix, pixel, out);

    // The depth's NaN reaches only the results that depend on it.
    for (int row = 0; row < 3; row++)
        if (is_image(lowering->to) || xf_is_uniform(matrix.at[row]))
            out[row] = where_measured(lowering, in[0], out[row]);
    return true;
}

bool xf_lower_directions(Lowering *lowering, const IrRef *in, IrRef *out) {
    if (!xf_require_affine(lowering))
        return false;
    IrRef linear[3][3];
    xf_lower_linear(lowering, &lowering->folded->matrix, linear);
    xf_lower_product(lowering, linear, in, out);
    return true;
}

void xf_lower_four(Lowering *lowering, const Matrix *matrix, const IrRef *in, IrRef *out) {
    IrRef zero = xf_ir_constant(&lowering->builder, 0);
    for (int row = 0; row < 4; row++) {
        IrRef entries[4];
        xf_lower_row(lowering, matrix->at[row], 4, entries);
        out[row] = xf_ir_dot(&lowering->builder, zero, entries, in, 4);
    }
}

bool xf_lower_homogeneous(Lowering *lowering, const IrRef *in, IrRef *out) {
    xf_lower_four(lowering, &lowering->folded->matrix, in, out);
    return true;
}

// Cofactors of params lose digits to cancellation, through a projection most of all.
static bool require_inverse_transpose(Lowering *lowering, Matrix *out) {
    const Transform *folded = lowering->folded;
    bool cofactors_suffice = folded->similarity || xf_matrix_is_constant(&folded->matrix);
    Transform inverse;
    if ((cofactors_suffice || !xf_invert_by_steps(lowering, &inverse)) &&
        !xf_require_inverse(lowering, folded, &inverse))
        return false;
    *out = xf_matrix_transpose(&inverse.matrix);
    return true;
}

bool xf_lower_planes(Lowering *lowering, const IrRef *in, IrRef *out) {
    Matrix matrix;
    if (!require_inverse_transpose(lowering, &matrix))
        return false;
    xf_lower_four(lowering, &matrix, in, out);
    return true;
}

// The column of a row's only entry, or -1 if it has more.
static int only_column(const Scalar row[4]) {
    int used = 0;
    int last = 0;
    for (int column = 0; column < 3; column++)
        if (!xf_is(row[column], 0)) {
            used++;
            last = column;
        }
    return used <= 1 ? last : -1;
}

bool xf_lower_covariances(Lowering *lowering, const IrRef *in, IrRef *out) {
    if (!xf_require_affine(lowering))
        return false;
    const Matrix *matrix = &lowering->folded->matrix;
    IrRef linear[3][3];
    xf_lower_linear(lowering, matrix, linear);
    IrRef half[3][3]; // C times the transpose
    for (size_t row = 0; row < 3; row++)
        xf_lower_product(lowering, linear, &in[3 * row], half[row]);

    for (int j = 0; j < 3; j++) {
        IrRef column[3];
        xf_lower_product(lowering, linear, (IrRef[]){half[0][j], half[1][j], half[2][j]}, column);
        for (int i = 0; i < 3; i++) {
            int k = only_column(matrix->at[i]);
            int l = only_column(matrix->at[j]);
            if (k >= 0 && l >= 0) { // two factors fold into one
                Scalar factor = xf_mul(lowering->graph, matrix->at[i][k], matrix->at[j][l]);
                column[i] =
                    xf_ir_mul(&lowering->builder, xf_lower_scalar(lowering, factor), in[3 * k + l]);
            }
            out[3 * i + j] = column[i];
        }
    }
    return true;
}

static void store_matrix(Lowering *lowering, const Matrix *matrix, IrRef *out) {
    for (int row = 0; row < 4; row++) {
        IrRef entries[4];
        xf_lower_row(lowering, matrix->at[row], 4, entries);
        for (int column = 0; column < 4; column++)
            out[xf_storage_index(lowering->kernel->notation, row, column)] = entries[column];
    }
}

bool xf_lower_matrix(Lowering *lowering, const IrRef *in, IrRef *out) {
    (void)in;
    store_matrix(lowering, &lowering->folded->matrix, out);
    return true;
}

bool xf_lower_normal_matrix(Lowering *lowering, const IrRef *in, IrRef *out) {
    (void)in;
    Matrix matrix;
    if (!xf_require_affine(lowering) || !require_inverse_transpose(lowering, &matrix))
        return false;
    store_matrix(lowering, &matrix, out);
    return true;
}
