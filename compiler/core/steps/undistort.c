#include "core/steps/undistort.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 30, TRIAL_RADII = 96, TRIAL_AZIMUTHS = 8 };

// Where coefficients come with each call, nothing can be tried beforehand.
static const int steps_with_params[2] = {10, 12};

#define DIAGONAL 5800.0 // of the largest picture that the accuracy is stated for, in pixels

// At the field's edge a Newton step has no bound, so the guesses stay this far inside it.
#define INSIDE 0.97
#define FARTHEST_GUESS 8.0 // 83 deg from a pinhole's axis

// The radius of a constant lens's field, or less where that is far outside any picture.
static double useful_radius(Graph *graph, const Optics *optics) {
    double focal = xf_is_constant(optics->focal) ? xf_double(optics->focal) : 0;
    return xf_radius_reaching(graph, &optics->distortion, xf_double(optics->limit),
                              DIAGONAL / fmax(focal, 100));
}

// Even steps on a short way. On a long one they are even in r / (1 + r), much as angles are.
static Scalar part_of(Graph *graph, const Optics *optics, Scalar whole, double share) {
    Scalar part = xf_times(whole, xf_real(share));
    if (isfinite(optics->distortion.extent))
        return part;
    return xf_div(graph, part, xf_mul_add(graph, whole, xf_number(1 - share), xf_number(1)));
}

static void make_guess(Graph *graph, Optics *optics) {
    Scalar far = xf_number(FARTHEST_GUESS);
    if (xf_is_constant(optics->limit))
        far = xf_min(graph, far, xf_number(useful_radius(graph, optics)));
    optics->outermost = xf_min(graph, xf_times(optics->limit, xf_real(INSIDE)), far);
    Scalar inner = xf_number(0);
    Scalar inner_reach = xf_number(0);
    for (int i = 0; i < GUESS_PIECES; i++) {
        Scalar outer = part_of(graph, optics, optics->outermost, (i + 1.0) / GUESS_PIECES);
        Scalar reach =
            xf_mul(graph, outer,
                   xf_radial_gain(graph, &optics->distortion, xf_mul(graph, outer, outer), NULL));
        Scalar slope =
            xf_div(graph, xf_sub(graph, outer, inner), xf_sub(graph, reach, inner_reach));
        optics->pieces[i].reach = reach;
        optics->pieces[i].slope = slope;
        optics->pieces[i].offset = xf_mul_add(graph, xf_neg(slope), inner_reach, inner);
        inner = outer;
        inner_reach = reach;
    }
    optics->has_guess = true;
}

static Planar guess(Graph *graph, const Optics *optics, Planar target) {
    Scalar distance = xf_sqrt(graph, xf_planar_square(graph, target));
    Scalar ratio = xf_div(graph, optics->outermost, distance);
    for (int i = GUESS_PIECES; i-- > 0;) {
        Scalar within = optics->pieces[i].slope;
        if (i > 0) // the first has no offset, so the centre needs no division
            within = xf_add(graph, within, xf_div(graph, optics->pieces[i].offset, distance));
        ratio = xf_select(graph, distance, optics->pieces[i].reach, within, ratio);
    }
    return (Planar){xf_mul(graph, target.a, ratio), xf_mul(graph, target.b, ratio)};
}

static Planar miss(Graph *graph, const Optics *optics, Planar p, Planar target, Scalar limit) {
    Planar reached = xf_distort(graph, &optics->distortion, p, limit);
    return (Planar){xf_sub(graph, reached.a, target.a), xf_sub(graph, reached.b, target.b)};
}

static Planar newton_step(Graph *graph, const Optics *optics, Planar p, Planar target) {
    Planar by = miss(graph, optics, p, target, xf_number(INFINITY));
    Jacobian j = xf_distortion_jacobian(graph, &optics->distortion, p);
    if (xf_is(p.b, 0) && xf_is_radial(&optics->distortion))
        return (Planar){xf_sub(graph, p.a, xf_div(graph, by.a, j.by_a.a)), p.b};
    Scalar determinant = xf_jacobian_determinant(graph, &j);
    Scalar a = xf_sub(graph, xf_mul(graph, j.by_b.b, by.a), xf_mul(graph, j.by_b.a, by.b));
    Scalar b = xf_sub(graph, xf_mul(graph, j.by_a.a, by.b), xf_mul(graph, j.by_a.b, by.a));
    return (Planar){xf_sub(graph, p.a, xf_div(graph, a, determinant)),
                    xf_sub(graph, p.b, xf_div(graph, b, determinant))};
}

