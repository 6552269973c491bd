// A projection's matrix, split into the view that comes first and the projection itself.
#pragma once

#include "tools/identify/analysis.h"

enum { OPTICS_DIGITS = 6 }; // that are shown

// A coordinate is `gain` times the eye's, plus `centre` times the distance forward.
typedef struct {
    double gain[2], centre[2];
    double forward; // the sign of the eye's z that is in front
    bool y_down;    // in the clip space
    Motion view;
    double eye[3]; // where it stands
} Optics;

// Splits rows 0 and 1 along the unit row that measures the distance forward, and across it. A
// centre within `slack` of 0 is 0.
Optics xf_optics_of(double m[4][4], int depth_row, double slack);

// Says nothing if there is no view.
void xf_describe_view(Analysis *analysis, const Optics *optics);

// Ends a block with the view's steps, and then `step`.
void xf_put_last_step(Text *text, const Optics *optics, int digits, const char *step);
