// Mistakes in a step's numbers: a unit, a sign, or a camera's figure that means something else.
#include <math.h>

#include "middle/verify/mistakes.h"
#include "middle/verify/respell.h"

static Advice rewritten(const Attempt *attempt, const char *cause, const char *reworded,
                        const Step *corrected) {
    return (Advice){.cause = cause,
                    .corrected = reworded
                                     ? reworded
                                     : xf_write_step(attempt->arena, attempt->program, corrected)};
}

// False if that changes nothing.
static bool multiply(Scalar *values, size_t count, Real factor) {
    bool changed = false;
    for (size_t i = 0; i < count; i++) {
        changed |= !xf_is(values[i], 0);
        values[i] = xf_times(values[i], factor);
    }
    return changed;
}

static Matrix *own_entries(const Attempt *attempt, Step *step) {
    Matrix *entries = xf_copy(attempt->arena, step->matrix.entries, 1, sizeof *entries);
    step->matrix.entries = entries;
    return entries;
}

static bool multiply_column(Matrix *m, int column, Real factor) {
    bool changed = false;
    for (int row = 0; row < 3; row++)
        changed |= multiply(&m->at[row][column], 1, factor);
    return changed;
}

static bool multiply_angles(Step *step, Real factor) {
    switch (step->kind) {
    case STEP_EULER: return multiply(step->euler.angles, 3, factor);
    case STEP_ROTVEC: return multiply(step->vector.at, 3, factor);
    case STEP_PERSPECTIVE: return multiply(&step->perspective.fovy, 1, factor);
    default: return multiply(&step->rotate.angle, 1, factor);
    }
}

// Degrees and radians. Variant 0 is a number of radians that was taken for degrees.

static bool undo_angle_unit(const Attempt *attempt, Step *step) {
    Real degree = xf_unit_size(xf_unit_named("deg"));
    return multiply_angles(step, attempt->variant ? degree : xf_real_div(xf_real(1), degree));
}

static Advice advise_angle_unit(const Attempt *attempt, const Step *written,
                                const Step *corrected) {
    const Unit *meant = xf_unit_named(attempt->variant ? "deg" : "rad");
    if (xf_written_unit(attempt->arena, written, MEASURE_ANGLE) == meant) {
        Advice advice = rewritten(
            attempt, "this looks converted between deg and rad once too often", NULL, corrected);
        advice.far_fetched = true;
        return advice;
    }
    return rewritten(attempt,
                     attempt->variant ? "this looks like degrees taken for radians (deg, not rad)"
                                      : "this looks like radians taken for degrees (rad, not deg)",
                     xf_with_unit(attempt->arena, written, meant), corrected);
}

// Units of length. Each pair gives two variants, the first for a number that is too large.

static const char *const confused_units[][2] = {
    {"m", "mm"},    {"m", "cm"}, {"cm", "mm"},   {"m", "inch"}, {"inch", "mm"},
    {"inch", "cm"}, {"m", "ft"}, {"ft", "inch"}, {"m", "um"},
};

static Real unit_factor(size_t variant) {
    const char *const *pair = confused_units[variant / 2];
    return xf_real_div(xf_unit_size(xf_unit_named(pair[1 - variant % 2])),
                       xf_unit_size(xf_unit_named(pair[variant % 2])));
}

static bool undo_length_unit(const Attempt *attempt, Step *step) {
    Real factor = unit_factor(attempt->variant);
    switch (step->kind) {
    case STEP_TRANSLATE: return multiply(step->vector.at, 3, factor);
    case STEP_ROTATE: return multiply(step->rotate.through.at, 3, factor);
    case STEP_SCALE: // one that would become 1 is needless, which is a mistake of its own
        return multiply(step->scale.factors.at, 3, factor) &&
               !(step->scale.uniform && xf_same(step->scale.factors.at[0], xf_number(1)));
    case STEP_MATRIX: return multiply_column(own_entries(attempt, step), 3, factor);
    default:
        multiply(&step->perspective.near, 1, factor);
        return isinf(xf_double(step->perspective.far)) ||
               multiply(&step->perspective.far, 1, factor);
    }
}

// The unit that is `factor` times this one, or NULL.
static const Unit *unit_times(const Unit *unit, Real factor) {
    static const char *const names[] = {"nm", "um", "mm", "cm", "m", "km", "inch", "ft"};
    for (size_t i = 0; unit && i < COUNT_OF(names); i++)
        if (xf_real_same(xf_unit_size(xf_unit_named(names[i])),
                         xf_real_mul(xf_unit_size(unit), factor)))
            return xf_unit_named(names[i]);
    return NULL;
}

