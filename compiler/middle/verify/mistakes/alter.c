#include "middle/verify/mistakes/alter.h"

#include <math.h>
#include <string.h>

#include "middle/verify/words.h"

static Steps copy_steps(Arena *arena, Steps steps) {
    Steps copy = {xf_copy(arena, steps.items, steps.count, sizeof(Step)), steps.count};
    for (Step *step = copy.items; step < copy.items + copy.count; step++) {
        if (step->kind == STEP_INVERSE)
            step->inverse = copy_steps(arena, step->inverse);
        for (int i = 0; i < 2 && step->kind == STEP_INTERPOLATE; i++)
            step->interpolate.ends[i] = copy_steps(arena, step->interpolate.ends[i]);
    }
    return copy;
}

Link *xf_copy_link(Arena *arena, const Link *link) {
    Link *copy = xf_copy(arena, link, 1, sizeof *link);
    copy->steps = copy_steps(arena, link->steps);
    return copy;
}

size_t xf_count_steps(Steps steps) {
    size_t count = steps.count;
    for (size_t i = 0; i < steps.count; i++)
        for (size_t k = 0; k < xf_inner_blocks(&steps.items[i]).count; k++)
            count += xf_count_steps(xf_inner_blocks(&steps.items[i]).items[k]);
    return count;
}

Matrix *xf_own_entries(Arena *arena, Step *step) {
    Matrix *entries = xf_copy(arena, step->matrix.entries, 1, sizeof *entries);
    step->matrix.entries = entries;
    return entries;
}

Scalar *xf_listed_entry(Matrix *entries, const Step *step, bool column_major, size_t index) {
    size_t height = (size_t)step->spelling->rows;
    size_t width = (size_t)step->spelling->columns;
    size_t row = column_major ? index % height : index / width;
    size_t column = column_major ? index / height : index % width;
    return step->matrix.written_for == VECTORS_ROW ? &entries->at[column][row]
                                                   : &entries->at[row][column];
}

void xf_change_storage(Arena *arena, Step *step) {
    Matrix written = *step->matrix.entries;
    Matrix *entries = xf_own_entries(arena, step);
    bool column_major = step->spelling->column_major;
    for (size_t i = 0; i < step->spelling->count; i++)
        *xf_listed_entry(entries, step, !column_major, i) =
            *xf_listed_entry(&written, step, column_major, i);
}

static void add(Numbers *numbers, Scalar *first, size_t count) {
    for (size_t i = 0; i < count; i++)
        numbers->at[numbers->count++] = &first[i];
}

static void add_numbers(Arena *arena, Step *step, Numbers *plain, Numbers *lengths,
                        Numbers *angles) {
    switch (step->kind) {
    case STEP_TRANSLATE: add(lengths, step->vector.at, 3); break;
    case STEP_ROTVEC: add(angles, step->vector.at, 3); break;
    case STEP_REFLECT: add(plain, step->vector.at, 3); break;
    case STEP_EULER: add(angles, step->euler.angles, 3); break;
    case STEP_QUATERNION: add(plain, step->quaternion.parts, 4); break;
    case STEP_SCALE: add(plain, step->scale.factors.at, 3); break;
    case STEP_ROTATE:
    case STEP_TURN:
        add(angles, &step->rotate.angle, 1);
        add(plain, step->rotate.axis.at, 3);
        add(lengths, step->rotate.through.at, 3);
        break;
    case STEP_BASIS:
    case STEP_MATRIX: {
        Matrix *entries = xf_own_entries(arena, step);
        for (int i = 0; i < 16; i++)
            add(i % 4 == 3 && i < 12 ? lengths : plain, &entries->at[i / 4][i % 4], 1);
        break;
    }
    case STEP_PERSPECTIVE:
        add(angles, &step->perspective.fovy, 1);
        add(plain, &step->perspective.aspect, 1);
        add(lengths, &step->perspective.near, 1);
        add(lengths, &step->perspective.far, 1);
        break;
    case STEP_FRUSTUM:
    case STEP_ORTHOGRAPHIC:
        *lengths = (Numbers){{&step->box.left, &step->box.right, &step->box.bottom, &step->box.top,
                              &step->box.near, &step->box.far},
                             6};
        break;
    case STEP_PINHOLE:
        *plain = (Numbers){{&step->pinhole.fx, &step->pinhole.fy, &step->pinhole.cx,
                            &step->pinhole.cy, &step->pinhole.skew},
                           5};
        break;
    case STEP_LENS: {
        Lens *lens = xf_copy(arena, step->lens, 1, sizeof *lens);
        step->lens = lens;
        add(plain, lens->of, LENS_NUMBER_COUNT);
        break;
    }
    default: break;
    }
}

