// An affine matrix as a scale along the axes, a mirror, a rotation and a translation, in that
// order. One with shear, or a flat one, is left as a basis.
#include <math.h>
#include <string.h>

#include "tools/identify/analysis.h"

typedef struct {
    double scale[3];
    bool uniform;
    bool mirrored;
    double mirror[3]; // the direction that it negates
    Motion motion;
} Factors;

static void write_parts(Text *text, const void *context, int digits) {
    const Factors *parts = context;
    const char *scale = parts->uniform ? xf_spell_number(text->arena, parts->scale[0], digits)
                                       : xf_spell_tuple(text->arena, parts->scale, 3, digits);
    xf_put(text, "steps pasted {");
    if (strcmp(scale, "1") != 0)
        xf_print(text, " scale %s", scale);
    if (parts->mirrored) {
        const char *axis = xf_spell_axis(text->arena, parts->mirror, digits);
        xf_start_step(text);
        xf_print(text, "reflect %s", axis + (*axis == '-'));
    }
    xf_put_motion(text, &parts->motion, digits, ALL_DIGITS);
    xf_put(text, " }");
}

static void write_basis(Text *text, const void *context, int digits) {
    (void)digits;
    const Analysis *analysis = context;
    Motion motion = {0};
    xf_put(text, "steps pasted { basis");
    for (int i = 0; i < 3; i++) {
        double column[3] = {analysis->m[0][i], analysis->m[1][i], analysis->m[2][i]};
        xf_print(text, "%s %s", i ? "," : "", xf_spell_tuple(text->arena, column, 3, ALL_DIGITS));
        motion.translation[i] = analysis->m[i][3];
    }
    xf_put_motion(text, &motion, 0, ALL_DIGITS);
    xf_put(text, " }");
}

static void turn_after_mirror(Linear axes, Factors *parts) {
    const double *mirror = parts->mirror;
    for (int row = 0; row < 3; row++) {
        double *r = axes.at[row];
        double along = r[0] * mirror[0] + r[1] * mirror[1] + r[2] * mirror[2];
        for (int i = 0; i < 3; i++)
            r[i] -= 2 * along * mirror[i];
    }
    xf_set_rotation(&parts->motion, &axes);
}

// A mirror alone if it is one, and otherwise that of the axis which leaves the least turn.
static void choose_mirror(const Analysis *analysis, const Linear *axes, Factors *parts) {
    Linear opposite = *axes;
    for (int i = 0; i < 9; i++)
        opposite.at[i / 3][i % 3] *= -1;
    Turn half = xf_turn_of(&opposite);
    memcpy(parts->mirror, half.axis, sizeof parts->mirror);
    if (M_PI - half.angle < analysis->tolerance) {
        turn_after_mirror(*axes, parts);
        return;
    }
    int axis = 2;
    for (int i = 1; i >= 0; i--)
        if (axes->at[i][i] < axes->at[axis][axis] - analysis->tolerance)
            axis = i;
    for (int i = 0; i < 3; i++)
        parts->mirror[i] = i == axis;
    turn_after_mirror(*axes, parts);
}

static Factors take_apart(const Analysis *analysis) {
    unsigned classes = analysis->identity->classes;
    Factors parts = {.uniform = classes & 1U << CLASS_SIMILARITY,
                     .mirrored = classes & 1U << CLASS_REFLECTING};
    Linear axes;
    for (int i = 0; i < 3; i++) {
        double column[3] = {analysis->m[0][i], analysis->m[1][i], analysis->m[2][i]};
        parts.scale[i] = xf_norm(column);
        parts.motion.translation[i] = analysis->m[i][3];
        for (int row = 0; row < 3; row++)
            axes.at[row][i] = column[row] / parts.scale[i];
    }
    if (classes & 1U << CLASS_ORTHOGONAL)
        parts.scale[0] = 1;
    else if (parts.uniform)
        parts.scale[0] += (parts.scale[1] - parts.scale[0] + parts.scale[2] - parts.scale[0]) / 3;
    if (parts.mirrored)
        choose_mirror(analysis, &axes, &parts);
    else
        xf_set_rotation(&parts.motion, &axes);
    return parts;
}

static void describe_parts(Analysis *analysis, const Factors *parts, int digits) {
    Arena *arena = analysis->arena;
    int shown = digits < SHOWN_DIGITS ? digits : SHOWN_DIGITS;
    xf_add_fact(analysis, "scale", "%s",
                parts->uniform ? xf_spell_number(arena, parts->scale[0], shown)
                               : xf_spell_tuple(arena, parts->scale, 3, shown));
    if (parts->mirrored) {
        const char *axis = xf_spell_axis(arena, parts->mirror, shown);
        xf_add_fact(analysis, "mirror", "it negates %s before any rotation: a change of hand",
                    axis + (*axis == '-'));
    }
    xf_describe_rotation(analysis, &parts->motion, digits);
}

static void describe_basis(Analysis *analysis) {
    Linear linear = xf_linear_of(&analysis->identity->reading.matrix);
    Decomposition parts = xf_decompose(&linear);
    for (int i = 0; i < 3; i++)
        parts.stretch[i] = fabs(parts.stretch[i]) > FLAT * parts.stretch[0] ? parts.stretch[i] : 0;
    bool flat = !(analysis->identity->classes & 1U << CLASS_INVERTIBLE);
    xf_add_fact(analysis, "scale", "%s along its principal directions: %s",
                xf_spell_tuple(analysis->arena, parts.stretch, 3, SHOWN_DIGITS),
                flat ? "it flattens space" : "it shears the axes");
    if (!flat && parts.stretch[2] > 0) {
        Motion motion = {0};
        xf_set_rotation(&motion, &linear);
        xf_describe_rotation(analysis, &motion, SHOWN_DIGITS);
    }
}

void xf_analyse_affine(Analysis *analysis) {
    Identity *identity = analysis->identity;
    double translation[3] = {analysis->m[0][3], analysis->m[1][3], analysis->m[2][3]};
    xf_add_fact(analysis, "translation", "%s",
                xf_norm(translation) > 0
                    ? xf_spell_tuple(analysis->arena, translation, 3, ALL_DIGITS)
                    : "none");
    int digits = 0;
    Factors parts = {0};
    if (identity->classes & 1U << CLASS_INVERTIBLE) {
        parts = take_apart(analysis);
        identity->recipe = xf_tidy_recipe(analysis, write_parts, &parts, &digits);
    }
    if (identity->recipe.source || (identity->classes & 1U << CLASS_SIMILARITY))
        describe_parts(analysis, &parts, digits);
    else
        describe_basis(analysis);
    if (!identity->recipe.source)
        identity->recipe = xf_tidy_recipe(analysis, write_basis, analysis, &digits);
}
