#include "middle/verify/diagnosis/inquiry.h"

#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/report.h"

enum {
    PROOFS_IN_A_ROUND = 40,
    WITNESSES = 8, // other failed claims that may bear a pair of mistakes out
};

// A cause that comes with no edits is named only if it is at least this likely.
#define DOUBT_UNPROVED 4.0

Case *xf_case_of(Diagnosis *diagnosis, const Diagnostic *error) {
    Case *found = xf_table_find(&diagnosis->cases, &error, sizeof(const Diagnostic *));
    if (!found) {
        found = NEW(diagnosis->arena, Case);
        found->error = error;
        xf_table_insert(diagnosis->arena, &diagnosis->cases, &found->error,
                        sizeof(const Diagnostic *), found);
    }
    return found;
}

static double chance_of(const FailedClaim *failed) {
    Claim claim = xf_claim_of(failed->assertion, failed->loop);
    return xf_chance(&claim);
}

// Two mistakes can come to the same correction: a conjugate and a sign, say.
static bool is_repeat(Causes causes, const Advice *advice) {
    for (size_t i = 0; i < causes.count; i++) {
        const Advice *earlier = &causes.items[i].advice;
        if (advice->correction.edits.count &&
            xf_same_edits(earlier->correction.edits, advice->correction.edits))
            return true;
    }
    return false;
}

static bool is_better(const Cause *a, const Cause *b) {
    return a->mends != b->mends ? a->mends > b->mends : a->advice.doubt < b->advice.doubt;
}

static void add_cause(Inquiry *inquiry, Cause cause) {
    APPEND(inquiry->trials.arena, inquiry->causes, cause);
    Cause *causes = inquiry->causes.items;
    for (size_t i = inquiry->causes.count - 1; i > 0 && is_better(&cause, &causes[i - 1]); i--) {
        causes[i] = causes[i - 1];
        causes[i - 1] = cause;
    }
}

// Of many pairs of mistakes one may fit by chance, unless the claims that it mends say enough.
static void weigh(Inquiry *inquiry, Advice advice) {
    Diagnosis *diagnosis = inquiry->diagnosis;
    Cause cause = {.advice = advice, .chance = chance_of(inquiry->failed)};
    bool provable = advice.correction.edits.count > 0;
    if (is_repeat(inquiry->causes, &advice) || (!provable && advice.doubt > DOUBT_UNPROVED))
        return;
    if (provable) {
        inquiry->trials.cut_short |= !xf_can_prove(&diagnosis->prover);
        cause.proof = xf_prove(&diagnosis->prover, inquiry->trials.arena, advice.correction.edits);
        if (!xf_is_gone(&cause.proof, inquiry->error))
            return;
    }
    for (size_t i = 0; i < cause.proof.gone.count; i++) {
        const Diagnostic *gone = cause.proof.gone.items[i];
        const Case *other = xf_case_of(diagnosis, gone);
        cause.mends += gone->severity == SEVERITY_ERROR && !other->explained;
        cause.chance *=
            other->claim && other->claim != inquiry->failed ? chance_of(other->claim) : 1;
    }
    if ((double)inquiry->search.pairs_tried * cause.chance <= 1)
        add_cause(inquiry, cause);
}

// Whether a more doubtful cause could still be worth showing.
static bool has_room(const Inquiry *inquiry, double doubt) {
    Causes causes = inquiry->causes;
    if (causes.count == 0 ||
        causes.items[0].mends < inquiry->diagnosis->program->diagnostics.error_count)
        return true;
    return causes.count <= CAUSES_SHOWN && doubt <= causes.items[0].advice.doubt + DOUBT_SHOWN;
}

