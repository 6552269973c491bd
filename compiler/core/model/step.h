// Steps, resolved: names, words and dimensions are gone, and each `use` is spelt out.
//
// They are plain data, so that the diagnosis can change a copy and fold it again. Lengths are in
// metres and angles in radians; axes are in the working convention, and of any non-zero length.
#pragma once

#include "core/model/convention.h"
#include "core/model/lens.h"
#include "core/model/unit.h"

typedef enum {
    STEP_TRANSLATE,
    STEP_ROTATE,
    STEP_TURN, // yaw, pitch or roll: a rotation that acts before the earlier steps of its list
    STEP_EULER,
    STEP_QUATERNION,
    STEP_ROTVEC,
    STEP_SCALE,
    STEP_REFLECT,
    STEP_BASIS,
    STEP_MATRIX,
    STEP_LOOK,
    STEP_INVERSE,
    STEP_INTERPOLATE,
    STEP_CONVERT,
    STEP_PERSPECTIVE,
    STEP_FRUSTUM,
    STEP_ORTHOGRAPHIC,
    STEP_PINHOLE, // with no distortion, so a matrix
    STEP_LENS,
    STEP_CROP,
    STEP_VIEWPORT,
    STEP_KIND_COUNT
} StepKind;

typedef enum { ORDER_WXYZ, ORDER_XYZW } QuaternionOrder;

// How far given numbers may be from a rotation: a quaternion in its length, a matrix in each entry.
#define QUATERNION_SLACK 0.01
#define RIGID_SLACK 1e-3

// How a step was written, so that a correction can be written the same way. A part that it does
// not have is no place.
typedef struct {
    Span word; // the order, the notation, `fixed` or `moving`, or the side of a turn
    Span storage;
    Span values; // its first value or its numbers, with their brackets
    Span unit;   // one unit after `values`
    const Unit *shared_unit;
    const Span *numbers, *labels; // what `values` lists, as written; no labels is NULL
    size_t count;
    int rows, columns; // of a matrix, in its own notation
    bool flat, column_major;
    bool in_list; // it stands in a step list, so an edit changes every use of that
} Spelling;

typedef struct Step Step;

typedef struct {
    Step *items;
    size_t count;
} Steps;

struct Step {
    StepKind kind;
    Span span;
    const Spelling *spelling;    // may be NULL
    const struct Origin *origin; // NULL in an .xf file
    const Convention *working;   // of the coordinates that it takes
    const Convention *target;    // of those that a convert or a projection gives
    union {
        Vector vector; // translate, rotvec, reflect
        struct {
            Scalar angle;
            Vector axis, through;
        } rotate; // and turn
        struct {
            bool moving;
            int axes[3]; // 0 for x, in the order written
            Scalar angles[3];
        } euler;
        struct {
            QuaternionOrder order;
            Scalar parts[4]; // in the order written
        } quaternion;
        struct {
            Vector factors;
            bool uniform;        // written as one number
            const Matrix *along; // U, V and W as columns, or NULL
        } scale;
        struct {
            const Matrix *entries; // in the compiler's notation, and the working convention's unit
            Vectors written_for;
            bool rigid;     // a constant one is snapped when it is folded; a param is trusted
            bool stretches; // it says `affine` or `projective`, so it is not meant for a rotation
        } matrix;           // and basis
        struct {
            Vector target, eye, up;
        } look;
        Steps inverse;
        struct {
            Scalar at;     // 0 at the first end, and 1 at the second
            Steps ends[2]; // each is rigid, or has a constant rotation within RIGID_SLACK
            bool screw;    // a constant twist, as against a straight line for the origin
        } interpolate;
        struct {
            Scalar fovy, aspect, near, far; // far may be infinite
        } perspective;
        struct {
            Scalar left, right, bottom, top, near, far;
        } box; // frustum, orthographic
        struct {
            Scalar fx, fy, cx, cy, skew;
        } pinhole;
        const Lens *lens;
        struct {
            Scalar left, top, width, height; // in the parent's pixels, from its edges
            double size[2];                  // of the picture that is laid on that part
        } crop;                              // and a plain resize, which takes the whole parent
        struct {
            Scalar near, far; // far may be infinite
            double size[2];   // of the picture
        } viewport;
    };
    Direction facing; // convert, look; DIRECTION_NONE where there is none
};

// The blocks inside a step: one in an `inverse`, two in an `interpolate`, and otherwise none.
typedef struct {
    const Steps *items;
    size_t count;
} Blocks;

Blocks xf_inner_blocks(const Step *step);

// Makes it the step of this lens, which it copies: a STEP_PINHOLE if that does not distort.
void xf_set_lens(Arena *arena, Step *step, const Lens *lens);
// The lens of a STEP_PINHOLE or a STEP_LENS. False for any other step.
bool xf_step_lens(const Step *step, Lens *lens);

// An entry of a matrix step as it is written; no place if it is left out.
Span xf_written_entry(const Step *step, int row, int column);

// The word that it starts with; "lens" for any model of that, and "turn" for yaw, pitch and roll.
const char *xf_step_name(StepKind kind);
