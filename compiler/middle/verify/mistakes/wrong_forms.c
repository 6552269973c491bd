// Mistakes in how a step's numbers are to be read, and in the place of a step among the others.
#include <string.h>

#include "core/steps/steps.h"
#include "middle/verify/mistakes/mistakes.h"

static const char *order_name(const Step *step) {
    return step->quaternion.order == ORDER_WXYZ ? "wxyz" : "xyzw";
}

static bool undo_quaternion_order(Attempt *attempt, Step *step) {
    if (step->spelling && step->spelling->labels)
        attempt->doubt += 1;
    step->quaternion.order = step->quaternion.order == ORDER_WXYZ ? ORDER_XYZW : ORDER_WXYZ;
    return true;
}

static const char *say_quaternion_order(const Attempt *attempt, const Step *written,
                                        const Step *corrected) {
    bool param = written->spelling && !written->spelling->values.source;
    return xf_format(attempt->arena, "%s %s order, not %s",
                     param ? "this param looks as if it should be declared in"
                           : "these numbers look like",
                     order_name(corrected), order_name(written));
}

static bool undo_conjugate(Attempt *attempt, Step *step) {
    (void)attempt;
    Scalar *axis = step->quaternion.parts + (step->quaternion.order == ORDER_WXYZ);
    return xf_multiply_numbers((Numbers){{axis, axis + 1, axis + 2}, 3}, xf_real(-1));
}

static const char *say_conjugate(const Attempt *attempt, const Step *written,
                                 const Step *corrected) {
    (void)attempt, (void)written, (void)corrected;
    return "this looks like the conjugate quaternion, which turns the other way, as JPL's does";
}

// Euler angles. Variant 0 is fixed for moving axes, and 1 is roll, pitch, yaw for yaw, pitch, roll.
// The others take the same angles in another sequence.

static bool undo_euler(Attempt *attempt, Step *step) {
    Step written = *step;
    if (attempt->variant == 0) {
        step->euler.moving = !step->euler.moving;
        return true;
    }
    if (attempt->variant == 1) {
        step->euler.angles[0] = written.euler.angles[2];
        step->euler.angles[2] = written.euler.angles[0];
    } else {
        static const int sequences[4][3] = {{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}};
        for (int i = 0; i < 3; i++) {
            int from = sequences[attempt->variant - 2][i];
            step->euler.axes[i] = written.euler.axes[from];
            step->euler.angles[i] = written.euler.angles[from];
        }
        attempt->doubt += 1.5;
    }
    return written.euler.axes[0] != written.euler.axes[2];
}

static const char *say_euler(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)corrected;
    if (attempt->variant)
        return attempt->variant == 1 ? "the first and last angles look exchanged"
                                     : "these angles look as if they turn in another sequence";
    return written->euler.moving ? "these look like angles about fixed axes, not moving ones"
                                 : "these look like angles about moving axes, not fixed ones";
}

// Three numbers of the other kind. Variant 1 takes Euler angles in their written order, or makes
// them about moving axes.
static bool undo_rotvec(Attempt *attempt, Step *step) {
    Step written = *step;
    if (written.kind == STEP_ROTVEC) {
        step->kind = STEP_EULER;
        step->euler.moving = attempt->variant;
        for (int i = 0; i < 3; i++) {
            step->euler.axes[i] = i;
            step->euler.angles[i] = written.vector.at[i];
        }
        return true;
    }
    step->kind = STEP_ROTVEC;
    for (int i = 0; i < 3; i++)
        step->vector.at[attempt->variant ? i : written.euler.axes[i]] = written.euler.angles[i];
    return attempt->variant ? written.euler.axes[0] != 0 || written.euler.axes[2] != 2
                            : written.euler.axes[0] != written.euler.axes[2];
}

static const char *say_rotvec(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)attempt, (void)corrected;
    return written->kind == STEP_EULER
               ? "these look like a rotation vector, an axis times an angle, and not Euler angles"
               : "these look like Euler angles, and not a rotation vector";
}

// An affine matrix keeps its translation: on the wrong side, that is an error of its own.
// Variant 1 is a flat list in the other storage order.
static bool undo_transpose(Attempt *attempt, Step *step) {
    const Matrix *m = step->matrix.entries;
    if (attempt->variant) {
        if (!step->spelling || !step->spelling->flat || step->spelling->count != 12)
            return false;
        xf_change_storage(attempt->arena, step);
    } else {
        *xf_own_entries(attempt->arena, step) =
            xf_matrix_is_affine(m)
                ? xf_matrix_from_columns(xf_row(m, 0), xf_row(m, 1), xf_row(m, 2), xf_column(m, 3))
                : xf_matrix_transpose(m);
    }
    return !xf_matrix_same(m, step->matrix.entries);
}

static const char *say_transpose(const Attempt *attempt, const Step *written,
                                 const Step *corrected) {
    Matrix transpose = xf_matrix_transpose(written->matrix.entries);
    Vectors stated = written->matrix.written_for;
    bool whole = xf_matrix_same(&transpose, corrected->matrix.entries);
    if (written->kind == STEP_BASIS)
        return "this basis looks transposed: rows, where columns are wanted";
    if (attempt->variant || (whole && written->spelling && written->spelling->flat))
        return "this matrix looks transposed, as if its numbers lay in the other storage order";
    if (!whole)
        return "the 3x3 part of this matrix looks transposed, as if for the other side of the "
               "vector";
    return xf_format(attempt->arena, "this matrix looks transposed, as if for %s and not %s",
                     xf_notation_name(stated == VECTORS_ROW ? VECTORS_COLUMN : VECTORS_ROW),
                     xf_notation_name(stated));
}

