// A perspective or an orthographic projection into clip space, perhaps with a view before it.
//
// A matrix does not say which depth range it is for: -1 to 1 with one near plane is 0 to 1 with
// another. So every range that gives sensible planes is offered, the roundest numbers first.
#include <math.h>
#include <string.h>

#include "tools/identify/optics.h"

typedef struct {
    double near, far;
    const char *conventions[2]; // with y up and down; NULL where none is built in
} DepthRange;

static const DepthRange ranges[] = {
    {-1, 1, {"opengl_clip", NULL}},
    {0, 1, {"direct3d_clip", "vulkan_clip"}},
    {1, 0, {NULL, NULL}},
};

typedef struct {
    Optics optics;
    bool orthographic;
    const DepthRange *range;
    double near, far;
    Recipe recipe;
    int digits;
} Frustum;

static bool is_centred(const Optics *optics) {
    return optics->centre[0] == 0 && optics->centre[1] == 0;
}

static const char *spell_length(Arena *arena, double metres, int digits) {
    return isinf(metres) ? "infinity"
                         : xf_format(arena, "%s m", xf_spell_number(arena, metres, digits));
}

// Edge 0 is the left or bottom one: on the near plane, in a perspective.
static double edge_of(const Frustum *frustum, int axis, int edge) {
    const Optics *optics = &frustum->optics;
    double clip = (edge ? 1 : -1) * (axis == 1 && optics->y_down ? -1 : 1);
    double offset = fabs(clip - optics->centre[axis]) < 1e-9 ? 0 : clip - optics->centre[axis];
    return offset / optics->gain[axis] * (frustum->orthographic ? 1 : frustum->near);
}

static double field_of_view(const Frustum *frustum, int axis) {
    return (atan(edge_of(frustum, axis, 1) / frustum->near) -
            atan(edge_of(frustum, axis, 0) / frustum->near)) *
           (180 / M_PI);
}

// As a ratio of small whole numbers, if it is one that no short decimal is.
static const char *spell_aspect(Arena *arena, double aspect, int digits) {
    static const int ratios[][2] = {{4, 3}, {16, 9}, {21, 9}, {5, 3}};
    for (size_t i = 0; i < COUNT_OF(ratios) && digits < SHOWN_DIGITS; i++)
        if (fabs(aspect * ratios[i][1] / ratios[i][0] - 1) < 1e-4)
            return xf_format(arena, "%d / %d", ratios[i][0], ratios[i][1]);
    return xf_spell_number(arena, aspect, digits);
}

static const char *spell_projection(Arena *arena, const Frustum *frustum, int digits) {
    static const char *const edges[] = {"left", "right", "bottom", "top"};
    const Optics *optics = &frustum->optics;
    Text text = {.arena = arena};
    if (!frustum->orthographic && is_centred(optics)) {
        xf_print(&text, "perspective (fovy: %s deg, aspect: %s, ",
                 xf_spell_number(arena, field_of_view(frustum, 1), digits),
                 spell_aspect(arena, fabs(optics->gain[1]) / optics->gain[0], digits));
    } else {
        xf_put(&text, frustum->orthographic ? "orthographic (" : "frustum (");
        for (int i = 0; i < 4; i++)
            xf_print(&text, "%s: %s, ", edges[i],
                     spell_length(arena, edge_of(frustum, i / 2, i % 2), digits));
    }
    xf_print(&text, "near: %s, far: %s)", spell_length(arena, frustum->near, digits),
             spell_length(arena, frustum->far, digits));
    return xf_string(&text);
}

static const char *say_clip(Arena *arena, const Frustum *frustum) {
    return xf_format(arena, "y %s; depth %g to %g", frustum->optics.y_down ? "down" : "up",
                     frustum->range->near, frustum->range->far);
}

static void write_frustum(Text *text, const void *context, int digits) {
    const Frustum *frustum = context;
    const char *clip = frustum->range->conventions[frustum->optics.y_down];
    if (!clip)
        xf_print(text, "convention pasted_clip { clip; %s }\n", say_clip(text->arena, frustum));
    xf_print(text, "frame eye : %s\nframe clip : %s\ntransform eye -> clip {",
             frustum->optics.forward < 0 ? "opengl" : "direct3d", clip ? clip : "pasted_clip");
    xf_put_last_step(text, &frustum->optics, digits,
                     spell_projection(text->arena, frustum, digits));
}

// Clip depth is `base` plus `slope` times the distance forward, or over it in a perspective.
static size_t fit_ranges(Analysis *analysis, Frustum frustum, double base, double slope,
                         Frustum fits[]) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        frustum.range = &ranges[i];
        double near = ranges[i].near - base;
        double far = ranges[i].far - base;
        bool endless = fabs(far) <= fmax(1e-15, analysis->grain[2][2] / 2);
        frustum.near = frustum.orthographic ? near / slope : slope / near;
        frustum.far = frustum.orthographic ? far / slope : endless ? INFINITY : slope / far;
        if (!(frustum.near < frustum.far) || !(frustum.orthographic || frustum.near > 0))
            continue;
        frustum.recipe = xf_tidy_recipe(analysis, write_frustum, &frustum, &frustum.digits);
        if (frustum.recipe.source)
            fits[count++] = frustum;
    }
    // Where the numbers do not decide, only OpenGL has both y up and a right-handed eye.
    if (count == 2) {
        size_t first = strlen(spell_projection(analysis->arena, &fits[0], fits[0].digits));
        size_t second = strlen(spell_projection(analysis->arena, &fits[1], fits[1].digits));
        bool like_opengl = frustum.optics.forward < 0 && !frustum.optics.y_down;
        if (second < first || (second == first && !like_opengl)) {
            frustum = fits[0];
            fits[0] = fits[1];
            fits[1] = frustum;
        }
    }
    return count;
}

