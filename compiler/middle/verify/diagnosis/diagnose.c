#include "middle/verify/diagnosis/diagnose.h"

#include <math.h>

#include "middle/verify/diagnosis/advice.h"
#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/report.h"
#include "middle/verify/samples.h"

enum {
    CAUSES_SHOWN = 4,
    PROOFS_IN_A_ROUND = 40,
    WITNESSES = 8, // other failed claims that may bear a pair of mistakes out
    COMPANIONS_SHOWN = 100,
};

// A cause that is so much more doubtful than the first is not worth a mention.
#define DOUBT_SHOWN 2.2
// With a greater chance than this, one of the dozens of slips in any link is likely to fit.
#define WEAK_CLAIM 0.05

// What is known of an error that the diagnosis may explain.
typedef struct {
    const Diagnostic *error;
    const FailedClaim *claim; // NULL for an objection to a link
    bool explained, merged;
} Case;

typedef struct {
    Program *program;
    Arena *arena, *scratch; // the second is emptied after each claim
    Verdicts verdicts;
    Prover prover;
    Samples samples;
    size_t effort;
    Table cases; // by the error's address
} Diagnosis;

typedef struct {
    Advice advice;
    Proof proof;
    double chance;      // that it would mend all it does by luck
    size_t mends;       // how many errors that have no cause yet; 0 if it has no edits to prove
    const char *within; // the tolerance that the claim then still needs, or NULL
} Cause;

typedef LIST(Cause) Causes;

static Case *case_of(Diagnosis *diagnosis, const Diagnostic *error) {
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

// Two mistakes can come to the same correction: a conjugate and a sign, say. And one form of a
// mistake is enough for one place.
static bool is_repeat(Causes causes, const Advice *advice) {
    for (size_t i = 0; i < causes.count; i++) {
        const Advice *earlier = &causes.items[i].advice;
        if (advice->correction.edits.count &&
            xf_same_edits(earlier->correction.edits, advice->correction.edits))
            return true;
    }
    return false;
}

static bool is_another_form(const Theory *a, const Theory *b) {
    bool same = a->count == b->count && a->count > 0;
    for (size_t i = 0; same && i < a->count; i++)
        same = xf_same_mistake(&a->slips[i], &b->slips[i]) ||
               xf_same_mistake(&a->slips[i], &b->slips[a->count - 1 - i]);
    return same;
}

static bool is_better(const Cause *a, const Cause *b) {
    return a->mends != b->mends ? a->mends > b->mends : a->advice.doubt < b->advice.doubt;
}

typedef struct {
    Diagnosis *diagnosis;
    const FailedClaim *failed;
    Diagnostic *error; // the claim's, or the objection that kept it from being checked
    Trials trials;
    Search search;
    Causes causes; // the best first
} Inquiry;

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
    if (is_repeat(inquiry->causes, &advice))
        return;
    if (advice.correction.edits.count) {
        inquiry->trials.cut_short |= !xf_can_prove(&diagnosis->prover);
        cause.proof = xf_prove(&diagnosis->prover, inquiry->trials.arena, advice.correction.edits);
        if (!xf_is_gone(&cause.proof, inquiry->error))
            return;
    }
    for (size_t i = 0; i < cause.proof.gone.count; i++) {
        const Diagnostic *gone = cause.proof.gone.items[i];
        const Case *other = case_of(diagnosis, gone);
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
        if (!cause.within || !edits->count ||
            !xf_prove(&inquiry->diagnosis->prover, trials->arena, *edits).safe)
            continue;
        edits->count = 0;
        add_cause(inquiry, cause);
    }
}

