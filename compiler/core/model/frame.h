// Frames, the links between them, and the params that links depend on.
#pragma once

#include "core/algebra/transform.h"
#include "core/model/step.h"
#include "core/model/unit.h"
#include "support/diagnostic.h"

typedef enum {
    PARAM_SCALAR,
    PARAM_VECTOR,
    PARAM_QUATERNION,
    PARAM_RIGID_MATRIX,
    PARAM_AFFINE_MATRIX
} ParamKind;

// A param's numbers are consecutive slots of the graph, just as the caller gives them: in its own
// unit, order and storage.
typedef struct {
    const char *name;
    Span span;
    ParamKind kind;
    const Unit *unit;           // scalar, vector; NULL for plain numbers
    QuaternionOrder order;      // quaternion
    const Convention *notation; // matrices
    size_t first_slot;          // grows in order of declaration
    size_t slot_count;          // 1, 3, 4 or 16
} Param;

typedef LIST(const Param *) ParamList;

typedef struct {
    const char *name;
    Span span;
    const Convention *convention;
    size_t index;         // in Program.frames
    Span convention_span; // where its convention is named, if it is
    size_t width, height; // of an image, in pixels; 0 if it is not stated
} Frame;

// `within ...`. What is left out is DEFAULT_TOLERANCE, with its flag false.
typedef struct {
    Span span;
    bool has_entry, has_length, has_angle;
    double entry, length, angle; // a bare number, metres, radians
} Tolerance;

typedef enum {
    LINK_PLACEMENT, // from the child to the parent: the derived change, then the steps
    LINK_TRANSFORM,
    LINK_BLOCK, // `{ STEPS }` in an assertion
} LinkKind;

typedef struct Link {
    LinkKind kind;
    Span span;                         // up to its block
    const Frame *from, *to;            // NULL in a block on its own
    const Convention *source, *target; // never NULL
    Direction facing;                  // placement
    Steps steps;
    ParamList params; // those that the steps name, perhaps repeated
    bool mirrored;
    Tolerance tolerance;
    bool loop;                  // its ends were already connected, so it is never on a route
    bool open;                  // a loop that checking found not to close
    bool broken;                // it had an error: whatever depends on it stays quiet
    Diagnostic *objection;      // the first `mirror` or `unit-mismatch` error that broke it
    const Diagnostic *obstacle; // why it is broken, where only a path through it is an error

    // Where a correction would go. A part that it does not have is no place.
    Span ends_span, facing_span; // `a -> b`, and the compass word
    Span block_span;             // with its braces
    const struct Origin *origin; // NULL in an .xf file
} Link;

typedef struct {
    Span span;
    const Frame *from, *to;
    const Frame **via; // the frames named in between
    size_t via_count;
} Path;
