// Writes a step afresh from its numbers. A value is a constant or a multiple of one param; a step
// with anything more involved is not written at all.
#include "middle/verify/respell.h"

#include <math.h>

#include "core/model/names.h"

enum { DIGITS = 12 };

typedef struct {
    Text text;
    const Program *program;
    const Unit *length, *angle;
    bool failed;
} Writer;

static double in_unit(Real value, const Unit *unit) {
    return (unit ? xf_real_div(value, xf_unit_size(unit)) : value).hi + 0;
}

static const Param *param_of(const Writer *writer, Scalar value) {
    for (size_t i = 0; i < writer->program->params.count; i++) {
        const Param *param = writer->program->params.items[i];
        if (value.node && value.node->op == NODE_SLOT && param->first_slot == value.node->slot)
            return param;
    }
    return NULL;
}

// `value` is a multiple of the param's first number.
static void put_multiple(Writer *writer, Scalar value, const Param *param, const Unit *unit) {
    double factor = in_unit(value.factor, param->unit);
    writer->failed |= !param->unit != !unit;
    if (fabs(factor) != 1)
        xf_print(&writer->text, "%.*g * ", DIGITS, factor);
    xf_print(&writer->text, "%s%s", factor == -1 ? "-" : "",
             xf_spell_name(writer->text.arena, param->name));
}

static void put_value(Writer *writer, const char *before, Scalar value, const Unit *unit) {
    const Param *param = param_of(writer, value);
    xf_put(&writer->text, before);
    if (param && param->kind == PARAM_SCALAR)
        put_multiple(writer, value, param, unit);
    else if (!xf_is_constant(value))
        writer->failed = true;
    else if (isinf(xf_double(value)))
        xf_put(&writer->text, "infinity");
    else if (unit && !xf_is(value, 0))
        xf_print(&writer->text, "%.*g %s", DIGITS, in_unit(value.factor, unit), unit->name);
    else
        xf_print(&writer->text, "%.*g", DIGITS, in_unit(value.factor, NULL));
}

static bool is_whole_param(const Param *param, Vector v) {
    bool whole = param && param->kind == PARAM_VECTOR;
    for (size_t i = 1; whole && i < 3; i++)
        whole = v.at[i].node && v.at[i].node->op == NODE_SLOT &&
                v.at[i].node->slot == param->first_slot + i &&
                xf_real_same(v.at[i].factor, v.at[0].factor);
    return whole;
}

static void put_vector(Writer *writer, const char *before, Vector v, const Unit *unit) {
    const Param *param = param_of(writer, v.at[0]);
    xf_put(&writer->text, before);
    if (is_whole_param(param, v)) {
        put_multiple(writer, v.at[0], param, unit);
        return;
    }
    bool shared_unit = unit && xf_vector_is_constant(v);
    for (int i = 0; i < 3; i++)
        put_value(writer, i ? ", " : "(",
                  shared_unit ? xf_number(in_unit(v.at[i].factor, unit)) : v.at[i],
                  shared_unit ? NULL : unit);
    xf_print(&writer->text, ")%s%s", shared_unit ? " " : "", shared_unit ? unit->name : "");
}

static void put_axis(Writer *writer, const char *before, Vector axis) {
    for (int i = 0; i < 3; i++)
        if (xf_is_constant(axis.at[i]) && xf_is(axis.at[(i + 1) % 3], 0) &&
            xf_is(axis.at[(i + 2) % 3], 0)) {
            xf_print(&writer->text, "%s%s%c", before, xf_double(axis.at[i]) < 0 ? "-" : "",
                     "xyz"[i]);
            return;
        }
    put_vector(writer, before, axis, NULL);
}

static void put_rotate(Writer *writer, const Step *step) {
    put_value(writer, "rotate ", step->rotate.angle, writer->angle);
    put_axis(writer, " about ", step->rotate.axis);
    if (!xf_vector_is_zero(step->rotate.through))
        put_vector(writer, " through ", step->rotate.through, writer->length);
}

static void put_euler(Writer *writer, const Step *step) {
    xf_put(&writer->text, step->euler.moving ? "euler moving " : "euler fixed ");
    for (int i = 0; i < 3; i++) {
        xf_print(&writer->text, "%s%c", i ? ", " : "(", "xyz"[step->euler.axes[i]]);
        put_value(writer, ": ", step->euler.angles[i], writer->angle);
    }
    xf_put_char(&writer->text, ')');
}

static void put_quaternion(Writer *writer, const Step *step) {
    xf_put(&writer->text,
           step->quaternion.order == ORDER_WXYZ ? "quaternion wxyz " : "quaternion xyzw ");
    for (int i = 0; i < 4; i++)
        put_value(writer, i ? ", " : "(", step->quaternion.parts[i], NULL);
    xf_put_char(&writer->text, ')');
}

