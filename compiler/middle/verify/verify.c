// Each loop and assertion is folded into a claim. One without params is decided at once; one with
// them is proved, or else sampled. Only a failure walks a route.
#include "middle/verify/verify.h"

#include <math.h>

#include "core/model/names.h"
#include "middle/fold/fold.h"
#include "middle/verify/diagnose.h"
#include "middle/verify/report.h"

typedef struct {
    Program *program;
    Arena *scratch; // emptied after each failure
    Samples samples;
    size_t effort; // what is left for diagnoses
} Checker;

typedef enum { VERDICT_HOLDS, VERDICT_SAMPLED, VERDICT_FAILS } Verdict;

// `slots` is NULL where the claim has no params.
static Verdict fail(Checker *checker, const Claim *claim, const Sides *sides, const Real *slots) {
    Program *program = checker->program;
    Trials trials = {.program = program,
                     .arena = checker->scratch,
                     .claim = claim,
                     .samples = &checker->samples,
                     .breaking = slots,
                     .effort = &checker->effort};
    xf_open_trials(&trials);
    Failure failure = {program, checker->scratch, claim, sides,
                       claim->loop ? xf_say_loop_route(&trials) : NULL};
    Diagnostic *error = xf_report_failure(&failure);
    if (slots)
        xf_note(error, NOWHERE, "this is with %s",
                xf_say_sample(checker->scratch, program, claim, slots));
    if (!xf_diagnose(&trials, error))
        xf_note_details(&failure, error);
    xf_arena_clear(checker->scratch);
    return VERDICT_FAILS;
}

static Verdict sample(Checker *checker, const Claim *claim) {
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        const Real *slots = xf_sample(&checker->samples, i);
        Sides sides = xf_sides_at(checker->scratch, claim, slots);
        double miss = xf_miss(&checker->program->graph, claim, &sides);
        // A division by 0 at one special value is a degenerate param, of which nothing is claimed.
        if (!xf_holds(miss) && !(isnan(miss) && i >= RANDOM_SAMPLES))
            return fail(checker, claim, &sides, slots);
    }
    return VERDICT_SAMPLED;
}

static bool is_constant(const Claim *claim) {
    return xf_matrix_is_constant(&claim->sides.at[0].matrix) &&
           xf_matrix_is_constant(&claim->sides.at[1].matrix);
}

// Where w varies, what becomes of a direction or a normal depends on where it is.
static bool has_meaning(Program *program, const Claim *claim) {
    const Assertion *assertion = claim->assertion;
    if (assertion->kind != ASSERT_MAPS || assertion->mapped == MAPS_POINT)
        return true;
    Ends ends = claim->ends;
    if (ends.source->kind != CONVENTION_IMAGE && ends.target->kind != CONVENTION_IMAGE &&
        xf_vector_is_zero(xf_row(&claim->sides.at[0].matrix, 3)))
        return true;
    if (xf_path_classes(&program->graph, ends.source, ends.target, &claim->sides.at[0],
                        DEFAULT_TOLERANCE) &
        1U << CLASS_AFFINE)
        return true;
    Diagnostic *error =
        xf_error(&program->diagnostics, assertion->span, "assert-meaningless",
                 "%s is projective, so what it does to a %s depends on where that is",
                 xf_say_subject(program->arena, claim, 0),
                 assertion->mapped == MAPS_NORMAL ? "normal" : "direction");
    xf_note(error, NOWHERE,
            "assert what it does to a point, or end the path before the projection");
    return false;
}

static Verdict decide(Checker *checker, const Claim *claim) {
    Graph *graph = &checker->program->graph;
    if (!has_meaning(checker->program, claim))
        return VERDICT_FAILS;
    if (!is_constant(claim))
        return xf_is_proved(graph, claim) ? VERDICT_HOLDS : sample(checker, claim);
    if (xf_holds(xf_miss(graph, claim, &claim->sides)))
        return VERDICT_HOLDS;
    return fail(checker, claim, &claim->sides, NULL);
}

static Verdict decide_handedness(Program *program, const Assertion *assertion) {
    const Frame *frame = assertion->subject.path.from;
    const Convention *convention = frame->convention;
    if ((convention->left_handed == assertion->left_handed) != assertion->negated)
        return VERDICT_HOLDS;
    Diagnostic *error =
        xf_error(&program->diagnostics, assertion->span, "assert-handedness", "%s is %s",
                 xf_spell_name(program->arena, frame->name), xf_handedness_name(convention));
    xf_note(error, frame->span, "its convention, %s, is: %s",
            xf_spell_name(program->arena, convention->name),
            xf_describe_convention(program->arena, convention));
    return VERDICT_FAILS;
}

static bool fold_block(Program *program, const Link *block, Transform *out) {
    if (block->broken)
        return false;
    if (xf_fold_link(&program->graph, block, FORWARDS, out))
        return true;
    xf_error(&program->diagnostics, block->span, "check-not-finite",
             "these steps cannot be checked: they invert what has no inverse, or a number "
             "overflows");
    return false;
}

// False if an error keeps it from being checked.
static bool fold_claim(Program *program, Claim *claim) {
    for (size_t side = xf_side_count(claim); side-- > 0;) {
        const Subject *subject = xf_subject(claim, side);
        Transform *out = &claim->sides.at[side];
        if (subject->block ? !fold_block(program, subject->block, out)
                           : !xf_fold_path(program, &program->graph, &subject->path, out))
            return false;
        claim->ends = subject->block
                          ? (Ends){subject->block->source, subject->block->target}
                          : (Ends){subject->path.from->convention, subject->path.to->convention};
    }
    return true;
}

static void record(Program *program, size_t *checked, Span span, Verdict verdict) {
    ++*checked;
    program->tally.failed += verdict == VERDICT_FAILS;
    if (verdict == VERDICT_SAMPLED) {
        program->tally.sampled++;
        APPEND(program->arena, program->tally.sampled_at, span);
    }
}

static void check_assertion(Checker *checker, const Assertion *assertion) {
    Program *program = checker->program;
    size_t *checked = &program->tally.assertions;
    Claim claim = {.assertion = assertion};
    if (assertion->kind == ASSERT_HANDEDNESS)
        record(program, checked, assertion->span, decide_handedness(program, assertion));
    else if (fold_claim(program, &claim))
        record(program, checked, assertion->span, decide(checker, &claim));
}

static void check_loop(Checker *checker, const Link *link) {
    Program *program = checker->program;
    Assertion equality = {
        .kind = ASSERT_EQUAL,
        .span = link->span,
        .subject = {.span = link->span, .block = link},
        .other = {.span = link->span, .path = {link->span, link->from, link->to, NULL, 0}},
        .tolerance = link->tolerance,
    };
    Claim claim = {.assertion = &equality, .loop = true};
    if (!link->broken && fold_claim(program, &claim))
        record(program, &program->tally.loops, link->span, decide(checker, &claim));
}

void xf_verify(Program *program) {
    Arena *arena = xf_scratch_new(program->arena);
    Checker checker = {.program = program,
                       .scratch = xf_scratch_new(arena),
                       .samples = {.program = program, .arena = arena},
                       .effort = EFFORT_FOR_A_PROGRAM};
    for (size_t i = 0; i < program->links.count; i++)
        if (program->links.items[i]->loop)
            check_loop(&checker, program->links.items[i]);
    for (size_t i = 0; i < program->assertions.count; i++)
        check_assertion(&checker, program->assertions.items[i]);
    xf_scratch_free(arena);
}
