// The steps that take numbers from a calibration or another program. Each has a contested choice
// to be stated, and none may stand where a placement changes the axes.
#include <math.h>

#include "core/steps/steps.h"
#include "front/resolve/steps.h"

static bool keeps_axes(Graph *graph, const Link *link) {
    Transform change = xf_change_of_convention(graph, link->source, link->target, link->facing);
    Matrix units = xf_matrix_identity();
    for (int i = 0; i < 3; i++)
        units.at[i][i] = xf_constant(xf_real_div(link->source->unit, link->target->unit));
    return xf_matrix_same(&change.matrix, &units);
}

static bool begin(const Site *site, Step *step, StepKind kind) {
    const Link *link = site->link;
    Arena *arena = site->resolver->arena;
    step->kind = kind;
    if (!link || link->kind != LINK_PLACEMENT || keeps_axes(site->resolver->graph, link))
        return true;
    Diagnostic *error = xf_error(site->resolver->diagnostics, step->span, "raw-numbers",
                                 "placing `%s` in `%s` changes the axes, and nobody can tell "
                                 "whether this `%s` already holds that change",
                                 link->source->name, link->target->name, xf_step_name(kind));
    xf_note(error, NOWHERE,
            "if it does, as a calibration would, write `transform %s -> %s { ... }`",
            xf_spell_name(arena, link->from->name), xf_spell_name(arena, link->to->name));
    xf_note(error, NOWHERE, "if not, give these steps to a `%s` frame between the two",
            link->target->name);
    return false;
}

static bool refuse_default(const Site *site, Span span, const char *message, const char *advice) {
    xf_note(xf_error(site->resolver->diagnostics, span, "no-default", "%s", message), NOWHERE, "%s",
            advice);
    return false;
}

bool xf_resolve_euler(Site *site, const StepSyntax *syntax, Step *step) {
    static const char *const axes[] = {"x", "y", "z", NULL};
    if (!begin(site, step, STEP_EULER))
        return false;
    if (!syntax->word.text)
        return refuse_default(site, syntax->span, "say whether the axes are `fixed` or `moving`",
                              "URDF's rpy, Blender and Maya are `euler fixed (x:, y:, z:)`; "
                              "three.js is `euler moving (x:, y:, z:)`");
    if (syntax->list.count != 3)
        return xf_refuse_step(site, syntax->span, "`euler` takes three angles, not %zu",
                              syntax->list.count);
    step->euler.moving = xf_is_word(syntax->word, "moving");
    int i = 0;
    for (const Expr *angle = syntax->list.first; angle; angle = angle->next, i++) {
        Span label = angle->label.text ? angle->label.span : angle->span;
        int axis = xf_choose(site->resolver, angle->label.text, label,
                             "an axis and a colon before the angle", axes);
        if (axis < 0 || !xf_resolve_scalar(site->resolver, angle, AN_ANGLE, &step->euler.angles[i]))
            return false;
        if (i > 0 && axis == step->euler.axes[i - 1])
            return xf_refuse_step(site, label, "two turns in a row about %s are no Euler sequence",
                                  axes[axis]);
        step->euler.axes[i] = axis;
    }
    return true;
}

static bool resolve_quaternion_param(Site *site, Name name, Step *step) {
    const Param *param = xf_mention_param(site->resolver, name);
    if (!param)
        return false;
    if (param->kind != PARAM_QUATERNION)
        return xf_refuse_step(site, name.span, "`%s` is not declared as a quaternion", name.text);
    step->quaternion.order = param->order;
    for (size_t i = 0; i < 4; i++)
        step->quaternion.parts[i] = xf_param_value(site->resolver->program, param, i);
    return true;
}

