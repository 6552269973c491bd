#include "middle/fold/checks.h"

#include <math.h>

#include "core/algebra/evaluate.h"
#include "middle/fold/checks/advice.h"
#include "middle/fold/checks/doubts.h"
#include "middle/fold/fold.h"
#include "support/random.h"

#define LENGTH_SLACK 0.01

enum { SAMPLE_COUNT = 2 };

typedef struct {
    Program *program;
    const Real *samples[SAMPLE_COUNT]; // values for every param, to see whether they matter
    Link *link;
    Transform folded;
} Inspection;

static bool has_step(Steps steps, bool (*matches)(const Step *step)) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->kind == STEP_INVERSE ? has_step(step->inverse, matches) : matches(step))
            return true;
    }
    return false;
}

static bool converts(const Step *step) {
    return step->kind == STEP_CONVERT || step->kind == STEP_PINHOLE || step->kind == STEP_LENS;
}

static bool scales_uniformly(const Step *step) {
    const Scalar *factors = step->scale.factors.at;
    return step->kind == STEP_SCALE && factors[0].factor.hi > 0 &&
           xf_same(factors[0], factors[1]) && xf_same(factors[0], factors[2]);
}

static void report_mirror(Inspection *inspection) {
    Link *link = inspection->link;
    Diagnostics *diagnostics = &inspection->program->diagnostics;
    Diagnostic *error =
        link->source->left_handed == link->target->left_handed
            ? xf_error(diagnostics, link->span, "mirror",
                       "this transform mirrors the world: `%s` and `%s` are both %s, but its steps "
                       "change the hand",
                       link->from->name, link->to->name, xf_handedness_name(link->source))
            : xf_error(diagnostics, link->span, "mirror",
                       "this transform mirrors the world: `%s` is %s and `%s` is %s, but %s",
                       link->from->name, xf_handedness_name(link->source), link->to->name,
                       xf_handedness_name(link->target),
                       has_step(link->steps, converts) ? "the hand is changed twice"
                                                       : "its steps keep the hand");
    link->objection = error;
    xf_advise_on_mirror(inspection->program, link, &inspection->folded, error);
    xf_note(error, NOWHERE,
            "if a mirror image is what you want, write `mirrored` before the steps");
}

static bool check_mirror(Inspection *inspection) {
    Diagnostics *diagnostics = &inspection->program->diagnostics;
    Link *link = inspection->link;
    Mirroring mirroring = xf_mirroring(link->source, link->target, &inspection->folded);
    if (mirroring == MIRRORS_WORLD && !link->mirrored) {
        report_mirror(inspection);
        return false;
    }
    bool in_space =
        link->source->kind == CONVENTION_SPACE && link->target->kind == CONVENTION_SPACE;
    bool params_decide = in_space && mirroring == MIRRORING_UNKNOWN && link->params.count;
    if (!link->mirrored || mirroring == MIRRORS_WORLD || params_decide)
        return true;
    Diagnostic *error = xf_error(diagnostics, link->span, "mirror",
                                 "this transform says `mirrored`, but does not mirror the world");
    xf_note(error, NOWHERE, "remove `mirrored`%s",
            in_space && link->source->left_handed != link->target->left_handed
                ? ": a change of hand between the two conventions is no mirror"
                : "");
    return false;
}

static bool is_about_one(Graph *graph, Vector v) {
    return fabs(sqrt(xf_double(xf_dot(graph, v, v))) - 1) <= LENGTH_SLACK;
}

// Of a constant transform. With an image at one end, only depth is a length.
static bool keeps_raw_lengths(Graph *graph, const Link *link, Transform transform) {
    const Matrix *m = &transform.matrix;
    if (!xf_matrix_is_affine(m))
        return false;
    if (link->target->kind == CONVENTION_IMAGE)
        return is_about_one(graph, xf_row(m, 2));
    if (link->source->kind == CONVENTION_IMAGE)
        return xf_transform_invert(graph, &transform, &transform) &&
               is_about_one(graph, xf_row(m, 2));
    Matrix nearest;
    return is_about_one(graph, xf_column(m, 0)) && is_about_one(graph, xf_column(m, 1)) &&
           is_about_one(graph, xf_column(m, 2)) && xf_nearest_orthogonal(graph, m, &nearest) &&
           xf_matrix_distance(m, &nearest, 3) <= LENGTH_SLACK;
}

