// What is derived from two conventions alone: the change between them, and the winding rule.
#include "core/steps/steps.h"

static Transform change_axes(Graph *graph, const Convention *from, const Convention *to,
                             Direction facing) {
    Vector columns[3] = {0};
    for (int axis = 0; axis < 3; axis++)
        xf_direction_vector(to, from->axes[axis], facing, &columns[axis]);
    Matrix swap = xf_matrix_from_columns(columns[0], columns[1], columns[2], xf_vector(0, 0, 0));
    Scalar scale = xf_constant(xf_real_div(from->unit, to->unit));
    return (Transform){xf_linear_scaled(graph, &swap, scale), .similarity = true, .scale = scale,
                       .orientation = from->left_handed == to->left_handed ? 1 : -1};
}

static Matrix change_clip(const Convention *from, const Convention *to) {
    Real slope = xf_real_div(xf_real_sub(to->depth_far, to->depth_near),
                             xf_real_sub(from->depth_far, from->depth_near));
    Matrix m = xf_matrix_identity();
    m.at[1][1] = xf_number(from->y_down == to->y_down ? 1 : -1);
    m.at[2][2] = xf_constant(slope);
    m.at[2][3] = xf_constant(xf_real_sub(to->depth_near, xf_real_mul(slope, from->depth_near)));
    return m;
}

// Pixels are held times their depth, so a shift of them is a multiple of the depth.
static Matrix change_image(Graph *graph, const Convention *from, const Convention *to) {
    Matrix m = xf_matrix_identity();
    m.at[0][2] = m.at[1][2] = xf_constant(xf_real_sub(to->first_pixel, from->first_pixel));
    return xf_linear_scaled(graph, &m, xf_constant(xf_real_div(from->unit, to->unit)));
}

Transform xf_change_of_convention(Graph *graph, const Convention *from, const Convention *to,
                                  Direction facing) {
    if (from->kind == CONVENTION_SPACE)
        return change_axes(graph, from, to, facing);
    Matrix m =
        from->kind == CONVENTION_CLIP ? change_clip(from, to) : change_image(graph, from, to);
    return xf_transform_of(graph, &m);
}

Mirroring xf_mirroring(const Convention *from, const Convention *to, const Transform *transform) {
    if (from->kind != CONVENTION_SPACE || to->kind != CONVENTION_SPACE || !transform->orientation)
        return MIRRORING_UNKNOWN;
    bool changes_hand = from->left_handed != to->left_handed;
    return (transform->orientation < 0) != changes_hand ? MIRRORS_WORLD : KEEPS_WORLD;
}

Winding xf_winding(const Convention *from, const Convention *to, const Transform *transform) {
    Mirroring mirroring = xf_mirroring(from, to, transform);
    if (mirroring == MIRRORING_UNKNOWN)
        return WINDING_UNKNOWN;
    return (mirroring == MIRRORS_WORLD) != (from->front != to->front) ? WINDING_REVERSED
                                                                      : WINDING_KEPT;
}

unsigned xf_classes_between(const Convention *from, const Convention *to, unsigned classes) {
    if (from->kind != CONVENTION_IMAGE && to->kind != CONVENTION_IMAGE)
        return classes;
    return (classes & (1U << CLASS_REFLECTING | 1U << CLASS_INVERTIBLE)) | 1U << CLASS_PROJECTIVE;
}

unsigned xf_path_classes(Graph *graph, const Convention *from, const Convention *to,
                         const Transform *transform, double tolerance) {
    return xf_classes_between(from, to, xf_classes(graph, transform, tolerance));
}
