#include "core/steps/lens.h"

#include <math.h>
#include <string.h>

#include "core/steps/undistort.h"

// Finding a field takes a search, so a graph remembers each lens that it has met.
static Optics *optics_of(Graph *graph, const Lens *lens) {
    Scalar key[LENS_NUMBER_COUNT + 1] = {xf_number(lens->model)};
    memcpy(key + 1, lens->of, sizeof lens->of);
    Optics *optics = xf_table_find(&graph->lenses, key, sizeof key);
    if (optics)
        return optics;
    optics = NEW(graph->arena, Optics);
    optics->distortion = xf_distortion_of(lens);
    optics->limit = xf_unfolded_radius(graph, &optics->distortion);
    Scalar squares = xf_planar_square(graph, (Planar){lens->of[LENS_FX], lens->of[LENS_FY]});
    optics->focal = xf_sqrt(graph, xf_times(squares, xf_real(0.5)));
    xf_table_insert(graph->arena, &graph->lenses, xf_copy(graph->arena, key, 1, sizeof key),
                    sizeof key, optics);
    return optics;
}

static Scalar one_less(Graph *graph, Scalar x) {
    return xf_sub(graph, xf_number(1), x);
}

static Planar sideways(Vector ray) {
    return (Planar){ray.at[0], ray.at[1]};
}

static Planar scaled(Graph *graph, Planar p, Scalar factor) {
    return (Planar){xf_mul(graph, p.a, factor), xf_mul(graph, p.b, factor)};
}

// p / divisor, or NaN unless `margin` is positive.
static Planar divided(Graph *graph, Planar p, Scalar divisor, Scalar margin) {
    Scalar reciprocal = xf_div(graph, xf_number(1), divisor);
    return scaled(graph, p, xf_nan_unless_below(graph, xf_number(0), margin, reciprocal));
}

static Planar distorted(Graph *graph, const Lens *lens, Planar p) {
    const Optics *optics = optics_of(graph, lens);
    // The other models have kept the ray within their extent already, and more exactly.
    bool checked =
        lens->model != LENS_FISHEYE && xf_never_folds(&optics->distortion, optics->limit);
    Scalar limit = checked ? xf_number(INFINITY) : optics->limit;
    return xf_tilt(graph, &optics->distortion, xf_distort(graph, &optics->distortion, p, limit));
}

static Planar undistorted(Graph *graph, const Lens *lens, Planar p, NumberType type,
                          Scalar *found) {
    Optics *optics = optics_of(graph, lens);
    return xf_undistort(graph, optics, xf_untilt(graph, &optics->distortion, p), type, found);
}

static Planar project_pinhole(Graph *graph, const Lens *lens, Vector ray) {
    return distorted(graph, lens, divided(graph, sideways(ray), ray.at[2], ray.at[2]));
}

static Vector unproject_pinhole(Graph *graph, const Lens *lens, Planar point, NumberType type) {
    Scalar found;
    Planar p = undistorted(graph, lens, point, type, &found);
    return xf_vector_scale(graph, (Vector){{p.a, p.b, xf_number(1)}}, found);
}

static Planar project_fisheye(Graph *graph, const Lens *lens, Vector ray) {
    Scalar aside = xf_sqrt(graph, xf_planar_square(graph, sideways(ray)));
    Planar angle = {.a = xf_atan2(graph, aside, ray.at[2])};
    // On the axis any divisor will do, and z leaves a ray of no length without a pixel.
    Scalar divisor = xf_select(graph, xf_number(0), aside, aside, ray.at[2]);
    return scaled(graph, sideways(ray), xf_div(graph, distorted(graph, lens, angle).a, divisor));
}

static Vector unproject_fisheye(Graph *graph, const Lens *lens, Planar point, NumberType type) {
    Scalar radius = xf_sqrt(graph, xf_planar_square(graph, point));
    Scalar found;
    Scalar angle = undistorted(graph, lens, (Planar){.a = radius}, type, &found).a;
    angle = xf_mul(graph, angle, found);
    Scalar divisor = xf_select(graph, xf_number(0), radius, radius, xf_number(1));
    Planar aside = scaled(graph, point, xf_div(graph, xf_sin(graph, angle), divisor));
    return (Vector){{aside.a, aside.b, xf_cos(graph, angle)}};
}

// The other models first put the ray on the unit sphere, or on an ellipsoid, and look at that from
// further back.

static Scalar length_of(Graph *graph, Vector ray, Scalar beta) {
    Scalar aside = xf_mul(graph, beta, xf_planar_square(graph, sideways(ray)));
    return xf_sqrt(graph, xf_mul_add(graph, ray.at[2], ray.at[2], aside));
}

// The far place where the line from `xi` behind the centre, along `seen`, meets the unit sphere.
static Vector onto_sphere(Graph *graph, Vector seen, Scalar xi) {
    Scalar aside = xf_planar_square(graph, sideways(seen));
    Scalar ahead = xf_mul(graph, seen.at[2], seen.at[2]);
    Scalar root =
        xf_sqrt(graph, xf_mul_add(graph, one_less(graph, xf_mul(graph, xi, xi)), aside, ahead));
    Scalar factor =
        xf_div(graph, xf_mul_add(graph, seen.at[2], xi, root), xf_add(graph, ahead, aside));
    Vector ray = xf_vector_scale(graph, seen, factor);
    ray.at[2] = xf_sub(graph, ray.at[2], xi);
    return ray;
}

