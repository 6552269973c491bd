// Whether a claim holds with what a trial makes of its sides.
#include "middle/verify/diagnosis/trials.h"

enum { EFFORT_OF_A_VERDICT = 2, EFFORT_OF_A_LENS_VERDICT = 60, EFFORT_OF_A_FIELD = 300 };

// What numbers of a few digits may be off by: in an entry, in metres and in radians.
#define ROUNDING 0.01

bool xf_claim_under(Trials *trials, const Outcome *outcome, Claim *claim) {
    // A loop is measured at its source's origin, so exchanging its ends changes the question too.
    bool backwards = outcome->backwards && !trials->has_lens;
    Ends ends = backwards ? (Ends){outcome->ends.target, outcome->ends.source} : outcome->ends;
    *claim = xf_claim_between(trials->scratch, &trials->claim, ends);
    for (size_t side = 0; side < xf_side_count(claim); side++) {
        Stages *stages = &claim->sides.at[side];
        Rough rough = outcome->sides[side];
        if (backwards && !xf_rough_invert(&trials->graph, &outcome->sides[side], &rough))
            return false;
        if (trials->has_lens)
            *stages = *outcome->stages[side];
        else
            stages->last.matrix = xf_matrix_of_rough(&rough);
        if (claim->assertion->kind == ASSERT_CLASS) // only a class needs more than the matrix
            stages->last = xf_transform_of(&trials->graph, &stages->last.matrix);
        stages->from = ends.source;
        stages->to = ends.target;
    }
    return true;
}

static double miss_of(Trials *trials, const Outcome *outcome) {
    Claim claim;
    size_t fields = trials->optics.lenses.count;
    if (!xf_claim_under(trials, outcome, &claim))
        return NAN;
    double miss =
        xf_miss(trials->has_lens ? &trials->optics : &trials->graph, &claim, &claim.sides);
    xf_spend(trials, (trials->optics.lenses.count - fields) * EFFORT_OF_A_FIELD);
    return miss;
}

static bool fails_as_written(Trials *trials) {
    Outcome written = xf_outcome_as_written(trials);
    trials->failure = miss_of(trials, &written);
    return !xf_holds(trials->failure);
}

bool xf_allow_for_roughness(Trials *trials) {
    double size = 1;
    for (int i = 0; i < 16; i++)
        size = fmax(size, fabs(trials->rows[0].whole.at[i / 4][i % 4]));
    Assertion *lenient = xf_copy(trials->arena, trials->claim.assertion, 1, sizeof *lenient);
    lenient->tolerance.entry = fmax(lenient->tolerance.entry, ROUGHNESS * size);
    lenient->tolerance.length = fmax(lenient->tolerance.length, ROUGHNESS * size);
    lenient->tolerance.angle = fmax(lenient->tolerance.angle, ROUGHNESS);
    trials->claim.assertion = lenient;
    return fails_as_written(trials);
}

bool xf_allow_for_rounding(Trials *trials) {
    Assertion *loose = xf_copy(trials->arena, trials->claim.assertion, 1, sizeof *loose);
    Tolerance *tolerance = &loose->tolerance;
    ConventionKind kind = trials->claim.ends.target->kind;
    bool pixels = loose->kind == ASSERT_MAPS ? kind == CONVENTION_IMAGE : trials->has_lens;
    if (!tolerance->span.source && kind == CONVENTION_SPACE && !pixels) {
        tolerance->has_angle = true;
        tolerance->has_length = loose->kind == ASSERT_EQUAL || loose->mapped == MAPS_POINT;
    }
    tolerance->entry = fmax(tolerance->entry, pixels ? 1 : ROUNDING);
    tolerance->length = fmax(tolerance->length, ROUNDING);
    tolerance->angle = fmax(tolerance->angle, ROUNDING);
    trials->claim.assertion = loose;
    trials->reserve = *trials->effort / 2;
    return loose->kind != ASSERT_CLASS && fails_as_written(trials);
}

static bool is_affine_equality(const Trials *trials, const Outcome *outcome) {
    bool affine = trials->claim.assertion->kind == ASSERT_EQUAL && !trials->has_lens;
    for (int i = 0; i < 8; i++)
        affine &= outcome->sides[i / 4].at[3][i % 4] == xf_rough_identity.at[3][i % 4];
    return affine;
}

bool xf_turns_agree(const Trials *trials, const Outcome *outcome) {
    const Tolerance *tolerance = &trials->claim.assertion->tolerance;
    return !is_affine_equality(trials, outcome) ||
           xf_turns_are_close(&outcome->sides[0], &outcome->sides[1],
                              4 * fmax(tolerance->angle, tolerance->entry),
                              outcome->ends.source->unit.hi / outcome->ends.target->unit.hi);
}

bool xf_changes_turn(const Trials *trials, const Outcome *outcome) {
    return !is_affine_equality(trials, outcome) ||
           !xf_turns_are_close(&outcome->sides[0], &trials->rows[0].whole, ROUGHNESS, 0) ||
           !xf_turns_are_close(&outcome->sides[1], &trials->rows[1].whole, ROUGHNESS, 0);
}

static bool origins_may_agree(const Trials *trials, const Outcome *outcome) {
    const Tolerance *tolerance = &trials->claim.assertion->tolerance;
    const Convention *target = outcome->ends.target;
    if (!is_affine_equality(trials, outcome) || outcome->backwards ||
        target->kind != CONVENTION_SPACE)
        return true;
    double limit = 2 * fmax(tolerance->length / target->unit.hi, tolerance->entry);
    for (int row = 0; row < 3; row++)
        if (fabs(outcome->sides[0].at[row][3] - outcome->sides[1].at[row][3]) > limit)
            return false;
    return true;
}

double xf_judge(Trials *trials, const Outcome *outcome) {
    if (!xf_turns_agree(trials, outcome) || !origins_may_agree(trials, outcome) ||
        !xf_spend(trials, trials->has_lens ? EFFORT_OF_A_LENS_VERDICT : EFFORT_OF_A_VERDICT))
        return INFINITY;
    return miss_of(trials, outcome);
}
