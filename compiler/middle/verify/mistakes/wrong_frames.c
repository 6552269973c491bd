// A frame that has been given the wrong convention, and which name to offer for the right one.
#include <string.h>

#include "core/model/names.h"
#include "middle/verify/mistakes/mistakes.h"
#include "middle/verify/words.h"

// A file's conventions beyond this many are not tried.
enum { CONVENTIONS_TRIED = 160 };

// Where several names mean the same, these are the best known.
static const char *const familiar[] = {"opencv", "opengl", "ros",     "enu",  "ned", "frd",
                                       "unity",  "unreal", "blender", "gltf", "rfu"};

static bool same_axes(const Convention *a, const Convention *b) {
    return memcmp(a->axes, b->axes, sizeof a->axes) == 0;
}

static bool same_meaning(const Convention *a, const Convention *b) {
    return a->kind == b->kind && same_axes(a, b) && a->unit.hi == b->unit.hi &&
           a->y_down == b->y_down && a->depth_near.hi == b->depth_near.hi &&
           a->depth_far.hi == b->depth_far.hi && a->first_pixel.hi == b->first_pixel.hi;
}

// One of the same family comes first, as ros_optical is for ros, and then the file's own.
static int familiarity(const Convention *stated, const Convention *other) {
    int score = (strncmp(stated->name, other->name, 3) == 0 ? 200 : 0) + (other->builtin ? 1 : 100);
    for (size_t i = 0; i < COUNT_OF(familiar); i++)
        score += strcmp(other->name, familiar[i]) == 0;
    return score;
}

static size_t count_tried(const Program *program) {
    size_t count = program->conventions.count;
    return count < CONVENTIONS_TRIED ? count : CONVENTIONS_TRIED;
}

const Convention *xf_convention_like(const Program *program, const Convention *stated,
                                     const Convention *wanted) {
    const Convention *best = NULL;
    for (size_t i = 0; i < count_tried(program); i++) {
        const Convention *other = program->conventions.items[i];
        if (same_meaning(other, wanted) && xf_find_convention(program, other->name) == other &&
            (!best || familiarity(stated, other) > familiarity(stated, best)))
            best = other;
    }
    return best;
}

static bool has_axes(const Convention *convention, Direction x, Direction y, Direction z) {
    return convention->axes[0] == x && convention->axes[1] == y && convention->axes[2] == z;
}

static bool is_optical(const Convention *convention) {
    return has_axes(convention, DIRECTION_RIGHT, DIRECTION_DOWN, DIRECTION_FORWARD);
}

static bool is_body(const Convention *convention) {
    return has_axes(convention, DIRECTION_FORWARD, DIRECTION_LEFT, DIRECTION_UP);
}

static bool is_common(const Convention *convention) {
    return is_optical(convention) || is_body(convention) ||
           has_axes(convention, DIRECTION_RIGHT, DIRECTION_UP, DIRECTION_BACK) ||
           has_axes(convention, DIRECTION_EAST, DIRECTION_NORTH, DIRECTION_UP) ||
           has_axes(convention, DIRECTION_NORTH, DIRECTION_EAST, DIRECTION_DOWN);
}

bool xf_are_often_confused(const Convention *a, const Convention *b) {
    return is_common(a) && is_common(b);
}

static double doubt_of(const Convention *stated, const Convention *other) {
    if (stated->kind != CONVENTION_SPACE)
        return COMMON + 0.3;
    return (xf_are_often_confused(stated, other) ? COMMON - 0.5 : COMMON + 0.6) +
           (stated->unit.hi != other->unit.hi ? 0.8 : 0);
}

// Every turn of the axes that no convention has.
static void add_undeclared(Arena *arena, const Program *program, const Frame *frame,
                           Alternatives *others) {
    const Convention *stated = frame->convention;
    const char *name = xf_format(arena, "%s_axes", frame->name);
    for (size_t i = 1; i < RELABELLINGS && stated->kind == CONVENTION_SPACE && !stated->axes_option;
         i++) {
        Convention meant = xf_relabelled(stated, i, NULL);
        meant.name = name;
        if (meant.left_handed == stated->left_handed &&
            !xf_convention_like(program, stated, &meant))
            APPEND(arena, *others,
                   (Alternative){xf_copy(arena, &meant, 1, sizeof meant), FAR_FETCHED});
    }
}

Alternatives xf_other_conventions(Arena *arena, const Program *program, const Frame *frame) {
    const Convention *stated = frame->convention;
    Alternatives others = {0};
    for (size_t i = 0; i < count_tried(program); i++) {
        const Convention *other = program->conventions.items[i];
        if (other->kind == stated->kind && other->compass == stated->compass &&
            !other->axes_option && !same_meaning(other, stated) &&
            xf_convention_like(program, stated, other) == other)
            APPEND(arena, others, (Alternative){other, doubt_of(stated, other)});
    }
    add_undeclared(arena, program, frame, &others);
    return others;
}

const char *xf_say_wrong_convention(const Attempt *attempt, const Frame *frame,
                                    const Convention *meant) {
    Arena *arena = attempt->arena;
    const Convention *stated = frame->convention;
    const char *name = xf_spell_name(arena, frame->name);
    if (xf_find_convention(attempt->program, meant->name) != meant)
        return xf_format(arena, "the numbers look as if %s had %s", name,
                         xf_say_axes(arena, meant, ", "));
    const char *what = xf_spell_name(arena, meant->name);
    const char *instead = xf_spell_name(arena, stated->name);
    if (is_optical(meant) && is_body(stated)) {
        what = "an optical frame";
        instead = "a body frame";
    } else if (is_body(meant) && is_optical(stated)) {
        what = "a body frame";
        instead = "an optical frame";
    }
    return xf_format(arena, "the numbers look as if %s were %s (%s), not %s", name, what,
                     xf_describe_convention(arena, meant), instead);
}
