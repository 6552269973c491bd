// Projections, perhaps with a view before them: a perspective or an orthographic one into clip
// space, or a pinhole camera into an image.
//
// A matrix does not say which depth range it is for: -1 to 1 with one near plane is 0 to 1 with
// another. So every range that gives sensible planes is offered, the roundest numbers first.
#include <math.h>
#include <string.h>

#include "tools/identify/analysis.h"

enum { SHOWN_DIGITS = 6, SHORTEST_FOCAL_LENGTH = 20 };

// A coordinate is `gain` times the eye's, plus `centre` times the distance forward.
typedef struct {
    double gain[2], centre[2];
    double forward; // the sign of the eye's z that is in front
    bool y_down;    // in the clip space
    Motion view;
    double eye[3]; // where it stands
} Optics;

// Splits rows 0 and 1 along the unit row that measures the distance forward, and across it. A
// centre within `slack` of 0 is 0.
static Optics optics_of(double m[4][4], int depth_row, double slack) {
    const double *ahead = m[depth_row];
    Optics optics = {0};
    Linear axes;
    for (int i = 0; i < 2; i++) {
        optics.centre[i] = xf_inner(m[i], ahead) / xf_inner(ahead, ahead);
        if (fabs(optics.centre[i]) < slack * xf_norm(m[i]))
            optics.centre[i] = 0;
        for (int k = 0; k < 3; k++)
            axes.at[i][k] = m[i][k] - optics.centre[i] * ahead[k];
        optics.gain[i] = xf_norm(axes.at[i]);
        // Without a view, a negative gain is a clip space with y down.
        if (i == 1 && depth_row == 3 && axes.at[1][1] == -optics.gain[1] && axes.at[0][0] > 0) {
            optics.y_down = true;
            optics.gain[1] *= -1;
        }
        for (int k = 0; k < 3; k++)
            axes.at[i][k] /= optics.gain[i];
        optics.view.translation[i] = (m[i][3] - optics.centre[i] * ahead[3]) / optics.gain[i];
    }
    memcpy(axes.at[2], ahead, sizeof axes.at[2]);
    optics.forward = xf_decompose(&axes).stretch[2] < 0 ? -1 : 1;
    for (int k = 0; k < 3; k++)
        axes.at[2][k] *= optics.forward;
    optics.view.translation[2] = optics.forward * ahead[3];
    Decomposition parts = xf_decompose(&axes);
    optics.view.turn = xf_turn_of(&parts.rotation);
    for (int k = 0; k < 9; k++)
        optics.eye[k % 3] -= parts.rotation.at[k / 3][k % 3] * optics.view.translation[k / 3];
    return optics;
}

static bool is_centred(const Optics *optics) {
    return optics->centre[0] == 0 && optics->centre[1] == 0;
}

static void describe_view(Analysis *analysis, const Optics *optics) {
    if (optics->view.turn.angle < 1e-9 && xf_norm(optics->eye) == 0)
        return;
    double eye[3];
    for (int i = 0; i < 3; i++)
        eye[i] = fabs(optics->eye[i]) > 1e-6 * xf_norm(optics->eye) ? optics->eye[i] : 0;
    xf_add_fact(analysis, "view", "it holds one too, from a camera at %s",
                xf_spell_tuple(analysis->arena, eye, 3, SHOWN_DIGITS));
    if (optics->view.turn.angle >= 1e-9)
        xf_describe_rotation(analysis, &optics->view.turn, SHOWN_DIGITS);
}

// Pinhole cameras.

bool xf_looks_like_camera(const Matrix *matrix) {
    double m[4][4];
    xf_matrix_to_doubles(matrix, m);
    Optics optics = optics_of(m, 2, 0);
    double squareness = optics.gain[0] / optics.gain[1];
    return fabs(xf_norm(m[2]) - 1) < 1e-3 && optics.forward > 0 &&
           optics.gain[0] > SHORTEST_FOCAL_LENGTH && squareness > 0.25 && squareness < 4 &&
           optics.centre[0] > 1 && optics.centre[1] > 1;
}

static const char *spell_pinhole(Arena *arena, const Optics *optics, int digits) {
    return xf_format(arena, "pinhole (fx: %s, fy: %s, cx: %s, cy: %s)",
                     xf_spell_number(arena, optics->gain[0], digits),
                     xf_spell_number(arena, optics->gain[1], digits),
                     xf_spell_number(arena, optics->centre[0], digits),
                     xf_spell_number(arena, optics->centre[1], digits));
}