static Advice advise_length_unit(const Attempt *attempt, const Step *written,
                                 const Step *corrected) {
    Arena *arena = attempt->arena;
    Real factor = unit_factor(attempt->variant);
    const char *excess = xf_format(arena, "%.7g times too %s", fmax(factor.hi, 1 / factor.hi),
                                   factor.hi < 1 ? "large" : "small");
    if (written->kind == STEP_SCALE)
        return rewritten(attempt,
                         xf_format(arena, "this scale looks %s, by a factor between units", excess),
                         NULL, corrected);
    const Unit *unit = written->kind == STEP_MATRIX
                           ? xf_unit_named(written->working->unit_name)
                           : xf_written_unit(arena, written, MEASURE_LENGTH);
    const Unit *meant = unit_times(unit, factor);
    const char *subject = written->kind == STEP_MATRIX ? "its translation looks" : "this looks";
    if (!meant)
        return rewritten(attempt,
                         xf_format(arena, "%s %s, by a factor between units", subject, excess),
                         NULL, corrected);
    Advice advice = rewritten(
        attempt,
        xf_format(arena, "%s %s, like %s taken for %s", subject, excess, meant->name, unit->name),
        written->kind == STEP_MATRIX ? NULL : xf_with_unit(arena, written, meant), corrected);
    advice.far_fetched = meant == xf_unit_named("km") || meant == xf_unit_named("nm");
    return advice;
}

// Signs. Variant 0 is the whole step, 1 to 3 are one of its parts, and in a matrix there follow
// its columns, its translation and each entry.

enum { SIGN_OF_COLUMN = 4, SIGN_OF_ENTRY = 7, SIGN_VARIANTS = SIGN_OF_ENTRY + 12 };

static bool negate_part(Scalar parts[3], size_t variant) {
    return variant ? multiply(&parts[variant - 1], 1, xf_real(-1))
                   : multiply(parts, 3, xf_real(-1));
}

static bool negate_in_matrix(const Attempt *attempt, Step *step) {
    size_t variant = attempt->variant;
    size_t entry = variant - SIGN_OF_ENTRY;
    bool of_translation = variant == 0 || (variant >= SIGN_OF_ENTRY && entry % 4 == 3);
    if (step->matrix.rigid && !of_translation)
        return false;
    Matrix *m = own_entries(attempt, step);
    if (variant == 0)
        return multiply_column(m, 3, xf_real(-1));
    if (variant < SIGN_OF_COLUMN)
        return multiply(m->at[variant - 1], 4, xf_real(-1));
    if (variant < SIGN_OF_ENTRY)
        return multiply_column(m, (int)(variant - SIGN_OF_COLUMN), xf_real(-1));
    return multiply(&m->at[entry / 4][entry % 4], 1, xf_real(-1));
}

static bool undo_sign(const Attempt *attempt, Step *step) {
    size_t variant = attempt->variant;
    switch (step->kind) {
    case STEP_TRANSLATE:
    case STEP_ROTVEC: return negate_part(step->vector.at, variant);
    case STEP_EULER: return negate_part(step->euler.angles, variant);
    case STEP_QUATERNION: // all three is the conjugate, which is a mistake of its own
        return variant &&
               negate_part(step->quaternion.parts + (step->quaternion.order == ORDER_WXYZ),
                           variant);
    case STEP_SCALE:
        step->scale.uniform &= variant == 0;
        return negate_part(step->scale.factors.at, variant);
    case STEP_ROTATE:
        if (variant)
            return negate_part(step->rotate.axis.at, variant);
        return multiply_angles(step, xf_real(-1));
    default: return variant == 0 && multiply_angles(step, xf_real(-1));
    }
}

static const char *say_part(const Attempt *attempt, const Step *step) {
    size_t part = attempt->variant - 1;
    switch (step->kind) {
    case STEP_EULER:
        return xf_format(attempt->arena, "the angle about %c", "xyz"[step->euler.axes[part]]);
    case STEP_ROTATE: return xf_format(attempt->arena, "the axis's %c", "xyz"[part]);
    case STEP_TRANSLATE:
        if (step->working->kind == CONVENTION_SPACE)
            return xf_format(attempt->arena, "%c (%s or %s)", "xyz"[part],
                             xf_direction_name(step->working->axes[part]),
                             xf_direction_name(xf_opposite(step->working->axes[part])));
        break;
    default: break;
    }
    return xf_format(attempt->arena, "%c", "xyz"[part]);
}

static Advice advise_sign(const Attempt *attempt, const Step *written, const Step *corrected) {
    Arena *arena = attempt->arena;
    if (attempt->variant)
        return rewritten(attempt,
                         xf_format(arena, "the sign of %s looks wrong", say_part(attempt, written)),
                         NULL, corrected);
    if (written->kind == STEP_SCALE)
        return rewritten(attempt, "this scale's sign looks wrong", NULL, corrected);
    bool worded = written->kind == STEP_TRANSLATE || written->kind == STEP_TURN;
    return rewritten(
        attempt,
        written->kind == STEP_TRANSLATE ? "this seems to move the wrong way, by a sign"
                                        : "this seems to turn the wrong way, by a sign",
        worded ? xf_reverse_word(arena, xf_step_text(arena, written)) : NULL, corrected);
}