static Planar project_omni(Graph *graph, const Lens *lens, Vector ray) {
    Scalar xi = lens->of[LENS_XI];
    Scalar length = length_of(graph, ray, xf_number(1));
    Scalar divisor = xf_mul_add(graph, xi, length, ray.at[2]);
    // Seen from outside, the sphere ends at its outline.
    Scalar margin =
        xf_select(graph, xf_number(1), xi, xf_mul_add(graph, xi, ray.at[2], length), divisor);
    return distorted(graph, lens, divided(graph, sideways(ray), divisor, margin));
}

static Vector unproject_omni(Graph *graph, const Lens *lens, Planar point, NumberType type) {
    return onto_sphere(graph, unproject_pinhole(graph, lens, point, type), lens->of[LENS_XI]);
}

static Planar project_unified(Graph *graph, Vector ray, Scalar alpha, Scalar beta) {
    Scalar length = length_of(graph, ray, beta);
    Scalar rest = one_less(graph, alpha);
    Scalar divisor = xf_mul_add(graph, alpha, length, xf_mul(graph, rest, ray.at[2]));
    Scalar outline = xf_mul_add(graph, rest, length, xf_mul(graph, alpha, ray.at[2]));
    return divided(graph, sideways(ray), divisor, xf_select(graph, rest, alpha, outline, divisor));
}

static Vector unproject_unified(Graph *graph, Planar point, Scalar alpha, Scalar beta) {
    Scalar spread = xf_mul(graph, beta, xf_planar_square(graph, point));
    Scalar rest = one_less(graph, alpha);
    Scalar square = xf_mul_add(graph, xf_sub(graph, rest, alpha), spread, xf_number(1));
    Scalar ahead =
        xf_div(graph, one_less(graph, xf_mul(graph, xf_mul(graph, alpha, alpha), spread)),
               xf_mul_add(graph, alpha, xf_sqrt(graph, square), rest));
    Scalar found = xf_nan_unless_below(graph, xf_number(0), square, xf_number(1));
    return xf_vector_scale(graph, (Vector){{point.a, point.b, ahead}}, found);
}

static Planar project_eucm(Graph *graph, const Lens *lens, Vector ray) {
    return project_unified(graph, ray, lens->of[LENS_ALPHA], lens->of[LENS_BETA]);
}

static Vector unproject_eucm(Graph *graph, const Lens *lens, Planar point, NumberType type) {
    (void)type; // it has a closed form
    return unproject_unified(graph, point, lens->of[LENS_ALPHA], lens->of[LENS_BETA]);
}

static Planar project_double_sphere(Graph *graph, const Lens *lens, Vector ray) {
    ray.at[2] =
        xf_mul_add(graph, lens->of[LENS_XI], length_of(graph, ray, xf_number(1)), ray.at[2]);
    return project_unified(graph, ray, lens->of[LENS_ALPHA], xf_number(1));
}

static Vector unproject_double_sphere(Graph *graph, const Lens *lens, Planar point,
                                      NumberType type) {
    (void)type;
    Vector seen = unproject_unified(graph, point, lens->of[LENS_ALPHA], xf_number(1));
    // With xi at 1 the eye is on the sphere, and sees none of it to the side or behind.
    Scalar found = xf_select(graph, lens->of[LENS_XI], xf_number(1), xf_number(1),
                             xf_nan_unless_below(graph, xf_number(0), seen.at[2], xf_number(1)));
    return onto_sphere(graph, xf_vector_scale(graph, seen, found), lens->of[LENS_XI]);
}

static const struct {
    Planar (*project)(Graph *graph, const Lens *lens, Vector ray);
    Vector (*unproject)(Graph *graph, const Lens *lens, Planar point, NumberType type);
} models[LENS_MODEL_COUNT] = {
    [LENS_PINHOLE] = {project_pinhole, unproject_pinhole},
    [LENS_FISHEYE] = {project_fisheye, unproject_fisheye},
    [LENS_OMNI] = {project_omni, unproject_omni},
    [LENS_EUCM] = {project_eucm, unproject_eucm},
    [LENS_DOUBLE_SPHERE] = {project_double_sphere, unproject_double_sphere},
};

Planar xf_lens_project(Graph *graph, const Lens *lens, Vector ray) {
    return models[lens->model].project(graph, lens, ray);
}

Vector xf_lens_unproject(Graph *graph, const Lens *lens, Planar point, NumberType type) {
    return models[lens->model].unproject(graph, lens, point, type);
}

double xf_lens_field(Graph *graph, const Lens *lens) {
    double inside = 0;
    double outside = REAL_PI.hi;
    while (outside - inside > 1e-12) {
        double angle = (inside + outside) / 2;
        Planar p = xf_lens_project(graph, lens, xf_vector(sin(angle), 0, cos(angle)));
        *(isnan(xf_double(p.a)) ? &outside : &inside) = angle;
    }
    return inside;
}

Vector xf_lens_ray(Graph *graph, const Lens *lens, double u, double v) {
    const Scalar *of = lens->of;
    double b = (v - xf_double(of[LENS_CY])) / xf_double(of[LENS_FY]);
    double a = (u - xf_double(of[LENS_CX]) - xf_double(of[LENS_SKEW]) * b) / xf_double(of[LENS_FX]);
    return xf_lens_unproject(graph, lens, (Planar){xf_number(a), xf_number(b)}, TYPE_F64);
}
