// Mistakes in how a step's numbers are to be read, and in the place of a step among the others.
#include "middle/verify/mistakes.h"
#include "middle/verify/respell.h"

static const char *reworded(const Attempt *attempt, const Step *step, const char *word,
                            const char *other) {
    return xf_replace_word(attempt->arena, xf_step_text(attempt->arena, step), word, other);
}

static const char *rewritten(const Attempt *attempt, const Step *step) {
    return xf_write_step(attempt->arena, attempt->program, step);
}

static const char *inverted(const Attempt *attempt, const Step *step) {
    const char *text = xf_step_text(attempt->arena, step);
    return text ? xf_format(attempt->arena, "inverse { %s }", text) : NULL;
}

static bool undo_quaternion_order(const Attempt *attempt, Step *step) {
    (void)attempt;
    step->quaternion.order = step->quaternion.order == ORDER_WXYZ ? ORDER_XYZW : ORDER_WXYZ;
    return true;
}

static Advice advise_quaternion_order(const Attempt *attempt, const Step *written,
                                      const Step *corrected) {
    const char *stated = written->quaternion.order == ORDER_WXYZ ? "wxyz" : "xyzw";
    const char *meant = corrected->quaternion.order == ORDER_WXYZ ? "wxyz" : "xyzw";
    const char *text = reworded(attempt, written, stated, meant);
    return (Advice){.cause = xf_format(attempt->arena, "%s %s order, not %s",
                                       text ? "these numbers look like"
                                            : "this param looks as if it should be declared in",
                                       meant, stated),
                    .corrected = text};
}

static bool undo_conjugate(const Attempt *attempt, Step *step) {
    (void)attempt;
    Scalar *axis = step->quaternion.parts + (step->quaternion.order == ORDER_WXYZ);
    for (int i = 0; i < 3; i++)
        axis[i] = xf_neg(axis[i]);
    return !xf_vector_is_zero((Vector){{axis[0], axis[1], axis[2]}});
}

static Advice advise_conjugate(const Attempt *attempt, const Step *written, const Step *corrected) {
    const char *text = rewritten(attempt, corrected);
    return (Advice){.cause = "this looks like the conjugate quaternion, which turns the other way",
                    .corrected = text ? text : inverted(attempt, written)};
}

// Variant 1 is the first and last angles exchanged: roll, pitch, yaw for yaw, pitch, roll.
static bool undo_euler(const Attempt *attempt, Step *step) {
    Scalar first = step->euler.angles[0];
    if (attempt->variant == 0) {
        step->euler.moving = !step->euler.moving;
        return true;
    }
    step->euler.angles[0] = step->euler.angles[2];
    step->euler.angles[2] = first;
    return step->euler.axes[0] != step->euler.axes[2];
}

static Advice advise_euler(const Attempt *attempt, const Step *written, const Step *corrected) {
    const char *stated = written->euler.moving ? "moving" : "fixed";
    const char *meant = written->euler.moving ? "fixed" : "moving";
    if (attempt->variant)
        return (Advice){.cause = "the first and last angles look exchanged",
                        .corrected = rewritten(attempt, corrected)};
    const char *text = reworded(attempt, written, stated, meant);
    return (Advice){.cause = xf_format(attempt->arena,
                                       "these look like angles about %s axes, not %s ones", meant,
                                       stated),
                    .corrected = text ? text : rewritten(attempt, corrected)};
}

// An affine matrix keeps its translation: on the wrong side, that is an error of its own.
static bool undo_transpose(const Attempt *attempt, Step *step) {
    const Matrix *m = step->matrix.entries;
    Matrix *transpose = NEW(attempt->arena, Matrix);
    *transpose = xf_matrix_is_affine(m) ? xf_matrix_from_columns(xf_row(m, 0), xf_row(m, 1),
                                                                 xf_row(m, 2), xf_column(m, 3))
                                        : xf_matrix_transpose(m);
    step->matrix.entries = transpose;
    return !xf_matrix_same(m, transpose);
}

// Whether its text has as many rows as columns, so that it can be read in either notation.
static bool is_square(const char *text) {
    size_t rows = 0;
    size_t numbers = 1;
    int depth = 0;
    for (; text && *text; text++) {
        depth += (*text == '(') - (*text == ')');
        rows += *text == '[';
        numbers += *text == ',' && depth == 0;
    }
    return rows > 1 && numbers == (rows - 1) * (rows - 1);
}

static Advice advise_transpose(const Attempt *attempt, const Step *written, const Step *corrected) {
    const Matrix *m = written->matrix.entries;
    bool for_rows = written->matrix.written_for == VECTORS_ROW;
    const char *stated = xf_notation_name(written->matrix.written_for);
    const char *meant = xf_notation_name(for_rows ? VECTORS_COLUMN : VECTORS_ROW);
    bool whole = !xf_matrix_is_affine(m) || xf_vector_is_zero(xf_column(m, 3));
    if (whole && is_square(xf_step_text(attempt->arena, written)))
        return (Advice){.cause = xf_format(attempt->arena,
                                           "this matrix looks transposed, as if for %s and not %s",
                                           meant, stated),
                        .corrected = reworded(attempt, written, stated, meant)};
    return (Advice){.cause = written->kind == STEP_BASIS
                                 ? "this basis looks transposed: rows, where columns are wanted"
                                 : "the 3x3 part of this matrix looks transposed, as if for the "
                                   "other side of the vector",
                    .corrected = rewritten(attempt, corrected)};
}

