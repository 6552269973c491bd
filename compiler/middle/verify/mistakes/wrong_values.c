// Mistakes in a step's numbers: a unit or a sign.
#include <math.h>

#include "core/algebra/classes.h"
#include "middle/verify/mistakes/mistakes.h"
#include "middle/verify/words.h"

// Degrees and radians. Variant 0 is a number of radians that was taken for degrees.

static const Unit *angle_unit_meant(const Attempt *attempt) {
    return xf_unit_named(attempt->variant ? "deg" : "rad");
}

static bool undo_angle_unit(Attempt *attempt, Step *step) {
    Real degree = xf_unit_size(xf_unit_named("deg"));
    Numbers angles = xf_numbers_of(attempt->arena, step, MEASURE_ANGLE);
    double before = xf_largest_number(angles);
    if (!xf_multiply_numbers(angles, attempt->variant ? degree : xf_real_div(xf_real(1), degree)))
        return false;
    if (xf_written_unit(step, MEASURE_ANGLE) == angle_unit_meant(attempt))
        attempt->doubt += FAR_FETCHED - 1;
    // Few people mean more than a whole turn.
    attempt->doubt += 2.0 * (xf_largest_number(angles) > 6.3) - 0.5 * (before > 6.3);
    return true;
}

static const char *say_angle_unit(const Attempt *attempt, const Step *written,
                                  const Step *corrected) {
    (void)corrected;
    if (xf_written_unit(written, MEASURE_ANGLE) == angle_unit_meant(attempt))
        return "this looks converted between deg and rad once too often";
    return attempt->variant ? "this looks like degrees taken for radians (deg, not rad)"
                            : "this looks like radians taken for degrees (rad, not deg)";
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

// The unit that its lengths are read in.
static const Unit *stated_unit(const Step *step) {
    const Unit *written = xf_written_unit(step, MEASURE_LENGTH);
    if (written || step->kind == STEP_SCALE)
        return written;
    return xf_unit_named(step->kind == STEP_MATRIX ? step->working->unit_name : "m");
}

// How many powers of ten a length is from the metre or so that most rigs measure.
static double oddness(double metres) {
    return metres > 0 ? fabs(log10(metres)) : 0;
}

static bool undo_length_unit(Attempt *attempt, Step *step) {
    Real factor = unit_factor(attempt->variant);
    bool scales = step->kind == STEP_SCALE;
    Numbers lengths = xf_numbers_of(attempt->arena, step, scales ? MEASURE_NUMBER : MEASURE_LENGTH);
    double size =
        xf_largest_number(lengths) * (step->kind == STEP_MATRIX ? step->working->unit.hi : 1);
    if (!xf_multiply_numbers(lengths, factor))
        return false;
    if (scales) // one that would become 1 is needless, which is a mistake of its own
        return !(step->scale.uniform && xf_same(step->scale.factors.at[0], xf_number(1)));
    const Unit *meant = xf_unit_times(stated_unit(step), factor);
    if (!meant || meant == xf_unit_named("km") || meant == xf_unit_named("nm"))
        attempt->doubt += 1.5;
    attempt->doubt += 0.3 * fmax(-3, oddness(size * factor.hi) - oddness(size));
    return true;
}

static const char *say_length_unit(const Attempt *attempt, const Step *written,
                                   const Step *corrected) {
    (void)corrected;
    Arena *arena = attempt->arena;
    Real factor = unit_factor(attempt->variant);
    const Unit *meant = xf_unit_times(stated_unit(written), factor);
    return xf_format(
        arena, "%s looks %.7g times too %s, %s",
        written->kind == STEP_SCALE    ? "this scale"
        : written->kind == STEP_MATRIX ? "its translation"
                                       : "this",
        fmax(factor.hi, 1 / factor.hi), factor.hi < 1 ? "large" : "small",
        meant ? xf_format(arena, "like %s taken for %s", meant->name, stated_unit(written)->name)
              : "by a factor between units");
}

// Signs. Variant 0 is the whole step, and 1 to 3 are one of its parts.

static bool negate(Scalar *first, size_t count, size_t stride) {
    Numbers numbers = {.count = count};
    for (size_t i = 0; i < count; i++)
        numbers.at[i] = first + i * stride;
    return xf_multiply_numbers(numbers, xf_real(-1));
}

static bool negate_part(Scalar parts[3], size_t variant) {
    return variant ? negate(&parts[variant - 1], 1, 1) : negate(parts, 3, 1);
}

static bool undo_sign(Attempt *attempt, Step *step) {
    size_t variant = attempt->variant;
    attempt->doubt += variant ? 0.5 : 0;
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
    default:
        if (variant)
            return step->kind == STEP_ROTATE && negate_part(step->rotate.axis.at, variant);
        return negate(&step->rotate.angle, 1, 1);
    }
}

