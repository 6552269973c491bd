// How far from its axis a distortion can go before it folds back.
//
// The search steps outwards until a margin is no longer positive, and then bisects. It is written
// over the algebra, so with params it becomes part of a kernel's set-up, and takes fewer steps.
#include <math.h>

#include "core/steps/distortion.h"

enum { STEPS = 256, HALVINGS = 48, STEPS_WITH_PARAMS = 32, HALVINGS_WITH_PARAMS = 9 };
enum { AZIMUTHS = 24, AZIMUTH_REFINEMENTS = 24 };

// An endless plane is searched up to these radii, which are 1e-7 rad and 0.06 deg short of 90 deg.
#define FARTHEST 1e7
#define FARTHEST_WITH_PARAMS 1e3

typedef struct Search {
    Graph *graph;
    const Distortion *distortion;
    Scalar (*margin)(const struct Search *search, Scalar radius);
    double start, end; // the margin is known to be positive up to `start`
    double reach;
    bool has_params;
} Search;

// Evenly along a short way, and at even angles from the axis along a long one.
static double radius_at_step(const Search *search, int step, int steps) {
    if (step == steps)
        return search->end;
    return search->end <= REAL_PI.hi ? search->end * step / steps
                                     : tan(atan(search->end) * step / steps);
}

static Scalar if_positive(Graph *graph, Scalar margin, Scalar then, Scalar otherwise) {
    return xf_select(graph, xf_number(0), margin, then, otherwise);
}

static Scalar last_positive(const Search *search) {
    Graph *graph = search->graph;
    int steps = search->has_params ? STEPS_WITH_PARAMS : STEPS;
    Scalar radii[STEPS + 1] = {xf_number(search->start)};
    Scalar margins[STEPS + 1];
    int count = 0;
    for (int step = 1; step <= steps; step++) {
        double radius = radius_at_step(search, step, steps);
        if (radius <= search->start)
            continue;
        radii[++count] = xf_number(radius);
        margins[count] = search->margin(search, radii[count]);
        if (xf_is_constant(margins[count]) && !(xf_double(margins[count]) > 0))
            break;
    }
    Scalar low = radii[count];
    Scalar high = low;
    for (int i = count; i > 0; i--) { // inwards, so that the first failure has the last word
        low = if_positive(graph, margins[i], low, radii[i - 1]);
        high = if_positive(graph, margins[i], high, radii[i]);
    }
    int halvings = search->has_params ? HALVINGS_WITH_PARAMS : HALVINGS;
    for (int i = 0; i < halvings && !xf_same(low, high); i++) {
        // Halfway in r / (1 + r), which goes much as the angle does.
        Scalar sum = xf_add(graph, low, high);
        Scalar middle = xf_div(graph, xf_mul_add(graph, xf_times(low, xf_real(2)), high, sum),
                               xf_add(graph, sum, xf_number(2)));
        Scalar margin = search->margin(search, middle);
        low = if_positive(graph, margin, middle, low);
        high = if_positive(graph, margin, high, middle);
    }
    return low;
}

static Scalar length(Graph *graph, Planar p) {
    return xf_sqrt(graph, xf_planar_square(graph, p));
}

// The least that the tilt's divisor can be within `radius` of the axis.
static Scalar least_tilt_divisor(Graph *graph, const Distortion *distortion, Scalar radius) {
    Scalar upright = xf_tilt_divisor(graph, distortion, (Planar){0});
    Scalar lean = xf_sqrt(graph, xf_mul_add(graph, xf_neg(upright), upright, xf_number(1)));
    return xf_mul_add(graph, xf_neg(lean), radius, upright);
}

