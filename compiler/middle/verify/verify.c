// Each loop and assertion is folded into a claim, in a graph that goes with it. One without params
// is decided at once; one with them is proved, or else sampled.
#include "middle/verify/verify.h"

#include <math.h>

#include "core/model/names.h"
#include "middle/fold/fold.h"
#include "middle/verify/report.h"
#include "middle/verify/samples.h"
#include "middle/verify/words.h"

// How many steps with params a file's claims may multiply, beyond those of the longest claim.
enum { CLAIM_WORK_LIMIT = 2000000 };

// How many hops are walked, in all, to name the routes of open loops.
enum { HOPS_NAMED = 2000000 };

typedef struct {
    Program *program;
    Arena *scratch; // emptied after each claim
    Graph graph;
    Samples samples;
    size_t hops_walked;
    Verdicts verdicts;
} Checker;

typedef enum { VERDICT_HOLDS, VERDICT_SAMPLED, VERDICT_FAILS, VERDICT_NONE } Verdict;

// "base -> imu -> lidar", or "the placement of lidar".
static const char *say_loop_route(Checker *checker, const Path *path) {
    Arena *arena = checker->scratch;
    if (path->from == path->to)
        return "the identity";
    if (checker->hops_walked > HOPS_NAMED)
        return "the route between them";
    Route route = xf_route(checker->program, arena, path->from, path->to);
    checker->hops_walked += route.count;
    if (route.count > 1)
        return xf_say_route(arena, route);
    const Link *link = route.items[0].link;
    if (link->span.source != path->span.source)
        return xf_say_link(arena, link);
    return xf_format(arena, "%s on line %zu", xf_say_link(arena, link),
                     xf_position(link->span).line);
}

static void keep_for_diagnosis(Checker *checker, const Claim *claim, Diagnostic *error,
                               size_t sample) {
    APPEND(checker->program->arena, checker->verdicts.failed,
           (FailedClaim){claim->assertion, claim->loop, error, error ? error->notes.count : 0,
                         sample});
}

static bool is_constant(const Claim *claim) {
    return xf_stages_are_constant(&claim->sides.at[0]) &&
           xf_stages_are_constant(&claim->sides.at[1]);
}

static Verdict fail(Checker *checker, const Claim *claim, const Sides *sides, size_t sample) {
    Program *program = checker->program;
    Failure failure = {program,
                       checker->scratch,
                       &checker->graph,
                       claim,
                       sides,
                       claim->loop ? say_loop_route(checker, &claim->assertion->other.path) : NULL};
    Diagnostic *error = xf_report_failure(&failure);
    if (!is_constant(claim))
        xf_note(
            error, NOWHERE, "this is with %s",
            xf_say_sample(checker->scratch, program, claim, xf_sample(&checker->samples, sample)));
    const char *within = is_constant(claim) ? xf_leeway(&failure) : NULL; // params might need more
    if (within)
        xf_note(error, NOWHERE, "if this is only rounding or measuring error, %s `within %s`",
                claim->loop ? "the loop closes" : "it holds", within);
    keep_for_diagnosis(checker, claim, error, sample);
    xf_note_whereabouts(&failure, error);
    return VERDICT_FAILS;
}

// Nothing is claimed of degenerate values: those that divide by 0 among the special ones, and any
// that leave a lens with no pixel to compare.
static Verdict sample(Checker *checker, const Claim *claim) {
    bool by_pixels = claim->assertion->kind == ASSERT_EQUAL && xf_has_lens(&claim->sides);
    bool held = false;
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        Arena *arena = xf_scratch_new(checker->scratch);
        Sides sides = xf_sides_at(arena, claim, xf_sample(&checker->samples, i));
        double miss = xf_miss(&checker->graph, claim, &sides);
        bool excused = by_pixels ? held || i + 1 < SAMPLE_COUNT : i >= RANDOM_SAMPLES;
        if (!xf_holds(miss) && !(isnan(miss) && excused))
            return fail(checker, claim, &sides, i);
        held |= xf_holds(miss);
        xf_scratch_free(arena);
    }
    return VERDICT_SAMPLED;
}