bool xf_resolve_quaternion(Site *site, const StepSyntax *syntax, Step *step) {
    Resolver *resolver = site->resolver;
    if (!begin(site, step, STEP_QUATERNION))
        return false;
    if (!syntax->a)
        return resolve_quaternion_param(site, syntax->word, step);
    if (!syntax->word.text)
        return refuse_default(site, syntax->span, "say whether the order is `wxyz` or `xyzw`",
                              "ROS, glTF, Unity and SciPy write xyzw; COLMAP's files, Blender and "
                              "Eigen's constructor have wxyz");
    Value value;
    if (!xf_evaluate(resolver, syntax->a, &value) ||
        !xf_require_count(resolver, syntax->a, &value, 4) ||
        !xf_require_dimension(resolver, syntax->a, &value, A_NUMBER))
        return false;
    step->quaternion.order = xf_is_word(syntax->word, "wxyz") ? ORDER_WXYZ : ORDER_XYZW;
    double length = 0;
    bool constant = true;
    for (int i = 0; i < 4; i++) {
        step->quaternion.parts[i] = value.at[i];
        length = hypot(length, value.at[i].factor.hi);
        constant = constant && xf_is_constant(value.at[i]);
    }
    return !constant || (length >= 1 - QUATERNION_SLACK && length <= 1 + QUATERNION_SLACK) ||
           xf_refuse_step(site, syntax->a->span,
                          "a rotation's quaternion has length 1, and this one has %.4g: look for a "
                          "mistyped or missing number",
                          length);
}

bool xf_resolve_rotvec(Site *site, const StepSyntax *syntax, Step *step) {
    return begin(site, step, STEP_ROTVEC) &&
           xf_resolve_vector(site->resolver, syntax->a, AN_ANGLE, &step->vector);
}

bool xf_resolve_basis(Site *site, const StepSyntax *syntax, Step *step) {
    if (!begin(site, step, STEP_BASIS))
        return false;
    Vector columns[3];
    Vector *column = columns;
    for (const Expr *expr = syntax->list.first; expr; expr = expr->next, column++)
        if (xf_is_axis_word(expr)
                ? !xf_resolve_axis_word(site->resolver, &site->words, expr, column)
                : !xf_resolve_vector(site->resolver, expr, A_NUMBER, column))
            return false;
    Matrix basis = xf_matrix_from_columns(columns[0], columns[1], columns[2], xf_vector(0, 0, 0));
    step->matrix.entries = xf_copy(site->resolver->arena, &basis, 1, sizeof basis);
    return true;
}

static bool read_matrix_param(Site *site, const StepSyntax *syntax, Step *step, Matrix *matrix) {
    Name name = syntax->word;
    const Param *param = xf_mention_param(site->resolver, name);
    if (!param)
        return false;
    step->matrix.rigid = param->kind == PARAM_RIGID_MATRIX;
    if (!step->matrix.rigid && param->kind != PARAM_AFFINE_MATRIX)
        return xf_refuse_step(site, name.span, "`%s` is not declared as a matrix", name.text);
    if (!xf_is_word(syntax->keyword, "matrix") &&
        !(step->matrix.rigid && xf_is_word(syntax->keyword, "rigid")))
        return xf_refuse_step(site, syntax->keyword.span,
                              "the declaration of `%s` says what it is: remove `%s`", name.text,
                              syntax->keyword.text);
    step->matrix.written_for = param->notation->vectors;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            matrix->at[row][column] =
                xf_param_value(site->resolver->program, param,
                               (size_t)xf_storage_index(param->notation, row, column));
    return true;
}

static const char *notation_name(bool rows) {
    return xf_notation_name(rows ? VECTORS_ROW : VECTORS_COLUMN);
}

static bool has_matrix_shape(const Site *site, const Expr *printed, bool rows) {
    size_t height = printed->operands.count;
    size_t width = printed->operands.first->operands.count;
    for (const Expr *row = printed->operands.first; row; row = row->next)
        if (row->operands.count != width)
            return xf_refuse_step(site, row->span,
                                  "this row has %zu numbers, and the first has %zu",
                                  row->operands.count, width);
    if (height < 3 || height > 4 || width < 3 || width > 4)
        return xf_refuse_step(site, printed->span,
                              "a matrix is 3x3, %s or 4x4, and this is %zux%zu",
                              rows ? "4x3" : "3x4", height, width);
    if (rows ? height >= width : width >= height)
        return true;
    xf_error(site->resolver->diagnostics, printed->span, "wrong-notation",
             "a %zux%zu matrix has its translation in the last %s, which is `%s`", height, width,
             rows ? "column" : "row", notation_name(!rows));
    return false;
}

