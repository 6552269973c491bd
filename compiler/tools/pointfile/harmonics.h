// Turning a colour that is given by real spherical harmonics, as Gaussian splats have it.
#pragma once

#include "tools/pointfile/attribute.h"
#include "tools/pointfile/turning.h"

enum { HIGHEST_DEGREE = 3 };

// For the 2 * degree + 1 coefficients of one degree, from 1 up. The new ones show from the turned
// direction what the old ones showed from the old.
Attribute xf_turn_harmonics(const Orthogonal *turn, int degree);
