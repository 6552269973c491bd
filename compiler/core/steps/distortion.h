// Polynomial distortion of a plane: OpenCV's radial, tangential, thin-prism and tilt terms. A
// pinhole and an omni lens apply it to their plane of projection, and a fisheye to the angle from
// its axis.
#pragma once

#include "core/model/lens.h"

typedef struct {
    Scalar a, b;
} Planar;

// With q = a² + b², the radial gain is gain(q) / divisor(q).
typedef struct {
    Scalar gain[5], divisor[4]; // the coefficients of 1, q, q² ...
    Planar tangential;          // p2 and p1: the ones that go with a and b
    Planar prism[2];            // of q and of q²
    Scalar tau_x, tau_y;
    double extent; // the largest radius that the lens can ask for; it may be infinite
} Distortion;

Distortion xf_distortion_of(const Lens *lens);
bool xf_has_prism(const Distortion *distortion);
bool xf_is_level(const Distortion *distortion); // it has no tilt
bool xf_is_radial(const Distortion *distortion);

Scalar xf_planar_square(Graph *graph, Planar p);
// At a radius whose square is `q`. `slope` gets the gain's derivative by q, unless it is NULL.
Scalar xf_radial_divisor(Graph *graph, const Distortion *distortion, Scalar q);
Scalar xf_radial_gain(Graph *graph, const Distortion *distortion, Scalar q, Scalar *slope);

// Everything but the tilt. It is NaN unless the radius is below `limit`, which may be infinite.
Planar xf_distort(Graph *graph, const Distortion *distortion, Planar p, Scalar limit);

// The derivatives of xf_distort by a and by b.
typedef struct {
    Planar by_a, by_b;
} Jacobian;

Jacobian xf_distortion_jacobian(Graph *graph, const Distortion *distortion, Planar p);
Scalar xf_jacobian_determinant(Graph *graph, const Jacobian *jacobian);

// A tilted sensor is a perspective of the plane, whose horizon is where its divisor reaches 0.
Planar xf_tilt(Graph *graph, const Distortion *distortion, Planar p);
Planar xf_untilt(Graph *graph, const Distortion *distortion, Planar p);
Scalar xf_tilt_divisor(Graph *graph, const Distortion *distortion, Planar p);

// field.c

// The radius of the largest disc in which nothing folds back. With params it is found by a short
// search, and is a little smaller.
Scalar xf_unfolded_radius(Graph *graph, const Distortion *distortion);
// Whether that radius is certain to be the whole extent.
bool xf_never_folds(const Distortion *distortion, Scalar unfolded_radius);

// The radius below `limit`, which is constant, at which the radial part alone reaches `reach`.
double xf_radius_reaching(Graph *graph, const Distortion *distortion, double limit, double reach);
