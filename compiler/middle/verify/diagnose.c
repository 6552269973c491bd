#include "middle/verify/diagnose.h"

#include <stdlib.h>
#include <string.h>

#include "middle/verify/search.h"
#include "middle/verify/words.h"

enum { FINDINGS_SHOWN = 4, LONGEST_CORRECTION = 400 };

const char *xf_say_loop_route(const Trials *trials) {
    const Path *path = &trials->claim->assertion->other.path;
    Route route = trials->routes[1];
    if (path->from == path->to)
        return "the identity";
    if (route.count != 1)
        return route.count ? xf_say_route(trials->arena, route) : "the route between them";
    const Link *link = route.items[0].link;
    if (link->span.source != path->span.source)
        return xf_say_link(trials->arena, link);
    return xf_format(trials->arena, "%s on line %zu", xf_say_link(trials->arena, link),
                     xf_position(link->span).line);
}

static bool holds_in_every_evaluation(Trials *trials, const Claim *claim, bool inverted) {
    Graph *graph = &trials->program->graph;
    for (size_t s = 0; s < trials->evaluation_count; s++) {
        Sides sides = trials->evaluations[s].sides;
        if (inverted &&
            !xf_transform_invert(graph, &trials->evaluations[s].sides.at[0], &sides.at[0]))
            return false;
        if (!xf_holds(xf_miss(graph, claim, &sides)))
            return false;
    }
    return trials->evaluation_count > 0;
}

// The mistake may be in the assertion: its path may be the wrong way round.
static bool holds_backwards(Trials *trials) {
    Claim backwards = *trials->claim;
    const Assertion *assertion = backwards.assertion;
    Ends ends = backwards.ends;
    if (assertion->subject.block || assertion->kind == ASSERT_CLASS ||
        (assertion->kind == ASSERT_EQUAL && assertion->other.block) ||
        (xf_maps_words(assertion) && ends.source != ends.target))
        return false;
    backwards.ends = (Ends){ends.target, ends.source};
    return holds_in_every_evaluation(trials, &backwards, true);
}

// Or its tuples may be in metres, where the frames have other units.
static bool holds_in_metres(Trials *trials) {
    Graph *graph = &trials->program->graph;
    Claim claim = *trials->claim;
    Assertion assertion = *claim.assertion;
    Ends ends = claim.ends;
    if (assertion.kind != ASSERT_MAPS || ends.source->kind != CONVENTION_SPACE ||
        ends.target->kind != CONVENTION_SPACE)
        return false;
    for (int i = 0; i < 3; i++) {
        assertion.given.vector.at[i] =
            xf_div(graph, assertion.given.vector.at[i], xf_constant(ends.source->unit));
        assertion.wanted.vector.at[i] =
            xf_div(graph, assertion.wanted.vector.at[i], xf_constant(ends.target->unit));
    }
    claim.assertion = &assertion;
    return holds_in_every_evaluation(trials, &claim, false);
}

static void question_the_assertion(Trials *trials, Findings *findings) {
    Arena *arena = trials->arena;
    const Claim *claim = trials->claim;
    const Subject *subject = &claim->assertion->subject;
    Finding finding = {.advice.span = subject->span, .repeats = 1, .position = findings->count};
    if (holds_in_metres(trials)) {
        finding.advice.cause = xf_format(
            arena,
            "these tuples look like metres, and each is read in its frame's unit: %s, then %s",
            claim->ends.source->unit_name, claim->ends.target->unit_name);
        finding.advice.span = claim->assertion->wanted.span;
    } else if (holds_backwards(trials)) {
        finding.advice.cause = "the assertion looks backwards, as it is true of the inverse";
        finding.odds = ODDS_PLAUSIBLE;
        finding.advice.corrected = xf_say_ends(arena, subject->path.to, subject->path.from);
    } else {
        return;
    }
    APPEND(arena, *findings, finding);
}

// A close fit comes before a loose one, and then a likely mistake before an unlikely one.
static int compare_findings(const void *first, const void *second) {
    const Finding *a = first;
    const Finding *b = second;
    int looseness = (a->miss > 0.25) - (b->miss > 0.25);
    if (looseness != 0)
        return looseness;
    if (a->odds != b->odds)
        return a->odds < b->odds ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

// Two mistakes can come to the same correction: a conjugate and a sign, say.
static bool is_repeat(Findings findings, size_t index) {
    const Advice *advice = &findings.items[index].advice;
    for (size_t i = 0; i < index && advice->corrected; i++) {
        const Advice *earlier = &findings.items[i].advice;
        if (earlier->span.source == advice->span.source &&
            earlier->span.offset == advice->span.offset && earlier->corrected &&
            strcmp(earlier->corrected, advice->corrected) == 0)
            return true;
    }
    return false;
}

static void note_finding(const Trials *trials, Diagnostic *error, const Finding *finding,
                         bool first) {
    const Advice *advice = &finding->advice;
    Text text = {.arena = trials->arena};
    xf_print(&text, "%s%s", first ? "" : "or ", advice->cause);
    if (finding->repeats > 1)
        xf_print(&text, ", here and in %zu more step%s", finding->repeats - 1,
                 xf_plural(finding->repeats - 1));
    if (advice->corrected && strlen(advice->corrected) <= LONGEST_CORRECTION)
        xf_print(&text, "; %s with `%s`%s", trials->claim->loop ? "the loop closes" : "it holds",
                 advice->corrected, finding->repeats > 1 ? " and the like" : "");
    xf_note(error, advice->span, "%s", xf_string(&text));
}

// Almost any change would make something not the identity.
static bool is_diagnosable(const Assertion *assertion) {
    return !assertion->negated || assertion->expected_class == CLASS_REFLECTING;
}

bool xf_diagnose(Trials *trials, Diagnostic *error) {
    if (!is_diagnosable(trials->claim->assertion))
        return false;
    Findings findings = xf_search(trials);
    question_the_assertion(trials, &findings);
    if (findings.count == 0) {
        if (trials->cut_short)
            xf_note(error, NOWHERE,
                    "the search for a cause was cut short, as there is too much to try; correct "
                    "any earlier failure, or check a shorter path");
        return false;
    }
    qsort(findings.items, findings.count, sizeof(Finding), compare_findings);
    size_t distinct = 0;
    for (size_t i = 0; i < findings.count; i++) {
        bool needless =
            findings.items[i].odds == ODDS_SLIGHT && findings.items[0].odds != ODDS_SLIGHT;
        if (!needless && !is_repeat(findings, i) && distinct++ < FINDINGS_SHOWN)
            note_finding(trials, error, &findings.items[i], distinct == 1);
    }
    if (distinct > FINDINGS_SHOWN)
        xf_note(error, NOWHERE,
                "other changes would make it hold too; a check of a shorter path, or of more "
                "about this one, would tell them apart");
    return true;
}
