#include "middle/verify/claim.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "middle/fold/fold.h"

Claim xf_claim_of(const Assertion *assertion, bool loop) {
    const Link *block = assertion->subject.block;
    const Path *path = &assertion->subject.path;
    return (Claim){assertion, loop,
                   .ends = block ? (Ends){block->source, block->target}
                                 : (Ends){path->from->convention, path->to->convention}};
}

static double ratio(double gap, double tolerance) {
    return gap == 0 ? 0 : gap / tolerance;
}

// Unlike fmax, this keeps a NaN.
static double worse(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

static double equality_miss(Graph *graph, const Claim *claim, const Matrix *a, const Matrix *b) {
    const Tolerance *tolerance = &claim->assertion->tolerance;
    if (!xf_is_physical(tolerance))
        return ratio(xf_entry_gap(graph, claim->ends, a, b), tolerance->entry);
    Gap gap = xf_physical_gap(graph, claim->ends, a, b);
    return worse(ratio(gap.distance, tolerance->length),
                 ratio(gap.angle + gap.leftover.amount + gap.perspective, tolerance->angle));
}

static unsigned classes_within(Graph *graph, const Claim *claim, const Transform *transform,
                               double tolerance) {
    return xf_path_classes(graph, claim->ends.source, claim->ends.target, transform, tolerance);
}

static bool is_near_permutation(Graph *graph, const Claim *claim, const Matrix *m) {
    Matrix nearest = xf_matrix_identity();
    for (int column = 0; column < 3; column++) {
        int largest = 0;
        for (int row = 1; row < 3; row++)
            if (fabs(xf_double(m->at[row][column])) > fabs(xf_double(m->at[largest][column])))
                largest = row;
        nearest.at[column][column] = xf_number(0);
        nearest.at[largest][column] = xf_number(copysign(1, xf_double(m->at[largest][column])));
    }
    return !xf_is(xf_matrix_determinant(graph, &nearest), 0) &&
           xf_holds(equality_miss(graph, claim, m, &nearest));
}

// For an affine matrix, under a tolerance that is a length and an angle.
static bool is_near_class(Graph *graph, const Claim *claim, const Matrix *m) {
    Matrix identity = xf_matrix_identity();
    Leftover leftover = xf_leftover_of(m);
    double angle = claim->assertion->tolerance.angle;
    double stretch = fmax(xf_stretch_amount(leftover.least), xf_stretch_amount(leftover.most));
    double shear = xf_stretch_amount(sqrt(leftover.most / leftover.least));
    switch (claim->assertion->expected_class) {
    case CLASS_IDENTITY: return xf_holds(equality_miss(graph, claim, m, &identity));
    case CLASS_PERMUTATION: return is_near_permutation(graph, claim, m);
    case CLASS_RIGID: return !leftover.mirrored && xf_holds(ratio(stretch, angle));
    case CLASS_ORTHOGONAL: return xf_holds(ratio(stretch, angle));
    case CLASS_SIMILARITY: return xf_holds(ratio(shear, angle));
    default: return false;
    }
}

static bool is_of_class(Graph *graph, const Claim *claim, const Transform *transform) {
    const Tolerance *tolerance = &claim->assertion->tolerance;
    Class expected = claim->assertion->expected_class;
    if (!xf_is_physical(tolerance))
        return classes_within(graph, claim, transform, tolerance->entry) & 1U << expected;
    if (!(classes_within(graph, claim, transform, DEFAULT_TOLERANCE) & 1U << CLASS_AFFINE) ||
        expected >= CLASS_AFFINE)
        return classes_within(graph, claim, transform, DEFAULT_TOLERANCE) & 1U << expected;
    return (classes_within(graph, claim, transform, 0) & 1U << expected) ||
           (xf_matrix_is_constant(&transform->matrix) &&
            is_near_class(graph, claim, &transform->matrix));
}

Vector xf_mapped(Graph *graph, const Claim *claim, const Matrix *m) {
    Vector given = claim->assertion->given.vector;
    if (claim->assertion->mapped == MAPS_POINT)
        return xf_map_point(graph, claim->ends, m, given);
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
static double distance_between(Graph *graph, const Claim *claim, const Matrix *m, Vector mapped,
                               Vector wanted) {
    const Convention *measured_in = claim->ends.target;
    Matrix inverse;
    if (claim->assertion->mapped == MAPS_POINT && measured_in->kind != CONVENTION_SPACE &&
        claim->ends.source->kind == CONVENTION_SPACE && xf_matrix_is_constant(m) &&
        xf_matrix_invert(graph, m, &inverse)) {
        measured_in = claim->ends.source;
        mapped = claim->assertion->given.vector;
        wanted = xf_map_point(graph, (Ends){claim->ends.target, measured_in}, &inverse, wanted);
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

VectorGap xf_vector_gap(Graph *graph, const Claim *claim, const Matrix *m, Vector mapped) {
    if (claim->assertion->wanted.known == KNOWN_DISTANCE)
        return gap_in_distance(graph, claim, mapped);
    mapped = compared_part(claim, mapped);
    Vector wanted = claim->assertion->wanted.vector;
    if (claim->assertion->mapped == MAPS_NORMAL && !xf_vector_is_zero(wanted))
        wanted = xf_normalise(graph, wanted);
    VectorGap gap = {.stretch = 1};
    for (int i = 0; i < 3; i++)
        gap.entry = worse(gap.entry, fabs(xf_double(xf_sub(graph, mapped.at[i], wanted.at[i]))));
    if (gap.entry == 0)
        return gap;
    double got[3];
    double expected[3];
    xf_vector_to_doubles(mapped, got);
    xf_vector_to_doubles(wanted, expected);
    gap.distance = distance_between(graph, claim, m, mapped, wanted);
    gap.stretch = xf_norm(got) / xf_norm(expected);
    // A direction that is flattened to nothing is as far off as can be.
    gap.angle = isnormal(gap.stretch) ? xf_angle_between(got, expected) : INFINITY;
    if (xf_vector_is_zero(xf_cross(graph, mapped, wanted)) && gap.angle < 1)
        gap.angle = 0;
    return gap;
}

static double mapping_miss(Graph *graph, const Claim *claim, const Matrix *m, Vector mapped) {
    const Assertion *assertion = claim->assertion;
    const Tolerance *tolerance = &assertion->tolerance;
    VectorGap gap = xf_vector_gap(graph, claim, m, mapped);
    if (!isfinite(gap.entry))
        return NAN;
    if (xf_claims_only_a_side(assertion)) // a quarter turn off is on neither side
        return xf_double(xf_dot(graph, mapped, assertion->wanted.vector)) > 0
                   ? gap.angle / M_PI_2
                   : 1.001 * gap.angle / M_PI_2;
    if (xf_maps_words(assertion))
        return ratio(gap.angle, tolerance->has_entry ? tolerance->entry : tolerance->angle);
    if (!xf_is_physical(tolerance))
        return ratio(gap.entry, tolerance->entry);
    double by_length = ratio(gap.distance, tolerance->length);
    double by_angle = ratio(gap.angle + xf_stretch_amount(gap.stretch), tolerance->angle);
    if (assertion->mapped == MAPS_POINT)
        return by_length;
    if (assertion->mapped == MAPS_NORMAL)
        return by_angle;
    return worse(tolerance->has_length ? by_length : 0, tolerance->has_angle ? by_angle : 0);
}

double xf_miss(Graph *graph, const Claim *claim, const Sides *sides) {
    for (size_t side = 0; side < xf_side_count(claim); side++)
        if (!xf_matrix_is_finite(&sides->at[side].matrix))
            return NAN;
    const Matrix *m = &sides->at[0].matrix;
    if (claim->assertion->kind == ASSERT_EQUAL)
        return equality_miss(graph, claim, m, &sides->at[1].matrix);
    if (claim->assertion->kind == ASSERT_MAPS)
        return mapping_miss(graph, claim, m, xf_mapped(graph, claim, m));
    return is_of_class(graph, claim, &sides->at[0]) != claim->assertion->negated ? 0 : INFINITY;
}

// Whether something that is certain of the subject rules the class out.
static bool class_is_excluded(Graph *graph, const Claim *claim) {
    const Tolerance *tolerance = &claim->assertion->tolerance;
    const Transform *subject = &claim->sides.at[0];
    double slack = fmax(tolerance->entry, tolerance->has_angle ? tolerance->angle : 0);
    unsigned certain = classes_within(graph, claim, subject, tolerance->entry);
    bool projective = certain & 1U << CLASS_PROJECTIVE;
    bool mirrors = subject->orientation < 0 && slack < 0.1;
    bool resizes = subject->similarity && xf_is_constant(subject->scale) &&
                   fabs(fabs(xf_double(subject->scale)) - 1) > 3 * slack;
    switch (claim->assertion->expected_class) {
    case CLASS_IDENTITY:
    case CLASS_RIGID: return projective || resizes || mirrors;
    case CLASS_PERMUTATION:
    case CLASS_ORTHOGONAL: return projective || resizes;
    case CLASS_SIMILARITY:
    case CLASS_AFFINE: return projective;
    case CLASS_PROJECTIVE: return certain & 1U << CLASS_AFFINE;
    case CLASS_REFLECTING: return subject->orientation > 0;
    default: return xf_is(xf_matrix_determinant(graph, &subject->matrix), 0);
    }
}

// Where the params cancel from every entry, what is left is the gap for all their values.
static bool equality_is_proved(Graph *graph, const Claim *claim) {
    const Matrix *a = &claim->sides.at[0].matrix;
    const Matrix *b = &claim->sides.at[1].matrix;
    if (xf_matrix_same(a, b))
        return true;
    if (xf_is_physical(&claim->assertion->tolerance) || !xf_matrix_is_affine(a) ||
        !xf_matrix_is_affine(b))
        return false;
    Matrix first = *a;
    Matrix second = *b;
    for (int i = 0; i < 12; i++) {
        first.at[i / 4][i % 4] = xf_sub(graph, a->at[i / 4][i % 4], b->at[i / 4][i % 4]);
        second.at[i / 4][i % 4] = xf_number(0);
    }
    return xf_matrix_is_constant(&first) && xf_holds(equality_miss(graph, claim, &first, &second));
}

// A turn about up leaves up alone whatever its angle, say.
static bool mapping_is_proved(Graph *graph, const Claim *claim) {
    const Matrix *m = &claim->sides.at[0].matrix;
    Vector mapped = compared_part(claim, xf_mapped(graph, claim, m));
    return xf_vector_is_constant(mapped) && xf_holds(mapping_miss(graph, claim, m, mapped));
}

bool xf_is_proved(Graph *graph, const Claim *claim) {
    for (size_t side = 0; side < xf_side_count(claim); side++)
        if (!xf_matrix_is_finite(&claim->sides.at[side].matrix))
            return false;
    if (claim->assertion->kind == ASSERT_EQUAL)
        return equality_is_proved(graph, claim);
    if (claim->assertion->kind == ASSERT_MAPS)
        return mapping_is_proved(graph, claim);
    return claim->assertion->negated ? class_is_excluded(graph, claim)
                                     : is_of_class(graph, claim, &claim->sides.at[0]);
}

bool xf_is_shown_by_links(Program *program, const Assertion *assertion) {
    const Path *path = &assertion->subject.path;
    if (assertion->kind != ASSERT_CLASS || assertion->subject.block ||
        !xf_connected(program, path->from, path->to))
        return false;
    unsigned classes = xf_route_classes(program, path->from, path->to);
    Class expected = assertion->expected_class;
    if (!assertion->negated)
        return classes & 1U << expected;
    if (expected == CLASS_REFLECTING)
        return (classes & 1U << CLASS_INVERTIBLE) && !(classes & 1U << CLASS_REFLECTING);
    if (expected == CLASS_PROJECTIVE)
        return classes & 1U << CLASS_AFFINE;
    return expected == CLASS_RIGID && (classes & 1U << CLASS_REFLECTING);
}

double xf_chance(const Claim *claim) {
    const Assertion *assertion = claim->assertion;
    const Tolerance *tolerance = &assertion->tolerance;
    const Example *wanted = &assertion->wanted;
    double angle = fmin(1, fmax(tolerance->angle, tolerance->entry));
    // Lengths are taken to vary by a metre or so, and pixels by a hundred.
    double unit = claim->ends.target->kind == CONVENTION_IMAGE ? 0.01 : claim->ends.target->unit.hi;
    double length = fmin(1, fmax(tolerance->length, tolerance->entry * unit));
    if (assertion->kind == ASSERT_EQUAL ||
        (assertion->kind == ASSERT_CLASS && assertion->expected_class == CLASS_IDENTITY))
        return angle * angle * length * sqrt(length);
    if (assertion->kind != ASSERT_MAPS || xf_claims_only_a_side(assertion))
        return 0.5;
    if (assertion->mapped != MAPS_POINT || wanted->known == KNOWN_SIDE)
        return angle * angle / 4;
    int compared = 3 - wanted->blank[0] - wanted->blank[1] - wanted->blank[2];
    return pow(length, wanted->known == KNOWN_DISTANCE ? 1 : compared);
}
