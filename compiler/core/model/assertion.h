// Assertions, resolved. Their vectors and tolerances are constant.
#pragma once

#include "core/algebra/classes.h"
#include "core/model/frame.h"

typedef enum { ASSERT_HANDEDNESS, ASSERT_CLASS, ASSERT_MAPS, ASSERT_EQUAL } AssertionKind;
typedef enum { MAPS_POINT, MAPS_DIRECTION, MAPS_NORMAL } Mapped;

typedef struct {
    Span span;
    const Link *block; // or NULL for a path
    Path path;
} Subject;

// One side of `maps`, in its frame's own coordinates.
typedef struct {
    Span span;
    Vector vector;
    Direction word; // DIRECTION_NONE for a tuple
} Example;

typedef struct {
    AssertionKind kind;
    Span span;
    Subject subject; // handedness: a path from the frame to itself
    bool negated;    // `is not`
    Tolerance tolerance;
    bool left_handed;      // handedness
    Class expected_class;  // class
    Mapped mapped;         // maps
    Example given, wanted; // maps
    Subject other;         // equal
} Assertion;