static Advice advise_sign_in_matrix(const Attempt *attempt, const Step *written,
                                    const Step *corrected) {
    (void)written;
    size_t variant = attempt->variant;
    size_t entry = variant - SIGN_OF_ENTRY;
    const char *part = "the translation";
    if (variant >= SIGN_OF_ENTRY && entry % 4 == 3)
        part = xf_format(attempt->arena, "the translation's %c", "xyz"[entry / 4]);
    else if (variant >= SIGN_OF_ENTRY)
        part = xf_format(attempt->arena, "the %c that it makes of %c", "xyz"[entry / 4],
                         "xyz"[entry % 4]);
    else if (variant >= SIGN_OF_COLUMN)
        part = xf_format(attempt->arena, "the %c that it takes", "xyz"[variant - SIGN_OF_COLUMN]);
    else if (variant > 0)
        part = xf_format(attempt->arena, "the %c that it gives", "xyz"[variant - 1]);
    return rewritten(attempt, xf_format(attempt->arena, "the sign of %s looks wrong", part), NULL,
                     corrected);
}

// Cameras.

static void exchange(Scalar *a, Scalar *b) {
    Scalar first = *a;
    *a = *b;
    *b = first;
}

static bool undo_lens(const Attempt *attempt, Step *step) {
    Graph *graph = &attempt->program->graph;
    Scalar *fovy = &step->perspective.fovy;
    Scalar *aspect = &step->perspective.aspect;
    Scalar half = xf_times(*fovy, xf_real(0.5));
    if (attempt->variant == 0) {
        Scalar run = xf_mul(graph, xf_cos(graph, half), *aspect);
        *fovy = xf_times(xf_atan2(graph, xf_sin(graph, half), run), xf_real(2));
    } else if (attempt->variant == 1) {
        *fovy = xf_times(*fovy, xf_real(2));
    } else {
        *aspect = xf_div(graph, xf_number(1), *aspect);
    }
    return true;
}

static Advice advise_lens(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written;
    static const char *const causes[] = {
        "this looks like the horizontal field of view, and fovy is the vertical one",
        "this looks like half the field of view, and fovy is the whole",
        "this aspect looks like height over width, and should be width over height",
    };
    return rewritten(attempt, causes[attempt->variant], NULL, corrected);
}

static bool undo_pixels(const Attempt *attempt, Step *step) {
    Graph *graph = &attempt->program->graph;
    if (attempt->variant == 2) {
        exchange(&step->pinhole.cx, &step->pinhole.cy);
        return true;
    }
    Scalar shift = xf_number(attempt->variant ? 0.5 : -0.5);
    step->pinhole.cx = xf_add(graph, step->pinhole.cx, shift);
    step->pinhole.cy = xf_add(graph, step->pinhole.cy, shift);
    return true;
}

static Advice advise_pixels(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written;
    return rewritten(attempt,
                     attempt->variant == 2 ? "cx and cy look exchanged"
                                           : "the centre looks half a pixel off, as if it were for "
                                             "another `first_pixel`",
                     NULL, corrected);
}

#define ANGLED (KIND(ROTATE) | KIND(TURN) | KIND(EULER) | KIND(ROTVEC))

const StepMistake xf_value_mistakes[] = {
    {ANGLED | KIND(PERSPECTIVE), 2, ODDS_NOTORIOUS, REACH_HABIT, undo_angle_unit,
     advise_angle_unit},
    {KIND(TRANSLATE) | KIND(ROTATE) | KIND(SCALE) | KIND(MATRIX) | KIND(PERSPECTIVE),
     2 * COUNT_OF(confused_units), ODDS_COMMON, REACH_HABIT, undo_length_unit, advise_length_unit},
    {ANGLED | KIND(TRANSLATE) | KIND(QUATERNION) | KIND(SCALE), 4, ODDS_PLAUSIBLE, REACH_STEP,
     undo_sign, advise_sign},
    {KIND(MATRIX) | KIND(BASIS), SIGN_VARIANTS, ODDS_PLAUSIBLE, REACH_STEP, negate_in_matrix,
     advise_sign_in_matrix},
    {KIND(PERSPECTIVE), 3, ODDS_COMMON, REACH_STEP, undo_lens, advise_lens},
    {KIND(PINHOLE), 3, ODDS_COMMON, REACH_STEP, undo_pixels, advise_pixels},
    {0},
};
