#include "middle/verify/diagnosis/diagnose.h"

#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/diagnosis/inquiry.h"

enum { COMPANIONS_SHOWN = 100 };

// With a greater chance than this, one of the dozens of slips in any link is likely to fit.
#define WEAK_CLAIM 0.05

// One form of a mistake is enough for one place.
static bool is_another_form(const Theory *a, const Theory *b) {
    bool same = a->count == b->count && a->count > 0;
    for (size_t i = 0; same && i < a->count; i++)
        same = xf_same_mistake(&a->slips[i], &b->slips[i]) ||
               xf_same_mistake(&a->slips[i], &b->slips[a->count - 1 - i]);
    return same;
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
    const Slip *slip = &cause->advice.theory.slips[0];
    double room = slip->in_frame || (slip->in_link && slip->in_link->doubt >= PLAUSIBLE)
                      ? DOUBT_SHOWN_OF_AXES
                      : DOUBT_SHOWN;
    bool worthy = cause->mends == best->mends && cause->advice.doubt <= best->advice.doubt + room;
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
    xf_case_of(inquiry->diagnosis, error)->explained = true;
    size_t companions = 0;
    for (size_t i = 0; i < proof->gone.count; i++) {
        Diagnostic *gone = proof->gone.items[i];
        Case *other = xf_case_of(inquiry->diagnosis, gone);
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

static void diagnose_claim(Diagnosis *diagnosis, const FailedClaim *failed) {
    Inquiry inquiry = {diagnosis, failed, .error = failed->error};
    xf_inquire(&inquiry);
    if (inquiry.causes.count)
        report(&inquiry);
    else if (failed->error && inquiry.trials.cut_short)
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
        if (!xf_case_of(diagnosis, diagnostics->all.items[i])->merged)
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
            xf_case_of(&diagnosis, verdicts.failed.items[i].error)->claim =
                &verdicts.failed.items[i];
    for (size_t i = 0; i < verdicts.failed.count; i++)
        diagnose_claim(&diagnosis, &verdicts.failed.items[i]);
    drop_merged(&diagnosis);
    xf_scratch_free(arena);
}