static bool needs_no_matrix(Checker *checker, const Claim *claim) {
    const Assertion *assertion = claim->assertion;
    if (!xf_has_lens(&claim->sides) || assertion->kind == ASSERT_EQUAL ||
        (assertion->kind == ASSERT_MAPS && assertion->mapped == MAPS_POINT))
        return true;
    xf_report_lens(&checker->program->diagnostics, assertion->span,
                   assertion->kind == ASSERT_CLASS    ? "a class"
                   : assertion->mapped == MAPS_NORMAL ? "`maps normal`"
                                                      : "`maps direction`",
                   &claim->sides.at[0]);
    return false;
}

// Where w varies, what becomes of a direction or a normal depends on where it is.
static bool has_meaning(Checker *checker, const Claim *claim) {
    const Assertion *assertion = claim->assertion;
    if (assertion->kind != ASSERT_MAPS || assertion->mapped == MAPS_POINT)
        return true;
    Ends ends = claim->ends;
    if (ends.source->kind != CONVENTION_IMAGE && ends.target->kind != CONVENTION_IMAGE &&
        xf_vector_is_zero(xf_row(&claim->sides.at[0].last.matrix, 3)))
        return true;
    if (xf_path_classes(&checker->graph, ends.source, ends.target, &claim->sides.at[0].last,
                        DEFAULT_TOLERANCE) &
        1U << CLASS_AFFINE)
        return true;
    Diagnostic *error =
        xf_error(&checker->program->diagnostics, assertion->span, "assert-meaningless",
                 "%s is projective, so what it does to a %s depends on where that is",
                 xf_say_subject(checker->scratch, claim, 0),
                 assertion->mapped == MAPS_NORMAL ? "normal" : "direction");
    xf_note(error, NOWHERE,
            "assert what it does to a point, or end the path before the projection");
    return false;
}

// The divide by depth gives a pixel also to a point that the camera cannot see.
static void warn_if_unseen(Checker *checker, const Claim *claim) {
    const Assertion *assertion = claim->assertion;
    if (claim->ends.target->kind != CONVENTION_IMAGE || !assertion->wanted.blank[2])
        return;
    double depth = xf_double(
        xf_follow_point(&checker->graph, &claim->sides.at[0], assertion->given.vector, TYPE_F64)
            .ahead);
    if (depth < 0)
        xf_warning(&checker->program->diagnostics, assertion->span, "behind-camera",
                   "the pixel agrees, but this point is %s behind the camera",
                   xf_say_length(checker->scratch, -depth * claim->ends.target->unit.hi));
}