static bool always_keeps_raw_lengths(Inspection *inspection) {
    Arena *scratch = xf_scratch_new(inspection->program->arena);
    bool keeps = true;
    for (int i = 0; i < (inspection->link->params.count ? SAMPLE_COUNT : 1) && keeps; i++) {
        Binding binding = {.arena = scratch, .slots = inspection->samples[i]};
        keeps = keeps_raw_lengths(&inspection->program->graph, inspection->link,
                                  xf_bind_transform(&binding, &inspection->folded));
    }
    xf_scratch_free(scratch);
    return keeps;
}

static bool check_units(Inspection *inspection) {
    Link *link = inspection->link;
    const Convention *from = link->source;
    const Convention *to = link->target;
    double factor = xf_real_div(from->unit, to->unit).hi;
    // Between nearly equal units, such as two kinds of foot, a true conversion keeps lengths too.
    bool converted = fabs(factor - 1) <= 2 * LENGTH_SLACK && has_step(link->steps, converts);
    if (from->kind == CONVENTION_CLIP || to->kind == CONVENTION_CLIP || factor == 1 || converted ||
        has_step(link->steps, scales_uniformly) || !always_keeps_raw_lengths(inspection))
        return true;
    Diagnostic *error = xf_error(
        &inspection->program->diagnostics, link->span, "unit-mismatch",
        "`%s` is in %s and `%s` is in %s, but this transform keeps %s as they are",
        link->from->name, from->unit_name, link->to->name, to->unit_name,
        from->kind == CONVENTION_SPACE && to->kind == CONVENTION_SPACE ? "lengths" : "depths");
    if (!link->objection)
        link->objection = error;
    xf_advise_on_units(inspection->program, link, error);
    xf_note(error, NOWHERE, "if the size is meant to change, write `scale 1`");
    return false;
}

static void check_tolerance_is_used(Program *program, const Link *link) {
    if (link->loop || !link->tolerance.span.source || program->incomplete)
        return;
    Diagnostic *warning =
        xf_warning(&program->diagnostics, link->tolerance.span, "unused-tolerance",
                   "nothing is checked against this tolerance, as the transform closes no loop");
    xf_note(warning, NOWHERE,
            "of the transforms in a loop, the last one declared is the one checked");
}

static const Real *sample_params(const Program *program, Arena *arena, uint64_t seed) {
    Random random = {seed};
    Real *slots = NEW_ARRAY(arena, Real, program->slot_count);
    for (size_t i = 0; i < program->params.count; i++) {
        const Param *param = program->params.items[i];
        for (size_t j = 0; j < param->slot_count; j++) // the identity is every fifth number
            slots[param->first_slot + j] =
                xf_real(param->kind == PARAM_RIGID_MATRIX ? j % 5 == 0
                                                          : xf_random_between(&random, 0.1, 0.9));
    }
    return slots;
}

void xf_check_links(Program *program) {
    Arena *scratch = xf_scratch_new(program->arena);
    Inspection inspection = {.program = program};
    for (unsigned i = 0; i < SAMPLE_COUNT; i++)
        inspection.samples[i] = sample_params(program, scratch, i);
    for (size_t i = 0; i < program->links.count; i++) {
        Link *link = inspection.link = program->links.items[i];
        if (link->kind != LINK_TRANSFORM || link->broken)
            continue;
        check_tolerance_is_used(program, link);
        Stages stages;
        if (xf_fold_link_stages(&program->graph, link, FORWARDS, &stages)) {
            inspection.folded = xf_without_lenses(&program->graph, &stages);
            bool hands_agree = check_mirror(&inspection);
            link->broken = !check_units(&inspection) || !hands_agree;
        } else {
            xf_error(&program->diagnostics, link->span, "bad-value",
                     "the numbers of this transform are too large to work with");
            link->broken = true;
        }
    }
    xf_scratch_free(scratch);
    xf_raise_doubts(program);

    bool disconnected = false;
    for (size_t i = 0; i < program->chains.count; i++) {
        const Path *path = &program->chains.items[i]->path;
        disconnected |=
            !xf_check_path(program, path) && !xf_connected(program, path->from, path->to);
    }
    program->incomplete |= disconnected; // or each use of that chain would say the same
}
