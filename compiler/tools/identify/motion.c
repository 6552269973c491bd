// A rotation and a translation, as steps and in words.
#include <math.h>
#include <string.h>

#include "tools/identify/analysis.h"

void xf_set_rotation(Motion *motion, const Linear *axes) {
    motion->rotation = xf_decompose(axes).rotation;
    motion->turn = xf_turn_of(&motion->rotation);
}

void xf_start_step(Text *text) {
    xf_put(text, text->chars[text->length - 1] == '{' ? " " : "; ");
}

// Scaled so that its largest part is 1 and rounded to decimal places, so that (1, 1, 0) looks it.
const char *xf_spell_axis(Arena *arena, const double axis[3], int digits) {
    double largest = fmax(fabs(axis[0]), fmax(fabs(axis[1]), fabs(axis[2])));
    double rounded[3];
    int last = 0;
    int nonzero = 0;
    for (int i = 0; i < 3; i++) {
        rounded[i] = fabs(axis[i] / largest) < pow(10, -digits) ? 0 : axis[i] / largest;
        last = rounded[i] != 0 ? i : last;
        nonzero += rounded[i] != 0;
    }
    if (nonzero == 1)
        return xf_format(arena, "%s%c", rounded[last] < 0 ? "-" : "", "xyz"[last]);
    return xf_spell_tuple(arena, rounded, 3, digits);
}

// The sign goes on the angle, and not on a named axis.
const char *xf_spell_turn(Arena *arena, const Turn *turn, int digits) {
    const char *axis = xf_spell_axis(arena, turn->axis, digits);
    double degrees = turn->angle * (180 / M_PI);
    const char *angle = xf_spell_number(arena, degrees, digits);
    bool negative = *axis == '-';
    return xf_format(arena, "%s%s deg about %s", negative && strcmp(angle, "180") != 0 ? "-" : "",
                     angle, axis + negative);
}

void xf_put_motion(Text *text, const Motion *motion, int turn_digits, int translation_digits) {
    if (motion->turn.angle > pow(10, -turn_digits - 1)) {
        xf_start_step(text);
        xf_print(text, "rotate %s", xf_spell_turn(text->arena, &motion->turn, turn_digits));
    }
    double translation[3];
    for (int i = 0; i < 3; i++) {
        double size = fabs(motion->translation[i]);
        bool noise = translation_digits < ALL_DIGITS && size < pow(10, -translation_digits - 1);
        translation[i] = noise ? 0 : motion->translation[i];
    }
    if (xf_norm(translation) > 0) {
        xf_start_step(text);
        xf_print(text, "translate %s m",
                 xf_spell_tuple(text->arena, translation, 3, translation_digits));
    }
}

double xf_rounded_to(double value, double error) {
    double places = pow(10, ceil(-log10(error) + 0.5));
    return round(value * places) / places;
}

// Where the pitch is a quarter turn, as far as the digits go, roll and yaw are one turn.
static void describe_euler(Analysis *analysis, const Linear *rotation) {
    double angles[3];
    xf_euler_of(rotation, angles);
    if (M_PI / 2 - fabs(angles[1]) < 2 * analysis->tolerance) {
        angles[2] = remainder(angles[2] - copysign(1, angles[1]) * angles[0], 2 * M_PI);
        angles[1] = copysign(M_PI / 2, angles[1]);
        angles[0] = 0;
    }
    const char *degrees[3];
    for (int i = 0; i < 3; i++) {
        degrees[i] = xf_spell_number(
            analysis->arena, xf_rounded_to(angles[i] * (180 / M_PI), 500 * analysis->tolerance),
            SHOWN_DIGITS);
        angles[i] = xf_rounded_to(angles[i], 5 * analysis->tolerance);
    }
    xf_add_fact(analysis, "euler", "fixed (x: %s deg, y: %s deg, z: %s deg)", degrees[0],
                degrees[1], degrees[2]);
    xf_add_fact(analysis, "", "rpy %s in radians, as in URDF",
                xf_spell_tuple(analysis->arena, angles, 3, SHOWN_DIGITS));
}

void xf_describe_rotation(Analysis *analysis, const Motion *motion, int digits) {
    const Turn *turn = &motion->turn;
    if (turn->angle <= pow(10, -digits - 1) || turn->angle < 1e-12) {
        xf_add_fact(analysis, "rotation", "none");
        return;
    }
    digits = digits < SHOWN_DIGITS ? digits : SHOWN_DIGITS;
    xf_add_fact(analysis, "rotation", "%s", xf_spell_turn(analysis->arena, turn, digits));
    double parts[5]; // w, x, y, z and w again
    for (int i = 0; i < 5; i++)
        parts[i] = xf_rounded_to(turn->quaternion[i % 4], analysis->tolerance);
    xf_add_fact(analysis, "quaternion", "wxyz %s",
                xf_spell_tuple(analysis->arena, parts, 4, SHOWN_DIGITS));
    xf_add_fact(analysis, "", "xyzw %s",
                xf_spell_tuple(analysis->arena, parts + 1, 4, SHOWN_DIGITS));
    describe_euler(analysis, &motion->rotation);
}
