// What a lens does to a ray, written once over the algebra: for checking, for drawing, and for
// every back end.
//
// A ray is in right, down and forward, and of any length. The lens's plane is the picture before
// the camera matrix, which is left to fold with the matrices after it.
#pragma once

#include "core/algebra/matrix.h"
#include "core/model/kernel.h"
#include "core/steps/distortion.h"

// NaN outside the lens's field.
Planar xf_lens_project(Graph *graph, const Lens *lens, Vector ray);
// The ray of the field that reaches a point, as nearly as `type` can say; or NaN in every part.
Vector xf_lens_unproject(Graph *graph, const Lens *lens, Planar point, NumberType type);

// For a constant lens: the angle between its axis and its field's edge, and the ray that reaches a
// pixel, or NaN.
double xf_lens_field(Graph *graph, const Lens *lens);
Vector xf_lens_ray(Graph *graph, const Lens *lens, double u, double v);