// The inverse of a link's only step is left to the link, and that of a rotation to its transpose.
static bool undo_inversion(const Attempt *attempt, Step *step) {
    bool linear = step->kind == STEP_MATRIX && xf_matrix_is_affine(step->matrix.entries) &&
                  xf_vector_is_zero(xf_column(step->matrix.entries, 3));
    if ((attempt->alone && step->kind != STEP_INVERSE) || step->target)
        return false;
    if (linear &&
        (xf_classes(&attempt->program->graph, &(Transform){.matrix = *step->matrix.entries}, 1e-3) &
         1U << CLASS_ORTHOGONAL))
        return false;
    step->inverse = (Steps){xf_copy(attempt->arena, step, 1, sizeof *step), 1};
    step->kind = STEP_INVERSE;
    return true;
}

static Advice advise_inversion(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)corrected;
    if (written->kind == STEP_INVERSE)
        return (Advice){.cause = "these steps look right without the `inverse`",
                        .corrected = xf_steps_text(attempt->arena, written->inverse.items,
                                                   written->inverse.count)};
    return (Advice){.cause = "this step looks like the inverse of the one wanted",
                    .corrected = inverted(attempt, written)};
}

static bool undo_needless(const Attempt *attempt, Step *step) {
    (void)attempt;
    step->kind = STEP_INVERSE;
    step->inverse = (Steps){0};
    return true;
}

static Advice advise_needless(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)corrected;
    return (Advice){.cause =
                        xf_format(attempt->arena,
                                  "this `%s` looks like one too many, as all is well without it",
                                  xf_step_name(written->kind))};
}

// With the next step, or with the one or two after that.
static bool undo_order(const Attempt *attempt, Step *step) {
    size_t distance = attempt->variant + 1;
    if (distance > attempt->following)
        return false;
    for (size_t i = 0; i <= distance; i++)
        if (step[i].target)
            return false;
    Step first = step[0];
    step[0] = step[distance];
    step[distance] = first;
    return true;
}

static Advice advise_order(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written;
    return (Advice){.cause = attempt->variant ? "two steps look as if they go in the other order"
                                              : "this step and the next look as if they go in the "
                                                "other order",
                    .corrected = xf_steps_text(attempt->arena, corrected, attempt->variant + 2)};
}

// A world-to-camera transform needs t = -R c, and is often given the camera's position c; or the
// other way about.
static bool undo_position(const Attempt *attempt, Step *step) {
    if (attempt->following == 0 ||
        (step[0].kind == STEP_TRANSLATE) == (step[1].kind == STEP_TRANSLATE) ||
        !undo_order(attempt, step))
        return false;
    Step *move = &step[step[1].kind == STEP_TRANSLATE];
    move->vector = xf_vector_neg(move->vector);
    return true;
}

static Advice advise_position(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written;
    const char *texts[2];
    for (int i = 0; i < 2; i++)
        texts[i] = corrected[i].kind == STEP_TRANSLATE
                       ? rewritten(attempt, &corrected[i])
                       : xf_step_text(attempt->arena, &corrected[i]);
    return (Advice){.cause = "the translation looks like that of the opposite direction, as when "
                             "a camera's position is taken for its t",
                    .corrected = texts[0] && texts[1]
                                     ? xf_format(attempt->arena, "%s; %s", texts[0], texts[1])
                                     : NULL};
}

#define ROTATIONS (KIND(ROTATE) | KIND(EULER) | KIND(QUATERNION) | KIND(ROTVEC) | KIND(MATRIX))

const StepMistake xf_form_mistakes[] = {
    {KIND(QUATERNION), 1, ODDS_NOTORIOUS, REACH_HABIT, undo_quaternion_order,
     advise_quaternion_order},
    {KIND(MATRIX) | KIND(BASIS), 1, ODDS_NOTORIOUS, REACH_HABIT, undo_transpose, advise_transpose},
    {KIND(QUATERNION), 1, ODDS_COMMON, REACH_HABIT, undo_conjugate, advise_conjugate},
    {KIND(EULER), 2, ODDS_COMMON, REACH_HABIT, undo_euler, advise_euler},
    {~0U, 3, ODDS_COMMON, REACH_PAIR, undo_order, advise_order},
    {KIND(MATRIX) | KIND(BASIS) | KIND(EULER) | KIND(SCALE) | KIND(INVERSE), 1, ODDS_PLAUSIBLE,
     REACH_STEP, undo_inversion, advise_inversion},
    {KIND(SCALE) | KIND(REFLECT), 1, ODDS_COMMON, REACH_STEP, undo_needless, advise_needless},
    {ROTATIONS | KIND(TRANSLATE), 1, ODDS_SLIGHT, REACH_PAIR, undo_position, advise_position},
    {0},
};
