// Giving a path's params their values, and folding those in.
//
// A kernel trusts its params, since it cannot afford to look. A value that is set can be checked
// once, so here it is held to what a constant in the file would be.
#include <math.h>

#include "api/path.h"
#include "core/algebra/evaluate.h"
#include "core/model/names.h"
#include "support/spelling.h"

static const Param *require_param(Program *program, const char *name) {
    const Param *param = xf_find_param(program, name);
    if (param)
        return param;
    Diagnostic *error =
        xf_error(&program->diagnostics, NOWHERE, "unknown-param", "there is no param `%s`", name);
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < program->params.count; i++)
        xf_consider(&suggestion, program->params.items[i]->name);
    xf_note_suggestion(error, &suggestion);
    return NULL;
}

// The checks return what is wrong with the numbers, or NULL.

static const char *check_quaternion(Arena *arena, const double q[4]) {
    double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    if (fabs(length - 1) <= QUATERNION_SLACK)
        return NULL;
    return xf_format(arena, "is a quaternion of length %g, and a rotation's has length 1", length);
}

static const char *check_matrix(Program *program, const Param *param, const double numbers[16]) {
    Matrix matrix;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            matrix.at[row][column] =
                xf_number(numbers[xf_storage_index(param->notation, row, column)]);
    Transform transform = xf_transform_of(&program->graph, &matrix);
    if (!(xf_classes(&program->graph, &transform, DEFAULT_TOLERANCE) & 1U << CLASS_AFFINE)) {
        Matrix transposed = xf_matrix_transpose(&matrix);
        return xf_format(program->arena, "is not affine in the notation and storage of `%s`%s",
                         param->notation->name,
                         xf_matrix_is_affine(&transposed) ? ", though its transpose is" : "");
    }
    if (param->kind == PARAM_RIGID_MATRIX &&
        !(xf_classes(&program->graph, &transform, RIGID_SLACK) & 1U << CLASS_RIGID))
        return "is not rigid: it scales, shears or mirrors";
    return NULL;
}

static const char *check_value(Program *program, const Param *param, const double *numbers,
                               size_t count) {
    if (count != param->slot_count)
        return xf_format(program->arena, "has %zu number%s, and needs %zu", count, xf_plural(count),
                         param->slot_count);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return "is not finite";
    if (param->kind == PARAM_QUATERNION)
        return check_quaternion(program->arena, numbers);
    if (param->kind == PARAM_RIGID_MATRIX || param->kind == PARAM_AFFINE_MATRIX)
        return check_matrix(program, param, numbers);
    return NULL;
}

const Param *xf_store_param(Program *program, const char *name, const double *numbers, size_t count,
                            Real *slots) {
    const Param *param = require_param(program, name);
    if (!param)
        return NULL;
    const char *problem = check_value(program, param, numbers, count);
    if (problem) {
        xf_error(&program->diagnostics, param->span, "bad-param-value", "the value for `%s` %s",
                 param->name, problem);
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        slots[param->first_slot + i] = xf_real(numbers[i]);
    return param;
}

typedef struct {
    xfold_path *path;
    const char *name;
    const double *numbers;
    size_t count;
} Setting;

static void set_param(Call *call, void *context) {
    const Setting *setting = context;
    if (!xf_require_handle(call, setting->path, "path") ||
        !xf_require_argument(call, setting->name, "param") ||
        !xf_require_argument(call, setting->numbers, "numbers"))
        return;
    Program *program = xf_detach_program(call, setting->path->program);
    const Param *param = xf_store_param(program, setting->name, setting->numbers, setting->count,
                                        setting->path->slots);
    for (size_t i = 0; param && i < param->slot_count; i++)
        setting->path->slot_is_set[param->first_slot + i] = true;
}

bool xfold_path_set(xfold_path *path, const char *param, const double *numbers, size_t count,
                    xfold_report *report) {
    return xf_call(report, set_param, &(Setting){path, param, numbers, count});
}

ParamList xf_unset_params(Arena *arena, const xfold_path *path) {
    ParamList unset = {0};
    for (size_t i = 0; i < path->params.count; i++)
        if (!path->slot_is_set[path->params.items[i]->first_slot])
            APPEND(arena, unset, path->params.items[i]);
    return unset;
}

// Folds in what is set. False if the values make any part of the path infinite or NaN.
static bool fold_in_values(Graph *graph, const xfold_path *path, Transform *out) {
    const Transform *folded = &path->folded;
    Binding binding = {.arena = graph->arena,
                       .slots = path->slots,
                       .slot_is_set = path->slot_is_set,
                       .graph = graph};
    Matrix matrix = xf_bind_matrix(&binding, &folded->matrix);
    Scalar scale = xf_bind(&binding, folded->scale);
    if (binding.degenerate)
        return false;

    // What held for every value holds for these, and the values may show more.
    Transform transform = xf_transform_of(graph, &matrix);
    if (folded->similarity && !xf_is(scale, 0)) {
        transform.similarity = true;
        transform.scale = xf_is_constant(scale) && xf_double(scale) < 0 ? xf_neg(scale) : scale;
    }
    if (!transform.orientation && !xf_matrix_is_constant(&matrix))
        transform.orientation = folded->orientation;
    *out = transform;
    return xf_matrix_is_finite(&matrix);
}

bool xf_bind_path(Call *call, const xfold_path *path, BoundPath *out) {
    if (!xf_require_handle(call, path, "path"))
        return false;
    out->program = xf_detach_program(call, path->program);
    out->unset = xf_unset_params(call->arena, path);
    out->transform = path->folded;
    if (path->params.count == 0 || fold_in_values(&out->program->graph, path, &out->transform))
        return true;
    Diagnostic *error = xf_error(call->diagnostics, path->path.span, "bad-param-value",
                                 "with these values of its params, %s -> %s is not finite",
                                 path->path.from->name, path->path.to->name);
    xf_note(error, NOWHERE, "look for a zero scale that it undoes, a zero axis or a division by 0");
    return false;
}
