// Why a transform mirrors the world: a flip that is missing, made twice, or made by mistake.
#include <math.h>

#include "core/steps/mistyped.h"
#include "core/steps/steps.h"
#include "middle/fold/checks/advice.h"

// Sensors that face the same way have axes within this of what their conventions give.
#define ALIGNED 0.3

typedef struct {
    Graph *graph;
    const Link *link;
    Diagnostic *error;
    const Step *convert;
    const Step *flip; // the last other step that changes the hand
    Transform flipped;
} Suspects;

static void find_suspects(Suspects *suspects) {
    Steps steps = suspects->link->steps;
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        Transform folded;
        if (step->target) {
            suspects->convert = step;
        } else if (xf_fold_step(suspects->graph, step, FORWARDS, &folded) &&
                   folded.orientation < 0) {
            suspects->flip = step;
            suspects->flipped = folded;
        }
    }
}

static bool only_exchanges_axes(const Suspects *suspects) {
    return xf_classes(suspects->graph, &suspects->flipped, 0) & 1U << CLASS_PERMUTATION;
}

static bool can_convert(const Link *link) {
    return link->source->compass == link->target->compass && !link->source->axes_option &&
           !link->target->axes_option;
}

static void advise_convert(const Suspects *suspects) {
    const Link *link = suspects->link;
    Diagnostic *error = suspects->error;
    if (link->source->axes_option || link->target->axes_option) {
        xf_note(error, NOWHERE,
                "the imported frame is taken to be right-handed: if it is not, "
                "name its convention in the import");
        return;
    }
    const char *convert = can_convert(link) ? "convert" : "convert facing COMPASS";
    xf_note(error, NOWHERE, "add `%s`, which derives the change of axes%s", convert,
            link->steps.count
                ? xf_format(error->arena, ": first, if the steps are in the axes of `%s`",
                            link->to->name)
                : "");
    if (can_convert(link))
        xf_insert_step(error, link, 0, convert);
    if (!link->steps.count)
        return;
    xf_note(error, NOWHERE, "or add it last, if they are in the axes of `%s`", link->from->name);
    if (can_convert(link))
        xf_insert_step(error, link, link->steps.count, convert);
}

static void advise_one_flip(const Suspects *suspects) {
    const Link *link = suspects->link;
    Diagnostic *error = suspects->error;
    if (only_exchanges_axes(suspects)) {
        xf_note(error, suspects->flip->span,
                "`convert` does all that the hands need: remove the other flip");
        xf_remove_step(error, suspects->flip);
    } else if (link->source->left_handed != link->target->left_handed) {
        xf_note(error, suspects->flip->span,
                "these numbers change the hand already, so they hold the change of axes: remove "
                "`convert`");
        if (xf_real_same(link->source->unit, link->target->unit))
            xf_remove_step(error, suspects->convert);
    }
}

// The one axis that comes out reversed, where the others are about as the conventions have them.
static bool note_reversed_axis(const Suspects *suspects, const Transform *folded) {
    const Link *link = suspects->link;
    if (!can_convert(link) || !xf_linear_is_constant(&folded->matrix))
        return false;
    Transform change =
        xf_change_of_convention(suspects->graph, link->source, link->target, DIRECTION_NONE);
    int reversed = -1;
    int aligned = 0;
    for (int axis = 0; axis < 3; axis++) {
        double cosine = xf_double(
            xf_dot(suspects->graph, xf_normalise(suspects->graph, xf_column(&folded->matrix, axis)),
                   xf_normalise(suspects->graph, xf_column(&change.matrix, axis))));
        aligned += cosine > cos(ALIGNED);
        reversed = cosine < -cos(ALIGNED) ? axis : reversed;
    }
    if (aligned != 2 || reversed < 0)
        return false;
    Direction word = link->source->axes[reversed];
    xf_note(suspects->error, suspects->flip->span,
            "this takes %s to %s, and keeps the other directions: look for a wrong sign on the %c "
            "of `%s`",
            xf_direction_name(word), xf_direction_name(xf_opposite(word)), 'x' + reversed,
            link->from->name);
    return true;
}

static bool axes_differ(const Link *link) {
    return link->source->axes[0] != link->target->axes[0] ||
           link->source->axes[1] != link->target->axes[1];
}

static void advise_stray_flip(const Suspects *suspects, const Transform *folded) {
    const Link *link = suspects->link;
    const Step *flip = suspects->flip;
    Diagnostic *error = suspects->error;
    if (flip == link->steps.items && !suspects->convert && can_convert(link) && axes_differ(link) &&
        only_exchanges_axes(suspects) && xf_real_same(link->source->unit, link->target->unit)) {
        xf_note(error, flip->span, "if this step is to change the axes, `convert` derives that");
        xf_replace_step(error, flip, "convert");
    }
    if (!note_reversed_axis(suspects, folded))
        xf_note(error, flip->span,
                "this step changes the hand: look for a wrong sign, for two axes in each other's "
                "place, or for numbers from a %s program",
                link->source->left_handed ? "right-handed" : "left-handed");
}

// A matrix that is no rotation may have either hand by accident.
static bool note_mistyped_number(const Suspects *suspects) {
    Steps steps = suspects->link->steps;
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->kind == STEP_MATRIX && !step->matrix.stretches &&
            xf_linear_is_constant(step->matrix.entries) &&
            xf_note_slip(suspects->error, step, step == suspects->flip ? 1 : -1))
            return true;
    }
    return false;
}

void xf_advise_on_mirror(Program *program, const Link *link, const Transform *folded,
                         Diagnostic *error) {
    Suspects suspects = {.graph = &program->graph, .link = link, .error = error};
    find_suspects(&suspects);
    size_t notes = error->notes.count;
    if (note_mistyped_number(&suspects))
        return;
    if (suspects.convert && suspects.flip)
        advise_one_flip(&suspects);
    if (error->notes.count > notes)
        return;
    if (suspects.flip)
        advise_stray_flip(&suspects, folded);
    else if (!suspects.convert)
        advise_convert(&suspects);
}