static void put_columns(Writer *writer, const char *before, const Matrix *m) {
    for (int i = 0; i < 3; i++)
        put_vector(writer, i ? ", " : before, xf_column(m, i), NULL);
}

static void put_scale(Writer *writer, const Step *step) {
    if (step->scale.uniform)
        put_value(writer, "scale ", step->scale.factors.at[0], NULL);
    else
        put_vector(writer, "scale ", step->scale.factors, NULL);
    if (step->scale.along)
        put_columns(writer, " along ", step->scale.along);
}

static void put_matrix(Writer *writer, const Step *step) {
    const Matrix *entries = step->matrix.entries;
    bool affine = xf_matrix_is_affine(entries);
    bool for_rows = step->matrix.written_for == VECTORS_ROW;
    int outputs = affine ? 3 : 4;
    int inputs = affine && xf_vector_is_zero(xf_column(entries, 3)) ? 3 : 4;
    Matrix printed = for_rows ? xf_matrix_transpose(entries) : *entries;
    xf_print(&writer->text, "%s%smatrix %s [", step->matrix.rigid ? "rigid " : "",
             affine ? "" : "projective ", xf_notation_name(step->matrix.written_for));
    for (int row = 0; row < (for_rows ? inputs : outputs); row++) {
        xf_put(&writer->text, row ? ", " : "");
        for (int column = 0; column < (for_rows ? outputs : inputs); column++)
            put_value(writer, column ? ", " : "[", printed.at[row][column], NULL);
        xf_put_char(&writer->text, ']');
    }
    xf_put_char(&writer->text, ']');
}

static void put_perspective(Writer *writer, const Step *step) {
    put_value(writer, "perspective (fovy: ", step->perspective.fovy, writer->angle);
    put_value(writer, ", aspect: ", step->perspective.aspect, NULL);
    put_value(writer, ", near: ", step->perspective.near, writer->length);
    put_value(writer, ", far: ", step->perspective.far, writer->length);
    xf_put_char(&writer->text, ')');
}

static void put_pinhole(Writer *writer, const Step *step) {
    put_value(writer, "pinhole (fx: ", step->pinhole.fx, NULL);
    put_value(writer, ", fy: ", step->pinhole.fy, NULL);
    put_value(writer, ", cx: ", step->pinhole.cx, NULL);
    put_value(writer, ", cy: ", step->pinhole.cy, NULL);
    xf_put_char(&writer->text, ')');
}

// A step of a URDF joint, as the attribute that it came from.
static const char *write_attribute(Arena *arena, const Step *step) {
    const char *name = "xyz";
    Vector v = step->vector;
    if (step->kind == STEP_EULER && !step->euler.moving) {
        name = "rpy";
        v = (Vector){{step->euler.angles[0], step->euler.angles[1], step->euler.angles[2]}};
    } else if (step->kind != STEP_TRANSLATE) {
        return NULL;
    }
    if (!xf_vector_is_constant(v))
        return NULL;
    return xf_format(arena, "%s=\"%.*g %.*g %.*g\"", name, DIGITS, xf_double(v.at[0]) + 0, DIGITS,
                     xf_double(v.at[1]) + 0, DIGITS, xf_double(v.at[2]) + 0);
}

const char *xf_write_step(Arena *arena, const Program *program, const Step *step) {
    if (!xf_step_text(arena, step))
        return write_attribute(arena, step);
    const Unit *length = xf_written_unit(arena, step, MEASURE_LENGTH);
    const Unit *angle = xf_written_unit(arena, step, MEASURE_ANGLE);
    Writer writer = {.text = {.arena = arena},
                     .program = program,
                     .length = length ? length : xf_unit_named("m"),
                     .angle = angle ? angle : xf_unit_named("deg")};
    switch (step->kind) {
    case STEP_TRANSLATE: put_vector(&writer, "translate ", step->vector, writer.length); break;
    case STEP_ROTVEC: put_vector(&writer, "rotvec ", step->vector, writer.angle); break;
    case STEP_ROTATE: put_rotate(&writer, step); break;
    case STEP_EULER: put_euler(&writer, step); break;
    case STEP_QUATERNION: put_quaternion(&writer, step); break;
    case STEP_SCALE: put_scale(&writer, step); break;
    case STEP_BASIS: put_columns(&writer, "basis ", step->matrix.entries); break;
    case STEP_MATRIX: put_matrix(&writer, step); break;
    case STEP_PERSPECTIVE: put_perspective(&writer, step); break;
    case STEP_PINHOLE: put_pinhole(&writer, step); break;
    default: return NULL;
    }
    return writer.failed ? NULL : xf_string(&writer.text);
}
