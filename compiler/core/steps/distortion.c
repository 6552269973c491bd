#include "core/steps/distortion.h"

#include <math.h>

// Just short of the direction straight back, in f32 too. A fisheye spreads that over a circle.
#define FISHEYE_EXTENT 3.141592

Distortion xf_distortion_of(const Lens *lens) {
    const Scalar *of = lens->of;
    Scalar one = xf_number(1);
    if (lens->model == LENS_FISHEYE)
        return (Distortion){.gain = {one, of[LENS_K1], of[LENS_K2], of[LENS_K3], of[LENS_K4]},
                            .divisor = {one},
                            .extent = FISHEYE_EXTENT};
    double xi = xf_is_constant(of[LENS_XI]) ? xf_double(of[LENS_XI]) : 0;
    return (Distortion){
        .gain = {one, of[LENS_K1], of[LENS_K2], of[LENS_K3]},
        .divisor = {one, of[LENS_K4], of[LENS_K5], of[LENS_K6]},
        .tangential = {of[LENS_P2], of[LENS_P1]},
        .prism = {{of[LENS_S1], of[LENS_S3]}, {of[LENS_S2], of[LENS_S4]}},
        .tau_x = of[LENS_TAU_X],
        .tau_y = of[LENS_TAU_Y],
        .extent = xi > 1 ? 1 / sqrt(xi * xi - 1) : INFINITY, // the rim of an omni lens's picture
    };
}

static bool is_zero(Planar p) {
    return xf_is(p.a, 0) && xf_is(p.b, 0);
}

bool xf_has_prism(const Distortion *distortion) {
    return !is_zero(distortion->prism[0]) || !is_zero(distortion->prism[1]);
}

bool xf_is_level(const Distortion *distortion) {
    return is_zero((Planar){distortion->tau_x, distortion->tau_y});
}

bool xf_is_radial(const Distortion *distortion) {
    return is_zero(distortion->tangential) && !xf_has_prism(distortion) && xf_is_level(distortion);
}

Scalar xf_planar_square(Graph *graph, Planar p) {
    return xf_mul_add(graph, p.a, p.a, xf_mul(graph, p.b, p.b));
}

// Horner's rule. `slope` gets the derivative, unless it is NULL.
static Scalar polynomial(Graph *graph, const Scalar *coefficients, size_t count, Scalar x,
                         Scalar *slope) {
    Scalar value = xf_number(0);
    Scalar derivative = xf_number(0);
    for (size_t i = count; i-- > 0;) {
        value = xf_mul_add(graph, value, x, coefficients[i]);
        if (slope && i > 0)
            derivative =
                xf_mul_add(graph, derivative, x, xf_times(coefficients[i], xf_real((double)i)));
    }
    if (slope)
        *slope = derivative;
    return value;
}

Scalar xf_radial_divisor(Graph *graph, const Distortion *distortion, Scalar q) {
    return polynomial(graph, distortion->divisor, COUNT_OF(distortion->divisor), q, NULL);
}

Scalar xf_radial_gain(Graph *graph, const Distortion *distortion, Scalar q, Scalar *slope) {
    Scalar divisor_slope;
    Scalar divisor = polynomial(graph, distortion->divisor, COUNT_OF(distortion->divisor), q,
                                slope ? &divisor_slope : NULL);
    Scalar gain = xf_div(
        graph, polynomial(graph, distortion->gain, COUNT_OF(distortion->gain), q, slope), divisor);
    if (slope)
        *slope = xf_div(graph, xf_mul_add(graph, xf_neg(gain), divisor_slope, *slope), divisor);
    return gain;
}

// The distortion is regrouped as p stretch + q shift, which has the fewest operations.

static Scalar stretch(Graph *graph, const Distortion *distortion, Planar p, Scalar gain) {
    Planar by = distortion->tangential;
    return xf_mul_add(graph, xf_times(by.a, xf_real(2)), p.a,
                      xf_mul_add(graph, xf_times(by.b, xf_real(2)), p.b, gain));
}

static Planar shift(Graph *graph, const Distortion *distortion, Scalar q) {
    const Planar *prism = distortion->prism;
    Planar by = distortion->tangential;
    return (Planar){xf_mul_add(graph, prism[1].a, q, xf_add(graph, by.a, prism[0].a)),
                    xf_mul_add(graph, prism[1].b, q, xf_add(graph, by.b, prism[0].b))};
}

