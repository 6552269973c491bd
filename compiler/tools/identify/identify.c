#include "tools/identify/identify.h"

#include <math.h>

#include "pipeline.h"
#include "tools/identify/analysis.h"

#define COARSEST_TURN 2e-3 // radians

void xf_add_fact(Analysis *analysis, const char *label, const char *format, ...) {
    Text text = {.arena = analysis->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&text, format, args);
    va_end(args);
    APPEND(analysis->arena, analysis->identity->facts, (Fact){label, xf_string(&text)});
}

static bool is_matrix(const Analysis *analysis) {
    return analysis->identity->reading.pasted->parts[PART_MATRIX].count > 0;
}

// Rounding may blur a rotation, but a translation or a perspective is there or it is not.
static unsigned classify(Analysis *analysis) {
    Graph *graph = &analysis->builtins->graph;
    Transform transform = xf_transform_of(graph, &analysis->identity->reading.matrix);
    unsigned strict = xf_classes(graph, &transform, 1e-12);
    unsigned blurred = 1U << CLASS_RIGID | 1U << CLASS_ORTHOGONAL | 1U << CLASS_SIMILARITY;
    if (!(strict & 1U << CLASS_AFFINE))
        return strict;
    Linear linear = xf_linear_of(&transform.matrix);
    Decomposition parts = xf_decompose(&linear);
    if (fabs(parts.stretch[2]) <= FLAT * parts.stretch[0])
        return 1U << CLASS_AFFINE;
    unsigned classes = strict | (xf_classes(graph, &transform, analysis->tolerance) & blurred);
    if (xf_vector_is_zero(xf_column(&transform.matrix, 3))) // a quarter turn, worked out in floats
        classes |= xf_classes(graph, &transform, DEFAULT_TOLERANCE);
    return classes;
}

static void describe_class(Analysis *analysis) {
    static const char *const meanings[CLASS_COUNT] = {
        [CLASS_IDENTITY] = "it changes nothing",
        [CLASS_PERMUTATION] = "it only exchanges or negates axes",
        [CLASS_RIGID] = "it keeps lengths and handedness",
        [CLASS_ORTHOGONAL] = "it keeps lengths",
        [CLASS_SIMILARITY] = "it keeps shapes, but not sizes",
        [CLASS_AFFINE] = "it keeps parallel lines, but not shapes",
        [CLASS_PROJECTIVE] = "points must be divided by w",
    };
    unsigned classes = analysis->identity->classes;
    Class narrowest = xf_narrowest_class(classes);
    bool rounded = is_matrix(analysis) && analysis->tolerance > DEFAULT_TOLERANCE &&
                   narrowest >= CLASS_RIGID && narrowest <= CLASS_SIMILARITY;
    bool mirrors = (classes & 1U << CLASS_REFLECTING) && narrowest != CLASS_PROJECTIVE;
    xf_add_fact(analysis, "class", "%s%s%s: %s%s", xf_class_name(narrowest),
                mirrors ? ", reflecting" : "",
                classes & 1U << CLASS_INVERTIBLE ? "" : ", not invertible", meanings[narrowest],
                rounded ? ", as far as its digits go" : "");
}

// A quaternion or angles give an exact rotation, whose digits only blur which one it is.
static void measure(Analysis *analysis) {
    analysis->tolerance = DEFAULT_TOLERANCE;
    if (is_matrix(analysis))
        xf_measure_digits(analysis);
    analysis->identity->classes = classify(analysis);
    double grain = fmin(analysis->identity->reading.turn_grain, COARSEST_TURN);
    analysis->tolerance = fmax(analysis->tolerance, grain);
    for (int i = 0; i < 9 && grain > 0; i++)
        analysis->grain[i / 3][i % 3] = grain;
}

static void analyse(Analysis *analysis) {
    if (analysis->identity->reading.choices[QUESTION_KIND].answer == AS_CAMERA) {
        xf_analyse_camera(analysis);
        return;
    }
    describe_class(analysis);
    if (!(analysis->identity->classes & 1U << CLASS_PROJECTIVE)) {
        xf_analyse_affine(analysis);
        if (!xf_analyse_conversions(analysis) && is_matrix(analysis))
            xf_analyse_orthographic(analysis);
    } else if (!xf_analyse_perspective(analysis)) {
        xf_add_fact(analysis, "projection", "none of the usual ones, with or without a view");
    }
}

Identity *xf_identify(const Reading *reading) {
    Arena *arena = reading->arena;
    Identity *identity = NEW(arena, Identity);
    identity->reading = *reading;
    Analysis analysis = {
        .arena = arena, .builtins = xf_load_text(arena, "", "", 0), .identity = identity};
    xf_matrix_to_doubles(&reading->matrix, analysis.m);
    xf_describe_reading(&analysis);
    measure(&analysis);
    analyse(&analysis);
    if (!identity->recipe.source || !is_matrix(&analysis))
        identity->recipe = (Recipe){xf_steps_recipe(arena, reading->literal), 0};
    return identity;
}