static void put_last_step(Text *text, const Optics *optics, int digits, const char *step) {
    xf_put_motion(text, &optics->view, digits, digits);
    xf_print(text, "%s %s }", text->chars[text->length - 1] == '{' ? "" : ";", step);
}

static void write_camera(Text *text, const void *optics, int digits) {
    xf_put(text, "frame camera : opencv\nframe image : opencv_image\ntransform camera -> image {");
    put_last_step(text, optics, digits, spell_pinhole(text->arena, optics, digits));
}

bool xf_analyse_camera(Analysis *analysis) {
    if (!xf_looks_like_camera(&analysis->identity->matrix))
        return false;
    Optics optics = optics_of(analysis->m, 2, 0);
    int digits = 0;
    Recipe recipe = xf_tidy_recipe(analysis, write_camera, &optics, &digits);
    xf_add_fact(analysis, "class", "projective, as a camera matrix: u and v are divided by depth");
    xf_add_fact(analysis, "projection", "%s%s, into an image", recipe.source ? "" : "roughly ",
                spell_pinhole(analysis->arena, &optics, SHOWN_DIGITS + 1));
    xf_add_fact(analysis, "field of view",
                "%.4g deg across and %.4g deg high, if (cx, cy) is central",
                atan(optics.centre[0] / optics.gain[0]) * (360 / M_PI),
                atan(optics.centre[1] / optics.gain[1]) * (360 / M_PI));
    describe_view(analysis, &optics);
    analysis->identity->recipe = recipe;
    return true;
}

// Clip spaces.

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

static const char *spell_length(Arena *arena, double metres, int digits) {
    return isinf(metres) ? "infinity"
                         : xf_format(arena, "%s m", xf_spell_number(arena, metres, digits));
}

// Edge 0 is the left or bottom one: on the near plane, in a perspective.
static double edge_of(const Frustum *lens, int axis, int edge) {
    const Optics *optics = &lens->optics;
    double clip = (edge ? 1 : -1) * (axis == 1 && optics->y_down ? -1 : 1);
    double offset = fabs(clip - optics->centre[axis]) < 1e-9 ? 0 : clip - optics->centre[axis];
    return offset / optics->gain[axis] * (lens->orthographic ? 1 : lens->near);
}

static double field_of_view(const Frustum *lens, int axis) {
    return (atan(edge_of(lens, axis, 1) / lens->near) - atan(edge_of(lens, axis, 0) / lens->near)) *
           (180 / M_PI);
}

// As a ratio of small whole numbers, if it is one that no short decimal is.
static const char *spell_aspect(Arena *arena, double aspect, int digits) {
    static const int ratios[][2] = {{4, 3}, {16, 9}, {21, 9}, {5, 3}};
    for (size_t i = 0; i < COUNT_OF(ratios) && digits < SHOWN_DIGITS + 1; i++)
        if (fabs(aspect * ratios[i][1] / ratios[i][0] - 1) < 1e-4)
            return xf_format(arena, "%d / %d", ratios[i][0], ratios[i][1]);
    return xf_spell_number(arena, aspect, digits);
}

static const char *spell_projection(Arena *arena, const Frustum *lens, int digits) {
    static const char *const edges[] = {"left", "right", "bottom", "top"};
    const Optics *optics = &lens->optics;
    Text text = {.arena = arena};
    if (!lens->orthographic && is_centred(optics)) {
        xf_print(&text, "perspective (fovy: %s deg, aspect: %s, ",
                 xf_spell_number(arena, field_of_view(lens, 1), digits),
                 spell_aspect(arena, fabs(optics->gain[1]) / optics->gain[0], digits));
    } else {
        xf_put(&text, lens->orthographic ? "orthographic (" : "frustum (");
        for (int i = 0; i < 4; i++)
            xf_print(&text, "%s: %s, ", edges[i],
                     spell_length(arena, edge_of(lens, i / 2, i % 2), digits));
    }
    xf_print(&text, "near: %s, far: %s)", spell_length(arena, lens->near, digits),
             spell_length(arena, lens->far, digits));
    return xf_string(&text);
}

static const char *say_clip(Arena *arena, const Frustum *lens) {
    return xf_format(arena, "y %s; depth %g to %g", lens->optics.y_down ? "down" : "up",
                     lens->range->near, lens->range->far);
}

