// A paste that has a quaternion or angles, and no matrix. It is written out as steps, and the
// compiler folds those.
#include <math.h>
#include <string.h>

#include "tools/identify/analysis.h"

static double length_of(const double *quaternion) {
    return hypot(xf_norm(quaternion), quaternion[3]);
}

// Unity prints one decimal place.
static bool is_unit(const double *quaternion) {
    bool tenths = true;
    for (int i = 0; i < 4; i++)
        tenths &= fabs(10 * quaternion[i] - round(10 * quaternion[i])) < 1e-9;
    return fabs(length_of(quaternion) - 1) <= (tenths ? 0.07 : 0.015);
}

static const char *quaternion_step(Reading *reading, Part part, Choice otherwise) {
    double length = length_of(part.numbers);
    if (!is_unit(part.numbers))
        reading->problem = xf_format(
            reading->arena, "%s has length %.4g, and a rotation's quaternion has length 1",
            xf_spell_tuple(reading->arena, part.numbers, 4, ALL_DIGITS), length);
    Answer order = part.named ? AS_XYZW : xf_settle_by_text(reading, &part, otherwise);
    reading->turn_grain = 2 * xf_grain_of(part.numbers, 4);
    for (int i = 0; i < 4 && fabs(length - 1) > QUATERNION_SLACK / 2; i++)
        part.numbers[i] /= length;
    return xf_format(reading->arena, "quaternion %s %s", xf_answer_name(order),
                     xf_spell_tuple(reading->arena, part.numbers, 4, ALL_DIGITS));
}

static Choice likely_unit(const Part *angles) {
    for (int i = 0; i < 3; i++)
        if (fabs(angles->numbers[i]) > 2 * M_PI + 0.01)
            return (Choice){AS_DEG, "in radians it would be over a full turn", false};
    return (Choice){.answer = AS_RAD};
}

static const char *angles_step(Reading *reading, Part part, Choice otherwise,
                               Choice unit_otherwise) {
    // The fixed axes in the order of turning, and which number goes with each.
    static const struct {
        char axes[4];
        int numbers[3];
    } orders[ANSWER_COUNT] = {[AS_RPY] = {"xyz", {0, 1, 2}},
                              [AS_YPR] = {"xyz", {2, 1, 0}},
                              [AS_ZXY] = {"zxy", {2, 0, 1}},
                              [AS_ZYX] = {"zyx", {2, 1, 0}}};
    Arena *arena = reading->arena;
    Answer meaning = part.named ? AS_RPY : xf_settle_by_text(reading, &part, otherwise);
    Answer unit = xf_settle_by_text(reading, &part, unit_otherwise);
    reading->turn_grain = xf_grain_of(part.numbers, 3) * (unit == AS_DEG ? M_PI / 180 : 1);
    if (meaning == AS_ROTVEC)
        return xf_format(arena, "rotvec %s %s", xf_spell_tuple(arena, part.numbers, 3, ALL_DIGITS),
                         xf_answer_name(unit));
    Text text = {.arena = arena};
    for (int i = 0; i < 3; i++)
        xf_print(&text, "%s%c: %s %s", i ? ", " : "euler fixed (", orders[meaning].axes[i],
                 xf_spell_number(arena, part.numbers[orders[meaning].numbers[i]], ALL_DIGITS),
                 xf_answer_name(unit));
    xf_put_char(&text, ')');
    return xf_string(&text);
}

// Two names after the numbers suggest tf's arguments, even with no command before them.
static Choice like_tf(const Reading *reading, Choice choice, Answer in_tf) {
    return reading->pasted->child
               ? (Choice){in_tf, "two frames follow the numbers, as in tf's arguments", false}
               : choice;
}

static Part slice(const Part *pose, size_t first, size_t count) {
    Part part = {count, .run = pose->run};
    memcpy(part.numbers, pose->numbers + first, count * sizeof *part.numbers);
    return part;
}

static void split_pose(Reading *reading, Part parts[PART_COUNT]) {
    const Part *pose = &parts[PART_POSE];
    size_t turn = pose->count - 3;
    Choice layout =
        like_tf(reading, (Choice){.answer = AS_TRANSLATION_FIRST}, AS_TRANSLATION_FIRST);
    if (turn == 4 && is_unit(pose->numbers) != is_unit(pose->numbers + 3))
        layout = (Choice){is_unit(pose->numbers) ? AS_TRANSLATION_LAST : AS_TRANSLATION_FIRST,
                          "only so does the quaternion have length 1", true};
    bool first = xf_settle_by_text(reading, pose, layout) == AS_TRANSLATION_FIRST;
    parts[PART_TRANSLATION] = slice(pose, first ? 0 : turn, 3);
    parts[turn == 4 ? PART_QUATERNION : PART_ANGLES] = slice(pose, first ? 3 : 0, turn);
}

static void put_step(Text *steps, const char *step) {
    xf_print(steps, "%s%s", steps->length ? "; " : "", step);
}

void xf_read_pose(Reading *reading) {
    Arena *arena = reading->arena;
    Part parts[PART_COUNT];
    memcpy(parts, reading->pasted->parts, sizeof parts);
    if (parts[PART_POSE].count)
        split_pose(reading, parts);
    const Part *angles = &parts[PART_ANGLES];

    Text steps = {.arena = arena};
    if (parts[PART_SCALE].count)
        put_step(&steps,
                 xf_format(arena, "scale %s",
                           xf_spell_tuple(arena, parts[PART_SCALE].numbers, 3, ALL_DIGITS)));
    if (parts[PART_QUATERNION].count)
        put_step(&steps, quaternion_step(reading, parts[PART_QUATERNION],
                                         like_tf(reading, (Choice){.answer = AS_XYZW}, AS_XYZW)));
    if (angles->count)
        put_step(&steps,
                 angles_step(reading, *angles, like_tf(reading, (Choice){.answer = AS_RPY}, AS_YPR),
                             like_tf(reading, likely_unit(angles), AS_RAD)));
    if (parts[PART_TRANSLATION].count)
        put_step(&steps,
                 xf_format(arena, "translate %s m",
                           xf_spell_tuple(arena, parts[PART_TRANSLATION].numbers, 3, ALL_DIGITS)));
    reading->literal = xf_string(&steps);
    if (!reading->problem &&
        !xf_fold_recipe(arena, xf_steps_recipe(arena, reading->literal), &reading->matrix))
        reading->problem = "its numbers are too large to work with";
}
