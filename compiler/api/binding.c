// Folding the values that are set into a path, for one call's use.
#include "api/path.h"
#include "core/steps/product.h"

// Spreads the path's values out by slot, which is how a Binding finds them.
static void gather_values(Arena *arena, const xfold_path *path, BoundPath *out) {
    const Param *last = path->params.items[path->params.count - 1];
    Real *slots = NEW_ARRAY(arena, Real, last->first_slot + last->slot_count);
    bool *slot_is_set = NEW_ARRAY(arena, bool, last->first_slot + last->slot_count);
    for (size_t i = 0; i < path->params.count; i++) {
        const Param *param = path->params.items[i];
        if (!path->values[i].is_set)
            APPEND(arena, out->unset, param);
        for (size_t k = 0; path->values[i].is_set && k < param->slot_count; k++) {
            slots[param->first_slot + k] = path->values[i].numbers[k];
            slot_is_set[param->first_slot + k] = true;
        }
    }
    out->slots = slots;
    out->slot_is_set = slot_is_set;
}

static Transform bind_transform(Binding *binding, const Transform *general) {
    Matrix matrix = xf_bind_matrix(binding, &general->matrix);
    Scalar scale = xf_bind(binding, general->scale);
    if (binding->degenerate)
        return *general;

    // What held for every value holds for these, and the values may show more.
    Transform transform = xf_transform_of(binding->graph, &matrix);
    if (general->similarity && !xf_is(scale, 0)) {
        transform.similarity = true;
        transform.scale = xf_is_constant(scale) && xf_double(scale) < 0 ? xf_neg(scale) : scale;
    }
    if (!transform.orientation && !xf_matrix_is_constant(&matrix))
        transform.orientation = general->orientation;
    binding->degenerate = !xf_matrix_is_finite(&matrix);
    return transform;
}

// A number that is set is held to what a constant in its place would be.
static const Lens *bind_lens(Call *call, Binding *binding, const LensStage *stage) {
    Lens *lens = xf_copy(call->arena, stage->lens, 1, sizeof *lens);
    for (LensNumber number = 0; number < LENS_NUMBER_COUNT; number++)
        lens->of[number] = xf_bind(binding, lens->of[number]);
    for (LensNumber number = 0; number < LENS_NUMBER_COUNT; number++) {
        bool was_set = xf_is_constant(lens->of[number]) && !xf_is_constant(stage->lens->of[number]);
        const char *fault = was_set ? xf_lens_number_fault(lens, number) : NULL;
        if (fault)
            xf_error(call->diagnostics, stage->span, "bad-param-value",
                     "with these values of its params, `%s` is %g, and must be %s",
                     xf_lens_number_name(number), xf_double(lens->of[number]), fault);
    }
    return lens;
}

// False if the values make any part of the path infinite or NaN.
static bool bind_stages(Call *call, const Stages *general, BoundPath *out) {
    Binding binding = {.arena = call->arena,
                       .slots = out->slots,
                       .slot_is_set = out->slot_is_set,
                       .graph = &out->program->graph};
    Product product = {.graph = binding.graph};
    for (size_t i = 0; i < general->lenses.count; i++) {
        const LensStage *stage = &general->lenses.items[i];
        Transform before = bind_transform(&binding, &stage->before);
        const Lens *lens = bind_lens(call, &binding, stage);
        xf_multiply(&product, &before);
        if (xf_lens_distorts(lens))
            xf_multiply_lens(&product, lens, stage->sense, stage->span);
    }
    Transform last = bind_transform(&binding, &general->last);
    xf_multiply(&product, &last);
    return xf_finish_stages(&product, general->from, general->to, &out->stages) &&
           !binding.degenerate;
}

bool xf_bind_values(Call *call, const xfold_path *path, BoundPath *out) {
    if (!xf_require_handle(call, path, "path"))
        return false;
    *out = (BoundPath){.program = xf_detach_program(call, path->program), .stages = path->folded};
    if (path->params.count > 0)
        gather_values(call->arena, path, out);
    if (out->unset.count == path->params.count || bind_stages(call, &path->folded, out) ||
        xf_failed(call))
        return !xf_failed(call);
    Diagnostic *error = xf_error(call->diagnostics, path->path.span, "bad-param-value",
                                 "with these values of its params, %s -> %s is not finite",
                                 path->path.from->name, path->path.to->name);
    xf_note(error, NOWHERE, "look for a zero scale that it undoes, a zero axis or a division by 0");
    return false;
}

bool xf_require_values(Call *call, const BoundPath *bound) {
    for (size_t i = 0; i < bound->unset.count; i++) {
        const Param *param = bound->unset.items[i];
        Diagnostic *error = xf_error(call->diagnostics, param->span, "param-not-set",
                                     "the path depends on `%s`, which has no value", param->name);
        xf_note(error, NOWHERE, "give it one with xfold_path_set");
    }
    return bound->unset.count == 0;
}

bool xf_require_one_matrix(Call *call, const BoundPath *bound, const char *what) {
    if (bound->stages.lenses.count > 0)
        xf_report_lens(call->diagnostics, NOWHERE, what, &bound->stages);
    return bound->stages.lenses.count == 0;
}