static const char *say_part(const Attempt *attempt, const Step *step) {
    size_t part = attempt->variant - 1;
    Direction word = step->working->axes[part];
    if (step->kind == STEP_EULER)
        return xf_format(attempt->arena, "the angle about %c", "xyz"[step->euler.axes[part]]);
    if (step->kind == STEP_ROTATE)
        return xf_format(attempt->arena, "the axis's %c", "xyz"[part]);
    if (step->kind == STEP_TRANSLATE && word != DIRECTION_NONE)
        return xf_format(attempt->arena, "%c (%s or %s)", "xyz"[part], xf_direction_name(word),
                         xf_direction_name(xf_opposite(word)));
    return xf_format(attempt->arena, "%c", "xyz"[part]);
}

static const char *say_sign(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)corrected;
    if (attempt->variant)
        return xf_format(attempt->arena, "the sign of %s looks wrong", say_part(attempt, written));
    if (written->kind == STEP_SCALE)
        return "this scale's sign looks wrong";
    return written->kind == STEP_TRANSLATE ? "this seems to move the wrong way, by a sign"
                                           : "this seems to turn the wrong way, by a sign";
}

// In a matrix, variant 0 is its translation. Its rows follow, then its columns, then each entry.

enum { SIGN_OF_COLUMN = 4, SIGN_OF_ENTRY = 7, SIGN_VARIANTS = SIGN_OF_ENTRY + 12 };

static bool is_orthogonal(Graph *graph, const Matrix *m) {
    return xf_classes(graph, &(Transform){.matrix = *m}, 1e-2) & 1U << CLASS_ORTHOGONAL;
}

static bool negate_column(Matrix *m, size_t column) {
    return xf_multiply_numbers(
        (Numbers){{&m->at[0][column], &m->at[1][column], &m->at[2][column]}, 3}, xf_real(-1));
}

static bool undo_sign_in_matrix(Attempt *attempt, Step *step) {
    size_t variant = attempt->variant;
    size_t entry = variant - SIGN_OF_ENTRY;
    bool of_translation = variant == 0 || (variant >= SIGN_OF_ENTRY && entry % 4 == 3);
    // One wrong sign would spoil a rotation, or mirror it.
    if (!of_translation &&
        (step->matrix.rigid ||
         (!attempt->link->objection && !step->target && attempt->link->kind == LINK_TRANSFORM &&
          is_orthogonal(attempt->graph, step->matrix.entries))))
        return false;
    Matrix *m = xf_own_entries(attempt->arena, step);
    if (variant == 0)
        return negate_column(m, 3);
    attempt->doubt += variant < SIGN_OF_ENTRY ? 0.5 : 1;
    if (variant < SIGN_OF_COLUMN)
        return negate(m->at[variant - 1], 4, 1);
    if (variant < SIGN_OF_ENTRY)
        return negate_column(m, variant - SIGN_OF_COLUMN);
    return negate(&m->at[entry / 4][entry % 4], 1, 1);
}

static const char *say_sign_in_matrix(const Attempt *attempt, const Step *written,
                                      const Step *corrected) {
    (void)written, (void)corrected;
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
    return xf_format(attempt->arena, "the sign of %s looks wrong", part);
}

#define ANGLED (KIND(ROTATE) | KIND(TURN) | KIND(EULER) | KIND(ROTVEC))

const StepMistake xf_value_mistakes[] = {
    {ANGLED | KIND(PERSPECTIVE), 2, NOTORIOUS, REACH_HABIT, undo_angle_unit, say_angle_unit},
    {KIND(TRANSLATE) | KIND(ROTATE) | KIND(SCALE) | KIND(MATRIX) | KIND(PERSPECTIVE),
     2 * COUNT_OF(confused_units), COMMON, REACH_HABIT, undo_length_unit, say_length_unit},
    {ANGLED | KIND(TRANSLATE) | KIND(QUATERNION) | KIND(SCALE), 4, COMMON + 0.5, REACH_STEP,
     undo_sign, say_sign},
    {KIND(MATRIX) | KIND(BASIS), SIGN_VARIANTS, COMMON + 0.5, REACH_STEP, undo_sign_in_matrix,
     say_sign_in_matrix},
    {0},
};
