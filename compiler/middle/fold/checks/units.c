// Where the missing change of unit goes. Any place passes the check, but a translation on the
// wrong side of it comes out wrong by the whole factor.
#include <math.h>

#include "core/algebra/decompose.h"
#include "core/steps/stages.h"
#include "middle/fold/checks/advice.h"

// A length that is written with its unit is folded in its step's working unit. The translation of
// a bare matrix is in a unit that nobody has stated.
enum { MOVES_IN_SOURCE_UNIT = 1, MOVES_IN_TARGET_UNIT = 2, MOVES_IN_UNKNOWN_UNIT = 4 };

static unsigned moves_of(const Link *link, const Step *step) {
    unsigned stated = step->working == link->target ? MOVES_IN_TARGET_UNIT : MOVES_IN_SOURCE_UNIT;
    unsigned moves = 0;
    switch (step->kind) {
    case STEP_TRANSLATE: return xf_vector_is_zero(step->vector) ? 0 : stated;
    case STEP_ROTATE: return xf_vector_is_zero(step->rotate.through) ? 0 : stated;
    case STEP_MATRIX:
        if (xf_vector_is_zero(xf_column(step->matrix.entries, 3)))
            return 0;
        return step->spelling && step->spelling->shared_unit ? stated : MOVES_IN_UNKNOWN_UNIT;
    default: break;
    }
    Blocks blocks = xf_inner_blocks(step);
    for (const Steps *block = blocks.items; block < blocks.items + blocks.count; block++)
        for (size_t i = 0; i < block->count; i++)
            moves |= moves_of(link, &block->items[i]);
    return moves;
}

// The scale must come after one kind of step and before the other. Between those, it may go before
// the bare matrices or after them.
typedef struct {
    size_t early, late;
    bool open; // a bare matrix comes after a step in the target's unit, whatever is done
} Places;

static Places places_for_scale(const Link *link) {
    Places places = {0};
    bool closed = false;
    for (size_t i = 0; i < link->steps.count; i++) {
        unsigned moves = moves_of(link, &link->steps.items[i]);
        closed |= moves & MOVES_IN_TARGET_UNIT;
        if (moves & MOVES_IN_SOURCE_UNIT)
            places.early = places.late = i + 1;
        else if (moves & MOVES_IN_UNKNOWN_UNIT && !closed)
            places.late = i + 1;
        places.open |= closed && moves & MOVES_IN_UNKNOWN_UNIT;
    }
    return places;
}

typedef struct {
    size_t index;
    const Convention *unit; // whose unit the bare translations are then in; NULL if there are none
    Vector origin;          // the source's, in the target
    double distance;        // between the two origins, in metres; NaN if params decide
} Option;

static Option try_scale(Graph *graph, const Link *link, size_t index, const Convention *unit) {
    Link changed = *link;
    changed.broken = false;
    changed.steps =
        (Steps){NEW_ARRAY(graph->arena, Step, link->steps.count + 1), link->steps.count + 1};
    for (size_t i = 0; i < link->steps.count; i++)
        changed.steps.items[i + (i >= index)] = link->steps.items[i];
    Scalar factor = xf_constant(xf_real_div(link->source->unit, link->target->unit));
    changed.steps.items[index] = (Step){STEP_SCALE, .scale.factors = {{factor, factor, factor}}};

    // Into an image, it is the camera's place in the source that is a length.
    Sense sense = link->target->kind == CONVENTION_SPACE ? FORWARDS : BACKWARDS;
    Option option = {index, unit, .distance = NAN};
    Transform folded;
    if (!xf_fold_link(graph, &changed, sense, &folded))
        return option;
    option.origin = xf_column(&folded.matrix, 3);
    double origin[3];
    xf_vector_to_doubles(option.origin, origin);
    if (xf_vector_is_constant(option.origin))
        option.distance =
            xf_norm(origin) * (sense == FORWARDS ? link->target : link->source)->unit.hi;
    return option;
}

