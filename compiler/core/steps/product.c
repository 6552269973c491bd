#include "core/steps/product.h"

static void extend(Graph *graph, Transform *whole, bool *started, const Transform *next) {
    *whole = *started ? xf_then(graph, whole, next) : *next;
    *started = true;
}

static void settle(Product *product) {
    if (product->has_constants)
        extend(product->graph, &product->settled, &product->has_settled, &product->constants);
    product->has_constants = false;
}

void xf_multiply(Product *product, const Transform *next) {
    if (xf_matrix_is_constant(&next->matrix)) {
        extend(product->graph, &product->constants, &product->has_constants, next);
    } else {
        settle(product);
        extend(product->graph, &product->settled, &product->has_settled, next);
    }
}

static Transform take_matrix(Product *product) {
    settle(product);
    Transform matrix = product->has_settled ? product->settled : xf_transform_identity();
    product->has_settled = false;
    return matrix;
}

void xf_multiply_lens(Product *product, const Lens *lens, Sense sense, Span span) {
    LensStage stage = {take_matrix(product), lens, sense, span};
    APPEND(product->graph->arena, product->lenses, stage);
}

bool xf_finish_stages(Product *product, const Convention *from, const Convention *to, Stages *out) {
    *out = (Stages){from, to, product->lenses, take_matrix(product)};
    for (size_t i = 0; i < out->lenses.count; i++)
        if (!xf_matrix_is_finite(&out->lenses.items[i].before.matrix))
            return false;
    return xf_matrix_is_finite(&out->last.matrix);
}

bool xf_finish_product(Product *product, Transform *out) {
    *out = take_matrix(product);
    return product->lenses.count == 0 && xf_matrix_is_finite(&out->matrix);
}

// This and the next are kept out of line, so that their matrices are not on the stack once for each
// level of nested `inverse`.
__attribute__((noinline)) static bool multiply_lens_step(Product *product, const Step *step,
                                                         Sense sense) {
    Transform sides[2];
    if (!xf_fold_lens_sides(product->graph, step, sense, sides))
        return false;
    xf_multiply(product, &sides[0]);
    xf_multiply_lens(product, step->lens, sense, step->span);
    xf_multiply(product, &sides[1]);
    return true;
}

__attribute__((noinline)) static bool multiply_matrix_step(Product *product, const Step *step,
                                                           Sense sense) {
    Transform folded;
    if (!xf_fold_step(product->graph, step, sense, &folded))
        return false;
    xf_multiply(product, &folded);
    return true;
}

static bool multiply_step(Product *product, const Step *step, Sense sense) {
    if (step->kind == STEP_INVERSE)
        return xf_multiply_steps(product, step->inverse, xf_reverse(sense));
    return (step->kind == STEP_LENS ? multiply_lens_step : multiply_matrix_step)(product, step,
                                                                                 sense);
}

// A turn about the child's own axes, after some steps, is the same turn about its starting axes
// before them. So the turns act first, the last one foremost, and then the other steps in order.
// Backwards, that makes the other steps from the last, and then the turns from the first.
bool xf_multiply_steps(Product *product, Steps steps, Sense sense) {
    bool turns_first = sense == FORWARDS;
    for (size_t i = steps.count; i-- > 0;)
        if ((steps.items[i].kind == STEP_TURN) == turns_first &&
            !multiply_step(product, &steps.items[i], sense))
            return false;
    for (size_t i = 0; i < steps.count; i++)
        if ((steps.items[i].kind == STEP_TURN) != turns_first &&
            !multiply_step(product, &steps.items[i], sense))
            return false;
    return true;
}

static void multiply_change(Product *product, const Link *link, Sense sense) {
    if (link->kind != LINK_PLACEMENT || link->source == link->target)
        return;
    Transform change =
        xf_change_of_convention(product->graph, sense == FORWARDS ? link->source : link->target,
                                sense == FORWARDS ? link->target : link->source, link->facing);
    xf_multiply(product, &change);
}

bool xf_multiply_link(Product *product, const Link *link, Sense sense) {
    if (link->broken)
        return false;
    if (sense == FORWARDS)
        multiply_change(product, link, sense);
    if (!xf_multiply_steps(product, link->steps, sense))
        return false;
    if (sense == BACKWARDS)
        multiply_change(product, link, sense);
    return true;
}

bool xf_fold_link(Graph *graph, const Link *link, Sense sense, Transform *out) {
    Product product = {.graph = graph};
    return xf_multiply_link(&product, link, sense) && xf_finish_product(&product, out);
}