Planar xf_distort(Graph *graph, const Distortion *distortion, Planar p, Scalar limit) {
    Scalar q = xf_planar_square(graph, p);
    Scalar scale = stretch(graph, distortion, p, xf_radial_gain(graph, distortion, q, NULL));
    if (!xf_is(limit, INFINITY))
        scale = xf_nan_unless_below(graph, q, xf_mul(graph, limit, limit), scale);
    Planar by = shift(graph, distortion, q);
    return (Planar){xf_mul_add(graph, q, by.a, xf_mul(graph, p.a, scale)),
                    xf_mul_add(graph, q, by.b, xf_mul(graph, p.b, scale))};
}

Jacobian xf_distortion_jacobian(Graph *graph, const Distortion *distortion, Planar p) {
    Scalar q = xf_planar_square(graph, p);
    Scalar slope;
    Scalar scale = stretch(graph, distortion, p, xf_radial_gain(graph, distortion, q, &slope));
    // Half the gradient of the stretch, and the derivative of q shift by q.
    Planar rise = {xf_mul_add(graph, p.a, slope, distortion->tangential.a),
                   xf_mul_add(graph, p.b, slope, distortion->tangential.b)};
    Planar push = shift(graph, distortion, xf_times(q, xf_real(2)));
    Planar twice = {xf_times(p.a, xf_real(2)), xf_times(p.b, xf_real(2))};
    return (Jacobian){
        .by_a = {xf_mul_add(graph, twice.a, xf_add(graph, rise.a, push.a), scale),
                 xf_mul_add(graph, twice.b, rise.a, xf_mul(graph, twice.a, push.b))},
        .by_b = {xf_mul_add(graph, twice.a, rise.b, xf_mul(graph, twice.b, push.a)),
                 xf_mul_add(graph, twice.b, xf_add(graph, rise.b, push.b), scale)},
    };
}

Scalar xf_jacobian_determinant(Graph *graph, const Jacobian *jacobian) {
    return xf_sub(graph, xf_mul(graph, jacobian->by_a.a, jacobian->by_b.b),
                  xf_mul(graph, jacobian->by_a.b, jacobian->by_b.a));
}

// The entries of the tilt's matrix, whose first two rows are (cos_x, 0, 0) and (shear, cos_y, 0).
typedef struct {
    Scalar cos_x, cos_y, shear;
    Scalar last_row[3];
} Tilt;

static Tilt tilt_of(Graph *graph, const Distortion *distortion) {
    Scalar sin_x = xf_sin(graph, distortion->tau_x);
    Scalar cos_x = xf_cos(graph, distortion->tau_x);
    Scalar sin_y = xf_sin(graph, distortion->tau_y);
    Scalar cos_y = xf_cos(graph, distortion->tau_y);
    return (Tilt){cos_x,
                  cos_y,
                  xf_neg(xf_mul(graph, sin_x, sin_y)),
                  {sin_y, xf_neg(xf_mul(graph, cos_y, sin_x)), xf_mul(graph, cos_y, cos_x)}};
}

Scalar xf_tilt_divisor(Graph *graph, const Distortion *distortion, Planar p) {
    if (xf_is_level(distortion))
        return xf_number(1);
    Tilt tilt = tilt_of(graph, distortion);
    return xf_sum_of_products(graph, tilt.last_row, (Scalar[]){p.a, p.b, xf_number(1)}, 3);
}

Planar xf_tilt(Graph *graph, const Distortion *distortion, Planar p) {
    if (xf_is_level(distortion))
        return p;
    Tilt tilt = tilt_of(graph, distortion);
    Scalar divisor = xf_tilt_divisor(graph, distortion, p);
    Scalar b = xf_mul_add(graph, tilt.shear, p.a, xf_mul(graph, tilt.cos_y, p.b));
    return (Planar){xf_div(graph, xf_mul(graph, tilt.cos_x, p.a), divisor),
                    xf_div(graph, b, divisor)};
}

Planar xf_untilt(Graph *graph, const Distortion *distortion, Planar p) {
    if (xf_is_level(distortion))
        return p;
    Tilt tilt = tilt_of(graph, distortion);
    Scalar a = xf_div(graph, p.a, tilt.cos_x);
    Scalar b = xf_div(graph, xf_mul_add(graph, xf_neg(tilt.shear), a, p.b), tilt.cos_y);
    Scalar lean = xf_sum_of_products(graph, tilt.last_row, (Scalar[]){a, b}, 2);
    Scalar divisor = xf_div(graph, tilt.last_row[2], xf_sub(graph, xf_number(1), lean));
    return (Planar){xf_mul(graph, a, divisor), xf_mul(graph, b, divisor)};
}
