#include "middle/verify/claim.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "middle/fold/fold.h"

// A miss at which no more pixels need be sampled.
enum { FAR_OFF = 10 };

Claim xf_claim_of(const Assertion *assertion, bool loop) {
    const Link *block = assertion->subject.block;
    const Path *path = &assertion->subject.path;
    return (Claim){assertion, loop,
                   .ends = block ? (Ends){block->source, block->target}
                                 : (Ends){path->from->convention, path->to->convention}};
}

static double equality_miss(Graph *graph, const Claim *claim, const Matrix *a, const Matrix *b) {
    const Tolerance *tolerance = &claim->assertion->tolerance;
    if (!xf_is_physical(tolerance))
        return xf_ratio(xf_entry_gap(graph, claim->ends, a, b), tolerance->entry);
    Gap gap = xf_physical_gap(graph, claim->ends, a, b);
    return xf_worse(xf_ratio(gap.distance, tolerance->length),
                    xf_ratio(gap.angle + gap.leftover.amount + gap.perspective, tolerance->angle));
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
    case CLASS_RIGID: return !leftover.mirrored && xf_holds(xf_ratio(stretch, angle));
    case CLASS_ORTHOGONAL: return xf_holds(xf_ratio(stretch, angle));
    case CLASS_SIMILARITY: return xf_holds(xf_ratio(shear, angle));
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

double xf_miss(Graph *graph, const Claim *claim, const Sides *sides) {
    for (size_t side = 0; side < xf_side_count(claim); side++)
        if (!xf_matrix_is_finite(&sides->at[side].last.matrix))
            return NAN;
    const Stages *path = &sides->at[0];
    if (claim->assertion->kind == ASSERT_EQUAL && xf_has_lens(sides))
        return xf_pixel_gap(graph, sides->at, xf_target_frame(claim), &claim->assertion->tolerance,
                            FAR_OFF)
            .miss;
    if (claim->assertion->kind == ASSERT_EQUAL)
        return equality_miss(graph, claim, &path->last.matrix, &sides->at[1].last.matrix);
    if (claim->assertion->kind == ASSERT_MAPS)
        return xf_mapping_miss(graph, claim, path, xf_mapped(graph, claim, path));
    return is_of_class(graph, claim, &sides->at[0].last) != claim->assertion->negated ? 0
                                                                                      : INFINITY;
}

// Whether something that is certain of the subject rules the class out.
static bool class_is_excluded(Graph *graph, const Claim *claim) {
    const Tolerance *tolerance = &claim->assertion->tolerance;
    const Transform *subject = &claim->sides.at[0].last;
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
    const Matrix *a = &claim->sides.at[0].last.matrix;
    const Matrix *b = &claim->sides.at[1].last.matrix;
    if (xf_same_stages(&claim->sides.at[0], &claim->sides.at[1]))
        return true;
    if (xf_has_lens(&claim->sides) || xf_is_physical(&claim->assertion->tolerance) ||
        !xf_matrix_is_affine(a) || !xf_matrix_is_affine(b))
        return false;
    Matrix first = *a;
    Matrix second = *b;
    for (int i = 0; i < 12; i++) {
        first.at[i / 4][i % 4] = xf_sub(graph, a->at[i / 4][i % 4], b->at[i / 4][i % 4]);
        second.at[i / 4][i % 4] = xf_number(0);
    }
    return xf_matrix_is_constant(&first) && xf_holds(equality_miss(graph, claim, &first, &second));
}

bool xf_is_proved(Graph *graph, const Claim *claim) {
    for (size_t side = 0; side < xf_side_count(claim); side++)
        if (!xf_matrix_is_finite(&claim->sides.at[side].last.matrix))
            return false;
    if (claim->assertion->kind == ASSERT_EQUAL)
        return equality_is_proved(graph, claim);
    if (claim->assertion->kind == ASSERT_MAPS)
        return xf_mapping_is_proved(graph, claim);
    return claim->assertion->negated ? class_is_excluded(graph, claim)
                                     : is_of_class(graph, claim, &claim->sides.at[0].last);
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
    if (assertion->kind == ASSERT_EQUAL && claim->ends.target->kind == CONVENTION_IMAGE &&
        tolerance->has_entry)
        return pow(length, 4);
    if (assertion->kind == ASSERT_EQUAL ||
        (assertion->kind == ASSERT_CLASS && assertion->expected_class == CLASS_IDENTITY))
        return angle * angle * length * sqrt(length);
    if (assertion->kind != ASSERT_MAPS) // a class is soon lost, but many matrices have it
        return assertion->expected_class < CLASS_AFFINE ? 0.04 : 0.5;
    if (xf_claims_only_a_side(assertion))
        return 0.5;
    // Exchanging axes takes any of them to any other, however tight the tolerance is.
    int zeros = 0;
    for (int i = 0; i < 3; i++)
        zeros += xf_is(wanted->vector.at[i], 0);
    if (assertion->mapped != MAPS_POINT || wanted->known == KNOWN_SIDE)
        return fmax(angle * angle / 4, zeros == 2 ? 1.0 / 6 : 0);
    if (wanted->known == KNOWN_DISTANCE)
        return fmin(1, fmax(length / wanted->distance, 0.01));
    int compared = 3 - wanted->blank[0] - wanted->blank[1] - wanted->blank[2];
    return fmax(pow(length, compared), zeros >= 2 ? 0.02 : 0);
}