// The inverse of a link's only step is left to the link, and that of a rotation to its transpose.
static bool undo_inversion(Attempt *attempt, Step *step) {
    bool linear = step->kind == STEP_MATRIX && xf_matrix_is_affine(step->matrix.entries) &&
                  xf_vector_is_zero(xf_column(step->matrix.entries, 3));
    if ((attempt->alone && step->kind != STEP_INVERSE) || step->target)
        return false;
    if (linear && (xf_classes(attempt->graph, &(Transform){.matrix = *step->matrix.entries}, 1e-2) &
                   1U << CLASS_ORTHOGONAL))
        return false;
    attempt->doubt -= step->kind == STEP_INVERSE ? 0.8 : 0;
    step->inverse = (Steps){xf_copy(attempt->arena, step, 1, sizeof *step), 1};
    step->kind = STEP_INVERSE;
    return true;
}

static const char *say_inversion(const Attempt *attempt, const Step *written,
                                 const Step *corrected) {
    (void)attempt, (void)corrected;
    return written->kind == STEP_INVERSE ? "these steps look right without the `inverse`"
                                         : "this step looks like the inverse of the one wanted";
}

// It stays in its list as an empty block.
static bool undo_needless(Attempt *attempt, Step *step) {
    (void)attempt;
    step->kind = STEP_INVERSE;
    step->inverse = (Steps){0};
    return true;
}

static const char *say_needless(const Attempt *attempt, const Step *written,
                                const Step *corrected) {
    (void)corrected;
    return xf_format(attempt->arena, "this `%s` looks like one too many",
                     xf_step_name(written->kind));
}

// With the next step, or with the one or two after that.
static bool undo_order(Attempt *attempt, Step *step) {
    size_t distance = attempt->variant + 1;
    if (distance > attempt->following)
        return false;
    for (size_t i = 0; i <= distance; i++)
        if (step[i].target)
            return false;
    Step first = step[0];
    step[0] = step[distance];
    step[distance] = first;
    attempt->doubt += 0.5 * (double)attempt->variant;
    return true;
}

static const char *say_order(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written, (void)corrected;
    return attempt->variant ? "two steps look as if they go in the other order"
                            : "this step and the next look as if they go in the other order";
}

// A world-to-camera transform needs t = -R c, and is often given the camera's position c; or the
// other way about.

static bool undo_position(Attempt *attempt, Step *step) {
    if (attempt->following == 0 ||
        (step[0].kind == STEP_TRANSLATE) == (step[1].kind == STEP_TRANSLATE) ||
        !undo_order(attempt, step))
        return false;
    Step *move = &step[step[1].kind == STEP_TRANSLATE];
    move->vector = xf_vector_neg(move->vector);
    return true;
}

// In a matrix, t is to be -R t, -R' t, R t or R' t.
static bool undo_position_in_matrix(Attempt *attempt, Step *step) {
    Matrix *m = xf_own_entries(attempt->arena, step);
    Matrix turn = attempt->variant % 2 ? xf_matrix_transpose(m) : *m;
    Vector t = xf_matrix_apply_linear(attempt->graph, &turn, xf_column(m, 3));
    for (int row = 0; row < 3; row++)
        m->at[row][3] = attempt->variant < 2 ? xf_neg(t.at[row]) : t.at[row];
    attempt->doubt += 0.3 * (double)attempt->variant;
    return xf_matrix_is_affine(m) && !xf_vector_is_zero(t);
}

static const char *say_position(const Attempt *attempt, const Step *written,
                                const Step *corrected) {
    (void)written, (void)corrected;
    return attempt->variant < 2
               ? "the translation looks like that of the opposite direction, as "
                 "when a camera's position is taken for its t"
               : "the translation looks as if it is in the axes of the other end, as "
                 "when an inverse only negates it";
}

#define ROTATIONS (KIND(ROTATE) | KIND(EULER) | KIND(QUATERNION) | KIND(ROTVEC) | KIND(MATRIX))

const StepMistake xf_form_mistakes[] = {
    {KIND(QUATERNION), 1, NOTORIOUS, REACH_HABIT, undo_quaternion_order, say_quaternion_order},
    {KIND(MATRIX) | KIND(BASIS), 2, NOTORIOUS, REACH_HABIT, undo_transpose, say_transpose},
    {KIND(QUATERNION), 1, COMMON, REACH_HABIT, undo_conjugate, say_conjugate},
    {KIND(EULER), 6, COMMON, REACH_HABIT, undo_euler, say_euler},
    {KIND(EULER) | KIND(ROTVEC), 2, COMMON + 0.2, REACH_HABIT, undo_rotvec, say_rotvec},
    {~0U, 3, COMMON, REACH_PAIR, undo_order, say_order},
    {KIND(MATRIX) | KIND(BASIS) | KIND(EULER) | KIND(SCALE) | KIND(INVERSE), 1, PLAUSIBLE,
     REACH_STEP, undo_inversion, say_inversion},
    {KIND(SCALE) | KIND(REFLECT), 1, COMMON, REACH_STEP, undo_needless, say_needless},
    {ROTATIONS | KIND(TRANSLATE), 1, PLAUSIBLE, REACH_PAIR, undo_position, say_position},
    {KIND(MATRIX), 4, COMMON + 0.4, REACH_STEP, undo_position_in_matrix, say_position},
    {0},
};
