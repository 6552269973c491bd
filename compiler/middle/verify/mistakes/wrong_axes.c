// Numbers that are right, but for other axes than those of their link's frames.
#include <math.h>
#include <string.h>

#include "core/algebra/decompose.h"
#include "core/model/names.h"
#include "middle/verify/mistakes/mistakes.h"
#include "middle/verify/words.h"

// One end relabelled. Each variant is a way to exchange and negate three axes.

typedef struct {
    Matrix change;    // from the stated axes to those that the numbers are for
    Convention meant; // those, if the stated ones have words
    bool mirrors;
} Relabelling;

static Relabelling relabelling(const Attempt *attempt, const Convention *stated) {
    Relabelling result;
    result.meant = xf_relabelled(stated, attempt->variant, &result.change);
    result.mirrors = result.meant.left_handed != stated->left_handed;
    return result;
}

static Turn turn_of(const Matrix *change) {
    Linear linear = xf_linear_of(change);
    return xf_turn_of(&linear);
}

static Step step_for(Attempt *attempt, const Matrix *change, bool mirrors) {
    if (mirrors)
        return (Step){.kind = STEP_BASIS,
                      .matrix.entries = xf_copy(attempt->arena, change, 1, sizeof *change)};
    Turn turn = turn_of(change);
    Step step = {.kind = STEP_ROTATE};
    double sign = 0; // of the axis's first part, which is made positive
    for (int i = 0; i < 3; i++) {
        double part = fabs(turn.axis[i]) < 0.1 ? 0 : copysign(1, turn.axis[i]);
        sign = sign != 0 ? sign : part;
        step.rotate.axis.at[i] = xf_number(part * sign + 0);
    }
    double degrees = round(turn.angle * 180 / M_PI);
    step.rotate.angle = xf_times(xf_number(degrees == 180 ? degrees : degrees * sign),
                                 xf_unit_size(xf_unit_named("deg")));
    return step;
}

static bool keeps_up(const Convention *stated, const Convention *meant) {
    for (int i = 0; i < 3; i++)
        if (stated->axes[i] == DIRECTION_UP || stated->axes[i] == DIRECTION_DOWN)
            return meant->axes[i] == stated->axes[i];
    return false;
}

static double doubt_of(const Attempt *attempt, const Convention *stated, const Relabelling *other) {
    if (stated->axes_option)
        return 1;
    if (xf_are_often_confused(stated, &other->meant))
        return -0.4;
    if (!other->mirrors && keeps_up(stated, &other->meant))
        return turn_of(&other->change).angle > 3 ? -0.2 : 0.5;
    return xf_convention_like(attempt->program, stated, &other->meant) ? 0.6 : 1.8;
}

// A placement's steps are in its parent's axes, even the first.
static const Convention *convention_at(const Link *link, bool last) {
    return last || link->kind == LINK_PLACEMENT ? link->target : link->source;
}

static size_t relabel_variants(const Link *link) {
    return link->from ? RELABELLINGS : 0;
}

static bool undo_relabelling(Attempt *attempt, Link *link, bool last) {
    const Convention *stated = convention_at(link, last);
    if (stated->kind != CONVENTION_SPACE || attempt->variant == 0)
        return false;
    Relabelling other = relabelling(attempt, stated);
    if (other.mirrors && !link->objection)
        return false;
    // Someone who places a frame in words may forget that it faces another way, and no more.
    if (!xf_has_pasted_numbers(link->steps) &&
        (last || other.mirrors || !keeps_up(stated, &other.meant)))
        return false;
    attempt->doubt += doubt_of(attempt, stated, &other);
    Matrix change = last ? xf_matrix_transpose(&other.change) : other.change;
    Steps steps = {NEW_ARRAY(attempt->arena, Step, link->steps.count + 1), link->steps.count + 1};
    for (size_t i = 0; i < link->steps.count; i++)
        steps.items[i + !last] = link->steps.items[i];
    Step *added = &steps.items[last ? link->steps.count : 0];
    *added = step_for(attempt, &change, other.mirrors);
    added->working = stated;
    link->steps = steps;
    return true;
}

static const char *say_turn(Arena *arena, const Convention *stated, const Matrix *change) {
    Turn turn = turn_of(change);
    int axis = fabs(turn.axis[0]) > 0.9 ? 0 : fabs(turn.axis[1]) > 0.9 ? 1 : 2;
    if (fabs(turn.axis[axis]) < 0.9)
        return NULL;
    const char *word =
        stated->axes_option ? "" : xf_format(arena, " (%s)", xf_direction_name(stated->axes[axis]));
    return xf_format(arena, "a %s turn about its %c%s", turn.angle > 3 ? "half" : "quarter",
                     "xyz"[axis], word);
}

