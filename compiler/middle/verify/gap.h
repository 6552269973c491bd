// How far apart two constant matrices are, for the two kinds of tolerance.
#pragma once

#include "core/model/convention.h"

// The conventions of the coordinates that a matrix takes and gives.
typedef struct {
    const Convention *source, *target;
} Ends;

// What keeps a linear part from being a rotation.
typedef struct {
    double amount;      // which counts against an angle, as radians
    double least, most; // stretch
    bool mirrored;
} Leftover;

typedef struct {
    double distance; // in metres, between where the two take the source's origin
    double angle;    // of the turn from the second to the first
    double axis[3];  // of that turn: in the target if that is in space, and else in the source
    Leftover leftover;
    double perspective; // how much w varies between the two, for each metre
} Gap;

// The largest difference between entries, with the unit factor taken out of the linear ones.
// Projective matrices are brought to one size first.
double xf_entry_gap(Graph *graph, Ends ends, const Matrix *a, const Matrix *b);

Gap xf_physical_gap(Graph *graph, Ends ends, const Matrix *a, const Matrix *b);

// Of a matrix's own linear part.
Leftover xf_leftover_of(const Matrix *m);

// How far a factor is from 1; the same for its reciprocal.
double xf_stretch_amount(double factor);
