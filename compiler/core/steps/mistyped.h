// Finding the one mistyped number in a pasted rotation. The other eight say what it should be.
#pragma once

#include "core/model/step.h"
#include "support/diagnostic.h"

// By how much a linear part stretches one direction more than another: 1 for a rotation.
double xf_unevenness(const Matrix *matrix);

// Each notes, with its edit, the one number that keeps a constant matrix from being what was meant.
// It returns false if no single number does.

// A rotation times any scale, or the mirror image of one if `orientation` is -1.
bool xf_note_slip(Diagnostic *diagnostic, const Step *step, int orientation);
// A rotation to within RIGID_SLACK. `places` are those of its numbers, row by row.
bool xf_note_rigid_slip(Diagnostic *diagnostic, const Matrix *matrix, const Span places[9]);
