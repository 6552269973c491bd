// What a path's steps show and its folded matrix no longer does, once params have mixed them: that
// a pasted rotation is one, what the inverse is in closed form, and which steps may mirror.
//
// Steps name params even where the caller has bound them, and their nodes may belong to another
// graph than the lowering's.
#include "middle/fold/fold.h"
#include "middle/lower/lowering.h"

static Route route_of(const Lowering *lowering) {
    const Path *path = &lowering->kernel->path;
    return xf_route(lowering->program, lowering->scratch, path->from, path->to);
}

// Otherwise the steps speak of numbers that the kernel is not given.
static bool has_all_params(const Lowering *lowering) {
    const Path *path = &lowering->kernel->path;
    ParamList named = xf_route_params(lowering->program, lowering->scratch, path->from, path->to);
    return named.count == lowering->params.count;
}

bool xf_invert_by_steps(const Lowering *lowering, Transform *inverse) {
    if (!has_all_params(lowering) ||
        !xf_fold_route_back(lowering->graph, route_of(lowering), inverse))
        return false;
    if (xf_matrix_is_affine(&lowering->folded->matrix)) // perhaps only since it was divided by w
        inverse->matrix = xf_with_unit_w(lowering->graph, inverse->matrix);
    return true;
}

bool xf_find_rigid_links(const Lowering *lowering, RigidLinks *links) {
    if (!has_all_params(lowering))
        return false;
    Route route = route_of(lowering);
    *links = (RigidLinks){0};
    for (size_t i = 0; i < route.count; i++) {
        Transform link;
        if (!xf_fold_link(lowering->graph, route.items[i].link, route.items[i].sense, &link) ||
            !xf_is_rigid(&link))
            return false;
        Transform *last = links->count ? &links->items[links->count - 1] : NULL;
        if (last && xf_matrix_is_constant(&last->matrix) && xf_matrix_is_constant(&link.matrix))
            *last = xf_then(lowering->graph, last, &link);
        else
            APPEND(lowering->scratch, *links, link);
    }
    return true;
}

// Out of line, like step_nearly_similar, so that its matrix is not on the stack at every level.
__attribute__((noinline)) static bool add_factor(const Lowering *lowering, const Step *step,
                                                 Factors *factors) {
    Transform folded;
    if (!xf_fold_step(lowering->graph, step, FORWARDS, &folded))
        return false;
    if (folded.orientation != 0)
        factors->orientation *= folded.orientation;
    else if (step->kind == STEP_SCALE)
        APPEND(lowering->scratch, factors->scales, step->scale.factors);
    return folded.orientation != 0 || step->kind == STEP_SCALE;
}

static bool add_factors(const Lowering *lowering, Steps steps, Factors *factors) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->kind == STEP_INVERSE ? !add_factors(lowering, step->inverse, factors)
                                       : !add_factor(lowering, step, factors))
            return false;
    }
    return true;
}

bool xf_factor_by_steps(const Lowering *lowering, Factors *factors) {
    *factors = (Factors){.orientation = 1};
    Route route = route_of(lowering);
    for (size_t i = 0; i < route.count; i++) {
        Link bare = *route.items[i].link; // a placement's change of convention, without its steps
        bare.steps.count = 0;
        Transform change;
        if (!xf_fold_link(lowering->graph, &bare, FORWARDS, &change) ||
            !add_factors(lowering, route.items[i].link->steps, factors))
            return false;
        factors->orientation *= change.orientation;
    }
    return has_all_params(lowering);
}

bool xf_is_of_class(Graph *graph, const Transform *transform, Class which) {
    return xf_classes(graph, transform, DEFAULT_TOLERANCE) & 1U << which;
}

// These judge whether their subject is nearly a similarity, and if so multiply `scale` by its
// scale.

static bool nearly_similar(Graph *graph, const Transform *transform, Scalar *scale) {
    if (!xf_matrix_is_affine(&transform->matrix))
        return false;
    Transform linear = xf_linear_part(graph, transform);
    if (!linear.similarity) {
        if (!xf_is_of_class(graph, &linear, CLASS_SIMILARITY))
            return false;
        linear.scale = xf_mean_scale(graph, &linear.matrix);
    }
    *scale = xf_mul(graph, *scale, linear.scale);
    return true;
}

__attribute__((noinline)) static bool step_nearly_similar(Graph *graph, const Step *step,
                                                          Scalar *scale) {
    Transform folded;
    return xf_fold_step(graph, step, FORWARDS, &folded) && nearly_similar(graph, &folded, scale);
}

static bool steps_nearly_similar(Graph *graph, Steps steps, Scalar *scale) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step_nearly_similar(graph, step, scale))
            continue;
        Scalar inner = xf_number(1);
        if (step->kind != STEP_INVERSE || !steps_nearly_similar(graph, step->inverse, &inner))
            return false;
        *scale = xf_div(graph, *scale, inner);
    }
    return true;
}

// Once a pasted rotation has been multiplied by params, only its step still shows what it was.
static bool route_nearly_similar(const Lowering *lowering, Scalar *scale) {
    Graph *graph = lowering->graph;
    Route route = route_of(lowering);
    for (size_t i = 0; i < route.count; i++) {
        const Link *link = route.items[i].link;
        Scalar own = xf_number(1);
        Transform folded;
        if (!xf_fold_link(graph, link, FORWARDS, &folded) ||
            !nearly_similar(graph, &folded, &own)) {
            if (link->kind == LINK_PLACEMENT)
                own = xf_constant(xf_real_div(link->source->unit, link->target->unit));
            if (!steps_nearly_similar(graph, link->steps, &own))
                return false;
        }
        *scale = (route.items[i].sense == FORWARDS ? xf_mul : xf_div)(graph, *scale, own);
    }
    return true;
}

bool xf_path_nearly_similar(const Lowering *lowering, Scalar *scale) {
    *scale = xf_number(1);
    if (nearly_similar(lowering->graph, lowering->folded, scale))
        return true;
    return lowering->params.count > 0 && route_nearly_similar(lowering, scale);
}
