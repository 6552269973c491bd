// Writes a step afresh from its numbers. A value is a constant or a multiple of one param; a step
// with anything more involved is not written at all.
#include "middle/verify/diagnosis/respell.h"

#include <math.h>

#include "core/model/names.h"
#include "middle/verify/samples.h"
#include "middle/verify/words.h"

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
    if (!value.node || value.node->op != NODE_SLOT)
        return NULL;
    const Param *param = xf_param_at(writer->program, value.node->slot);
    return param->first_slot == value.node->slot ? param : NULL;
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
        if (fabs(xf_double(axis.at[i])) == 1 && xf_is_constant(axis.at[i]) &&
            xf_is(axis.at[(i + 1) % 3], 0) && xf_is(axis.at[(i + 2) % 3], 0)) {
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
        put_axis(writer, i ? ", " : before, xf_column(m, i));
}

static void put_scale(Writer *writer, const Step *step) {
    if (step->scale.uniform)
        put_value(writer, "scale ", step->scale.factors.at[0], NULL);
    else
        put_vector(writer, "scale ", step->scale.factors, NULL);
    if (step->scale.along)
        put_columns(writer, " along ", step->scale.along);
}

static void put_lens(Writer *writer, const Step *step) {
    Lens lens;
    xf_step_lens(step, &lens);
    xf_print(&writer->text, "%s (", xf_lens_model_name(lens.model));
    for (LensNumber i = LENS_FX; i < LENS_NUMBER_COUNT; i++) {
        if (!xf_lens_has(lens.model, i) || (i >= LENS_SKEW && i < LENS_XI && xf_is(lens.of[i], 0)))
            continue;
        xf_print(&writer->text, "%s%s", i == LENS_FX ? "" : ", ", xf_lens_number_name(i));
        put_value(writer, ": ", lens.of[i],
                  i == LENS_TAU_X || i == LENS_TAU_Y ? writer->angle : NULL);
    }
    xf_put_char(&writer->text, ')');
}

static void put_convert(Writer *writer, const Step *step) {
    xf_put(&writer->text, "convert");
    if (step->facing != DIRECTION_NONE)
        xf_print(&writer->text, " facing %s", xf_direction_name(step->facing));
}

const char *xf_write_value(Arena *arena, const Program *program, Scalar value, const Unit *unit) {
    Writer writer = {.text = {.arena = arena}, .program = program};
    put_value(&writer, "", value, unit);
    return writer.failed ? NULL : xf_string(&writer.text);
}

const char *xf_write_step(Arena *arena, const Program *program, const Step *step) {
    const Unit *length = xf_written_unit(step, MEASURE_LENGTH);
    const Unit *angle = xf_written_unit(step, MEASURE_ANGLE);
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
    case STEP_PINHOLE:
    case STEP_LENS: put_lens(&writer, step); break;
    case STEP_CONVERT: put_convert(&writer, step); break;
    default: return NULL;
    }
    return writer.failed ? NULL : xf_string(&writer.text);
}
