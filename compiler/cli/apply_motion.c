// A path, as what a point file needs to know of it: two f64 kernels, and a few facts.
#include <string.h>

#include "cli/apply.h"
#include "middle/fold/fold.h"

static void move_points(const void *context, double *const planes[3], size_t count) {
    xfold_kernel_run(((const PathMotion *)context)->points, NULL, planes, (void *)planes, count);
}

static void move_normals(const void *context, double *const planes[3], size_t count) {
    xfold_kernel_run(((const PathMotion *)context)->normals, NULL, planes, (void *)planes, count);
}

static void free_kernel(void *kernel) {
    xfold_kernel_free(kernel);
}

static const xfold_kernel *compile(Invocation *call, const xfold_path *path,
                                   xfold_quantity quantity, xfold_backend backend) {
    xfold_layout layout = {.size = sizeof layout,
                           .fields = &(xfold_field){.quantity = quantity},
                           .field_count = 1,
                           .in_type = XFOLD_F64,
                           .out_type = XFOLD_F64,
                           .flags = XFOLD_PLANAR};
    xfold_kernel *kernel = xfold_kernel_from_path(path, &layout, backend, call->report);
    if (kernel)
        xf_arena_defer(call->arena, free_kernel, kernel);
    return kernel;
}

static FaceRule face_rule(Invocation *call, const xfold_path *path) {
    const char *choice = xf_option(call, "winding");
    if (choice && strcmp(choice, "auto") != 0)
        return strcmp(choice, "reverse") == 0 ? FACES_REVERSE : FACES_KEEP;
    switch (xfold_path_winding(path, call->report)) {
    case XFOLD_WINDING_KEPT: return FACES_KEEP;
    case XFOLD_WINDING_REVERSED: return FACES_REVERSE;
    default: return FACES_UNDECIDED;
    }
}

static void find_axis_change(Invocation *call, const PathView *view, double change[3][3]) {
    const char *facing = xf_option(call, "facing");
    Transform transform = xf_change_of_convention(
        &view->program->graph, view->path.from->convention, view->path.to->convention,
        facing ? xf_direction_named(facing) : DIRECTION_NORTH);
    double matrix[4][4];
    xf_matrix_to_doubles(&transform.matrix, matrix);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            change[row][column] = (matrix[row][column] > 0) - (matrix[row][column] < 0);
}

static void describe_ends(Invocation *call, const PathView *view, const double matrix[16],
                          PointMotion *motion) {
    const Convention *from = view->path.from->convention;
    const Convention *to = view->path.to->convention;
    if (to->kind == CONVENTION_SPACE)
        motion->unit = to->unit.hi;
    if (from->kind != CONVENTION_SPACE)
        return;
    if (to->kind == CONVENTION_SPACE)
        find_axis_change(call, view, motion->axis_change);
    else // an image's depth is its third row, and clip space's w its fourth
        memcpy(motion->depth, matrix + (to->kind == CONVENTION_IMAGE ? 8 : 12),
               sizeof motion->depth);
}

PathMotion *xf_motion_of_path(Invocation *call, const xfold_path *path, xfold_backend backend) {
    double matrix[16];
    if (!xfold_path_matrix(path, NULL, matrix, call->report))
        return NULL;
    unsigned classes = xfold_path_classes(path, 0, call->report);
    PathMotion *result = NEW(call->arena, PathMotion);
    PointMotion *motion = &result->motion;
    *motion = (PointMotion){.context = result,
                            .move_points = move_points,
                            .faces = face_rule(call, path),
                            .affine = classes & XFOLD_CLASS_AFFINE};
    for (size_t row = 0; row < 3; row++)
        memcpy(motion->linear[row], matrix + 4 * row, sizeof motion->linear[row]);
    PathView view = xf_view_path(call->arena, path);
    describe_ends(call, &view, matrix, motion);

    result->points = compile(call, path, XFOLD_POINTS, backend);
    if (result->points && motion->affine && (classes & XFOLD_CLASS_INVERTIBLE)) {
        result->normals = compile(call, path, XFOLD_NORMALS, backend);
        motion->move_normals = move_normals;
    }
    return xfold_report_has_error(call->report) ? NULL : result;
}
