// What can be said of a failure that has no known cause.
#include <math.h>

#include "core/model/names.h"
#include "middle/verify/report.h"
#include "middle/verify/words.h"

static bool is_finite_and_affine(const Matrix *m) {
    return xf_matrix_is_finite(m) && xf_matrix_is_affine(m);
}

void xf_note_whereabouts(const Failure *failure, Diagnostic *error) {
    Arena *arena = failure->arena;
    const Claim *claim = failure->claim;
    const Subject *named = xf_subject(claim, xf_subject(claim, 0)->block ? 1 : 0);
    const Matrix *a = &failure->sides->at[0].last.matrix;
    const Matrix *b = &failure->sides->at[1].last.matrix;
    const Convention *target = claim->ends.target;
    if (claim->assertion->kind != ASSERT_EQUAL || target->kind != CONVENTION_SPACE ||
        xf_has_lens(failure->sides) || !is_finite_and_affine(a) || !is_finite_and_affine(b))
        return;
    Gap gap = xf_physical_gap(failure->graph, claim->ends, a, b);
    const char *from = named->block ? NULL : xf_spell_name(arena, named->path.from->name);
    if (gap.distance > claim->assertion->tolerance.length)
        xf_note(error, NOWHERE, "%s puts %s%s origin at %s %s, and %s at %s %s",
                claim->loop ? "this transform" : xf_say_subject(arena, claim, 0),
                from ? from : "the", from ? "'s" : "", xf_say_point(arena, xf_column(a, 3)),
                target->unit_name, claim->loop ? "the route" : xf_say_subject(arena, claim, 1),
                xf_say_point(arena, xf_column(b, 3)), target->unit_name);
    if (gap.angle > claim->assertion->tolerance.angle && from)
        xf_note(error, NOWHERE, "the turn between them is about an axis that in %s points %s",
                xf_spell_name(arena, named->path.to->name),
                xf_say_heading(arena, target, gap.axis));
}

// A larger gap than this is a mistake: in metres, radians or entries, and in pixels.
#define SMALL_GAP 0.05
#define FEW_PIXELS 5

// A tolerance is offered with one digit: the rungs are 1e-15, 2e-15, and so on up to 9e5.
enum { LEAST_POWER = -15, RUNGS = 9 * 21 };

static double rung(int index) {
    int power = LEAST_POWER + index / 9;
    return (1 + index % 9) * pow(10, power);
}

typedef struct {
    const Failure *failure;
    Assertion assertion; // with the tolerance that is being tried
} Loosened;

static bool holds(const Loosened *loosened) {
    Claim claim = *loosened->failure->claim;
    claim.assertion = &loosened->assertion;
    return xf_holds(xf_miss(loosened->failure->graph, &claim, loosened->failure->sides));
}

// Brings one part of a tolerance that holds down to the lowest rung that does, counted in `unit`.
// It goes no lower than `stated`, and false says that this was enough.
static bool tighten(Loosened *loosened, double *part, double stated, double unit) {
    double enough = *part;
    *part = stated;
    if (holds(loosened))
        return false;
    int low = 0;
    for (int high = RUNGS; low < high;) {
        int middle = (low + high) / 2;
        *part = rung(middle) * unit;
        if (*part >= enough || holds(loosened))
            high = middle;
        else
            low = middle + 1;
    }
    *part = rung(low) * unit;
    return true;
}

static bool counts_pixels(const Failure *failure) {
    return failure->claim->ends.target->kind == CONVENTION_IMAGE ||
           (failure->claim->assertion->kind == ASSERT_EQUAL && xf_has_lens(failure->sides));
}

// Whether a length and an angle say it better than a bare number.
static bool prefers_physical(const Failure *failure) {
    const Claim *claim = failure->claim;
    const Assertion *assertion = claim->assertion;
    if (assertion->tolerance.span.source)
        return xf_is_physical(&assertion->tolerance);
    if (assertion->kind == ASSERT_CLASS && assertion->expected_class > CLASS_PERMUTATION)
        return false;
    return claim->ends.target->kind == CONVENTION_SPACE && !counts_pixels(failure);
}

static const char *bare_leeway(Loosened *loosened) {
    Tolerance *tolerance = &loosened->assertion.tolerance;
    double stated = tolerance->entry;
    tolerance->has_entry = true;
    tolerance->entry = stated + (counts_pixels(loosened->failure) ? FEW_PIXELS : SMALL_GAP);
    if (!holds(loosened) || !tighten(loosened, &tolerance->entry, stated, 1))
        return NULL;
    return xf_format(loosened->failure->arena, "%g", tolerance->entry);
}

static const char *physical_leeway(Loosened *loosened) {
    Arena *arena = loosened->failure->arena;
    const Assertion *assertion = &loosened->assertion;
    Tolerance *tolerance = &loosened->assertion.tolerance;
    Tolerance stated = *tolerance;
    // Of a direction, a length is measured only where one is given.
    tolerance->has_length |= assertion->kind != ASSERT_MAPS || assertion->mapped == MAPS_POINT;
    tolerance->has_angle |= !stated.has_length || assertion->kind != ASSERT_MAPS;
    tolerance->length = stated.length + (assertion->wanted.known == KNOWN_DISTANCE
                                             ? fmin(SMALL_GAP, assertion->wanted.distance / 5)
                                             : SMALL_GAP);
    tolerance->angle = stated.angle + SMALL_GAP;
    if (!holds(loosened))
        return NULL;
    bool length = tighten(loosened, &tolerance->length, stated.length, 1) || stated.has_length;
    bool angle = tighten(loosened, &tolerance->angle, stated.angle, M_PI / 180) || stated.has_angle;
    if (!length && !angle)
        return xf_say_length(arena, tolerance->length);
    return xf_format(arena, "%s%s%s", length ? xf_say_length(arena, tolerance->length) : "",
                     length && angle ? ", " : "",
                     angle ? xf_say_angle(arena, tolerance->angle) : "");
}

const char *xf_leeway(const Failure *failure) {
    const Assertion *assertion = failure->claim->assertion;
    Loosened loosened = {failure, *assertion};
    if (assertion->negated || xf_claims_only_a_side(assertion))
        return NULL;
    return prefers_physical(failure) ? physical_leeway(&loosened) : bare_leeway(&loosened);
}
