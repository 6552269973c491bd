#include "middle/verify/diagnosis/advice.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "core/model/names.h"
#include "middle/verify/diagnosis/edits.h"
#include "middle/verify/words.h"

static void add_edit(Arena *arena, Correction *correction, Span span, const char *text,
                     const char *shown) {
    APPEND(arena, correction->edits, (Edit){span, text});
    if (shown)
        APPEND(arena, correction->shown, xf_format(arena, "`%s`", shown));
}

// On a line of its own, before the one that will name it.
static void declare_convention(Arena *arena, const Slip *slip, Correction *correction) {
    const Frame *frame = slip->in_frame;
    Span place = frame->convention_span;
    const char *name = xf_spell_name(arena, slip->convention->name);
    const char *text = xf_format(arena, "convention %s like %s { %s }", name,
                                 xf_on_one_line(arena, xf_chars_at(place), place.length),
                                 xf_say_axes(arena, slip->convention, "; "));
    Span line = {place.source, place.source->line_starts[xf_position(place).line - 1], 0};
    add_edit(arena, correction, line, xf_format(arena, "%s\n", text), text);
}

// An imported frame gets its convention from an option of the import.
static void correct_frame(const Trials *trials, const Slip *slip, Correction *correction) {
    Arena *arena = trials->arena;
    const Frame *frame = slip->in_frame;
    const char *convention = xf_spell_name(arena, slip->convention->name);
    if (xf_find_convention(trials->program, slip->convention->name) != slip->convention)
        declare_convention(arena, slip, correction);
    add_edit(arena, correction, frame->convention_span, convention,
             frame->span.source == frame->convention_span.source
                 ? xf_format(arena, "frame %s : %s", xf_spell_name(arena, frame->name), convention)
                 : convention);
}

static size_t changes_in_text(const Theory *theory, const Trace *traces) {
    size_t count = 0;
    for (size_t i = 0; i < theory->count; i++)
        count += theory->slips[i].in_frame ? 0 : traces[i].changes;
    return count;
}

// What follows from a frame's new convention needs no edit, so a link is compared with that.
static bool correct_links(Trials *trials, const Theory *theory, Trace *traces,
                          Correction *correction) {
    Attempt attempt = xf_blank_attempt(trials, trials->arena);
    Table done = {0};
    bool written = true;
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->rows[side].open; i++) {
            const Link **link = &trials->rows[side].route.items[i].link;
            if (xf_table_find(&done, link, sizeof(const Link *)))
                continue;
            size_t before = changes_in_text(theory, traces);
            const Link *corrected = xf_undo_in_link(theory, &attempt, *link, side, i, traces);
            if (changes_in_text(theory, traces) == before)
                continue;
            const Link *reread = xf_undo_in_frames(theory, &attempt, *link, traces);
            xf_table_insert(trials->arena, &done, link, sizeof(const Link *), link);
            written &= xf_respell_link(trials->arena, trials->program, reread ? reread : *link,
                                       corrected, correction);
        }
    return written;
}

static const char *say_theory(Arena *arena, const Theory *theory, const Trace *traces) {
    const Slip *first = &theory->slips[0];
    if (first->in_step && !first->step)
        return xf_format(arena, "%s, here and in %zu more step%s", traces[0].cause,
                         traces[0].changes - 1, xf_plural(traces[0].changes - 1));
    if (theory->count == 1)
        return traces[0].cause;
    Span second = traces[1].place;
    const char *where = "";
    if (second.source && second.source != traces[0].place.source)
        where = xf_format(arena, "at %s:%zu, ", second.source->name, xf_position(second).line);
    else if (xf_position(second).line != xf_position(traces[0].place).line)
        where = xf_format(arena, "on line %zu, ", xf_position(second).line);
    return xf_format(arena, "two mistakes: %s; and %s%s", traces[0].cause, where, traces[1].cause);
}

Advice xf_advice_for(Trials *trials, const Finding *finding) {
    const Theory *theory = &finding->theory;
    Advice advice = {.doubt = finding->doubt, .theory = *theory};
    Trace traces[MOST_SLIPS] = {{.explain = true}, {.explain = true}};
    for (size_t i = 0; i < theory->count; i++)
        if (theory->slips[i].in_frame)
            correct_frame(trials, &theory->slips[i], &advice.correction);
    if (!correct_links(trials, theory, traces, &advice.correction) ||
        !xf_settle_edits(trials->arena, &advice.correction.edits))
        advice.correction = (Correction){0};
    advice.cause = say_theory(trials->arena, theory, traces);
    advice.place = traces[0].place;
    return advice;
}

// Whether the claim holds with another assertion.
static bool holds_with(Trials *trials, const Assertion *assertion) {
    const Assertion *stated = trials->claim.assertion;
    Outcome outcome = xf_outcome_as_written(trials);
    trials->claim.assertion = assertion;
    bool holds = xf_holds(xf_judge(trials, &outcome));
    trials->claim.assertion = stated;
    return holds;
}

