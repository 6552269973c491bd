// The units of length and angle.
#pragma once

#include "core/algebra/real.h"

typedef enum { MEASURE_NUMBER, MEASURE_LENGTH, MEASURE_ANGLE } Measure;

typedef struct {
    const char *name;
    Measure measure;
    double numerator, denominator; // of its size in metres or radians; a degree's also has pi
} Unit;

const Unit *xf_unit_named(const char *name); // NULL for any other word
Real xf_unit_size(const Unit *unit);         // in metres or radians
