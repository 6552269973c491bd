// Describing params, and giving a path's params their values.
//
// A kernel trusts its params, since it cannot afford to look. A value that is set can be checked
// once, so here it is held to what a constant in the file would be.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/path.h"
#include "core/model/names.h"
#include "support/spelling.h"

static const char *copy_name(Arena *arena, const char *name) {
    return xf_copy_string(arena, name, strlen(name));
}

xfold_param xf_public_param(Arena *arena, const Param *param) {
    static const xfold_param_kind kinds[] = {[PARAM_SCALAR] = XFOLD_PARAM_SCALAR,
                                             [PARAM_VECTOR] = XFOLD_PARAM_VECTOR,
                                             [PARAM_QUATERNION] = XFOLD_PARAM_QUATERNION,
                                             [PARAM_RIGID_MATRIX] = XFOLD_PARAM_RIGID_MATRIX,
                                             [PARAM_AFFINE_MATRIX] = XFOLD_PARAM_AFFINE_MATRIX};
    xfold_param listed = {.name = copy_name(arena, param->name),
                          .count = param->slot_count,
                          .kind = kinds[param->kind],
                          .unit = param->unit ? param->unit->name : NULL,
                          .as = param->notation ? copy_name(arena, param->notation->name) : NULL};
    if (param->kind == PARAM_QUATERNION)
        listed.order = param->order == ORDER_WXYZ ? XFOLD_WXYZ : XFOLD_XYZW;
    return listed;
}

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

// These return what is wrong with the numbers, or NULL.

static const char *check_quaternion(Arena *arena, const double q[4]) {
    double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    if (fabs(length - 1) <= QUATERNION_SLACK)
        return NULL;
    return xf_format(arena, "is a quaternion of length %g, and a rotation's has length 1", length);
}

static const char *take_matrix(Program *program, const Param *param, Real numbers[16]) {
    Matrix matrix;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            matrix.at[row][column] =
                xf_constant(numbers[xf_storage_index(param->notation, row, column)]);
    Transform transform = xf_transform_of(&program->graph, &matrix);
    if (!(xf_classes(&program->graph, &transform, DEFAULT_TOLERANCE) & 1U << CLASS_AFFINE)) {
        Matrix transposed = xf_matrix_transpose(&matrix);
        return xf_format(program->arena, "is not affine in the notation and storage of `%s`%s",
                         param->notation->name,
                         xf_matrix_is_affine(&transposed) ? ", though its transpose is" : "");
    }
    if (param->kind != PARAM_RIGID_MATRIX)
        return NULL;
    // A rigid param is inverted by transposing it, which undoes only an exact rotation.
    Matrix nearest;
    if (!(xf_classes(&program->graph, &transform, RIGID_SLACK) & 1U << CLASS_RIGID) ||
        !xf_nearest_orthogonal(&program->graph, &matrix, &nearest))
        return "is not rigid: it scales, shears or mirrors";
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            numbers[xf_storage_index(param->notation, row, column)] =
                nearest.at[row][column].factor;
    return NULL;
}

static const char *take_value(Program *program, const Param *param, const double *numbers,
                              size_t count, Real value[16]) {
    if (count != param->slot_count)
        return xf_format(program->arena, "has %zu number%s, and needs %zu", count, xf_plural(count),
                         param->slot_count);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i]))
            return "is not finite";
        value[i] = xf_real(numbers[i]);
    }
    if (param->kind == PARAM_QUATERNION)
        return check_quaternion(program->arena, numbers);
    if (param->kind == PARAM_RIGID_MATRIX || param->kind == PARAM_AFFINE_MATRIX)
        return take_matrix(program, param, value);
    return NULL;
}

static const Param *read_setting(Program *program, xfold_setting setting, Real value[16]) {
    const Param *param = require_param(program, setting.name);
    const char *problem =
        param ? take_value(program, param, setting.numbers, setting.count, value) : NULL;
    if (problem)
        xf_error(&program->diagnostics, param->span, "bad-param-value", "the value for `%s` %s",
                 param->name, problem);
    return problem ? NULL : param;
}

const Param *xf_store_param(Program *program, const char *name, const double *numbers, size_t count,
                            Real *slots) {
    Real value[16] = {0};
    const Param *param = read_setting(program, (xfold_setting){name, numbers, count}, value);
    if (param)
        memcpy(slots + param->first_slot, value, count * sizeof *value);
    return param;
}

static int compare_params(const void *a, const void *b) {
    size_t first = (*(const Param *const *)a)->first_slot;
    size_t second = (*(const Param *const *)b)->first_slot;
    return (first > second) - (first < second);
}

// NULL if the path does not use the param.
static ParamValue *value_in(xfold_path *path, const Param *param) {
    if (path->params.count == 0)
        return NULL;
    const Param **found = bsearch(&param, path->params.items, path->params.count,
                                  sizeof(const Param *), compare_params);
    return found ? &path->values[found - path->params.items] : NULL;
}

typedef struct {
    xfold_path *path;
    xfold_setting setting;
} Change;

static void set_param(Call *call, void *context) {
    const Change *change = context;
    if (!xf_require_handle(call, change->path, "path") ||
        !xf_require_argument(call, change->setting.name, "param") ||
        !xf_require_argument(call, change->setting.numbers, "numbers"))
        return;
    Real numbers[16] = {0};
    const Param *param =
        read_setting(xf_detach_program(call, change->path->program), change->setting, numbers);
    ParamValue *value = param ? value_in(change->path, param) : NULL;
    if (!value)
        return;
    memcpy(value->numbers, numbers, param->slot_count * sizeof *numbers);
    value->is_set = true;
}

bool xfold_path_set(xfold_path *path, const char *param, const double *numbers, size_t count,
                    xfold_report *report) {
    return xf_call(report, set_param, &(Change){path, {param, numbers, count}});
}

typedef struct {
    const xfold_program *program;
    const char *name;
    double *numbers;
    size_t count;
} Preparation;

static void prepare_value(Call *call, void *context) {
    const Preparation *given = context;
    Real value[16] = {0};
    if (xf_require_handle(call, given->program, "program") &&
        xf_require_argument(call, given->name, "param") &&
        xf_require_argument(call, given->numbers, "numbers") &&
        read_setting(xf_detach_program(call, given->program),
                     (xfold_setting){given->name, given->numbers, given->count}, value))
        for (size_t i = 0; i < given->count; i++)
            given->numbers[i] = value[i].hi;
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is written through the preparation
bool xfold_prepare_value(const xfold_program *program, const char *param, double *numbers,
                         size_t count, xfold_report *report) {
    return xf_call(report, prepare_value, &(Preparation){program, param, numbers, count});
}
