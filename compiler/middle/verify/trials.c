#include "middle/verify/trials.h"

#include <math.h>

#include "middle/fold/fold.h"

enum { HOPS_WALKED_FOR_ONE_EFFORT = 32, STEPS_COPIED_FOR_ONE_EFFORT = 8, EFFORT_OF_A_VERDICT = 2 };

bool xf_spend(Trials *trials, size_t effort) {
    bool affordable = effort <= *trials->effort - trials->reserve;
    *trials->effort = affordable ? *trials->effort - effort : trials->reserve;
    trials->cut_short |= !affordable;
    return affordable;
}

size_t xf_count_steps(Steps steps) {
    size_t count = steps.count;
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].kind == STEP_INVERSE)
            count += xf_count_steps(steps.items[i].inverse);
    return count;
}

static Route walk(Trials *trials, const Subject *subject) {
    Route route = {0};
    if (subject->block) {
        APPEND(trials->arena, route, (Hop){subject->block, FORWARDS});
    } else if (xf_spend(trials, 1)) {
        route = xf_route(trials->program, trials->arena, subject->path.from, subject->path.to);
        xf_spend(trials, route.count / HOPS_WALKED_FOR_ONE_EFFORT);
    }
    return route;
}

static void set_evaluations(Trials *trials) {
    bool params = trials->breaking;
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < trials->routes[side].count; i++)
            params |= trials->routes[side].items[i].link->params.count > 0;
    trials->evaluation_count = params ? EVALUATION_LIMIT : 1;
    for (size_t i = 0; i < trials->evaluation_count; i++) {
        Evaluation *evaluation = &trials->evaluations[i];
        evaluation->binding.arena = trials->arena;
        if (params)
            evaluation->binding.slots = i == 0 && trials->breaking
                                            ? trials->breaking
                                            : xf_sample(trials->samples, RANDOM_SAMPLES - 1 - i);
        evaluation->sides = xf_sides_at(trials->arena, trials->claim, evaluation->binding.slots);
    }
}

static void multiply_out(Trials *trials, Products *products, size_t count) {
    Graph *graph = &trials->program->graph;
    products->before = NEW_ARRAY(trials->arena, Matrix, count + 1);
    products->after = NEW_ARRAY(trials->arena, Matrix, count + 1);
    products->before[0] = products->after[count] = xf_matrix_identity();
    for (size_t i = 0, k = count; i < count; i++, k--) {
        products->before[i + 1] = xf_matrix_product(graph, &products->hop[i], &products->before[i]);
        products->after[k - 1] =
            xf_matrix_product(graph, &products->after[k], &products->hop[k - 1]);
    }
}

static bool lay_out(Trials *trials, size_t side) {
    Route route = trials->routes[side];
    size_t effort = 2 * route.count * trials->evaluation_count;
    for (size_t i = 0; i < route.count; i++)
        effort += xf_count_steps(route.items[i].link->steps);
    // It is no use to lay out a route that leaves nothing for trying changes to it.
    if (effort > (*trials->effort - trials->reserve) / 4 || !xf_spend(trials, effort)) {
        trials->cut_short = true;
        return false;
    }
    for (size_t s = 0; s < trials->evaluation_count; s++)
        trials->evaluations[s].products[side].hop = NEW_ARRAY(trials->arena, Matrix, route.count);
    for (size_t i = 0; i < route.count; i++) {
        Transform hop;
        if (!xf_fold_link(&trials->program->graph, route.items[i].link, route.items[i].sense, &hop))
            return false;
        for (size_t s = 0; s < trials->evaluation_count; s++)
            trials->evaluations[s].products[side].hop[i] =
                xf_bind_matrix(&trials->evaluations[s].binding, &hop.matrix);
    }
    for (size_t s = 0; s < trials->evaluation_count; s++)
        multiply_out(trials, &trials->evaluations[s].products[side], route.count);
    return true;
}

void xf_open_trials(Trials *trials) {
    size_t left = *trials->effort;
    // A claim may have two thirds of what is left, so that the next ones get something too.
    trials->reserve = left / 3;
    for (size_t side = 0; side < xf_side_count(trials->claim); side++)
        trials->routes[side] = walk(trials, xf_subject(trials->claim, side));
    if (!xf_spend(trials, EFFORT_OF_A_VERDICT))
        return;
    set_evaluations(trials);
    for (size_t side = 0; side < xf_side_count(trials->claim); side++)
        trials->open[side] = lay_out(trials, side) ? trials->routes[side].count : 0;
}

