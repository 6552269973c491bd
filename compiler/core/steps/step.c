// The matrix of each step, and of its inverse.
#include "core/steps/product.h"

typedef bool StepFolder(Graph *graph, const Step *step, Sense sense, Transform *out);

static Vector in_working_unit(Graph *graph, const Step *step, Vector metres) {
    return xf_vector_scale(graph, metres,
                           xf_constant(xf_real_div(xf_real(1), step->working->unit)));
}

static Vector unit_vector(int axis) {
    return xf_vector(axis == 0, axis == 1, axis == 2);
}

static void set_translation(Matrix *m, Vector translation) {
    for (int row = 0; row < 3; row++)
        m->at[row][3] = translation.at[row];
}

static bool oriented(Graph *graph, Transform forwards, Sense sense, Transform *out) {
    *out = forwards;
    return sense == FORWARDS || xf_transform_invert(graph, &forwards, out);
}

// Rodrigues' formula, arranged so that an axis of the frame leaves exact ones and zeros.
static Matrix rotation(Graph *graph, Vector unit, Scalar angle) {
    Scalar sine = xf_sin(graph, angle);
    Scalar cosine = xf_cos(graph, angle);
    Scalar versine = xf_sub(graph, xf_number(1), cosine);
    Matrix m = xf_matrix_identity();
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        Scalar square = xf_mul(graph, unit.at[i], unit.at[i]);
        Scalar shared = xf_mul(graph, xf_mul(graph, unit.at[i], unit.at[j]), versine);
        Scalar swirl = xf_mul(graph, unit.at[(i + 2) % 3], sine);
        m.at[i][i] =
            xf_add(graph, square, xf_mul(graph, xf_sub(graph, xf_number(1), square), cosine));
        m.at[i][j] = xf_sub(graph, shared, swirl);
        m.at[j][i] = xf_add(graph, shared, swirl);
    }
    return m;
}

static bool fold_translate(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Vector offset = in_working_unit(graph, step, step->vector);
    *out = xf_transform_identity();
    set_translation(&out->matrix, sense == FORWARDS ? offset : xf_vector_neg(offset));
    return true;
}

static bool fold_rotate(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Scalar angle = sense == FORWARDS ? step->rotate.angle : xf_neg(step->rotate.angle);
    Matrix m = rotation(graph, xf_normalise(graph, step->rotate.axis), angle);
    if (!xf_vector_is_zero(step->rotate.through)) {
        Vector pivot = in_working_unit(graph, step, step->rotate.through);
        set_translation(&m, xf_vector_sub(graph, pivot, xf_matrix_apply_linear(graph, &m, pivot)));
    }
    *out = xf_transform_rigid(&m);
    return true;
}

// Turns about moving axes are the same turns about fixed ones, in the opposite order.
static bool fold_euler(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Matrix m = xf_matrix_identity();
    for (int turn = 0; turn < 3; turn++) {
        int i = step->euler.moving ? 2 - turn : turn;
        Matrix next = rotation(graph, unit_vector(step->euler.axes[i]), step->euler.angles[i]);
        m = xf_matrix_product(graph, &next, &m);
    }
    return oriented(graph, xf_transform_rigid(&m), sense, out);
}

static bool fold_quaternion(Graph *graph, const Step *step, Sense sense, Transform *out) {
    bool w_first = step->quaternion.order == ORDER_WXYZ;
    const Scalar *xyz = step->quaternion.parts + w_first;
    Scalar w = step->quaternion.parts[w_first ? 0 : 3];
    Vector v = {{xyz[0], xyz[1], xyz[2]}};
    // Dividing by the squared length normalises it with no square root.
    Scalar square = xf_add(graph, xf_dot(graph, v, v), xf_mul(graph, w, w));
    Vector twice = xf_vector_scale(graph, v, xf_div(graph, xf_number(2), square));
    Matrix m = xf_matrix_identity();
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        Scalar across =
            xf_add(graph, xf_mul(graph, twice.at[j], v.at[j]), xf_mul(graph, twice.at[k], v.at[k]));
        Scalar shared = xf_mul(graph, twice.at[i], v.at[j]);
        Scalar swirl = xf_mul(graph, twice.at[k], w);
        m.at[i][i] = xf_sub(graph, xf_number(1), across);
        m.at[i][j] = xf_sub(graph, shared, swirl);
        m.at[j][i] = xf_add(graph, shared, swirl);
    }
    return !xf_is(square, 0) && oriented(graph, xf_transform_rigid(&m), sense, out);
}

static bool fold_rotvec(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Scalar angle = xf_length_with_speck(graph, step->vector);
    Vector axis = xf_vector_scale(graph, step->vector, xf_div(graph, xf_number(1), angle));
    Matrix m = rotation(graph, axis, angle);
    return oriented(graph, xf_transform_rigid(&m), sense, out);
}

