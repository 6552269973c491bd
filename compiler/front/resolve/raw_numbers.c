// The steps that take numbers from a calibration or another program. Each has a contested choice
// to be stated, and none may stand where a placement changes the axes.
#include <math.h>
#include <string.h>

#include "core/steps/steps.h"
#include "front/resolve/steps.h"
#include "support/spelling.h"

static bool keeps_axes(Graph *graph, const Link *link) {
    Transform change = xf_change_of_convention(graph, link->source, link->target, link->facing);
    Matrix units = xf_matrix_identity();
    for (int i = 0; i < 3; i++)
        units.at[i][i] = xf_constant(xf_real_div(link->source->unit, link->target->unit));
    return xf_matrix_same(&change.matrix, &units);
}

bool xf_begin_raw_step(const Site *site, Step *step, StepKind kind) {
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

bool xf_refuse_default(const Site *site, Span span, const char *message, const char *advice) {
    xf_note(xf_error(site->resolver->diagnostics, span, "no-default", "%s", message), NOWHERE, "%s",
            advice);
    return false;
}

// An angle has its own unit, unless one follows them all.
static bool resolve_angle(const Site *site, const StepSyntax *syntax, const Expr *expr,
                          Scalar *angle) {
    Expr bare = *expr;
    Expr with_unit = {EXPR_UNIT, expr->span, .name = syntax->unit, .operands = {&bare, &bare, 1}};
    return xf_resolve_scalar(site->resolver, syntax->unit.text ? &with_unit : expr, AN_ANGLE,
                             angle);
}

bool xf_resolve_euler(Site *site, const StepSyntax *syntax, Step *step) {
    static const char *const axes[] = {"x", "y", "z", NULL};
    if (!xf_begin_raw_step(site, step, STEP_EULER))
        return false;
    if (!syntax->word.text)
        return xf_refuse_default(site, syntax->span, "say whether the axes are `fixed` or `moving`",
                                 "URDF's rpy, Blender and Maya are `euler fixed (x:, y:, z:)`; "
                                 "three.js is `euler moving (x:, y:, z:)`");
    ExprList angles = syntax->a->operands;
    if (angles.count != 3)
        return xf_refuse_step(site, syntax->span, "`euler` takes three angles, not %zu",
                              angles.count);
    step->euler.moving = xf_is_word(syntax->word, "moving");
    int i = 0;
    for (const Expr *angle = angles.first; angle; angle = angle->next, i++) {
        Span label = angle->label.text ? angle->label.span : angle->span;
        if (angle->label.text && xf_is_listed(angle->label.text, "roll pitch yaw"))
            return xf_refuse_default(
                site, label, "name each angle by its axis: x, y or z",
                "the rpy of ROS and URDF is `euler fixed (x: ROLL, y: PITCH, z: YAW)`");
        int axis = xf_choose(site->resolver, angle->label.text, label,
                             "an axis and a colon before the angle", axes);
        if (axis < 0 || !resolve_angle(site, syntax, angle, &step->euler.angles[i]))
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

static bool read_ordered_parts(Site *site, const StepSyntax *syntax, Step *step) {
    Resolver *resolver = site->resolver;
    if (!syntax->word.text)
        return xf_refuse_default(
            site, syntax->span, "say whether the order is `wxyz` or `xyzw`",
            "ROS, glTF, Unity and SciPy write xyzw; COLMAP's files, Blender and "
            "Eigen's constructor have wxyz");
    Value value;
    if (!xf_evaluate(resolver, syntax->a, &value) ||
        !xf_require_count(resolver, syntax->a, &value, 4) ||
        !xf_require_dimension(resolver, syntax->a, &value, A_NUMBER))
        return false;
    step->quaternion.order = xf_is_word(syntax->word, "wxyz") ? ORDER_WXYZ : ORDER_XYZW;
    memcpy(step->quaternion.parts, value.at, sizeof value.at);
    return true;
}

static bool read_named_parts(Site *site, const StepSyntax *syntax, Step *step) {
    static const char *const names[][5] = {
        [ORDER_WXYZ] = {"w", "x", "y", "z"}, [ORDER_XYZW] = {"x", "y", "z", "w"}};
    ExprList parts = syntax->a->operands;
    if (parts.count != 4)
        return xf_refuse_step(site, syntax->a->span,
                              "a quaternion has four parts, x, y, z and w, and this has %zu",
                              parts.count);
    step->quaternion.order = strcmp(parts.first->label.text, "w") == 0 ? ORDER_WXYZ : ORDER_XYZW;
    char written[5] = "";
    for (const Expr *part = parts.first; part; part = part->next) {
        Name label = part->label;
        int i = xf_choose(site->resolver, label.text, label.text ? label.span : part->span,
                          "a name and a colon before the number", names[step->quaternion.order]);
        if (i < 0 || !xf_resolve_scalar(site->resolver, part, A_NUMBER, &step->quaternion.parts[i]))
            return false;
        const char *name = names[step->quaternion.order][i];
        if (strchr(written, *name))
            return xf_refuse_step(site, label.span, "`%s` is given twice", name);
        written[strlen(written)] = *name;
    }
    return !syntax->word.text || xf_is_word(syntax->word, written) ||
           xf_refuse_step(site, syntax->word.span, "the names give the order as %s: remove `%s`",
                          written, syntax->word.text);
}

static bool has_unit_length(const Site *site, Span span, const Scalar parts[4]) {
    double length = 0;
    for (int i = 0; i < 4; i++) {
        if (!xf_is_constant(parts[i]))
            return true;
        length = hypot(length, xf_double(parts[i]));
    }
    return (length >= 1 - QUATERNION_SLACK && length <= 1 + QUATERNION_SLACK) ||
           xf_refuse_step(site, span,
                          "a rotation's quaternion has length 1, and this one has %.4g: look for a "
                          "mistyped or missing number",
                          length);
}

bool xf_resolve_quaternion(Site *site, const StepSyntax *syntax, Step *step) {
    if (!xf_begin_raw_step(site, step, STEP_QUATERNION))
        return false;
    if (!syntax->a)
        return resolve_quaternion_param(site, syntax->word, step);
    bool named = syntax->a->kind == EXPR_TUPLE && syntax->a->operands.first->label.text;
    return (named ? read_named_parts : read_ordered_parts)(site, syntax, step) &&
           has_unit_length(site, syntax->a->span, step->quaternion.parts);
}

bool xf_resolve_rotvec(Site *site, const StepSyntax *syntax, Step *step) {
    return xf_begin_raw_step(site, step, STEP_ROTVEC) &&
           xf_resolve_vector(site->resolver, syntax->a, AN_ANGLE, &step->vector);
}

bool xf_resolve_basis(Site *site, const StepSyntax *syntax, Step *step) {
    if (!xf_begin_raw_step(site, step, STEP_BASIS))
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
