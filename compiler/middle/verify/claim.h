// A claim is an assertion or a loop, with its subjects folded. This decides whether one holds.
#pragma once

#include <math.h>

#include "core/model/program.h"
#include "middle/verify/gap.h"
#include "middle/verify/pixels.h"

// The subject, and in an equality what it is compared with.
typedef struct {
    Stages at[2];
} Sides;

typedef struct {
    const Assertion *assertion; // a loop is made into one: its link, as a block, equals the route
    bool loop;
    Ends ends;
    Sides sides;
} Claim;

// With its sides yet to be folded.
Claim xf_claim_of(const Assertion *assertion, bool loop);

static inline size_t xf_side_count(const Claim *claim) {
    return claim->assertion->kind == ASSERT_EQUAL ? 2 : 1;
}

static inline const Subject *xf_subject(const Claim *claim, size_t side) {
    return side ? &claim->assertion->other : &claim->assertion->subject;
}

// NULL for a block on its own.
static inline const Frame *xf_target_frame(const Claim *claim) {
    const Subject *subject = &claim->assertion->subject;
    return subject->block ? subject->block->to : subject->path.to;
}

static inline bool xf_has_lens(const Sides *sides) {
    return sides->at[0].lenses.count > 0 || sides->at[1].lenses.count > 0;
}

// Whether it is a length and an angle, as against a bare number.
static inline bool xf_is_physical(const Tolerance *tolerance) {
    return tolerance->has_length || tolerance->has_angle;
}

// How far constant sides are from what is claimed, in multiples of its tolerance: 0 or infinity
// for a class, and NaN where there is nothing finite to measure.
double xf_miss(Graph *graph, const Claim *claim, const Sides *sides);

// In multiples of a tolerance, which may be 0.
static inline double xf_ratio(double gap, double tolerance) {
    return gap == 0 ? 0 : gap / tolerance;
}

// Unlike fmax, this keeps a NaN.
static inline double xf_worse(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

// Never for a NaN. The margin keeps a gap of just the tolerance from failing by a rounding.
static inline bool xf_holds(double miss) {
    return miss <= 1 + 1e-12;
}

// Roughly how likely it is that a change made at random would make the claim hold.
double xf_chance(const Claim *claim);

// Whether the claim holds for every value of its params, by the way its sides are built.
bool xf_is_proved(Graph *graph, const Claim *claim);

// Whether an `is` follows from the classes of the links on its path, with no need to fold it.
bool xf_is_shown_by_links(Program *program, const Assertion *assertion);

// mapping.c: what `maps` gives, where a normal has unit length; and its share of the functions
// above.
Vector xf_mapped(Graph *graph, const Claim *claim, const Stages *path);
double xf_mapping_miss(Graph *graph, const Claim *claim, const Stages *path, Vector mapped);
bool xf_mapping_is_proved(Graph *graph, const Claim *claim);

typedef struct {
    double entry;
    double distance; // in metres
    double angle;
    double stretch; // its length over the length wanted
} VectorGap;

// Between what `maps` gives and what it should.
VectorGap xf_vector_gap(Graph *graph, const Claim *claim, const Stages *path, Vector mapped);

// Whether only the angle counts in a `maps`.
static inline bool xf_maps_words(const Assertion *assertion) {
    return assertion->given.named || assertion->wanted.named;
}

// `maps point P to right`, with no `within`.
static inline bool xf_claims_only_a_side(const Assertion *assertion) {
    return assertion->wanted.known == KNOWN_SIDE && !assertion->tolerance.span.source;
}
