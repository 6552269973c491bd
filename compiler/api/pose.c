// A rigid path as a translation and a rotation, in each of the usual spellings.
#include <math.h>

#include "api/path.h"
#include "core/algebra/decompose.h"
#include "core/steps/steps.h"

// What keeps a path that is affine between space frames from being rigid, and what to do.
static void report_deformation(Diagnostic *error, const Path *path, const Linear *linear) {
    const Convention *from = path->from->convention;
    const Convention *to = path->to->convention;
    Decomposition parts = xf_decompose(linear);
    double most = parts.stretch[0];
    double least = fabs(parts.stretch[2]);
    if (from->left_handed != to->left_handed)
        xf_note(error, NOWHERE,
                "one end is left-handed and the other right-handed, and no rotation turns one "
                "into the other: place a frame of the same convention at one end");
    else if (parts.stretch[2] < 0)
        xf_note(error, NOWHERE, "it mirrors");
    else if (!xf_real_same(from->unit, to->unit))
        xf_note(error, NOWHERE,
                "one end is in %s and the other in %s: place a frame of the same unit at one end",
                from->unit_name, to->unit_name);
    else if (most - 1 <= RIGID_SLACK && 1 - least <= RIGID_SLACK)
        xf_note(error, NOWHERE,
                "it stretches by %.2g, as rounded numbers do: write `rigid matrix` to snap them "
                "to a rotation",
                fmax(most - 1, 1 - least));
    else if (most - least <= DEFAULT_TOLERANCE * most)
        xf_note(error, NOWHERE, "it scales by %.7g", most);
    else
        xf_note(error, NOWHERE, "it scales by between %.7g and %.7g", least, most);
}

static bool require_rigid(Call *call, const Path *path, const BoundPath *bound) {
    const Convention *from = path->from->convention;
    const Convention *to = path->to->convention;
    unsigned classes =
        xf_path_classes(&bound->program->graph, from, to, &bound->stages.last, DEFAULT_TOLERANCE);
    bool in_space = from->kind == CONVENTION_SPACE && to->kind == CONVENTION_SPACE;
    if (in_space && classes & 1U << CLASS_RIGID)
        return true;
    Diagnostic *error =
        xf_error(call->diagnostics, path->span, "no-meaning",
                 "%s -> %s is not rigid, so it has no pose", path->from->name, path->to->name);
    Linear linear = xf_linear_of(&bound->stages.last.matrix);
    if (!in_space)
        xf_note(error, NOWHERE, "both ends must be space frames");
    else if (!(classes & 1U << CLASS_AFFINE))
        xf_note(error, NOWHERE, "it is projective");
    else
        report_deformation(error, path, &linear);
    return false;
}

static xfold_pose pose_of(const Transform *transform) {
    Linear rotation = xf_linear_of(&transform->matrix);
    if (!xf_is_rigid(transform))
        rotation = xf_decompose(&rotation).rotation;
    Turn turn = xf_turn_of(&rotation);
    xfold_pose pose;
    xf_vector_to_doubles(xf_column(&transform->matrix, 3), pose.translation);
    xf_euler_of(&rotation, pose.rpy);
    for (int i = 0; i < 4; i++)
        pose.quaternion[i] = turn.quaternion[i];
    for (int i = 0; i < 3; i++)
        pose.rotvec[i] = turn.angle * turn.axis[i];
    return pose;
}

typedef struct {
    const xfold_path *path;
    xfold_pose *out;
} PoseQuery;

static void find_pose(Call *call, void *context) {
    const PoseQuery *query = context;
    BoundPath bound;
    if (xf_bind_values(call, query->path, &bound) &&
        xf_require_one_matrix(call, &bound, "a pose") && xf_require_values(call, &bound) &&
        xf_require_argument(call, query->out, "out") &&
        require_rigid(call, &query->path->path, &bound))
        *query->out = pose_of(&bound.stages.last);
}

bool xfold_path_pose(const xfold_path *path, xfold_pose *out, xfold_report *report) {
    return xf_call(report, find_pose, &(PoseQuery){path, out});
}