static bool read_printed_matrix(Site *site, const Expr *printed, bool rows, Matrix *matrix) {
    if (!has_matrix_shape(site, printed, rows))
        return false;
    int i = 0;
    for (const Expr *row = printed->operands.first; row; row = row->next, i++) {
        int j = 0;
        for (const Expr *entry = row->operands.first; entry; entry = entry->next, j++)
            if (!xf_resolve_scalar(site->resolver, entry, A_NUMBER,
                                   rows ? &matrix->at[j][i] : &matrix->at[i][j]))
                return false;
    }
    return true;
}

// Numbers from another program may have rounding noise where an affine matrix has 0, 0, 0, 1.
static bool looks_affine(const Matrix *matrix) {
    for (int column = 0; column < 4; column++) {
        Scalar entry = matrix->at[3][column];
        if (!xf_is_constant(entry) || fabs(xf_double(entry) - (column == 3)) > DEFAULT_TOLERANCE)
            return false;
    }
    return true;
}

static bool is_in_stated_notation(const Site *site, const StepSyntax *syntax, bool rows,
                                  const Matrix *matrix) {
    Matrix transpose = xf_matrix_transpose(matrix);
    if (xf_is_word(syntax->keyword, "projective") || looks_affine(matrix) ||
        !looks_affine(&transpose))
        return true;
    Diagnostic *error =
        xf_error(site->resolver->diagnostics, syntax->word.span, "wrong-notation",
                 "this matrix has a translation in its last %s, but `%s` has it in the last %s",
                 rows ? "column" : "row", notation_name(rows), rows ? "row" : "column");
    xf_note(error, NOWHERE, "write `matrix %s`; or `projective matrix`, if it really divides by w",
            notation_name(!rows));
    return false;
}

static bool is_nearly_rigid(const Site *site, Span span, const Matrix *matrix) {
    Graph *graph = site->resolver->graph;
    Matrix nearest;
    if (!xf_linear_is_constant(matrix))
        return xf_refuse_step(site, span,
                              "only constants can be snapped to a rotation: remove `rigid`, or "
                              "declare a `rigid matrix` param");
    const char *problem = NULL;
    if (!looks_affine(matrix))
        problem = "divides by w";
    else if (!xf_nearest_orthogonal(graph, matrix, &nearest))
        problem = "flattens space";
    else if (xf_double(xf_matrix_determinant(graph, &nearest)) < 0)
        problem = "is a mirror image";
    else if (xf_matrix_distance(matrix, &nearest, 3) > RIGID_SLACK)
        problem = xf_format(site->resolver->arena, "is %.3g from the nearest rotation, over %g",
                            xf_matrix_distance(matrix, &nearest, 3), RIGID_SLACK);
    if (problem)
        xf_error(site->resolver->diagnostics, span, "not-rigid",
                 "this matrix %s: look for a mistyped number or sign, or remove `rigid`", problem);
    return !problem;
}

bool xf_resolve_matrix(Site *site, const StepSyntax *syntax, Step *step) {
    if (site->matrices_left && --site->matrices_left == 0)
        xf_cross_over(site, step);
    if (!begin(site, step, STEP_MATRIX))
        return false;
    Matrix *matrix = NEW(site->resolver->arena, Matrix);
    *matrix = xf_matrix_identity();
    step->matrix.entries = matrix;
    if (!syntax->a)
        return read_matrix_param(site, syntax, step, matrix);
    if (!syntax->word.text)
        return refuse_default(
            site, syntax->span, "say whether the matrix is for `column_vectors` or `row_vectors`",
            "with column_vectors the translation is the last column, as in "
            "OpenCV and ROS; with row_vectors it is the last row, as in Direct3D");
    bool rows = xf_is_word(syntax->word, "row_vectors");
    step->matrix.written_for = rows ? VECTORS_ROW : VECTORS_COLUMN;
    step->matrix.rigid = xf_is_word(syntax->keyword, "rigid");
    return read_printed_matrix(site, syntax->a, rows, matrix) &&
           is_in_stated_notation(site, syntax, rows, matrix) &&
           (!step->matrix.rigid || is_nearly_rigid(site, syntax->a->span, matrix));
}
