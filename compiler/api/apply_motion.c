// A path, as what a point file needs to know of it: two f64 kernels, and a few facts.
#include <string.h>

#include "api/apply.h"
#include "api/path.h"
#include "core/model/names.h"
#include "core/steps/steps.h"

static void move_points(const void *context, double *const planes[3], size_t count) {
    xfold_kernel_run(((const PathMotion *)context)->points, NULL, planes, (void *)planes, count);
}

static void move_normals(const void *context, double *const planes[3], size_t count) {
    xfold_kernel_run(((const PathMotion *)context)->normals, NULL, planes, (void *)planes, count);
}

static size_t find_visible(const void *context, double (*points)[3], size_t *indices,
                           size_t count) {
    return xfold_kernel_run_visible(((const PathMotion *)context)->visible, NULL, points, points,
                                    indices, count);
}

static const xfold_kernel *compile(Call *call, const xfold_path *path, xfold_quantity quantity,
                                   unsigned flags, xfold_backend backend) {
    xfold_layout layout = {.size = sizeof layout,
                           .fields = &(xfold_field){.quantity = quantity},
                           .field_count = 1,
                           .in_type = XFOLD_F64,
                           .out_type = XFOLD_F64,
                           .flags = flags};
    xfold_kernel *kernel = xfold_kernel_from_path(path, &layout, backend, call->report);
    if (kernel)
        xf_arena_defer(call->arena, xf_release_handle, kernel);
    return kernel;
}

static bool find_face_rule(Call *call, const xfold_path *path, WindingChoice choice,
                           FaceRule *rule) {
    static const FaceRule rules[] = {[XFOLD_WINDING_KEPT] = FACES_KEEP,
                                     [XFOLD_WINDING_REVERSED] = FACES_REVERSE,
                                     [XFOLD_WINDING_UNKNOWN] = FACES_UNDECIDED};
    xfold_winding winding = choice == WINDING_AUTO   ? xfold_path_winding(path, call->report)
                            : choice == WINDING_KEEP ? XFOLD_WINDING_KEPT
                                                     : XFOLD_WINDING_REVERSED;
    *rule = rules[winding];
    return winding != XFOLD_WINDING_FAILED;
}

// Which way forward points, for a change between compass words and the others.
static Direction facing_of(const Program *program, const Path *path) {
    for (size_t i = 0; i < program->links.count; i++) {
        const Link *link = program->links.items[i];
        if (link->facing && ((link->from == path->from && link->to == path->to) ||
                             (link->from == path->to && link->to == path->from)))
            return link->facing;
    }
    return DIRECTION_NORTH;
}

static void find_axis_change(Program *program, const Convention *from, const Convention *to,
                             Direction facing, double change[3][3]) {
    Transform transform = xf_change_of_convention(&program->graph, from, to, facing);
    double matrix[4][4];
    xf_matrix_to_doubles(&transform.matrix, matrix);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            change[row][column] = (matrix[row][column] > 0) - (matrix[row][column] < 0);
}

static bool describe_matrix(Call *call, const xfold_path *path, Program *program,
                            PointMotion *motion) {
    double matrix[16];
    if (!xfold_path_matrix(path, NULL, matrix, call->report))
        return false;
    unsigned classes = xfold_path_classes(path, 0, call->report);
    motion->affine = classes & XFOLD_CLASS_AFFINE;
    if (motion->affine && (classes & XFOLD_CLASS_INVERTIBLE))
        motion->move_normals = move_normals;
    for (size_t row = 0; row < 3; row++)
        memcpy(motion->linear[row], matrix + 4 * row, sizeof motion->linear[row]);
    if (motion->from->kind == CONVENTION_SPACE && motion->to->kind == CONVENTION_SPACE)
        find_axis_change(program, motion->from, motion->to, facing_of(program, &path->path),
                         motion->axis_change);
    else if (motion->from->kind == CONVENTION_SPACE) // an image's third row, or clip space's w
        memcpy(motion->depth, matrix + (motion->to->kind == CONVENTION_IMAGE ? 8 : 12),
               sizeof motion->depth);
    return classes != 0;
}

// `body` is "keep", or two conventions with a comma between.
static bool describe_body(Call *call, Program *program, const char *body, PointMotion *motion) {
    for (int i = 0; i < 3; i++)
        motion->body_change[i][i] = 1;
    if (!body || strcmp(body, "keep") == 0)
        return true;
    const char *comma = strchr(body, ',');
    if (!comma) {
        xf_error(call->diagnostics, NOWHERE, "bad-option",
                 "--body takes keep, or two conventions such as frd,flu, not `%s`", body);
        return false;
    }
    const Convention *from = xf_require_convention(
        program, xf_copy_string(call->arena, body, (size_t)(comma - body)), NOWHERE);
    const Convention *to = xf_require_convention(program, comma + 1 + (comma[1] == ' '), NOWHERE);
    if (!from || !to)
        return false;
    if (from->kind != CONVENTION_SPACE || to->kind != CONVENTION_SPACE ||
        from->compass != to->compass) {
        xf_error(call->diagnostics, NOWHERE, "bad-option",
                 "--body takes two space conventions, and either both or neither with compass "
                 "words, not `%s`",
                 body);
        return false;
    }
    find_axis_change(program, from, to, DIRECTION_NONE, motion->body_change);
    return true;
}

static bool describe(Call *call, const xfold_path *path, const char *body, PointMotion *motion) {
    BoundPath bound;
    if (!xf_bind_values(call, path, &bound) || !xf_require_values(call, &bound) ||
        !describe_body(call, bound.program, body, motion))
        return false;
    const LensStages *lenses = &bound.stages.lenses;
    if (lenses->count == 0)
        return describe_matrix(call, path, bound.program, motion);
    motion->has_lens = true;
    motion->ends_in_pinhole =
        motion->to->kind == CONVENTION_IMAGE && lenses->items[lenses->count - 1].sense == BACKWARDS;
    return true;
}

static bool prepare(Call *call, const xfold_path *path, const ApplySettings *settings,
                    PathMotion *result) {
    PointMotion *motion = &result->motion;
    if (!describe(call, path, settings->file.body, motion) ||
        !find_face_rule(call, path, settings->winding, &motion->faces))
        return false;
    xfold_backend backend = settings->backend;
    result->points = compile(call, path, XFOLD_POINTS, XFOLD_PLANAR, backend);
    if (!result->points)
        return false;
    if (motion->move_normals)
        result->normals = compile(call, path, XFOLD_NORMALS, XFOLD_PLANAR, backend);
    if (settings->file.visible)
        result->visible = compile(call, path, XFOLD_POINTS, XFOLD_VISIBLE, backend);
    return (result->normals || !motion->move_normals) &&
           (result->visible || !settings->file.visible);
}

const PathMotion *xf_motion_of_path(Call *call, const xfold_path *path,
                                    const ApplySettings *settings) {
    PathMotion *result = NEW(call->arena, PathMotion);
    result->motion = (PointMotion){.from = path->path.from->convention,
                                   .to = path->path.to->convention,
                                   .context = result,
                                   .move_points = move_points,
                                   .find_visible = find_visible};
    if (prepare(call, path, settings, result))
        return result;
    call->diagnostics->error_count++; // a public function that fails tells only the report
    return NULL;
}
