// `maps`: where a point, direction or normal goes, and how far that is from what is claimed.
#include "core/algebra/decompose.h"
#include "middle/verify/claim.h"

Vector xf_mapped(Graph *graph, const Claim *claim, const Stages *path) {
    const Matrix *m = &path->last.matrix;
    Vector given = claim->assertion->given.vector;
    if (claim->assertion->mapped == MAPS_POINT)
        return xf_follow_point(graph, path, given, TYPE_F64).at;
    if (claim->assertion->mapped == MAPS_DIRECTION)
        return xf_vector_scale(graph, xf_matrix_apply_linear(graph, m, given),
                               xf_div(graph, xf_number(1), m->at[3][3]));
    Matrix inverse;
    if (!xf_matrix_invert(graph, m, &inverse))
        return xf_vector(NAN, NAN, NAN);
    Matrix for_normals = xf_matrix_transpose(&inverse);
    Vector normal = xf_matrix_apply_linear(graph, &for_normals, given);
    return xf_vector_is_zero(normal) ? normal : xf_normalise(graph, normal);
}

// Pixels and clip coordinates are not lengths, so points there are taken back into space.
static double distance_between(Graph *graph, const Claim *claim, const Stages *path, Vector mapped,
                               Vector wanted) {
    const Convention *measured_in = claim->ends.target;
    Stages back;
    if (claim->assertion->mapped == MAPS_POINT && measured_in->kind != CONVENTION_SPACE &&
        claim->ends.source->kind == CONVENTION_SPACE && xf_stages_are_constant(path) &&
        xf_reverse_stages(graph, path, &back)) {
        measured_in = claim->ends.source;
        mapped = claim->assertion->given.vector;
        wanted = xf_follow_point(graph, &back, wanted, TYPE_F64).at;
    }
    double offset[3];
    xf_vector_to_doubles(xf_vector_sub(graph, mapped, wanted), offset);
    return xf_norm(offset) * measured_in->unit.hi;
}

// Without the coordinates that the claim leaves blank.
static Vector compared_part(const Claim *claim, Vector mapped) {
    for (int i = 0; i < 3; i++)
        if (claim->assertion->wanted.blank[i])
            mapped.at[i] = xf_number(0);
    return mapped;
}

static VectorGap gap_in_distance(Graph *graph, const Claim *claim, Vector mapped) {
    Real unit = claim->ends.target->unit;
    double reach = xf_double(xf_times(xf_sqrt(graph, xf_dot(graph, mapped, mapped)), unit));
    double distance = fabs(reach - claim->assertion->wanted.distance);
    return (VectorGap){.entry = distance / unit.hi, .distance = distance, .stretch = 1};
}

VectorGap xf_vector_gap(Graph *graph, const Claim *claim, const Stages *path, Vector mapped) {
    if (claim->assertion->wanted.known == KNOWN_DISTANCE)
        return gap_in_distance(graph, claim, mapped);
    mapped = compared_part(claim, mapped);
    Vector wanted = claim->assertion->wanted.vector;
    if (claim->assertion->mapped == MAPS_NORMAL && !xf_vector_is_zero(wanted))
        wanted = xf_normalise(graph, wanted);
    VectorGap gap = {.stretch = 1};
    for (int i = 0; i < 3; i++)
        gap.entry = xf_worse(gap.entry, fabs(xf_double(xf_sub(graph, mapped.at[i], wanted.at[i]))));
    if (gap.entry == 0)
        return gap;
    double got[3];
    double expected[3];
    xf_vector_to_doubles(mapped, got);
    xf_vector_to_doubles(wanted, expected);
    gap.distance = distance_between(graph, claim, path, mapped, wanted);
    gap.stretch = xf_norm(got) / xf_norm(expected);
    // A direction that is flattened to nothing is as far off as can be.
    gap.angle = isnormal(gap.stretch) ? xf_angle_between(got, expected) : INFINITY;
    if (xf_vector_is_zero(xf_cross(graph, mapped, wanted)) && gap.angle < 1)
        gap.angle = 0;
    return gap;
}

double xf_mapping_miss(Graph *graph, const Claim *claim, const Stages *path, Vector mapped) {
    const Assertion *assertion = claim->assertion;
    const Tolerance *tolerance = &assertion->tolerance;
    VectorGap gap = xf_vector_gap(graph, claim, path, mapped);
    if (!isfinite(gap.entry))
        return NAN;
    if (xf_claims_only_a_side(assertion)) // a quarter turn off is on neither side
        return xf_double(xf_dot(graph, mapped, assertion->wanted.vector)) > 0
                   ? gap.angle / M_PI_2
                   : 1.001 * gap.angle / M_PI_2;
    if (xf_maps_words(assertion))
        return xf_ratio(gap.angle, tolerance->has_entry ? tolerance->entry : tolerance->angle);
    if (!xf_is_physical(tolerance))
        return xf_ratio(gap.entry, tolerance->entry);
    double by_length = xf_ratio(gap.distance, tolerance->length);
    double by_angle = xf_ratio(gap.angle + xf_stretch_amount(gap.stretch), tolerance->angle);
    if (assertion->mapped == MAPS_POINT)
        return by_length;
    if (assertion->mapped == MAPS_NORMAL)
        return by_angle;
    return xf_worse(tolerance->has_length ? by_length : 0, tolerance->has_angle ? by_angle : 0);
}

// A turn about up leaves up alone whatever its angle, say.
bool xf_mapping_is_proved(Graph *graph, const Claim *claim) {
    const Stages *path = &claim->sides.at[0];
    Vector mapped = compared_part(claim, xf_mapped(graph, claim, path));
    return xf_vector_is_constant(mapped) && xf_holds(xf_mapping_miss(graph, claim, path, mapped));
}