// The square of the miss that is accepted: a part of a pixel, and the rounding of a far point. A
// lens with a short focal length is held as closely as a longer one, as its picture may be
// enlarged.
static Scalar accepted_miss(Graph *graph, const Optics *optics, Planar target, NumberType type) {
    Scalar pixel = xf_min(graph, xf_div(graph, xf_number(1), optics->focal), xf_number(1 / 500.0));
    Scalar near = xf_times(pixel, xf_real(type == TYPE_F32 ? 3e-3 : 5e-9));
    double rounding = type == TYPE_F32 ? 6 * FLT_EPSILON : 64 * DBL_EPSILON;
    return xf_mul_add(graph, xf_planar_square(graph, target), xf_number(rounding * rounding),
                      xf_mul(graph, near, near));
}

// Steps a constant point until its miss leaves nearly all that is accepted to rounding. Returns how
// many steps that took, or -1 if it does not settle in the field.
static int settle(Graph *graph, const Optics *optics, Planar *p, Planar target, NumberType type) {
    Scalar accepted = accepted_miss(graph, optics, target, type);
    double wanted = xf_is_constant(accepted) ? xf_double(accepted) / 64 : 1e-26;
    for (int steps = 0; steps <= MOST_STEPS; steps++) {
        if (xf_double(xf_planar_square(graph, miss(graph, optics, *p, target, optics->limit))) <
            wanted)
            return steps;
        *p = newton_step(graph, optics, *p, target);
    }
    return -1;
}

// The most steps that any point along one direction needs, up to half a pixel from the edge.
static int steps_towards(Graph *graph, const Optics *optics, NumberType type, double farthest,
                         double azimuth) {
    double focal = xf_is_constant(optics->focal) ? fmax(xf_double(optics->focal), 500) : 4000;
    Planar edge = {0};
    int most = 0;
    for (int i = 0; i < TRIAL_RADII; i++) {
        Scalar radius = part_of(graph, optics, xf_number(farthest), 1 - (double)i / TRIAL_RADII);
        Planar p = {xf_times(radius, xf_real(cos(azimuth))),
                    xf_times(radius, xf_real(sin(azimuth)))};
        Planar target = xf_distort(graph, &optics->distortion, p, xf_number(INFINITY));
        if (i == 0)
            edge = target;
        double gap =
            hypot(xf_double(edge.a) - xf_double(target.a), xf_double(edge.b) - xf_double(target.b));
        if (gap * focal < 0.5) { // then it is half a pixel in from the edge that is tried
            double share = 1 - 0.5 / focal / hypot(xf_double(edge.a), xf_double(edge.b));
            target = (Planar){xf_times(edge.a, xf_real(share)), xf_times(edge.b, xf_real(share))};
        }
        Planar found = guess(graph, optics, target);
        int steps = settle(graph, optics, &found, target, type);
        most = steps > most ? steps : most;
    }
    return most;
}

static int choose_steps(Graph *graph, const Optics *optics, NumberType type) {
    if (!xf_is_constant(optics->limit))
        return steps_with_params[type == TYPE_F64];
    double farthest = useful_radius(graph, optics);
    int most = 1;
    for (int i = 0; i < (xf_is_radial(&optics->distortion) ? 1 : TRIAL_AZIMUTHS); i++) {
        int steps =
            steps_towards(graph, optics, type, farthest, 2 * REAL_PI.hi * i / TRIAL_AZIMUTHS);
        most = steps > most ? steps : most;
    }
    return most;
}

Planar xf_undistort(Graph *graph, Optics *optics, Planar target, NumberType type, Scalar *found) {
    if (!optics->has_guess)
        make_guess(graph, optics);
    Planar p = guess(graph, optics, target);
    if (xf_is_constant(p.a) && xf_is_constant(p.b) && xf_is_constant(optics->limit)) {
        if (settle(graph, optics, &p, target, type) >= 0)
            p = newton_step(graph, optics, p, target); // which doubles the digits
    } else {
        int *steps = &optics->newton_steps[type == TYPE_F64];
        if (*steps == 0)
            *steps = choose_steps(graph, optics, type);
        for (int i = 0; i < *steps; i++)
            p = newton_step(graph, optics, p, target);
    }
    Scalar left = xf_planar_square(graph, miss(graph, optics, p, target, optics->limit));
    *found =
        xf_nan_unless_below(graph, left, accepted_miss(graph, optics, target, type), xf_number(1));
    return p;
}
