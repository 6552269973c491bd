// Conventions: what coordinates mean, and how their owner writes a matrix.
#pragma once

#include "core/algebra/matrix.h"
#include "support/source.h"

typedef enum {
    DIRECTION_NONE,
    DIRECTION_RIGHT,
    DIRECTION_LEFT,
    DIRECTION_FORWARD,
    DIRECTION_BACK,
    DIRECTION_UP,
    DIRECTION_DOWN,
    DIRECTION_EAST,
    DIRECTION_WEST,
    DIRECTION_NORTH,
    DIRECTION_SOUTH,
    DIRECTION_COUNT
} Direction;

typedef enum { CONVENTION_SPACE, CONVENTION_CLIP, CONVENTION_IMAGE } ConventionKind;
typedef enum { VECTORS_COLUMN, VECTORS_ROW } Vectors;
typedef enum { STORAGE_ROW_MAJOR, STORAGE_COLUMN_MAJOR } Storage;
typedef enum { FRONT_CCW, FRONT_CW } Front;

typedef struct {
    const char *name;
    Span span;
    bool builtin;
    ConventionKind kind;
    Vectors vectors;
    Storage storage;
    // Whether these were stated or inherited, as against following from the handedness.
    bool vectors_stated, front_stated;

    Real unit;             // in metres; an image's depth unit; 1 for clip
    const char *unit_name; // "mm" or "0.25 mm"; "" for clip

    // Space
    Direction axes[3];
    bool compass; // it uses east and north, not right and forward
    bool left_handed;
    Front front;
    // Where an imported file does not explain its axes, which are then DIRECTION_NONE: the name of
    // the import option that would.
    const char *axes_option;

    // Clip
    bool y_down;
    Real depth_near, depth_far;

    // Image
    Real first_pixel;
} Convention;

const char *xf_direction_name(Direction direction);
Direction xf_direction_named(const char *name); // DIRECTION_NONE for any other word
Direction xf_opposite(Direction direction);
bool xf_is_compass(Direction direction); // east, west, north or south
bool xf_is_body(Direction direction);    // right, left, forward or back
bool xf_axes_left_handed(const Direction axes[3]);

// The unit vector for a word. A word of the other family needs `facing`, the compass direction of
// forward; with DIRECTION_NONE it has no vector, and nor has any word outside space.
bool xf_direction_vector(const Convention *convention, Direction word, Direction facing,
                         Vector *vector);

// Where the entry at[row][column] of the compiler's notation is stored, 0 to 15.
int xf_storage_index(const Convention *convention, int row, int column);

// "column_vectors" or "row_vectors".
const char *xf_notation_name(Vectors vectors);
// "space", "clip" or "image".
const char *xf_convention_kind_name(ConventionKind kind);
// "left-handed" or "right-handed".
const char *xf_handedness_name(const Convention *convention);
// "x forward, y left, z up; right-handed; m", and likewise for the other kinds.
const char *xf_describe_convention(Arena *arena, const Convention *convention);
