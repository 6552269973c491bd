// Steps and links in other axes.
#include <string.h>

#include "core/steps/steps.h"
#include "middle/verify/mistakes/alter.h"

Convention xf_relabelled(const Convention *stated, size_t way, Matrix *change) {
    static const int orders[6][3] = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1},
                                     {1, 0, 2}, {0, 2, 1}, {2, 1, 0}};
    Convention meant = *stated;
    Matrix m = {.at[3][3] = xf_number(1)};
    meant.left_handed ^= way / 8 >= 3;
    for (int row = 0; row < 3; row++) {
        int column = orders[way / 8][row];
        bool negated = way >> row & 1;
        Direction word = stated->axes[column];
        m.at[row][column] = xf_number(negated ? -1 : 1);
        meant.axes[row] = negated && word != DIRECTION_NONE ? xf_opposite(word) : word;
        meant.left_handed ^= negated;
    }
    if (change)
        *change = m;
    return meant;
}

Matrix xf_axes_change(Graph *graph, const Convention *from, const Convention *to) {
    Convention in_same_unit = *from;
    in_same_unit.unit = to->unit;
    return xf_change_of_convention(graph, &in_same_unit, to, DIRECTION_NORTH).matrix;
}

static void move(Graph *graph, const Matrix *change, Vector *vector) {
    *vector = xf_matrix_apply_linear(graph, change, *vector);
}

// The axis of a turn reverses with the hand.
static void move_axis(Graph *graph, const Matrix *change, Scalar axis[3]) {
    Vector moved = xf_matrix_apply_linear(graph, change, (Vector){{axis[0], axis[1], axis[2]}});
    moved = xf_vector_scale(graph, moved, xf_matrix_determinant(graph, change));
    memcpy(axis, moved.at, sizeof moved.at);
}

static void move_euler(Graph *graph, const Matrix *change, Step *step) {
    for (int i = 0; i < 3; i++) {
        Scalar axis[3] = {0};
        axis[step->euler.axes[i]] = xf_number(1);
        move_axis(graph, change, axis);
        int now = xf_is(axis[0], 0) ? 1 + xf_is(axis[1], 0) : 0;
        step->euler.axes[i] = now;
        step->euler.angles[i] = xf_mul(graph, step->euler.angles[i], axis[now]);
    }
}

void xf_change_axes(Arena *arena, Graph *graph, Step *step, const Matrix *change) {
    Matrix back = xf_matrix_transpose(change);
    switch (step->kind) {
    case STEP_TRANSLATE: move(graph, change, &step->vector); break;
    case STEP_ROTVEC: move_axis(graph, change, step->vector.at); break;
    case STEP_EULER: move_euler(graph, change, step); break;
    case STEP_QUATERNION:
        move_axis(graph, change, step->quaternion.parts + (step->quaternion.order == ORDER_WXYZ));
        break;
    case STEP_ROTATE:
    case STEP_TURN:
        move_axis(graph, change, step->rotate.axis.at);
        move(graph, change, &step->rotate.through);
        break;
    case STEP_BASIS:
    case STEP_MATRIX:
        back = xf_matrix_product(graph, step->matrix.entries, &back);
        *xf_own_entries(arena, step) = xf_matrix_product(graph, change, &back);
        break;
    default: break;
    }
}

// Numbers stay as they are, and words keep their meaning.
static void set_working(Arena *arena, Graph *graph, Step *step, const Convention *working) {
    const Convention *old = step->working;
    step->working = working;
    if (old == working || working->kind != CONVENTION_SPACE || !xf_is_worded(step))
        return;
    Matrix change = xf_axes_change(graph, old, working);
    if (step->kind == STEP_TURN)
        move_axis(graph, &change, step->rotate.axis.at);
    else if (step->kind == STEP_BASIS)
        *xf_own_entries(arena, step) = xf_matrix_product(graph, &change, step->matrix.entries);
    else if (step->kind == STEP_ROTATE)
        move(graph, &change, &step->rotate.axis);
    else
        move(graph, &change, step->kind == STEP_LOOK ? &step->look.up : &step->vector);
}

static void set_conventions(Arena *arena, Graph *graph, Steps steps, const Convention *source,
                            const Convention *target) {
    const Convention *working = target;
    for (size_t i = 0; i < steps.count; i++)
        working = steps.items[i].target ? source : working;
    for (size_t i = 0; i < steps.count; i++) {
        Step *step = &steps.items[i];
        set_working(arena, graph, step, working);
        if (step->target)
            step->target = working = target;
        for (size_t k = 0; k < xf_inner_blocks(step).count; k++)
            set_conventions(arena, graph, xf_inner_blocks(step).items[k], working, step->working);
    }
}

void xf_set_conventions(Arena *arena, Graph *graph, Link *link, const Convention *source,
                        const Convention *target) {
    link->source = source;
    link->target = target;
    set_conventions(arena, graph, link->steps, source, target);
}
