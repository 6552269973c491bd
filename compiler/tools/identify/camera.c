// A pinhole camera's matrix, perhaps with a view before it.
#include <math.h>

#include "tools/identify/optics.h"

enum { SHORTEST_FOCAL_LENGTH = 20 }; // in pixels

// With the picture as its unit there is less to tell it from a shear, so it must have no skew.
static bool is_normalised(double m[4][4], const Optics *optics) {
    double skew = xf_inner(m[0], m[1]) - optics->centre[0] * optics->centre[1];
    return fabs(skew) < 1e-3 * optics->gain[0] * optics->gain[1] && optics->gain[0] > 0.1 &&
           optics->gain[0] <= SHORTEST_FOCAL_LENGTH && fabs(optics->centre[0] - 0.5) < 0.25 &&
           optics->centre[1] > 0.1 && optics->centre[1] <= 1;
}

CameraLikeness xf_camera_likeness(const Matrix *matrix) {
    double m[4][4];
    xf_matrix_to_doubles(matrix, m);
    Optics optics = xf_optics_of(m, 2, 0);
    double squareness = optics.gain[0] / optics.gain[1];
    if (!(fabs(xf_norm(m[2]) - 1) < 1e-3 && optics.forward > 0 && squareness > 0.25 &&
          squareness < 4))
        return UNLIKE_CAMERA;
    if (optics.gain[0] > SHORTEST_FOCAL_LENGTH && optics.centre[0] > 1 && optics.centre[1] > 1)
        return CAMERA_IN_PIXELS;
    return is_normalised(m, &optics) ? CAMERA_NORMALISED : UNLIKE_CAMERA;
}

static const char *spell_pinhole(Arena *arena, const Optics *optics, int digits) {
    return xf_format(arena, "pinhole (fx: %s, fy: %s, cx: %s, cy: %s)",
                     xf_spell_number(arena, optics->gain[0], digits),
                     xf_spell_number(arena, optics->gain[1], digits),
                     xf_spell_number(arena, optics->centre[0], digits),
                     xf_spell_number(arena, optics->centre[1], digits));
}

static void write_camera(Text *text, const void *optics, int digits) {
    xf_put(text, "frame camera : opencv\nframe image : opencv_image\ntransform camera -> image {");
    xf_put_last_step(text, optics, digits, spell_pinhole(text->arena, optics, digits));
}

// Pixels are square, so focal lengths that differ were divided by different things.
static void describe_normalised(Analysis *analysis, const Optics *optics) {
    if (fabs(optics->gain[0] / optics->gain[1] - 1) < 0.02)
        xf_add_fact(analysis, "",
                    "in units of the picture's width: for pixels, multiply all four by that");
    else
        xf_add_fact(analysis, "",
                    "in units of the picture's width and height: for pixels, multiply fx and cx by "
                    "the one, and fy and cy by the other");
}

void xf_analyse_camera(Analysis *analysis) {
    Optics optics = xf_optics_of(analysis->m, 2, 0);
    int digits = 0;
    Recipe recipe = xf_tidy_recipe(analysis, write_camera, &optics, &digits);
    xf_add_fact(analysis, "class", "projective, as a camera matrix: u and v are divided by depth");
    xf_add_fact(analysis, "projection", "%s%s, into an image", recipe.source ? "" : "roughly ",
                spell_pinhole(analysis->arena, &optics, SHOWN_DIGITS));
    if (optics.gain[0] <= SHORTEST_FOCAL_LENGTH)
        describe_normalised(analysis, &optics);
    xf_add_fact(analysis, "field of view",
                "%.4g deg across and %.4g deg high, if (cx, cy) is central",
                atan(optics.centre[0] / optics.gain[0]) * (360 / M_PI),
                atan(optics.centre[1] / optics.gain[1]) * (360 / M_PI));
    xf_describe_view(analysis, &optics);
    analysis->identity->recipe = recipe;
}
