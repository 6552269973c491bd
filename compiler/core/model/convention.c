#include "core/model/convention.h"

#include <string.h>

#include "support/text.h"

// Each word as an axis of one right-handed basis: right or east, forward or north, and up.
static const struct {
    const char *name;
    int axis, sign;
} words[DIRECTION_COUNT] = {
    [DIRECTION_NONE] = {"", 0, 0},        [DIRECTION_RIGHT] = {"right", 0, 1},
    [DIRECTION_LEFT] = {"left", 0, -1},   [DIRECTION_FORWARD] = {"forward", 1, 1},
    [DIRECTION_BACK] = {"back", 1, -1},   [DIRECTION_UP] = {"up", 2, 1},
    [DIRECTION_DOWN] = {"down", 2, -1},   [DIRECTION_EAST] = {"east", 0, 1},
    [DIRECTION_WEST] = {"west", 0, -1},   [DIRECTION_NORTH] = {"north", 1, 1},
    [DIRECTION_SOUTH] = {"south", 1, -1},
};

const char *xf_direction_name(Direction direction) {
    return words[direction].name;
}

Direction xf_direction_named(const char *name) {
    for (Direction word = DIRECTION_RIGHT; word < DIRECTION_COUNT; word++)
        if (strcmp(name, words[word].name) == 0)
            return word;
    return DIRECTION_NONE;
}

Direction xf_opposite(Direction direction) {
    return (Direction)((int)direction + words[direction].sign);
}

bool xf_is_compass(Direction direction) {
    return direction >= DIRECTION_EAST;
}

bool xf_is_body(Direction direction) {
    return direction >= DIRECTION_RIGHT && direction <= DIRECTION_BACK;
}

bool xf_axes_left_handed(const Direction axes[3]) {
    int sign = words[axes[0]].sign * words[axes[1]].sign * words[axes[2]].sign;
    bool cyclic = words[axes[1]].axis == (words[axes[0]].axis + 1) % 3;
    return (sign > 0) != cyclic;
}

// The same direction in the other family of words.
static Direction translate_word(Direction word, Direction facing) {
    static const Direction clockwise[2][4] = {
        {DIRECTION_FORWARD, DIRECTION_RIGHT, DIRECTION_BACK, DIRECTION_LEFT},
        {DIRECTION_NORTH, DIRECTION_EAST, DIRECTION_SOUTH, DIRECTION_WEST},
    };
    for (int heading = 0; heading < 4; heading++)
        for (int turn = 0; turn < 4 && clockwise[1][heading] == facing; turn++) {
            Direction body = clockwise[0][turn];
            Direction compass = clockwise[1][(heading + turn) % 4];
            if (word == body || word == compass)
                return word == body ? compass : body;
        }
    return DIRECTION_NONE;
}

bool xf_direction_vector(const Convention *convention, Direction word, Direction facing,
                         Vector *vector) {
    if (convention->compass ? xf_is_body(word) : xf_is_compass(word))
        word = translate_word(word, facing);
    if (convention->kind != CONVENTION_SPACE || convention->axes_option || word == DIRECTION_NONE)
        return false;
    for (int i = 0; i < 3; i++) {
        Direction axis = convention->axes[i];
        vector->at[i] = xf_number(axis == word ? 1 : axis == xf_opposite(word) ? -1 : 0);
    }
    return true;
}

int xf_storage_index(const Convention *convention, int row, int column) {
    bool transposed =
        (convention->vectors == VECTORS_ROW) != (convention->storage == STORAGE_COLUMN_MAJOR);
    return transposed ? 4 * column + row : 4 * row + column;
}

const char *xf_notation_name(Vectors vectors) {
    return vectors == VECTORS_ROW ? "row_vectors" : "column_vectors";
}

const char *xf_convention_kind_name(ConventionKind kind) {
    return kind == CONVENTION_SPACE ? "space" : kind == CONVENTION_CLIP ? "clip" : "image";
}

const char *xf_handedness_name(const Convention *convention) {
    return convention->left_handed ? "left-handed" : "right-handed";
}

const char *xf_describe_convention(Arena *arena, const Convention *convention) {
    if (convention->kind == CONVENTION_CLIP)
        return xf_format(arena, "clip; y %s; depth %g to %g", convention->y_down ? "down" : "up",
                         convention->depth_near.hi, convention->depth_far.hi);
    if (convention->kind == CONVENTION_IMAGE)
        return xf_format(arena, "image; first pixel at %g; depth in %s", convention->first_pixel.hi,
                         convention->unit_name);
    if (convention->axes_option)
        return xf_format(arena, "axes not stated; %s; %s", xf_handedness_name(convention),
                         convention->unit_name);
    return xf_format(arena, "x %s, y %s, z %s; %s; %s", words[convention->axes[0]].name,
                     words[convention->axes[1]].name, words[convention->axes[2]].name,
                     xf_handedness_name(convention), convention->unit_name);
}
