#include "core/steps/stages.h"

#include "core/steps/product.h"

bool xf_fold_link_stages(Graph *graph, const Link *link, Sense sense, Stages *out) {
    Product product = {.graph = graph};
    return xf_multiply_link(&product, link, sense) &&
           xf_finish_stages(&product, sense == FORWARDS ? link->source : link->target,
                            sense == FORWARDS ? link->target : link->source, out);
}

static void multiply_stages(Product *product, const Stages *stages, bool with_lenses) {
    for (size_t i = 0; i < stages->lenses.count; i++) {
        const LensStage *stage = &stages->lenses.items[i];
        xf_multiply(product, &stage->before);
        if (with_lenses)
            xf_multiply_lens(product, stage->lens, stage->sense, stage->span);
    }
    xf_multiply(product, &stages->last);
}

Stages xf_stages_then(Graph *graph, const Stages *first, const Stages *second) {
    Product product = {.graph = graph};
    multiply_stages(&product, first, true);
    multiply_stages(&product, second, true);
    Stages both;
    xf_finish_stages(&product, first->from, second->to, &both);
    return both;
}

Transform xf_without_lenses(Graph *graph, const Stages *stages) {
    Product product = {.graph = graph};
    multiply_stages(&product, stages, false);
    Transform whole;
    xf_finish_product(&product, &whole);
    return whole;
}

bool xf_stages_are_constant(const Stages *stages) {
    for (size_t i = 0; i < stages->lenses.count; i++) {
        const LensStage *stage = &stages->lenses.items[i];
        if (!xf_matrix_is_constant(&stage->before.matrix) || !xf_lens_is_constant(stage->lens))
            return false;
    }
    return xf_matrix_is_constant(&stages->last.matrix);
}

Stages xf_bind_stages(Binding *binding, const Stages *stages) {
    Stages bound = {.from = stages->from, .to = stages->to};
    for (size_t i = 0; i < stages->lenses.count; i++) {
        LensStage stage = stages->lenses.items[i];
        Lens *lens = xf_copy(binding->arena, stage.lens, 1, sizeof *lens);
        for (int j = 0; j < LENS_NUMBER_COUNT; j++)
            lens->of[j] = xf_bind(binding, lens->of[j]);
        stage.lens = lens;
        stage.before = xf_bind_transform(binding, &stage.before);
        APPEND(binding->arena, bound.lenses, stage);
    }
    bound.last = xf_bind_transform(binding, &stages->last);
    return bound;
}

void xf_report_lens(Diagnostics *diagnostics, Span span, const char *what, const Stages *stages) {
    const LensStage *first = &stages->lenses.items[0];
    Diagnostic *error = xf_error(diagnostics, span, "lens-in-the-way",
                                 "%s needs one matrix, and the path goes through a lens", what);
    xf_note(error, first->span, "this `%s` bends straight lines, which no matrix does",
            xf_lens_model_name(first->lens->model));
    xf_note(error, NOWHERE, "%s",
            first->sense == FORWARDS
                ? "end the path at the camera, or at an image that has no distortion"
                : "start the path from the camera, or from an image that has no distortion");
}