static void note_cause(const Inquiry *inquiry, Diagnostic *error, const Cause *cause, bool first) {
    const Correction *correction = &cause->advice.correction;
    const Theory *theory = &cause->advice.theory;
    bool habit = theory->count && theory->slips[0].in_step && !theory->slips[0].step;
    size_t shown = habit && correction->shown.count ? 1 : correction->shown.count;
    Text text = {.arena = inquiry->trials.arena};
    xf_print(&text, "%s%s", first ? "" : "or ", cause->advice.cause);
    if (shown)
        xf_print(&text, "; %s with ",
                 inquiry->failed->loop    ? "the loop closes"
                 : inquiry->failed->error ? "it holds"
                                          : "the assertion holds");
    for (size_t i = 0; i < shown; i++) {
        xf_put_separator(&text, i, shown, "and");
        xf_put(&text, correction->shown.items[i]);
    }
    if (cause->within)
        xf_print(&text, "%s `within %s`, which rounding may explain",
                 shown ? ", but only" : "; what is left is", cause->within);
    xf_note(error, cause->advice.place, "%s%s", xf_string(&text),
            shown < correction->shown.count ? " and the like" : "");
    for (size_t i = 0; i < correction->edits.count; i++)
        xf_note_edit(error, correction->edits.items[i].span, correction->edits.items[i].text);
}

// It must mend all that the best does, as those errors become one.
static bool is_worth_showing(Causes causes, size_t index) {
    const Cause *best = &causes.items[0];
    const Cause *cause = &causes.items[index];
    bool worthy =
        cause->mends == best->mends && cause->advice.doubt <= best->advice.doubt + DOUBT_SHOWN;
    for (size_t i = 0; worthy && i < best->proof.gone.count && best->mends > 1; i++)
        worthy =
            i < cause->proof.gone.count && best->proof.gone.items[i] == cause->proof.gone.items[i];
    for (size_t i = 0; worthy && i < index; i++)
        worthy = !is_another_form(&causes.items[i].advice.theory, &cause->advice.theory);
    return worthy;
}

// The causes go before the notes that the error has.
static void note_causes(const Inquiry *inquiry, Diagnostic *error) {
    size_t earlier = error->notes.count;
    size_t count = 0;
    for (size_t i = 0; i < inquiry->causes.count; i++)
        if (is_worth_showing(inquiry->causes, i) && count++ < CAUSES_SHOWN)
            note_cause(inquiry, error, &inquiry->causes.items[i], count == 1);
    if (inquiry->causes.items[0].chance > WEAK_CLAIM)
        xf_note(error, NOWHERE,
                "this claim says little, so a change can fit it by chance; claim more about the "
                "path to be sure");
    else if (count > CAUSES_SHOWN)
        xf_note(error, NOWHERE,
                "other changes would make it hold too; a check of a shorter path, or of more "
                "about this one, would tell them apart");
    size_t all = error->notes.count;
    const Note *notes = xf_copy(inquiry->trials.arena, error->notes.items, all, sizeof(Note));
    for (size_t i = 0; i < all; i++)
        error->notes.items[i] = notes[(i + earlier) % all];
}

static void report(const Inquiry *inquiry) {
    Diagnostic *error = inquiry->error;
    const Proof *proof = &inquiry->causes.items[0].proof;
    if (inquiry->failed->error)
        error->notes.count = inquiry->failed->details;
    note_causes(inquiry, error);
    case_of(inquiry->diagnosis, error)->explained = true;
    size_t companions = 0;
    for (size_t i = 0; i < proof->gone.count; i++) {
        Diagnostic *gone = proof->gone.items[i];
        Case *other = case_of(inquiry->diagnosis, gone);
        if (other->explained || gone->severity != SEVERITY_ERROR)
            continue;
        other->explained = true;
        other->merged = other->claim != NULL;
        if (!other->merged)
            note_causes(inquiry, gone);
        else if (companions++ < COMPANIONS_SHOWN)
            xf_note(error, gone->span, "this fails for the same cause: %s", gone->message);
    }
    if (companions > COMPANIONS_SHOWN)
        xf_note(error, NOWHERE, "and so do %zu more claims", companions - COMPANIONS_SHOWN);
}

// Almost any change would make something not the identity.
static bool is_diagnosable(const Assertion *assertion) {
    return !assertion->negated || assertion->expected_class == CLASS_REFLECTING;
}

