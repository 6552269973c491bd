// Comparing paths through lenses. No matrix describes those, so they are compared at sampled
// pixels.
#pragma once

#include "core/model/frame.h"
#include "core/steps/stages.h"

// The way back along constant stages. False if a matrix has no inverse.
bool xf_reverse_stages(Graph *graph, const Stages *stages, Stages *back);

// Equal by construction.
bool xf_same_stages(const Stages *a, const Stages *b);

typedef struct {
    double miss;   // in multiples of the tolerance; NaN if no pixel could be compared
    double pixels; // infinite where only one side has a pixel for some point
    double at[2];  // the pixel where that is
} PixelGap;

// The worst of the samples, or the first whose miss is over `enough`. Both sides are constant and
// end at `target`, and one at least has a lens.
PixelGap xf_pixel_gap(Graph *graph, const Stages sides[2], const Frame *target,
                      const Tolerance *tolerance, double enough);