static void write_lens(Text *text, const void *context, int digits) {
    const Frustum *lens = context;
    const char *clip = lens->range->conventions[lens->optics.y_down];
    if (!clip)
        xf_print(text, "convention pasted_clip { clip; %s }\n", say_clip(text->arena, lens));
    xf_print(text, "frame eye : %s\nframe clip : %s\ntransform eye -> clip {",
             lens->optics.forward < 0 ? "opengl" : "direct3d", clip ? clip : "pasted_clip");
    put_last_step(text, &lens->optics, digits, spell_projection(text->arena, lens, digits));
}

// Clip depth is `base` plus `slope` times the distance forward, or over it in a perspective.
static size_t fit_ranges(Analysis *analysis, Frustum lens, double base, double slope,
                         Frustum fits[]) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        lens.range = &ranges[i];
        double near = ranges[i].near - base;
        double far = ranges[i].far - base;
        bool endless = fabs(far) <= fmax(1e-15, analysis->grain[2][2] / 2);
        lens.near = lens.orthographic ? near / slope : slope / near;
        lens.far = lens.orthographic ? far / slope : endless ? INFINITY : slope / far;
        if (!(lens.near < lens.far) || !(lens.orthographic || lens.near > 0))
            continue;
        lens.recipe = xf_tidy_recipe(analysis, write_lens, &lens, &lens.digits);
        if (lens.recipe.source)
            fits[count++] = lens;
    }
    // Where the numbers do not decide, only OpenGL has both y up and a right-handed eye.
    if (count == 2) {
        size_t first = strlen(spell_projection(analysis->arena, &fits[0], fits[0].digits));
        size_t second = strlen(spell_projection(analysis->arena, &fits[1], fits[1].digits));
        bool like_opengl = lens.optics.forward < 0 && !lens.optics.y_down;
        if (second < first || (second == first && !like_opengl)) {
            lens = fits[0];
            fits[0] = fits[1];
            fits[1] = lens;
        }
    }
    return count;
}

static void describe_ranges(Analysis *analysis, const Frustum fits[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Frustum *lens = &fits[i];
        const char *name = lens->range->conventions[lens->optics.y_down];
        int digits = lens->digits < SHOWN_DIGITS ? lens->digits : SHOWN_DIGITS;
        xf_add_fact(analysis, i ? "" : "planes", "%snear %s and far %s, for %s (%s)",
                    i ? "or " : "", xf_spell_number(analysis->arena, lens->near, digits),
                    isinf(lens->far) ? "at infinity"
                                     : xf_spell_number(analysis->arena, lens->far, digits),
                    name                     ? name
                    : lens->range->near == 1 ? "reversed depth"
                                             : "a clip space of its own",
                    say_clip(analysis->arena, lens));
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
    Frustum lens = {.optics = optics_of(m, 3, turned ? rounding : 0)};
    double base = xf_inner(m[2], m[3]) / xf_inner(m[3], m[3]);
    Frustum fits[COUNT_OF(ranges)];
    size_t count = fit_ranges(analysis, lens, base, m[2][3] - base * m[3][3], fits);
    if (count == 0)
        return false;
    const Optics *optics = &lens.optics;

    xf_add_fact(analysis, "projection", "%sperspective, %s",
                is_centred(optics) ? "" : "off-centre ", say_eye(optics));
    xf_add_fact(analysis, "field of view", "%.5g deg high and %.5g deg across; aspect %s",
                field_of_view(&fits[0], 1), field_of_view(&fits[0], 0),
                spell_aspect(analysis->arena, fabs(optics->gain[1]) / optics->gain[0], 5));
    describe_ranges(analysis, fits, count);
    describe_view(analysis, optics);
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
    Frustum lens = {.optics = {.gain = {m[0][0], m[1][1]},
                               .centre = {m[0][3], m[1][3]},
                               .forward = m[2][2] < 0 ? -1 : 1,
                               .y_down = m[1][1] < 0},
                    .orthographic = true};
    Frustum fits[COUNT_OF(ranges)];
    size_t count = fit_ranges(analysis, lens, m[2][3], fabs(m[2][2]), fits);
    if (count == 0)
        return;
    int digits = fits[0].digits < SHOWN_DIGITS ? fits[0].digits : SHOWN_DIGITS;
    xf_add_fact(analysis, "projection", "it may be an orthographic one, %s", say_eye(&lens.optics));
    xf_add_fact(analysis, "", "%s", spell_projection(analysis->arena, &fits[0], digits));
    describe_ranges(analysis, fits, count);
}
