#include "middle/verify/samples.h"

#include <math.h>
#include <stdlib.h>

#include "core/algebra/evaluate.h"
#include "core/model/names.h"
#include "middle/verify/words.h"
#include "support/random.h"

enum { POSITIVE_SAMPLES = 4, PARAMS_SHOWN = 24 };

typedef struct {
    Graph graph; // stays empty: everything here is constant
    Random random;
    size_t index;
} Draw;

static bool is_special(const Draw *draw) {
    return draw->index >= RANDOM_SAMPLES;
}

// Three significant digits, so that the report of a failure gives the very value that was tried.
static Real round_number(double value) {
    int shift = 2 - (int)floor(log10(fabs(value)));
    Real power = xf_real(1);
    for (int i = 0; i < shift || i < -shift; i++)
        power = xf_real_mul(power, xf_real(10));
    if (shift < 0)
        return xf_real_mul(xf_real(round(value / power.hi)), power);
    return xf_real_div(xf_real(round(value * power.hi)), power);
}

// Up to a whole turn, 10 m or 10, and more often small than large. The first samples are positive
// and moderate, as real values tend to be.
static Real draw_number(Draw *draw, Measure measure, Real unit) {
    static const double specials[SAMPLE_COUNT - RANDOM_SAMPLES] = {0, 1, -1};
    if (is_special(draw))
        return xf_real(specials[draw->index - RANDOM_SAMPLES]);
    double limit = (measure == MEASURE_ANGLE ? 2 * M_PI : 10) / unit.hi;
    if (draw->index < POSITIVE_SAMPLES)
        return round_number(limit * xf_random_between(&draw->random, 0.05, 0.2));
    double share = xf_random_between(&draw->random, 0.03, 1);
    double sign = xf_random_below(&draw->random, 2) ? 1 : -1;
    return round_number(sign * limit * share * (measure == MEASURE_ANGLE ? 1 : share));
}

// Scalar part first, and of unit length in the folder's precision.
static void draw_quaternion(Draw *draw, Scalar parts[4]) {
    Graph *graph = &draw->graph;
    Scalar square = xf_number(0);
    for (int i = 0; i < 4; i++) {
        parts[i] = xf_number(is_special(draw) ? i == 0 : xf_random_between(&draw->random, -1, 1));
        square = xf_add(graph, square, xf_mul(graph, parts[i], parts[i]));
    }
    for (int i = 0; i < 4; i++)
        parts[i] = xf_div(graph, parts[i], xf_sqrt(graph, square));
}

static Vector draw_vector(Draw *draw, Measure measure, Real unit) {
    Vector v;
    for (int i = 0; i < 3; i++)
        v.at[i] = xf_constant(draw_number(draw, measure, unit));
    return v;
}

// Each column is v + 2 u x (u x v + w v), for an axis v and the quaternion (w, u).
static void draw_rotation(Draw *draw, Vector columns[3]) {
    Graph *graph = &draw->graph;
    Scalar parts[4];
    draw_quaternion(draw, parts);
    Vector u = {{parts[1], parts[2], parts[3]}};
    for (int i = 0; i < 3; i++) {
        Vector v = xf_vector(i == 0, i == 1, i == 2);
        Vector inner =
            xf_vector_add(graph, xf_cross(graph, u, v), xf_vector_scale(graph, v, parts[0]));
        columns[i] = xf_vector_add(graph, v,
                                   xf_vector_scale(graph, xf_cross(graph, u, inner), xf_number(2)));
    }
}

static void draw_matrix(Draw *draw, const Param *param, Real *slots) {
    Vector columns[3];
    if (param->kind == PARAM_RIGID_MATRIX) {
        draw_rotation(draw, columns);
    } else {
        for (int i = 0; i < 3; i++) {
            columns[i] = draw_vector(draw, MEASURE_NUMBER, xf_real(1));
            if (is_special(draw)) // a multiple of the identity, with no translation
                columns[i] = xf_vector_scale(&draw->graph, xf_vector(i == 0, i == 1, i == 2),
                                             columns[i].at[i]);
        }
    }
    Vector origin = is_special(draw) ? xf_vector(0, 0, 0)
                                     : draw_vector(draw, MEASURE_LENGTH, param->notation->unit);
    Matrix m = xf_matrix_from_columns(columns[0], columns[1], columns[2], origin);
    for (int i = 0; i < 16; i++)
        slots[xf_storage_index(param->notation, i / 4, i % 4)] = m.at[i / 4][i % 4].factor;
}

