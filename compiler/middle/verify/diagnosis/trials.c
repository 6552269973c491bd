#include "middle/verify/diagnosis/trials.h"

#include <math.h>

#include "core/algebra/evaluate.h"
#include "middle/fold/fold.h"

enum { STEPS_WALKED_FOR_ONE_EFFORT = 32, STEPS_COPIED_FOR_ONE_EFFORT = 8 };

// The search recurses into blocks at several levels at once, and must fit a small stack.
enum { DEEPEST_SEARCHED = 16 };

static Rough rough_of(Trials *trials, const Stages *constant) {
    Rough rough;
    Transform whole =
        constant->lenses.count ? xf_without_lenses(&trials->graph, constant) : constant->last;
    xf_matrix_to_doubles(&whole.matrix, rough.at);
    return rough;
}

// The result lives in `arena`.
static Stages with_params_set(Trials *trials, Arena *arena, const Stages *stages) {
    Binding binding = {.arena = arena, .slots = trials->slots};
    return stages->lenses.count || !xf_stages_are_constant(stages)
               ? xf_bind_stages(&binding, stages)
               : *stages;
}

bool xf_spend(Trials *trials, size_t effort) {
    bool affordable = effort <= *trials->effort - trials->reserve;
    *trials->effort = affordable ? *trials->effort - effort : trials->reserve;
    trials->cut_short |= !affordable;
    return affordable;
}

static void start_afresh(Trials *trials) {
    xf_arena_clear(trials->scratch);
    trials->graph = xf_side_graph(trials->scratch);
}

// A link that the automatic checks object to is folded all the same, to find what is wrong with it.
static bool fold_hop(Trials *trials, Arena *arena, Link link, Sense sense, Stages *out) {
    size_t nodes = trials->graph.nodes.count;
    link.broken &= !link.objection;
    if (!xf_spend(trials, xf_count_steps(link.steps) + 1) ||
        !xf_fold_link_stages(&trials->graph, &link, sense, out))
        return false;
    *out = with_params_set(trials, arena, out);
    return xf_spend(trials, (trials->graph.nodes.count - nodes) / 2);
}

// Notes any lens. False if the blocks are nested too deep.
static bool look_over(Trials *trials, Steps steps, size_t depth) {
    bool shallow = depth <= DEEPEST_SEARCHED;
    for (size_t i = 0; shallow && i < steps.count; i++) {
        Blocks blocks = xf_inner_blocks(&steps.items[i]);
        trials->has_lens |= steps.items[i].kind == STEP_LENS;
        for (size_t k = 0; k < blocks.count; k++)
            shallow &= look_over(trials, blocks.items[k], depth + 1);
    }
    return shallow;
}

static bool walk(Trials *trials, const Subject *subject, Row *row) {
    const Path *path = &subject->path;
    if (subject->block)
        APPEND(trials->arena, row->route, (Hop){subject->block, FORWARDS});
    else if (xf_connected(trials->program, path->from, path->to) && xf_spend(trials, 1))
        row->route = xf_route(trials->program, trials->arena, path->from, path->to);
    else
        return false;
    size_t steps = row->route.count;
    for (size_t i = 0; i < row->route.count; i++) {
        const Link *link = row->route.items[i].link;
        steps += link->steps.count;
        trials->objection = trials->objection ? trials->objection : link->objection;
        trials->cut_short |= !look_over(trials, link->steps, 0);
        if (link->from && (link->from->width || link->to->width))
            trials->picture = link->from->width ? link->from : link->to;
    }
    return xf_spend(trials, steps / STEPS_WALKED_FOR_ONE_EFFORT) && !trials->cut_short;
}

