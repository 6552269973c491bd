#include "middle/fold/checks/doubts.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "core/steps/mistyped.h"
#include "core/steps/product.h"
#include "middle/fold/checks/advice.h"

#define STRETCH_SLACK 0.01
#define TURN_SLACK 0.05 // in each entry, so about 3 deg

enum { LONGEST_TURN = 3 }; // any turn can be written in this many steps

bool xf_is_new_doubt(Doubter *doubter, Span span) {
    if (xf_table_find(&doubter->doubted, &span, sizeof span))
        return false;
    Span *key = xf_copy(doubter->graph.arena, &span, 1, sizeof span);
    xf_table_insert(doubter->graph.arena, &doubter->doubted, key, sizeof span, key);
    return true;
}

static void doubt_matrix(Doubter *doubter, const Step *step) {
    const Matrix *entries = step->matrix.entries;
    if (step->matrix.rigid || step->matrix.stretches || !xf_linear_is_constant(entries) ||
        !(xf_unevenness(entries) > 1 + STRETCH_SLACK) || !xf_is_new_doubt(doubter, step->span))
        return;
    Linear linear = xf_linear_of(entries);
    Decomposition parts = xf_decompose(&linear);
    Diagnostic *warning = xf_warning(
        doubter->diagnostics, step->span, "not-a-rotation",
        "this matrix is no rotation: it stretches space unevenly, by %.4g, %.4g and %.4g",
        parts.stretch[0], parts.stretch[1], fabs(parts.stretch[2]));
    if (!xf_note_slip(warning, step, parts.stretch[2] < 0 ? -1 : 1))
        xf_note(warning, NOWHERE, "look for a mistyped number or sign, or for a camera matrix");
    xf_note(warning, NOWHERE, "if a stretch or a shear is meant, write `%s matrix`",
            xf_vector_is_zero(xf_row(entries, 3)) ? "affine" : "projective");
}

static void doubt_matrices(Doubter *doubter, Steps steps) {
    for (const Step *step = steps.items; step < steps.items + steps.count; step++)
        if (step->kind == STEP_INVERSE)
            doubt_matrices(doubter, step->inverse);
        else if (step->kind == STEP_MATRIX)
            doubt_matrix(doubter, step);
}

static bool moves_axes(const Step *step) {
    return step->kind != STEP_TRANSLATE && !(step->kind == STEP_SCALE && step->scale.uniform);
}

static bool steps_give(Doubter *doubter, Steps steps, const Matrix *change) {
    Product product = {.graph = &doubter->graph};
    Transform folded;
    return xf_multiply_steps(&product, steps, FORWARDS) && xf_finish_product(&product, &folded) &&
           xf_linear_is_constant(&folded.matrix) &&
           xf_matrix_distance(&folded.matrix, change, 3) <= TURN_SLACK;
}

// A quarter or half turn about one axis is also an everyday way to mount something. So it counts
// only where it is the placement's whole turn, and is not said in physical words.
static bool could_be_meant(const Link *link, Steps run, const Matrix *change) {
    bool about_an_axis = false;
    for (int i = 0; i < 3; i++)
        about_an_axis |= xf_double(change->at[i][i]) > 0.5;
    for (size_t i = 0; i < link->steps.count && about_an_axis; i++) {
        const Step *step = &link->steps.items[i];
        bool in_run = step >= run.items && step < run.items + run.count;
        if (in_run ? step->kind == STEP_TURN : moves_axes(step) && step->kind != STEP_TURN)
            return true;
    }
    return false;
}

static void report_turned_twice(Doubter *doubter, const Link *link, Steps run) {
    const Step *last = &run.items[run.count - 1];
    bool editable = true;
    for (const Step *step = link->steps.items; step <= last; step++) // a translation turns with it
        editable =
            editable && (step >= run.items ? xf_is_editable(step) : step->kind != STEP_TRANSLATE);
    Diagnostic *warning = xf_warning(
        doubter->diagnostics,
        editable ? xf_span_join(run.items->span, last->span) : run.items->span, "turned-twice",
        "placing `%s` in `%s` derives this change of axes already, so it is made twice",
        link->source->name, link->target->name);
    xf_note(warning, NOWHERE, "if `%s` faces the way that `%s` does, remove %s", link->from->name,
            link->to->name, run.count == 1 ? "the step" : "these steps");
    for (size_t i = 0; i < run.count && editable; i++)
        xf_remove_step(warning, &run.items[i]);
    xf_note(warning, NOWHERE,
            "if it really is turned so, give the turn to a `%s` frame between the two",
            link->target->name);
}

static void doubt_placement(Doubter *doubter, const Link *link) {
    Steps steps = link->steps;
    Transform derived =
        xf_change_of_convention(&doubter->graph, link->source, link->target, link->facing);
    Matrix change = xf_linear_scaled(&doubter->graph, &derived.matrix,
                                     xf_div(&doubter->graph, xf_number(1), derived.scale));
    Matrix identity = xf_matrix_identity();
    if (xf_matrix_distance(&change, &identity, 3) <= TURN_SLACK)
        return;
    for (size_t first = 0; first < steps.count; first++)
        for (Steps run = {steps.items + first, 1};
             run.count <= LONGEST_TURN && first + run.count <= steps.count; run.count++) {
            const Step *newest = &run.items[run.count - 1];
            if (!moves_axes(newest) || newest->kind == STEP_LOOK)
                break;
            if (!steps_give(doubter, run, &change))
                continue;
            if (!could_be_meant(link, run, &change) && xf_is_new_doubt(doubter, run.items->span))
                report_turned_twice(doubter, link, run);
            return;
        }
}

void xf_raise_doubts(Program *program) {
    Arena *scratch = xf_scratch_new(program->arena);
    Doubter doubter = {.diagnostics = &program->diagnostics, .graph = xf_side_graph(scratch)};
    for (size_t i = 0; i < program->links.count; i++) {
        const Link *link = program->links.items[i];
        unsigned kinds = 1U << link->source->kind | 1U << link->target->kind;
        if (link->broken || !link->steps.count)
            continue;
        if (kinds == (1U << CONVENTION_SPACE | 1U << CONVENTION_IMAGE))
            xf_doubt_camera(&doubter, link);
        if (kinds != 1U << CONVENTION_SPACE || !link->block_span.source) // or it is imported
            continue;
        doubt_matrices(&doubter, link->steps);
        if (link->kind == LINK_PLACEMENT && link->source != link->target)
            doubt_placement(&doubter, link);
    }
    xf_scratch_free(scratch);
}
