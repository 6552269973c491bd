// Undoing a distortion, in straight-line code: a first guess from a small table, a fixed number of
// Newton steps, and a check that the result does distort to the point that was given.
#pragma once

#include "core/model/kernel.h"
#include "core/steps/distortion.h"

enum { GUESS_PIECES = 8 };

// A distortion, with what is worked out once for it.
typedef struct {
    Distortion distortion;
    Scalar limit; // the radius of its field
    Scalar focal; // about how many pixels a unit of the plane is

    // The rest is found when it is first undone. Up to each `reach`, the radius is guessed as
    // `slope` times the distorted radius, plus `offset`; beyond the last, as `outermost`.
    bool has_guess;
    struct {
        Scalar reach, slope, offset;
    } pieces[GUESS_PIECES];
    Scalar outermost;
    int newton_steps[2]; // for f32 and f64; 0 until needed
} Optics;

// The point of the field that xf_distort takes to `target`, as nearly as `type` can say. `*found`
// is 1, or NaN where there is no such point, and then the result means nothing.
Planar xf_undistort(Graph *graph, Optics *optics, Planar target, NumberType type, Scalar *found);