static bool multiply_out(Trials *trials, Row *row) {
    size_t count = row->open = row->route.count;
    row->hop = NEW_ARRAY(trials->arena, Rough, count);
    row->before = NEW_ARRAY(trials->arena, Rough, count + 1);
    row->after = NEW_ARRAY(trials->arena, Rough, count + 1);
    row->stages = NEW_ARRAY(trials->arena, Stages, trials->has_lens ? count : 0);
    row->before[0] = row->after[count] = xf_rough_identity;
    row->whole_stages.last = xf_transform_identity();
    for (size_t i = 0; i < count; i++) {
        Stages hop;
        start_afresh(trials);
        if (!fold_hop(trials, trials->arena, *row->route.items[i].link, row->route.items[i].sense,
                      &hop))
            return false;
        row->hop[i] = rough_of(trials, &hop);
        if (trials->has_lens) {
            row->stages[i] = hop;
            row->whole_stages = xf_stages_then(&trials->optics, &row->whole_stages, &hop);
        }
        row->before[i + 1] = xf_rough_product(&row->hop[i], &row->before[i]);
    }
    for (size_t i = count; i-- > 0;)
        row->after[i] = xf_rough_product(&row->after[i + 1], &row->hop[i]);
    row->whole = row->before[count];
    row->invertible = xf_rough_invert(&trials->graph, &row->whole, &row->inverse);
    return true;
}

// It is no use to lay out a route that leaves no effort for trying changes to it. Such a side is
// only folded, so that the other can still be tried.
static bool lay_out(Trials *trials, const Subject *subject, Row *row) {
    size_t effort = 2 * row->route.count;
    for (size_t i = 0; i < row->route.count; i++)
        effort += xf_count_steps(row->route.items[i].link->steps);
    if (effort <= (*trials->effort - trials->reserve) / 8)
        return multiply_out(trials, row);
    trials->cut_short = true;
    const Path *path = &subject->path;
    Stages whole;
    start_afresh(trials);
    if (subject->block || !xf_spend(trials, xf_route_work(trials->program, path->from, path->to)) ||
        !xf_fold_stages_between(trials->program, &trials->graph, path->from, path->to, &whole))
        return false;
    row->whole_stages = with_params_set(trials, trials->arena, &whole);
    row->whole = rough_of(trials, &row->whole_stages);
    return true;
}

Outcome xf_outcome_as_written(const Trials *trials) {
    const Row *rows = trials->rows;
    return (Outcome){{rows[0].whole, rows[1].whole},
                     {&rows[0].whole_stages, &rows[1].whole_stages},
                     .ends = trials->claim.ends};
}

bool xf_open_trials(Trials *trials) {
    // A claim may have two thirds of what is left, so that the next ones get something too.
    trials->reserve = *trials->effort / 3;
    trials->scratch = xf_scratch_new(trials->arena);
    trials->optics = xf_side_graph(trials->arena);
    size_t sides = xf_side_count(&trials->claim);
    for (size_t side = 0; side < sides; side++)
        if (!walk(trials, xf_subject(&trials->claim, side), &trials->rows[side]))
            return false;
    for (size_t side = 0; side < sides; side++)
        if (!lay_out(trials, xf_subject(&trials->claim, side), &trials->rows[side]))
            return false;
    return xf_allow_for_roughness(trials);
}

Attempt xf_blank_attempt(Trials *trials, Arena *arena) {
    return (Attempt){trials->program, arena, &trials->graph, .picture = trials->picture};
}

static Stretch stretch_of(const Theory *theory) {
    Stretch all = {{SIZE_MAX, SIZE_MAX}, {0, 0}};
    for (size_t i = 0; i < theory->count; i++)
        for (size_t side = 0; side < 2; side++) {
            const Stretch *own = &theory->slips[i].stretch;
            if (own->end[side] && own->begin[side] < all.begin[side])
                all.begin[side] = own->begin[side];
            if (own->end[side] > all.end[side])
                all.end[side] = own->end[side];
        }
    return all;
}

static bool mirrors_world(const Link *link, const Rough *m) {
    return link->source->kind == CONVENTION_SPACE && link->target->kind == CONVENTION_SPACE &&
           (xf_rough_determinant(m) < 0) !=
               (link->source->left_handed != link->target->left_handed);
}