// How many pairs could be tried, if the claims that fail after this one all bore them out.
static double most_pairs(const Diagnosis *diagnosis, size_t index) {
    double chance = 1;
    for (size_t i = index; i < diagnosis->verdicts.failed.count && i <= index + WITNESSES; i++)
        chance *= chance_of(&diagnosis->verdicts.failed.items[i]);
    return 1 / chance;
}

static void diagnose_claim(Diagnosis *diagnosis, size_t index) {
    const FailedClaim *failed = &diagnosis->verdicts.failed.items[index];
    if (!is_diagnosable(failed->assertion) ||
        (failed->error && case_of(diagnosis, failed->error)->explained))
        return;
    Inquiry inquiry = {diagnosis, failed,
                       .trials = {diagnosis->program, diagnosis->scratch,
                                  xf_claim_of(failed->assertion, failed->loop),
                                  xf_sample(&diagnosis->samples, failed->sample),
                                  &diagnosis->effort}};
    Trials *trials = &inquiry.trials;
    inquiry.search = (Search){trials, .most_pairs = most_pairs(diagnosis, index)};
    trials->cut_short = !xf_can_prove(&diagnosis->prover);
    bool open = !trials->cut_short && xf_open_trials(trials);
    inquiry.error = failed->error ? failed->error : trials->objection;
    if (open && inquiry.error && !case_of(diagnosis, inquiry.error)->explained)
        find_causes(&inquiry);
    if (open && failed->error && !inquiry.causes.count)
        find_near_cause(&inquiry);
    if (inquiry.causes.count)
        report(&inquiry);
    else if (failed->error && trials->cut_short)
        xf_note(failed->error, NOWHERE,
                "the search for a cause was cut short, as there is too much to try; correct any "
                "earlier failure, or check a shorter path");
    xf_arena_clear(diagnosis->scratch);
}

static void prove_other_edits(Diagnosis *diagnosis, Diagnostic *diagnostic) {
    for (size_t i = 0; i < diagnostic->notes.count; i++) {
        Edits edits = diagnostic->notes.items[i].edits;
        Proof proof = {0};
        if (edits.count && xf_settle_edits(diagnosis->scratch, &edits))
            proof = xf_prove(&diagnosis->prover, diagnosis->scratch, edits);
        if (!xf_is_gone(&proof, diagnostic))
            diagnostic->notes.items[i].edits.count = 0;
        xf_arena_clear(diagnosis->scratch);
    }
}

static void drop_merged(Diagnosis *diagnosis) {
    Diagnostics *diagnostics = &diagnosis->program->diagnostics;
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->all.count; i++)
        if (!case_of(diagnosis, diagnostics->all.items[i])->merged)
            diagnostics->all.items[kept++] = diagnostics->all.items[i];
    diagnostics->error_count -= diagnostics->all.count - kept;
    diagnosis->program->tally.failure_errors -= diagnostics->all.count - kept;
    diagnostics->all.count = kept;
}

void xf_diagnose(Program *program, Verdicts verdicts, Checks *checks) {
    if (program->diagnostics.all.count == 0)
        return;
    Arena *arena = xf_scratch_new(program->arena);
    Diagnosis diagnosis = {program,
                           arena,
                           xf_scratch_new(arena),
                           verdicts,
                           xf_new_prover(arena, program, checks, verdicts.work),
                           .samples = {.program = program, .arena = arena},
                           .effort = EFFORT_FOR_A_PROGRAM};
    for (size_t i = 0; i < program->diagnostics.all.count; i++)
        prove_other_edits(&diagnosis, program->diagnostics.all.items[i]);
    for (size_t i = 0; i < verdicts.failed.count; i++)
        if (verdicts.failed.items[i].error)
            case_of(&diagnosis, verdicts.failed.items[i].error)->claim = &verdicts.failed.items[i];
    for (size_t i = 0; i < verdicts.failed.count; i++)
        diagnose_claim(&diagnosis, i);
    drop_merged(&diagnosis);
    xf_scratch_free(arena);
}