static void describe_ranges(Analysis *analysis, const Frustum fits[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Frustum *frustum = &fits[i];
        const char *name = frustum->range->conventions[frustum->optics.y_down];
        int digits = frustum->digits < OPTICS_DIGITS ? frustum->digits : OPTICS_DIGITS;
        xf_add_fact(analysis, i ? "" : "planes", "%snear %s and far %s, for %s (%s)",
                    i ? "or " : "", xf_spell_number(analysis->arena, frustum->near, digits),
                    isinf(frustum->far) ? "at infinity"
                                        : xf_spell_number(analysis->arena, frustum->far, digits),
                    name                        ? name
                    : frustum->range->near == 1 ? "reversed depth"
                                                : "a clip space of its own",
                    say_clip(analysis->arena, frustum));
    }
}

static const char *say_eye(const Optics *optics) {
    return optics->forward < 0 ? "looking along -z (right-handed)"
                               : "looking along +z (left-handed, if y is up)";
}

static bool analyse_unit_perspective(Analysis *analysis) {
    double(*m)[4] = analysis->m;
    bool turned = m[3][0] != 0 || m[3][1] != 0; // so rounding leaks into the centre
    double rounding = fmax(
        1e-13, 4 * fmax(xf_norm(analysis->grain[0]) / xf_norm(m[0]), xf_norm(analysis->grain[3])));
    Frustum frustum = {.optics = xf_optics_of(m, 3, turned ? rounding : 0)};
    double base = xf_inner(m[2], m[3]) / xf_inner(m[3], m[3]);
    Frustum fits[COUNT_OF(ranges)];
    size_t count = fit_ranges(analysis, frustum, base, m[2][3] - base * m[3][3], fits);
    if (count == 0)
        return false;
    const Optics *optics = &frustum.optics;

    xf_add_fact(analysis, "projection", "%sperspective, %s",
                is_centred(optics) ? "" : "off-centre ", say_eye(optics));
    xf_add_fact(analysis, "field of view", "%.5g deg high and %.5g deg across; aspect %s",
                field_of_view(&fits[0], 1), field_of_view(&fits[0], 0),
                spell_aspect(analysis->arena, fabs(optics->gain[1]) / optics->gain[0], 5));
    describe_ranges(analysis, fits, count);
    xf_describe_view(analysis, optics);
    analysis->identity->recipe = fits[0].recipe;
    return true;
}

// A positive factor changes no point, but no projection step gives one.
bool xf_analyse_perspective(Analysis *analysis) {
    double factor = xf_norm(analysis->m[3]);
    if (fabs(factor - 1) < 1e-3)
        return analyse_unit_perspective(analysis);
    Analysis unit = *analysis;
    for (int i = 0; i < 16; i++) {
        unit.m[i / 4][i % 4] /= factor;
        unit.grain[i / 4][i % 4] /= factor;
    }
    if (!analyse_unit_perspective(&unit))
        return false;
    xf_add_fact(analysis, "factor", "every entry is multiplied by %.7g", factor);
    analysis->identity->recipe = (Recipe){0};
    return true;
}

// This is also a scale and a translation, so it is offered only where it shrinks unevenly.
void xf_analyse_orthographic(Analysis *analysis) {
    double(*m)[4] = analysis->m;
    bool diagonal = true;
    for (int i = 0; i < 9; i++)
        diagonal &= i % 4 == 0 || m[i / 3][i % 3] == 0;
    bool has_planes = m[2][3] != 0 || (m[2][2] < 0 && m[0][3] != 0);
    if (!diagonal || !has_planes || !(m[0][0] > 0 && m[0][0] <= 1) || m[1][1] == 0 ||
        (analysis->identity->classes & 1U << CLASS_SIMILARITY))
        return;
    Frustum frustum = {.optics = {.gain = {m[0][0], m[1][1]},
                                  .centre = {m[0][3], m[1][3]},
                                  .forward = m[2][2] < 0 ? -1 : 1,
                                  .y_down = m[1][1] < 0},
                       .orthographic = true};
    Frustum fits[COUNT_OF(ranges)];
    size_t count = fit_ranges(analysis, frustum, m[2][3], fabs(m[2][2]), fits);
    if (count == 0)
        return;
    int digits = fits[0].digits < OPTICS_DIGITS ? fits[0].digits : OPTICS_DIGITS;
    xf_add_fact(analysis, "projection", "it may be an orthographic one, %s",
                say_eye(&frustum.optics));
    xf_add_fact(analysis, "", "%s", spell_projection(analysis->arena, &fits[0], digits));
    describe_ranges(analysis, fits, count);
}