static void find_causes(Inquiry *inquiry) {
    Search *search = &inquiry->search;
    AdviceList doubts = xf_question_assertion(&inquiry->trials);
    for (size_t i = 0; i < doubts.count; i++)
        weigh(inquiry, doubts.items[i]);
    while (xf_search_further(search)) {
        for (size_t i = 0; i < search->findings.count && i < PROOFS_IN_A_ROUND; i++)
            if (has_room(inquiry, search->findings.items[i].doubt))
                weigh(inquiry, xf_advice_for(&inquiry->trials, &search->findings.items[i]));
        // A habit is as cheap as a single slip, and may be likelier than a far-fetched one.
        if (inquiry->causes.count &&
            (search->round > 1 || inquiry->causes.items[0].advice.doubt < PLAUSIBLE))
            break;
    }
}

// What is left of the gap under a theory, as the tolerance that would cover it.
static const char *leeway_under(Inquiry *inquiry, const Theory *theory) {
    Trials *trials = &inquiry->trials;
    Outcome outcome;
    Claim claim;
    if (!xf_try(trials, theory, &outcome) || !xf_claim_under(trials, &outcome, &claim))
        return NULL;
    Assertion stated = *claim.assertion;
    stated.tolerance = inquiry->failed->assertion->tolerance;
    claim.assertion = &stated;
    return xf_leeway(
        &(Failure){trials->program, trials->arena, &trials->optics, &claim, &claim.sides, NULL});
}

// A mistake may hide behind rounded numbers, for which the claim makes no allowance. Undoing it
// does not mend the claim by itself, so it is named with no edits.
static void find_near_cause(Inquiry *inquiry) {
    Trials *trials = &inquiry->trials;
    Search search = {trials, .most_pairs = 0};
    if (trials->cut_short || !xf_allow_for_rounding(trials) || !xf_search_further(&search))
        return;
    for (size_t i = 0; i < search.findings.count && i < CAUSES_SHOWN && !inquiry->causes.count;
         i++) {
        Cause cause = {xf_advice_for(trials, &search.findings.items[i]),
                       .within = leeway_under(inquiry, &search.findings.items[i].theory)};
        Edits *edits = &cause.advice.correction.edits;
        if (!cause.within || !edits->count || cause.advice.doubt > DOUBT_UNPROVED ||
            !xf_prove(&inquiry->diagnosis->prover, trials->arena, *edits).safe)
            continue;
        edits->count = 0;
        add_cause(inquiry, cause);
    }
}

// Almost any change would make something not the identity.
static bool is_diagnosable(const Assertion *assertion) {
    return !assertion->negated || assertion->expected_class == CLASS_REFLECTING;
}

// How many pairs could be tried, if the claims that fail after this one all bore them out.
static double most_pairs(const Verdicts *verdicts, const FailedClaim *failed) {
    const FailedClaim *end = verdicts->failed.items + verdicts->failed.count;
    double chance = 1;
    for (size_t i = 0; i <= WITNESSES && failed + i < end; i++)
        chance *= chance_of(failed + i);
    return 1 / chance;
}

static bool is_explained(const Inquiry *inquiry) {
    return inquiry->error && xf_case_of(inquiry->diagnosis, inquiry->error)->explained;
}

void xf_inquire(Inquiry *inquiry) {
    Diagnosis *diagnosis = inquiry->diagnosis;
    const FailedClaim *failed = inquiry->failed;
    Trials *trials = &inquiry->trials;
    if (!is_diagnosable(failed->assertion) || is_explained(inquiry))
        return;
    *trials = (Trials){diagnosis->program,
                       diagnosis->scratch,
                       xf_claim_of(failed->assertion, failed->loop),
                       xf_sample(&diagnosis->samples, failed->sample),
                       &diagnosis->effort,
                       .cut_short = !xf_can_prove(&diagnosis->prover)};
    if (trials->cut_short || !xf_open_trials(trials))
        return;
    inquiry->error = failed->error ? failed->error : trials->objection;
    inquiry->search = (Search){trials, .most_pairs = most_pairs(&diagnosis->verdicts, failed)};
    if (inquiry->error && !is_explained(inquiry))
        find_causes(inquiry);
    if (failed->error && inquiry->causes.count == 0)
        find_near_cause(inquiry);
}