static void draw_param(const Param *param, size_t index, Real *slots) {
    Draw draw = {.random = {index}, .index = index};
    for (const char *c = param->name; *c; c++)
        draw.random.state = xf_random_bits(&draw.random) + (unsigned char)*c;
    if (param->kind == PARAM_QUATERNION) {
        Scalar parts[4];
        draw_quaternion(&draw, parts);
        for (int i = 0; i < 4; i++)
            slots[param->order == ORDER_WXYZ ? i : (i + 3) % 4] = parts[i].factor;
    } else if (param->kind == PARAM_SCALAR || param->kind == PARAM_VECTOR) {
        for (size_t i = 0; i < param->slot_count; i++)
            slots[i] = param->unit
                           ? draw_number(&draw, param->unit->measure, xf_unit_size(param->unit))
                           : draw_number(&draw, MEASURE_NUMBER, xf_real(1));
    } else {
        draw_matrix(&draw, param, slots);
    }
}

const Real *xf_sample(Samples *samples, size_t index) {
    const Program *program = samples->program;
    if (!samples->slots[index]) {
        samples->slots[index] = NEW_ARRAY(samples->arena, Real, program->slot_count);
        for (size_t i = 0; i < program->params.count; i++) {
            const Param *param = program->params.items[i];
            draw_param(param, index, samples->slots[index] + param->first_slot);
        }
    }
    return samples->slots[index];
}

Sides xf_sides_at(Arena *arena, const Claim *claim, const Real *slots) {
    Binding binding = {.arena = arena, .slots = slots};
    Sides sides = claim->sides;
    for (size_t side = 0; side < xf_side_count(claim); side++)
        sides.at[side] = xf_bind_stages(&binding, &claim->sides.at[side]);
    return sides;
}

const Param *xf_param_at(const Program *program, size_t slot) {
    size_t low = 0;
    for (size_t high = program->params.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(program->params.items[middle]->first_slot <= slot ? &low : &high) = middle;
    }
    return program->params.items[low];
}

static int compare_slots(const void *a, const void *b) {
    size_t first = *(const size_t *)a;
    size_t second = *(const size_t *)b;
    return (first > second) - (first < second);
}

static NodeList nodes_in(Arena *arena, const Claim *claim) {
    LIST(Scalar) all = {0};
    for (size_t side = 0; side < xf_side_count(claim); side++) {
        const Stages *stages = &claim->sides.at[side];
        for (size_t k = 0; k <= stages->lenses.count; k++) {
            const LensStage *stage = k < stages->lenses.count ? &stages->lenses.items[k] : NULL;
            for (int i = 0; i < 16; i++)
                APPEND(arena, all,
                       (stage ? &stage->before : &stages->last)->matrix.at[i / 4][i % 4]);
            for (int i = 0; stage && i < LENS_NUMBER_COUNT; i++)
                APPEND(arena, all, stage->lens->of[i]);
        }
    }
    return xf_schedule(arena, all.items, all.count);
}

static ParamList params_in(Arena *arena, const Program *program, const Claim *claim) {
    NodeList nodes = nodes_in(arena, claim);
    size_t *slots = NEW_ARRAY(arena, size_t, nodes.count);
    size_t count = 0;
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.items[i]->op == NODE_SLOT)
            slots[count++] = nodes.items[i]->slot;
    qsort(slots, count, sizeof *slots, compare_slots);
    ParamList params = {0};
    for (size_t i = 0; i < count; i++) {
        const Param *param = xf_param_at(program, slots[i]);
        if (params.count == 0 || params.items[params.count - 1] != param)
            APPEND(arena, params, param);
    }
    return params;
}

const char *xf_say_sample(Arena *arena, const Program *program, const Claim *claim,
                          const Real *slots) {
    ParamList params = params_in(arena, program, claim);
    Text text = {.arena = arena};
    for (size_t i = 0; i < params.count && i < PARAMS_SHOWN; i++) {
        const Param *param = params.items[i];
        double values[16] = {0};
        for (size_t k = 0; k < param->slot_count; k++)
            values[k] = slots[param->first_slot + k].hi;
        xf_put_separator(&text, i, params.count, "and");
        xf_print(&text, "%s = %s", xf_spell_name(arena, param->name),
                 param->slot_count == 1 ? xf_format(arena, "%.9g", values[0])
                                        : xf_say_tuple(arena, values, param->slot_count, 9));
        if (param->unit)
            xf_print(&text, " %s", param->unit->name);
    }
    if (params.count > PARAMS_SHOWN)
        xf_print(&text, " and %zu more", params.count - PARAMS_SHOWN);
    return xf_string(&text);
}