// Rigs are about a metre across, give or take two powers of ten.
static double oddness(const Option *option) {
    return fabs(log10(option->distance));
}

static void offer(Diagnostic *error, const Link *link, const Option *option, bool likeliest) {
    const char *step = xf_format(error->arena, "scale %.15g",
                                 xf_real_div(link->source->unit, link->target->unit).hi);
    bool inner = option->index > 0 && option->index < link->steps.count;
    Text text = {.arena = error->arena};
    if (option->unit)
        xf_print(&text, "if the translation is in %s, ", option->unit->unit_name);
    xf_print(&text, "add `%s`%s", step,
             inner                ? " after this step"
             : !link->steps.count ? ""
             : option->index      ? " last, after the other steps"
                                  : " first, before the other steps");
    const Scalar *at = option->origin.at;
    if (option->distance > 0 && link->source->kind == CONVENTION_SPACE &&
        link->target->kind == CONVENTION_SPACE)
        xf_print(&text, ": the origin of `%s` is then at (%.6g, %.6g, %.6g) %s", link->from->name,
                 xf_double(at[0]) + 0, xf_double(at[1]) + 0, xf_double(at[2]) + 0,
                 link->target->unit_name);
    else if (option->distance > 0)
        xf_print(&text, ": the camera is then %.4g m from the origin", option->distance);
    xf_note(error, inner ? link->steps.items[option->index - 1].span : NOWHERE, "%s",
            xf_string(&text));
    if (likeliest || !(oddness(option) > 2))
        xf_insert_step(error, link, option->index, step);
}

static void offer_scales(Graph *graph, const Link *link, Diagnostic *error) {
    Places places = places_for_scale(link);
    bool two = places.late > places.early;
    Option early = try_scale(graph, link, places.early, two || places.open ? link->target : NULL);
    if (!two) {
        offer(error, link, &early, true);
    } else {
        Option late = try_scale(graph, link, places.late, link->source);
        bool late_first = oddness(&late) < oddness(&early);
        offer(error, link, late_first ? &late : &early, true);
        offer(error, link, late_first ? &early : &late, false);
    }
    if (places.open)
        xf_note(error, NOWHERE, "if a matrix's translation is in %s, also write that after its `]`",
                link->source->unit_name);
}

// Steps that turn or flip may hold the change of axes. Translations alone cannot.
static bool lacks_change_of_axes(const Link *link) {
    const Convention *from = link->source;
    const Convention *to = link->target;
    for (size_t i = 0; i < link->steps.count; i++)
        if (link->steps.items[i].kind != STEP_TRANSLATE)
            return false;
    return from->kind == CONVENTION_SPACE && to->kind == CONVENTION_SPACE &&
           from->compass == to->compass && !from->axes_option && !to->axes_option &&
           (from->axes[0] != to->axes[0] || from->axes[1] != to->axes[1] ||
            from->axes[2] != to->axes[2]);
}

void xf_advise_on_units(Program *program, const Link *link, Diagnostic *error) {
    for (size_t i = 0; i < link->steps.count; i++) {
        const Step *step = &link->steps.items[i];
        if (step->target && step->kind != STEP_MATRIX) {
            xf_note(error, step->span, "this changes the unit, and another step changes it back");
            return;
        }
    }
    if (lacks_change_of_axes(link)) {
        xf_note(error, NOWHERE, "add `convert`%s, which changes both the unit and the axes",
                link->steps.count ? " first" : "");
        xf_insert_step(error, link, 0, "convert");
    }
    if (link->objection != error && link->source->left_handed != link->target->left_handed) {
        if (!error->notes.count)
            xf_note(error, NOWHERE, "the `convert` that mends the mirror changes the unit too");
        return;
    }
    Arena *scratch = xf_scratch_new(program->arena);
    Graph graph = xf_side_graph(scratch);
    offer_scales(&graph, link, error);
    xf_scratch_free(scratch);
}
