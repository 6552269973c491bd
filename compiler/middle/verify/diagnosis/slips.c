// A step of a list that is used twice is one piece of text, so a correction changes all its uses.
// Steps are therefore known by their place in the source.
#include "middle/verify/diagnosis/slips.h"

#include "middle/verify/words.h"

bool xf_same_mistake(const Slip *a, const Slip *b) {
    return a->in_step == b->in_step && a->in_link == b->in_link && a->in_frame == b->in_frame &&
           a->link == b->link && a->step == b->step;
}

// An importer may give several steps one place. In an .xf file, an earlier slip may have changed
// the kind.
static bool is_copy_of(const Step *copy, const Step *step) {
    return copy->span.source == step->span.source && copy->span.offset == step->span.offset &&
           (copy->kind == step->kind || step->spelling);
}

static size_t steps_reached(const Slip *slip) {
    return slip->in_step->reach == REACH_PAIR ? slip->variant + 1 : 0;
}

static bool is_target(const Slip *slip, const Step *step, size_t following) {
    size_t others = steps_reached(slip);
    if (!(slip->in_step->kinds & 1U << step->kind))
        return false;
    return !slip->step ||
           (others <= following && others <= slip->following && is_copy_of(step, slip->step) &&
            is_copy_of(step + others, slip->step + others));
}

static void undo_in_steps(const Slip *slip, const Attempt *blank, Steps steps, Trace *trace) {
    for (size_t i = 0; i < steps.count; i++) {
        Step *step = &steps.items[i];
        Step written = *step;
        Attempt attempt = *blank;
        attempt.following = steps.count - 1 - i;
        attempt.alone = steps.count == 1 && steps.items == attempt.link->steps.items;
        if (!is_target(slip, step, attempt.following)) {
            for (size_t k = 0; k < xf_inner_blocks(step).count; k++)
                undo_in_steps(slip, blank, xf_inner_blocks(step).items[k], trace);
        } else if (!slip->in_step->undo(&attempt, step)) {
            *step = written; // a refusal may come after a change
        } else {
            if (trace->changes++ == 0) {
                trace->doubt = attempt.doubt;
                trace->place = written.span;
                trace->cause = trace->explain ? slip->in_step->say(&attempt, &written, step) : NULL;
            }
            i += steps_reached(slip);
        }
    }
}

static void undo_in_whole(const Slip *slip, Attempt *attempt, Link *link, Trace *trace) {
    const Link *written = trace->explain ? xf_copy_link(attempt->arena, link) : NULL;
    if (!slip->in_link->undo(attempt, link) || trace->changes++ > 0)
        return;
    trace->doubt = attempt->doubt;
    trace->place = link->span;
    trace->cause = written ? slip->in_link->say(attempt, written, link) : NULL;
}

static const Convention *convention_under(const Theory *theory, const Frame *frame,
                                          const Convention *stated) {
    for (size_t i = 0; frame && i < theory->count; i++)
        if (theory->slips[i].in_frame == frame)
            return theory->slips[i].convention;
    return stated;
}

Link *xf_undo_in_frames(const Theory *theory, const Attempt *attempt, const Link *link,
                        Trace *traces) {
    const Convention *source = convention_under(theory, link->from, link->source);
    const Convention *target = convention_under(theory, link->to, link->target);
    if (source == link->source && target == link->target)
        return NULL;
    for (size_t i = 0; i < theory->count; i++) {
        const Slip *slip = &theory->slips[i];
        const Frame *frame = slip->in_frame;
        if (frame && (frame == link->from || frame == link->to) && traces[i].changes++ == 0 &&
            traces[i].explain) {
            traces[i].place = frame->convention_span;
            traces[i].cause = xf_say_wrong_convention(attempt, frame, slip->convention);
        }
    }
    Link *copy = xf_copy_link(attempt->arena, link);
    xf_set_conventions(attempt->arena, attempt->graph, copy, source, target);
    return copy;
}

static bool reaches(const Slip *slip, const Link *link, size_t side, size_t index) {
    if (slip->in_frame || index < slip->stretch.begin[side] || index >= slip->stretch.end[side])
        return false;
    bool shared =
        slip->in_step && (!slip->step || (slip->step->spelling && slip->step->spelling->in_list));
    return shared || link == slip->link;
}

// Slips that move steps about come after those that look for a step.
static int turn_of(const Slip *slip) {
    return slip->in_link ? 2 : slip->in_step && slip->in_step->reach == REACH_PAIR;
}

Link *xf_undo_in_link(const Theory *theory, const Attempt *attempt, const Link *link, size_t side,
                      size_t index, Trace *traces) {
    Link *copy = xf_undo_in_frames(theory, attempt, link, traces);
    bool changed = copy;
    for (int turn = 0; turn < 3; turn++)
        for (size_t i = 0; i < theory->count; i++) {
            const Slip *slip = &theory->slips[i];
            if (turn_of(slip) != turn || !reaches(slip, link, side, index))
                continue;
            size_t before = traces[i].changes;
            Attempt own = *attempt;
            own.link = copy = copy ? copy : xf_copy_link(attempt->arena, link);
            own.variant = slip->variant;
            if (slip->in_link)
                undo_in_whole(slip, &own, copy, &traces[i]);
            else
                undo_in_steps(slip, &own, copy->steps, &traces[i]);
            changed |= traces[i].changes > before;
        }
    return changed ? copy : NULL;
}

static void restate(Example *example, const Convention *convention) {
    if (example->word != DIRECTION_NONE && xf_direction_at(example->span) != DIRECTION_NONE)
        xf_direction_vector(convention, example->word, DIRECTION_NONE, &example->vector);
}

Claim xf_claim_between(Arena *arena, const Claim *claim, Ends ends) {
    Claim changed = {claim->assertion, claim->loop, .ends = ends};
    if (claim->assertion->kind == ASSERT_MAPS) {
        Assertion *assertion = xf_copy(arena, claim->assertion, 1, sizeof *assertion);
        restate(&assertion->given, ends.source);
        restate(&assertion->wanted, ends.target);
        changed.assertion = assertion;
    }
    return changed;
}

Ends xf_ends_under(const Theory *theory, const Claim *claim) {
    const Subject *subject = &claim->assertion->subject;
    const Link *block = subject->block;
    return (Ends){
        convention_under(theory, block ? block->from : subject->path.from, claim->ends.source),
        convention_under(theory, block ? block->to : subject->path.to, claim->ends.target)};
}