// Turns the matrix of a hop into that of its changed link.
static bool refold(Trials *trials, Hop hop, const Link *changed, Rough *m, Stages *stages) {
    bool exchanged = changed->from != hop.link->from;
    bool may_mirror = changed->mirrored || !changed->from || mirrors_world(hop.link, m);
    if (!fold_hop(trials, trials->scratch, *changed, exchanged ? xf_reverse(hop.sense) : hop.sense,
                  stages) ||
        (stages->lenses.count && !trials->has_lens))
        return false;
    *m = rough_of(trials, stages);
    return may_mirror || !mirrors_world(changed, m);
}

static bool try_side(Trials *trials, const Theory *theory, size_t side, Trace *traces,
                     Outcome *outcome) {
    Stretch stretch = stretch_of(theory);
    const Row *row = &trials->rows[side];
    if (stretch.end[side] == 0)
        return true;
    size_t begin = trials->has_lens ? 0 : stretch.begin[side];
    size_t end = trials->has_lens ? row->open : stretch.end[side];
    Attempt attempt = xf_blank_attempt(trials, trials->scratch);
    Stages *whole = trials->has_lens ? NEW(trials->scratch, Stages) : NULL;
    Rough m = row->before[begin];
    for (size_t i = begin; i < end; i++) {
        Hop hop = row->route.items[i];
        if (!xf_spend(trials,
                      (i > begin) + xf_count_steps(hop.link->steps) / STEPS_COPIED_FOR_ONE_EFFORT))
            return false;
        const Link *changed = xf_undo_in_link(theory, &attempt, hop.link, side, i, traces);
        Rough next = row->hop[i];
        Stages refolded;
        if (changed && !refold(trials, hop, changed, &next, &refolded))
            return false;
        outcome->backwards |= changed && changed->loop && changed->from != hop.link->from;
        m = xf_rough_product(&next, &m);
        if (whole) {
            const Stages *stages = changed ? &refolded : &row->stages[i];
            *whole = i > 0 ? xf_stages_then(&trials->graph, whole, stages) : *stages;
        }
    }
    outcome->sides[side] = xf_rough_product(&row->after[end], &m);
    outcome->stages[side] = whole;
    return true;
}

bool xf_try(Trials *trials, const Theory *theory, Outcome *outcome) {
    Trace traces[MOST_SLIPS] = {0};
    start_afresh(trials);
    *outcome = xf_outcome_as_written(trials);
    outcome->ends = xf_ends_under(theory, &trials->claim);
    bool possible = try_side(trials, theory, 0, traces, outcome) &&
                    try_side(trials, theory, 1, traces, outcome);
    for (size_t i = 0; i < theory->count; i++) {
        possible &= traces[i].changes > 0;
        outcome->doubt += theory->slips[i].doubt + traces[i].doubt;
    }
    outcome->changes = traces[0].changes;
    return possible;
}

// With one change early in a row and one late, the whole is: late, the row undone, early.
bool xf_combine(const Trials *trials, const Slip slips[2], const Outcome *a, const Outcome *b,
                Outcome *both) {
    Ends stated = trials->claim.ends;
    if (trials->has_lens)
        return false;
    *both = (Outcome){.ends = {a->ends.source != stated.source ? a->ends.source : b->ends.source,
                               a->ends.target != stated.target ? a->ends.target : b->ends.target},
                      .backwards = a->backwards || b->backwards,
                      .doubt = a->doubt + b->doubt};
    for (size_t side = 0; side < 2; side++) {
        const Stretch *first = &slips[0].stretch;
        const Stretch *second = &slips[1].stretch;
        bool a_is_early = first->end[side] <= second->begin[side];
        if (!first->end[side] || !second->end[side]) {
            both->sides[side] = (first->end[side] ? a : b)->sides[side];
        } else if (trials->rows[side].invertible &&
                   (a_is_early || second->end[side] <= first->begin[side])) {
            Rough early =
                xf_rough_product(&trials->rows[side].inverse, &(a_is_early ? a : b)->sides[side]);
            both->sides[side] = xf_rough_product(&(a_is_early ? b : a)->sides[side], &early);
        } else {
            return false;
        }
    }
    return true;
}