static const char *say_relabelling(const Attempt *attempt, const Link *link, bool last) {
    Arena *arena = attempt->arena;
    const Convention *stated = convention_at(link, last);
    const char *frame = xf_spell_name(arena, (last ? link->to : link->from)->name);
    Relabelling other = relabelling(attempt, stated);
    const char *turn = other.mirrors ? NULL : say_turn(arena, stated, &other.change);
    if (stated->axes_option)
        return xf_format(arena, "these numbers look as if they take %s with %s", frame,
                         turn ? turn : "its axes exchanged");
    if (!xf_has_pasted_numbers(link->steps))
        return xf_format(arena, "%s looks as if it faces another way, by a %s turn about up", frame,
                         turn_of(&other.change).angle > 3 ? "half" : "quarter");
    const Convention *named = xf_convention_like(attempt->program, stated, &other.meant);
    return xf_format(arena, "these numbers look as if %s had %s%s%s%s%s", frame,
                     xf_say_axes(arena, &other.meant, ", "), named ? ", as in " : "",
                     named ? xf_spell_name(arena, named->name) : "", turn ? ": that is " : "",
                     turn ? turn : "");
}

static bool undo_source(Attempt *attempt, Link *link) {
    return undo_relabelling(attempt, link, false);
}

static bool undo_target(Attempt *attempt, Link *link) {
    return undo_relabelling(attempt, link, true);
}

static const char *say_source(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)corrected;
    return say_relabelling(attempt, written, false);
}

static const char *say_target(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)corrected;
    return say_relabelling(attempt, written, true);
}

// A pose that was copied from another convention as it stood. Each gives two variants, the second
// with its unit too.

static const char *const exporters[] = {"ros",     "opencv",       "opengl", "unity", "unreal",
                                        "blender", "blender_view", "gltf",   "frd",   "ned"};

static size_t copy_variants(const Link *link) {
    bool in_space =
        link->source->kind == CONVENTION_SPACE && link->target->kind == CONVENTION_SPACE;
    return in_space && link->from && !link->source->axes_option && !link->target->axes_option
               ? 2 * COUNT_OF(exporters)
               : 0;
}

static const Convention *exporter(const Attempt *attempt) {
    return xf_builtin_convention(attempt->program, exporters[attempt->variant / 2]);
}

static bool convert_steps(Attempt *attempt, Steps steps) {
    bool changed = false;
    for (size_t i = 0; i < steps.count; i++) {
        Step *step = &steps.items[i];
        Step written = *step;
        for (size_t k = 0; k < xf_inner_blocks(step).count; k++)
            changed |= convert_steps(attempt, xf_inner_blocks(step).items[k]);
        if (xf_inner_blocks(step).count || step->target || xf_is_worded(step))
            continue;
        Matrix change = xf_axes_change(attempt->graph, exporter(attempt), step->working);
        xf_change_axes(attempt->arena, attempt->graph, step, &change);
        changed |= !xf_same_step(attempt->arena, written, *step);
        if (attempt->variant % 2)
            xf_multiply_numbers(xf_numbers_of(attempt->arena, step, MEASURE_LENGTH),
                                xf_real_div(exporter(attempt)->unit, step->working->unit));
    }
    return changed;
}

static bool undo_copy(Attempt *attempt, Link *link) {
    if (attempt->variant % 2 && exporter(attempt)->unit.hi == link->target->unit.hi)
        return false;
    attempt->doubt += 0.02 * (double)attempt->variant;
    return convert_steps(attempt, link->steps);
}

static const char *say_copy(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)written, (void)corrected;
    return xf_format(attempt->arena, "this pose looks copied from %s (%s) without being converted",
                     exporter(attempt)->name, xf_say_axes(attempt->arena, exporter(attempt), ", "));
}

// Only the translation is in the source's axes, where a calibration needs the target's.

static size_t offset_variants(const Link *link) {
    return copy_variants(link) &&
           memcmp(link->source->axes, link->target->axes, sizeof link->source->axes) != 0;
}

static bool undo_offset(Attempt *attempt, Link *link) {
    Graph *graph = attempt->graph;
    Step *step = link->steps.count ? &link->steps.items[link->steps.count - 1] : NULL;
    if (!step || xf_is_worded(step) || (step->kind != STEP_TRANSLATE && step->kind != STEP_MATRIX))
        return false;
    Matrix change = xf_axes_change(graph, link->source, link->target);
    Numbers t = xf_numbers_of(attempt->arena, step, MEASURE_LENGTH);
    Vector moved = xf_matrix_apply_linear(graph, &change, (Vector){{*t.at[0], *t.at[1], *t.at[2]}});
    for (int i = 0; i < 3; i++)
        *t.at[i] = moved.at[i];
    return !xf_vector_is_zero(moved);
}

static const char *say_offset(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)corrected;
    Arena *arena = attempt->arena;
    return xf_format(arena, "the translation looks as if it is in the axes of %s, not of %s",
                     xf_spell_name(arena, written->source->name),
                     xf_spell_name(arena, written->target->name));
}

const LinkMistake xf_axis_mistakes[] = {
    {PLAUSIBLE, relabel_variants, undo_source, say_source},
    {PLAUSIBLE, relabel_variants, undo_target, say_target},
    {PLAUSIBLE + 0.2, copy_variants, undo_copy, say_copy},
    {PLAUSIBLE + 0.1, offset_variants, undo_offset, say_offset},
    {.undo = NULL},
};