// What the changed hops of one side fold to; NULL for each that is as it was.
typedef struct {
    size_t begin, end;
    const Matrix **changed;
    bool exchanged; // a link's ends were
} Refolded;

static Transform side_in(Trials *trials, Evaluation *evaluation, size_t side, Refolded refolded) {
    Graph *graph = &trials->program->graph;
    const Products *products = &evaluation->products[side];
    Matrix m = products->before[refolded.begin];
    for (size_t i = refolded.begin; i < refolded.end; i++) {
        const Matrix *changed = refolded.changed[i - refolded.begin];
        Matrix hop = changed ? xf_bind_matrix(&evaluation->binding, changed) : products->hop[i];
        m = xf_matrix_product(graph, &hop, &m);
    }
    m = xf_matrix_product(graph, &products->after[refolded.end], &m);
    // Only a class needs more than the matrix.
    return trials->claim->assertion->kind == ASSERT_CLASS ? xf_transform_of(graph, &m)
                                                          : (Transform){.matrix = m};
}

static const Matrix *refold(Trials *trials, Arena *arena, Hop hop, const Link *changed) {
    bool exchanged = changed->from != hop.link->from;
    Sense sense = (hop.sense == FORWARDS) != exchanged ? FORWARDS : BACKWARDS;
    Graph *graph = &trials->program->graph;
    size_t nodes = graph->nodes.count;
    Transform *folded = NEW(arena, Transform);
    // With params, folding also adds to the graph, which is never freed.
    if (!xf_spend(trials, xf_count_steps(changed->steps) + EFFORT_OF_A_VERDICT) ||
        !xf_fold_link(graph, changed, sense, folded) ||
        !xf_spend(trials, graph->nodes.count - nodes))
        return NULL;
    return &folded->matrix;
}

// A loop is measured at its source's origin, so exchanging its ends changes the question too.
static double miss_backwards(Trials *trials, Sides sides) {
    Graph *graph = &trials->program->graph;
    Claim claim = *trials->claim;
    claim.ends = (Ends){claim.ends.target, claim.ends.source};
    Sides inverses = {0};
    for (size_t side = 0; side < 2; side++)
        if (!xf_matrix_invert(graph, &sides.at[side].matrix, &inverses.at[side].matrix))
            return NAN;
    return xf_miss(graph, &claim, &inverses);
}

static double worst_miss(Trials *trials, const Refolded refolded[2]) {
    double worst = 0;
    for (size_t s = 0; s < trials->evaluation_count && xf_holds(worst); s++) {
        Sides sides = trials->evaluations[s].sides;
        for (size_t side = 0; side < 2; side++)
            if (refolded[side].changed)
                sides.at[side] = side_in(trials, &trials->evaluations[s], side, refolded[side]);
        double miss = trials->claim->loop && refolded[0].exchanged
                          ? miss_backwards(trials, sides)
                          : xf_miss(&trials->program->graph, trials->claim, &sides);
        worst = miss <= worst ? worst : miss;
    }
    return worst;
}

double xf_miss_with(Trials *trials, Arena *arena, Stretch stretch, LinkChange *change,
                    void *context) {
    Refolded refolded[2] = {0};
    bool any = false;
    for (size_t side = 0; side < 2; side++) {
        size_t begin = stretch.begin[side];
        size_t count = stretch.end[side] - begin;
        if (count == 0)
            continue;
        if (!xf_spend(trials, count - 1))
            return NAN;
        refolded[side] =
            (Refolded){begin, begin + count, NEW_ARRAY(arena, const Matrix *, count), false};
        for (size_t i = 0; i < count; i++) {
            Hop hop = trials->routes[side].items[begin + i];
            if (!xf_spend(trials, xf_count_steps(hop.link->steps) / STEPS_COPIED_FOR_ONE_EFFORT))
                return NAN;
            const Link *changed = change(context, hop.link);
            if (!changed)
                continue;
            refolded[side].changed[i] = refold(trials, arena, hop, changed);
            if (!refolded[side].changed[i])
                return NAN;
            refolded[side].exchanged |= changed->from != hop.link->from;
            any = true;
        }
    }
    return any ? worst_miss(trials, refolded) : NAN;
}