// Positive only if the Jacobian's determinant is, all round a circle. The radial part stretches by
// `outwards` and by `gain`, and the other terms can take no more from these than their norms. With
// radial and tangential terms alone, the first bound is reached on one side of the circle.
static Scalar safe_margin(const Search *search, Scalar radius) {
    Graph *graph = search->graph;
    const Distortion *distortion = search->distortion;
    Scalar q = xf_mul(graph, radius, radius);
    Scalar slope;
    Scalar gain = xf_radial_gain(graph, distortion, q, &slope);
    Scalar outwards = xf_mul_add(graph, xf_times(q, xf_real(2)), slope, gain);
    Scalar tangential = xf_mul(graph, length(graph, distortion->tangential), radius);
    Scalar prism = xf_mul(graph, xf_times(radius, xf_real(2)),
                          xf_mul_add(graph, length(graph, distortion->prism[1]),
                                     xf_times(q, xf_real(2)), length(graph, distortion->prism[0])));
    Scalar stretch = xf_min(graph, xf_mul_add(graph, tangential, xf_number(-6), outwards),
                            xf_mul_add(graph, tangential, xf_number(-4), gain));
    Scalar margin =
        xf_min(graph, xf_radial_divisor(graph, distortion, q), xf_sub(graph, stretch, prism));
    if (xf_is_level(distortion))
        return margin;
    Scalar farthest = xf_mul(
        graph, radius, xf_mul_add(graph, tangential, xf_number(3), xf_add(graph, gain, prism)));
    return xf_min(graph, least_tilt_divisor(graph, distortion, farthest), margin);
}

static double margin_towards(const Search *search, double radius, double azimuth) {
    Graph *graph = search->graph;
    const Distortion *distortion = search->distortion;
    Planar p = {xf_number(radius * cos(azimuth)), xf_number(radius * sin(azimuth))};
    Jacobian jacobian = xf_distortion_jacobian(graph, distortion, p);
    Planar moved = xf_distort(graph, distortion, p, xf_number(INFINITY));
    return fmin(xf_double(xf_jacobian_determinant(graph, &jacobian)),
                xf_double(xf_tilt_divisor(graph, distortion, moved)));
}

// The true margin of a constant distortion, at the worst place round the circle.
static Scalar exact_margin(const Search *search, Scalar radius) {
    double step = 2 * REAL_PI.hi / AZIMUTHS;
    double worst = 0;
    double least = INFINITY;
    for (int i = 0; i < AZIMUTHS + 2 * AZIMUTH_REFINEMENTS; i++) {
        // After the whole circle, either side of the worst so far, ever nearer.
        step /= i >= AZIMUTHS && i % 2 == 0 ? 2 : 1;
        double azimuth = i < AZIMUTHS ? i * step : worst + (i % 2 ? step : -step);
        double margin = margin_towards(search, xf_double(radius), azimuth);
        if (margin < least) {
            least = margin;
            worst = azimuth;
        }
    }
    Scalar q = xf_mul(search->graph, radius, radius);
    return xf_min(search->graph, xf_radial_divisor(search->graph, search->distortion, q),
                  xf_number(least));
}

Scalar xf_unfolded_radius(Graph *graph, const Distortion *distortion) {
    Search search = {.graph = graph, .distortion = distortion, .margin = safe_margin};
    search.has_params = !xf_is_constant(safe_margin(&search, xf_number(1)));
    search.end = fmin(distortion->extent, search.has_params ? FARTHEST_WITH_PARAMS : FARTHEST);
    Scalar radius = last_positive(&search);
    bool may_be_larger = !xf_is_level(distortion) || xf_has_prism(distortion);
    if (search.has_params || !may_be_larger)
        return radius;
    search.start = xf_double(radius);
    search.margin = exact_margin;
    return last_positive(&search);
}

bool xf_never_folds(const Distortion *distortion, Scalar unfolded_radius) {
    return xf_is(unfolded_radius, fmin(distortion->extent, FARTHEST));
}

static Scalar short_of_reach(const Search *search, Scalar radius) {
    Graph *graph = search->graph;
    Scalar gain = xf_radial_gain(graph, search->distortion, xf_mul(graph, radius, radius), NULL);
    return xf_mul_add(graph, xf_neg(gain), radius, xf_number(search->reach));
}

double xf_radius_reaching(Graph *graph, const Distortion *distortion, double limit, double reach) {
    Search search = {graph, distortion, short_of_reach, .end = limit, .reach = reach};
    return xf_double(last_positive(&search));
}
