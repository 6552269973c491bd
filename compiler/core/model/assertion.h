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

// How much is known of where a point goes. Distance and side are from the target's origin.
typedef enum { KNOWN_VECTOR, KNOWN_DISTANCE, KNOWN_SIDE } Knowledge;

// One side of `maps`, in its frame's own coordinates.
typedef struct {
    Span span;
    Vector vector;
    bool named;     // it is an axis or a direction word, not a tuple
    Direction word; // DIRECTION_NONE for a tuple, and where the frame's axes have no words

    // Only the place that a point is mapped to can be known in part.
    Knowledge known; // a side is `vector` and `word`
    double distance; // in metres
    bool blank[3];   // `_`: not compared, and 0 in `vector`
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
    Span mapped_span;      // maps: that word, or `origin`
    Example given, wanted; // maps
    Subject other;         // equal
} Assertion;