// Its path may be the wrong way round.
static bool is_backwards(Trials *trials, Advice *advice) {
    const Assertion *assertion = trials->claim.assertion;
    const Subject *subject = &assertion->subject;
    Ends ends = trials->claim.ends;
    Outcome outcome = xf_outcome_as_written(trials);
    outcome.sides[0] = trials->rows[0].inverse;
    outcome.ends = (Ends){ends.target, ends.source};
    if (subject->block || trials->has_lens || assertion->kind == ASSERT_CLASS ||
        assertion->other.block || !trials->rows[0].invertible ||
        !xf_holds(xf_judge(trials, &outcome)))
        return false;
    *advice = (Advice){"the assertion looks backwards, as it is true of the inverse", subject->span,
                       .doubt = FAR_FETCHED - 0.2};
    const char *path = xf_say_ends(trials->arena, subject->path.to, subject->path.from);
    add_edit(trials->arena, &advice->correction, subject->span, path, path);
    return true;
}

static void read_in_metres(Trials *trials, Example *example, const Convention *convention,
                           Correction *correction) {
    Span span = example->span;
    if (convention->unit.hi == 1 || xf_chars_at(xf_end_of(span))[-1] != ')')
        return;
    example->vector = xf_vector_scale(&trials->graph, example->vector,
                                      xf_constant(xf_real_div(xf_real(1), convention->unit)));
    add_edit(trials->arena, correction, xf_end_of(span), " m",
             xf_format(trials->arena, "%s m",
                       xf_on_one_line(trials->arena, xf_chars_at(span), span.length)));
}

// Its tuples may be in metres, where the frames have other units.
static bool is_in_metres(Trials *trials, Advice *advice) {
    Assertion assertion = *trials->claim.assertion;
    Ends ends = trials->claim.ends;
    if (assertion.kind != ASSERT_MAPS || ends.source->kind != CONVENTION_SPACE ||
        ends.target->kind != CONVENTION_SPACE)
        return false;
    *advice = (Advice){
        xf_format(
            trials->arena,
            "these tuples look like metres, and each is read in its frame's unit: %s, then %s",
            ends.source->unit_name, ends.target->unit_name),
        assertion.wanted.span, .doubt = NOTORIOUS};
    read_in_metres(trials, &assertion.given, ends.source, &advice->correction);
    read_in_metres(trials, &assertion.wanted, ends.target, &advice->correction);
    return advice->correction.edits.count && holds_with(trials, &assertion);
}

static double length_of(Vector v) {
    double values[3];
    xf_vector_to_doubles(v, values);
    return xf_norm(values);
}

// It may compare directions of different lengths, which no turn could make equal.
static bool has_stray_length(Trials *trials, Advice *advice) {
    Arena *arena = trials->arena;
    Assertion assertion = *trials->claim.assertion;
    Ends ends = trials->claim.ends;
    if (assertion.kind != ASSERT_MAPS || assertion.mapped != MAPS_DIRECTION ||
        xf_maps_words(&assertion) || ends.target->kind != CONVENTION_SPACE)
        return false;
    double given = length_of(assertion.given.vector);
    double wanted = length_of(assertion.wanted.vector);
    double factor = given * ends.source->unit.hi / (wanted * ends.target->unit.hi);
    Vector *vector = &assertion.wanted.vector;
    *vector = xf_vector_scale(&trials->graph, *vector, xf_number(factor));
    const char *text = xf_say_point(arena, *vector);
    for (int i = 0; i < 3; i++)
        if (xf_is(vector->at[(i + 1) % 3], 0) && xf_is(vector->at[(i + 2) % 3], 0) &&
            !ends.target->axes_option && !assertion.subject.block) {
            Direction word = ends.target->axes[i];
            text = xf_direction_name(xf_double(vector->at[i]) < 0 ? xf_opposite(word) : word);
        }
    *advice = (Advice){xf_format(arena,
                                 "the angle is within the tolerance, and only the length fails: "
                                 "the two tuples are %.4g and %.4g long",
                                 given, wanted),
                       assertion.wanted.span, .doubt = 0};
    add_edit(arena, &advice->correction, assertion.wanted.span, text,
             xf_format(arena, "to %s", text));
    return isnormal(factor) && holds_with(trials, &assertion);
}

AdviceList xf_question_assertion(Trials *trials) {
    static bool (*const questions[])(Trials *, Advice *) = {has_stray_length, is_in_metres,
                                                            is_backwards};
    AdviceList list = {0};
    for (size_t i = 0; i < COUNT_OF(questions); i++) {
        Advice advice;
        if (questions[i](trials, &advice))
            APPEND(trials->arena, list, advice);
    }
    return list;
}