static Verdict decide(Checker *checker, const Claim *claim) {
    if (!needs_no_matrix(checker, claim) || !has_meaning(checker, claim))
        return VERDICT_FAILS;
    if (!is_constant(claim))
        return xf_is_proved(&checker->graph, claim) ? VERDICT_HOLDS : sample(checker, claim);
    if (!xf_holds(xf_miss(&checker->graph, claim, &claim->sides)))
        return fail(checker, claim, &claim->sides, 0);
    warn_if_unseen(checker, claim);
    return VERDICT_HOLDS;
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

static bool fold_block(Checker *checker, const Link *block, Stages *out) {
    if (block->broken)
        return false;
    if (xf_fold_link_stages(&checker->graph, block, FORWARDS, out))
        return true;
    xf_error(&checker->program->diagnostics, block->span, "check-not-finite",
             "these steps cannot be checked: they invert what has no inverse, or a number "
             "overflows");
    return false;
}

// False if an error keeps it from being checked.
static bool fold_claim(Checker *checker, Claim *claim) {
    for (size_t side = xf_side_count(claim); side-- > 0;) {
        const Subject *subject = xf_subject(claim, side);
        Stages *out = &claim->sides.at[side];
        if (subject->block
                ? !fold_block(checker, subject->block, out)
                : !xf_fold_stages(checker->program, &checker->graph, &subject->path, out))
            return false;
    }
    return true;
}

static Verdict check(Checker *checker, Claim *claim) {
    const Assertion *assertion = claim->assertion;
    if (assertion->kind == ASSERT_HANDEDNESS)
        return decide_handedness(checker->program, assertion);
    if (xf_is_shown_by_links(checker->program, assertion))
        return xf_check_path(checker->program, &assertion->subject.path) ? VERDICT_HOLDS
                                                                         : VERDICT_NONE;
    xf_arena_clear(checker->scratch);
    checker->graph = xf_side_graph(checker->scratch);
    if (!(claim->loop && assertion->subject.block->broken) && fold_claim(checker, claim))
        return decide(checker, claim);
    keep_for_diagnosis(checker, claim, NULL, 0);
    return VERDICT_NONE;
}

typedef struct {
    const Assertion *assertion;
    Link *loop; // or NULL
    size_t work;
} Task;

typedef LIST(Task) Tasks;

static Task task_of(Program *program, const Assertion *assertion, Link *loop) {
    Task task = {assertion, loop, 0};
    const Subject *subjects[] = {&assertion->subject, &assertion->other};
    for (size_t i = 0; i < 2 && !xf_is_shown_by_links(program, assertion); i++) {
        const Path *path = &subjects[i]->path;
        if (path->from && xf_connected(program, path->from, path->to))
            task.work += xf_route_work(program, path->from, path->to);
    }
    return task;
}

static Tasks list_tasks(Program *program, Arena *arena) {
    Tasks tasks = {0};
    for (size_t i = 0; i < program->links.count; i++) {
        Link *link = program->links.items[i];
        if (!link->loop)
            continue;
        Assertion *equality = NEW(program->arena, Assertion);
        *equality = (Assertion){
            .kind = ASSERT_EQUAL,
            .span = link->span,
            .subject = {.span = link->span, .block = link},
            .other = {.span = link->span, .path = {link->span, link->from, link->to, NULL, 0}},
            .tolerance = link->tolerance,
        };
        APPEND(arena, tasks, task_of(program, equality, link));
    }
    for (size_t i = 0; i < program->assertions.count; i++)
        APPEND(arena, tasks, task_of(program, program->assertions.items[i], NULL));
    return tasks;
}

// The work is added up before any is done, so that a refusal is quick.
static bool is_affordable(Checker *checker, Tasks tasks) {
    size_t longest = 0;
    size_t *work = &checker->verdicts.work;
    for (size_t i = 0; i < tasks.count; i++) {
        *work += tasks.items[i].work;
        longest = tasks.items[i].work > longest ? tasks.items[i].work : longest;
        if (*work - longest <= CLAIM_WORK_LIMIT)
            continue;
        Diagnostic *error = xf_error(
            &checker->program->diagnostics, tasks.items[i].assertion->span, "limit",
            "the claims up to this one multiply more than %d steps with params, which is the "
            "limit on the work of checking",
            CLAIM_WORK_LIMIT);
        xf_note(error, NOWHERE,
                "no claim that multiplies such steps was checked; state fewer, or about shorter "
                "paths");
        return false;
    }
    return true;
}

static void record(Program *program, Task task, Verdict verdict) {
    Tally *tally = &program->tally;
    if (task.loop)
        task.loop->open = verdict == VERDICT_FAILS;
    *(task.loop ? &tally->loops : &tally->assertions) += verdict != VERDICT_NONE;
    tally->failed += verdict == VERDICT_FAILS;
    tally->failure_errors += verdict == VERDICT_FAILS;
    if (verdict == VERDICT_SAMPLED) {
        tally->sampled++;
        APPEND(program->arena, tally->sampled_at, task.assertion->span);
    }
}

Verdicts xf_verify(Program *program) {
    Arena *arena = xf_scratch_new(program->arena);
    Checker checker = {.program = program,
                       .scratch = xf_scratch_new(arena),
                       .samples = {.program = program, .arena = arena}};
    Tasks tasks = list_tasks(program, arena);
    bool affordable = is_affordable(&checker, tasks);
    for (size_t i = 0; i < tasks.count; i++) {
        Claim claim = xf_claim_of(tasks.items[i].assertion, tasks.items[i].loop);
        if (affordable || tasks.items[i].work == 0)
            record(program, tasks.items[i], check(&checker, &claim));
    }
    xf_scratch_free(arena);
    return checker.verdicts;
}
