#include "tools/identify/identify.h"

#include <math.h>

#include "pipeline.h"
#include "tools/identify/analysis.h"

void xf_add_fact(Analysis *analysis, const char *label, const char *format, ...) {
    Text text = {.arena = analysis->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&text, format, args);
    va_end(args);
    APPEND(analysis->arena, analysis->identity->facts, (Fact){label, xf_string(&text)});
}

static const char *literal_step(const Analysis *analysis, const Pasted *pasted) {
    const Identity *identity = analysis->identity;
    bool for_rows = identity->vectors == VECTORS_ROW;
    size_t columns = pasted->count == 9 || (pasted->count == 12 && for_rows) ? 3 : 4;
    Text text = {.arena = analysis->arena};
    xf_print(&text, "%smatrix %s [", xf_matrix_is_affine(&identity->matrix) ? "" : "projective ",
             xf_notation_name(identity->vectors));
    for (size_t i = 0; i < pasted->count; i++)
        xf_print(&text, "%s%s",
                 i == 0        ? "["
                 : i % columns ? ", "
                               : "], [",
                 xf_spell_number(analysis->arena, pasted->numbers[i], ALL_DIGITS));
    xf_put(&text, "]]");
    return xf_string(&text);
}

// Rounding may blur a rotation, but a translation or a perspective is there or it is not.
static unsigned classify(Analysis *analysis) {
    Graph *graph = &analysis->builtins->graph;
    Transform transform = xf_transform_of(graph, &analysis->identity->matrix);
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
    bool rounded = analysis->tolerance > DEFAULT_TOLERANCE && narrowest >= CLASS_RIGID &&
                   narrowest <= CLASS_SIMILARITY;
    bool mirrors = (classes & 1U << CLASS_REFLECTING) && narrowest != CLASS_PROJECTIVE;
    xf_add_fact(analysis, "class", "%s%s%s: %s%s", xf_class_name(narrowest),
                mirrors ? ", reflecting" : "",
                classes & 1U << CLASS_INVERTIBLE ? "" : ", not invertible", meanings[narrowest],
                rounded ? ", as far as its digits go" : "");
}

Identity *xf_identify(Arena *arena, Pasted *pasted, const Vectors *stated) {
    Identity *identity = NEW(arena, Identity);
    Analysis analysis = {
        .arena = arena, .builtins = xf_load_text(arena, "", "", 0), .identity = identity};
    if (pasted->flat)
        xf_add_fact(&analysis, "read", "%zu numbers in one list", pasted->count);
    else
        xf_add_fact(&analysis, "read", "%zu rows of %zu numbers", pasted->rows,
                    pasted->count / pasted->rows);
    for (size_t i = 0; i < pasted->remarks.count; i++)
        xf_add_fact(&analysis, "", "%s", pasted->remarks.items[i]);
    if (!xf_choose_notation(&analysis, pasted, stated))
        return NULL;
    xf_measure_digits(&analysis);
    identity->classes = classify(&analysis);

    if (identity->classes & 1U << CLASS_PROJECTIVE) {
        describe_class(&analysis);
        if (!xf_analyse_perspective(&analysis))
            xf_add_fact(&analysis, "projection", "none of the usual ones, with or without a view");
    } else if (!xf_analyse_camera(&analysis)) {
        describe_class(&analysis);
        xf_analyse_affine(&analysis);
        if (!xf_analyse_conversions(&analysis))
            xf_analyse_orthographic(&analysis);
    }
    identity->literal = literal_step(&analysis, pasted);
    if (!identity->recipe.source)
        identity->recipe = (Recipe){xf_format(arena, "steps pasted { %s }", identity->literal), 0};
    return identity;
}