Numbers xf_numbers_of(Arena *arena, Step *step, Measure measure) {
    Numbers numbers[3] = {0};
    add_numbers(arena, step, &numbers[MEASURE_NUMBER], &numbers[MEASURE_LENGTH],
                &numbers[MEASURE_ANGLE]);
    return numbers[measure];
}

bool xf_multiply_numbers(Numbers numbers, Real factor) {
    bool changed = false;
    for (size_t i = 0; i < numbers.count; i++)
        if (!xf_is(*numbers.at[i], 0) && !xf_is(*numbers.at[i], INFINITY)) {
            *numbers.at[i] = xf_times(*numbers.at[i], factor);
            changed = true;
        }
    return changed;
}

double xf_largest_number(Numbers numbers) {
    double largest = 0;
    for (size_t i = 0; i < numbers.count; i++)
        if (xf_is_constant(*numbers.at[i]) && isfinite(xf_double(*numbers.at[i])))
            largest = fmax(largest, fabs(xf_double(*numbers.at[i])));
    return largest;
}

static bool same_form(const Step *a, const Step *b) {
    if (a->kind != b->kind || a->facing != b->facing)
        return false;
    if (a->kind == STEP_LENS)
        return a->lens->model == b->lens->model;
    if (a->kind == STEP_EULER)
        return a->euler.moving == b->euler.moving &&
               memcmp(a->euler.axes, b->euler.axes, sizeof a->euler.axes) == 0;
    return a->kind != STEP_QUATERNION || a->quaternion.order == b->quaternion.order;
}

bool xf_same_step(Arena *arena, Step a, Step b) {
    bool same = same_form(&a, &b);
    for (Measure measure = MEASURE_NUMBER; same && measure <= MEASURE_ANGLE; measure++) {
        Numbers first = xf_numbers_of(arena, &a, measure);
        Numbers second = xf_numbers_of(arena, &b, measure);
        for (size_t i = 0; i < first.count; i++)
            same &= xf_same(*first.at[i], *second.at[i]) ||
                    (xf_is(*first.at[i], INFINITY) && xf_is(*second.at[i], INFINITY));
    }
    return same;
}

const Unit *xf_unit_times(const Unit *unit, Real factor) {
    static const char *const names[] = {"nm", "um",   "mm", "cm",  "m",
                                        "km", "inch", "ft", "deg", "rad"};
    for (size_t i = 0; unit && i < COUNT_OF(names); i++) {
        const Unit *other = xf_unit_named(names[i]);
        if (other->measure == unit->measure &&
            xf_real_same(xf_unit_size(other), xf_real_mul(xf_unit_size(unit), factor)))
            return other;
    }
    return NULL;
}

bool xf_is_worded(const Step *step) {
    switch (step->kind) {
    case STEP_TURN:
    case STEP_LOOK: return true;
    case STEP_TRANSLATE:
    case STEP_ROTATE:
    case STEP_REFLECT:
    case STEP_BASIS: return xf_direction_word_in(step).source != NULL;
    default: return false;
    }
}

bool xf_has_pasted_numbers(Steps steps) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->kind == STEP_INVERSE ? xf_has_pasted_numbers(step->inverse)
                                       : step->kind != STEP_CONVERT && !xf_is_worded(step))
            return true;
    }
    return false;
}

void xf_move_pixels(Arena *arena, Graph *graph, Step *step, const Matrix *after) {
    if (step->kind == STEP_MATRIX) {
        Matrix product = xf_matrix_product(graph, after, step->matrix.entries);
        *xf_own_entries(arena, step) = product;
        return;
    }
    Lens lens;
    if (!xf_step_lens(step, &lens))
        return;
    Scalar *of = lens.of;
    for (int i = 0; i < 2; i++) {
        of[LENS_FX + i] = xf_mul(graph, of[LENS_FX + i], after->at[i][i]);
        of[LENS_CX + i] = xf_mul_add(graph, of[LENS_CX + i], after->at[i][i], after->at[i][2]);
    }
    of[LENS_SKEW] = xf_mul(graph, of[LENS_SKEW], after->at[0][0]);
    xf_set_lens(arena, step, &lens);
}
