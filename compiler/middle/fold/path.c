// Folding a whole path, and saying why one cannot be folded.
#include "core/steps/product.h"
#include "middle/fold/fold.h"
#include "middle/fold/forest.h"

// What a stride remembers if it cannot be folded.
static const Transform unfoldable;

static bool multiply_leg(Program *program, Product *product, Leg leg);

static bool multiply_parts(Program *program, Product *product, Leg leg) {
    Leg parts[3];
    if (!xf_split_leg(leg, parts))
        return xf_multiply_link(product, xf_leg_hop(leg).link, xf_leg_hop(leg).sense);
    return multiply_leg(program, product, parts[0]) && multiply_leg(program, product, parts[1]) &&
           multiply_leg(program, product, parts[2]);
}

bool xf_fold_route_back(Graph *graph, Route route, Transform *out) {
    Product product = {.graph = graph};
    for (size_t i = route.count; i-- > 0;)
        if (!xf_multiply_link(&product, route.items[i].link, xf_reverse(route.items[i].sense)))
            return false;
    return xf_finish_product(&product, out);
}

static const Transform *remembered(Program *program, Leg leg) {
    const Transform **folded = &xf_leg_stride(leg)->folded[leg.sense];
    if (!*folded) {
        Product own = {.graph = &program->graph};
        Transform result;
        bool sound = multiply_parts(program, &own, leg) && xf_finish_product(&own, &result);
        *folded = sound ? xf_copy(program->arena, &result, 1, sizeof result) : &unfoldable;
    }
    return *folded;
}

static bool multiply_leg(Program *program, Product *product, Leg leg) {
    if (xf_leg_stride(leg)->work > 0) // step by step, for its constants to merge with others
        return multiply_parts(program, product, leg);

    // Most legs are similarities, whose way down is a transposition of their way up.
    const Transform *folded = remembered(program, (Leg){leg.bottom, leg.jumps, FORWARDS});
    Transform down;
    if (leg.sense == BACKWARDS)
        folded = folded->similarity && xf_transform_invert(product->graph, folded, &down)
                     ? &down
                     : remembered(program, leg);
    if (folded != &unfoldable)
        xf_multiply(product, folded);
    return folded != &unfoldable;
}

bool xf_fold_stages_between(Program *program, Graph *graph, const Frame *from, const Frame *to,
                            Stages *out) {
    if (!xf_connected(program, from, to))
        return false;
    Legs legs;
    xf_find_legs(program, from, to, &legs);
    Product product = {.graph = graph};
    for (size_t i = 0; i < legs.count; i++)
        if (!multiply_leg(program, &product, legs.items[i]))
            return false;
    return xf_finish_stages(&product, from->convention, to->convention, out);
}

bool xf_fold_between(Program *program, Graph *graph, const Frame *from, const Frame *to,
                     Transform *out) {
    Stages stages;
    if (!xf_fold_stages_between(program, graph, from, to, &stages))
        return false;
    *out = stages.last;
    return stages.lenses.count == 0;
}

// The first link of the leg that cannot be folded, if it is down to one.
static bool find_culprit(Program *program, Graph *graph, Leg leg, Hop *culprit) {
    Product product = {.graph = graph};
    Leg parts[3];
    if (multiply_leg(program, &product, leg))
        return false;
    if (xf_split_leg(leg, parts))
        return find_culprit(program, graph, parts[0], culprit) ||
               find_culprit(program, graph, parts[1], culprit) ||
               find_culprit(program, graph, parts[2], culprit);
    *culprit = xf_leg_hop(leg);
    return true;
}

static const Step *singular_step(Graph *graph, Steps steps) {
    Transform unused;
    for (size_t i = 0; i < steps.count; i++)
        if (xf_fold_step(graph, &steps.items[i], FORWARDS, &unused) &&
            !xf_fold_step(graph, &steps.items[i], BACKWARDS, &unused))
            return &steps.items[i];
    return NULL;
}

static void report_obstacle(Diagnostics *diagnostics, const Path *path,
                            const Diagnostic *obstacle) {
    Diagnostic *error = xf_error(diagnostics, path->span, obstacle->code, "%s", obstacle->message);
    xf_note(error, obstacle->span, "%s -> %s goes through this", path->from->name, path->to->name);
    for (size_t i = 0; i < obstacle->notes.count; i++)
        xf_note(error, obstacle->notes.items[i].span, "%s", obstacle->notes.items[i].message);
}

static void report_unfoldable(Program *program, Graph *graph, const Path *path) {
    Legs legs;
    Hop culprit = {0};
    xf_find_legs(program, path->from, path->to, &legs);
    for (size_t i = 0; i < legs.count && !culprit.link; i++)
        find_culprit(program, graph, legs.items[i], &culprit);
    const Link *link = culprit.link;
    if (link && link->obstacle)
        report_obstacle(&program->diagnostics, path, link->obstacle);
    if (link && link->broken)
        return;
    const Step *step =
        link && culprit.sense == BACKWARDS ? singular_step(graph, link->steps) : NULL;
    if (!step) {
        xf_error(&program->diagnostics, path->span, "bad-value",
                 "the numbers of %s -> %s are too large to work with", path->from->name,
                 path->to->name);
        return;
    }
    Diagnostic *error = xf_error(&program->diagnostics, path->span, "not-invertible",
                                 "this path has to invert %s -> %s, which has no inverse",
                                 link->from->name, link->to->name);
    xf_note(error, step->span, "this step flattens space, so there is no way back");
}

bool xf_fold_stages(Program *program, Graph *graph, const Path *path, Stages *out) {
    if (!xf_check_path(program, path))
        return false;
    if (xf_fold_stages_between(program, graph, path->from, path->to, out))
        return true;
    report_unfoldable(program, graph, path);
    return false;
}

bool xf_fold_path(Program *program, Graph *graph, const Path *path, Transform *out) {
    Stages stages;
    if (!xf_fold_stages(program, graph, path, &stages))
        return false;
    *out = stages.last;
    if (stages.lenses.count > 0)
        xf_report_lens(&program->diagnostics, path->span, "this", &stages);
    return stages.lenses.count == 0;
}