static bool fold_scale(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Matrix m = xf_matrix_identity();
    for (int i = 0; i < 3; i++) {
        Scalar factor = step->scale.factors.at[i];
        m.at[i][i] = sense == FORWARDS ? factor : xf_div(graph, xf_number(1), factor);
    }
    *out = xf_transform_of(graph, &m);
    if (!xf_is_constant(m.at[0][0]) && xf_same(m.at[0][0], m.at[1][1]) &&
        xf_same(m.at[0][0], m.at[2][2])) {
        out->similarity = true;
        out->scale = m.at[0][0];
    } else if (step->scale.along) {
        int orientation = out->orientation;
        Matrix into_axes;
        if (!xf_matrix_invert(graph, step->scale.along, &into_axes))
            return false;
        m = xf_matrix_product(graph, &m, &into_axes);
        m = xf_matrix_product(graph, step->scale.along, &m);
        *out = xf_transform_of(graph, &m);
        out->orientation = orientation;
    }
    return true;
}

static bool fold_reflect(Graph *graph, const Step *step, Sense sense, Transform *out) {
    (void)sense; // it is its own inverse
    Vector unit = xf_normalise(graph, step->vector);
    *out = xf_transform_identity();
    out->orientation = -1;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            Scalar *entry = &out->matrix.at[row][column];
            Scalar along = xf_mul(graph, unit.at[row], unit.at[column]);
            *entry = xf_sub(graph, *entry, xf_times(along, xf_real(2)));
        }
    return true;
}

static bool fold_matrix(Graph *graph, const Step *step, Sense sense, Transform *out) {
    const Matrix *entries = step->matrix.entries;
    if (step->matrix.rigid && !xf_linear_is_constant(entries))
        return oriented(graph, xf_transform_rigid(entries), sense, out);
    Matrix snapped;
    if (step->matrix.rigid && !xf_nearest_orthogonal(graph, entries, &snapped))
        return false;
    return oriented(graph, xf_transform_of(graph, step->matrix.rigid ? &snapped : entries), sense,
                    out);
}

// The axes of a pose, as columns: forward, up, and the cross product of those.
static Matrix pose_axes(Graph *graph, Vector forward, Vector up, Vector origin) {
    forward = xf_normalise(graph, forward);
    Vector side = xf_normalise(graph, xf_cross(graph, forward, up));
    return xf_matrix_from_columns(forward, xf_cross(graph, side, forward), side, origin);
}

static bool fold_look(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Vector forward;
    Vector up;
    if (!xf_direction_vector(step->working, DIRECTION_FORWARD, step->facing, &forward) ||
        !xf_direction_vector(step->working, DIRECTION_UP, step->facing, &up))
        return false;
    Matrix start = pose_axes(graph, forward, up, xf_vector(0, 0, 0));
    Matrix from_start = xf_matrix_transpose(&start);
    Matrix end = pose_axes(graph, xf_vector_sub(graph, step->look.target, step->look.eye),
                           step->look.up, in_working_unit(graph, step, step->look.eye));
    Matrix m = xf_matrix_product(graph, &end, &from_start);
    return oriented(graph, xf_transform_rigid(&m), sense, out);
}

static bool fold_inverse(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Product product = {.graph = graph};
    return xf_multiply_steps(&product, step->inverse, xf_reverse(sense)) &&
           xf_finish_product(&product, out);
}

static bool fold_convert(Graph *graph, const Step *step, Sense sense, Transform *out) {
    *out = xf_change_of_convention(graph, sense == FORWARDS ? step->working : step->target,
                                   sense == FORWARDS ? step->target : step->working, step->facing);
    return true;
}

static StepFolder *const folders[STEP_KIND_COUNT] = {
    [STEP_TRANSLATE] = fold_translate,
    [STEP_ROTATE] = fold_rotate,
    [STEP_TURN] = fold_rotate,
    [STEP_EULER] = fold_euler,
    [STEP_QUATERNION] = fold_quaternion,
    [STEP_ROTVEC] = fold_rotvec,
    [STEP_SCALE] = fold_scale,
    [STEP_REFLECT] = fold_reflect,
    [STEP_BASIS] = fold_matrix,
    [STEP_MATRIX] = fold_matrix,
    [STEP_LOOK] = fold_look,
    [STEP_INVERSE] = fold_inverse,
    [STEP_CONVERT] = fold_convert,
    [STEP_PERSPECTIVE] = xf_fold_projection,
    [STEP_FRUSTUM] = xf_fold_projection,
    [STEP_ORTHOGRAPHIC] = xf_fold_projection,
    [STEP_PINHOLE] = xf_fold_projection,
    [STEP_INTERPOLATE] = xf_fold_interpolate,
    [STEP_CROP] = xf_fold_crop,
    [STEP_VIEWPORT] = xf_fold_viewport,
};

bool xf_fold_step(Graph *graph, const Step *step, Sense sense, Transform *out) {
    return step->kind != STEP_LENS && folders[step->kind](graph, step, sense, out) &&
           xf_matrix_is_finite(&out->matrix);
}
