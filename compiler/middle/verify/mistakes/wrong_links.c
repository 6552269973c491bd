// Mistakes in a link as a whole: its direction, its `convert`, its heading and its order.
#include <string.h>

#include "core/model/names.h"
#include "core/steps/steps.h"
#include "middle/verify/mistakes/mistakes.h"
#include "middle/verify/words.h"

static const Direction headings[] = {DIRECTION_NORTH, DIRECTION_EAST, DIRECTION_SOUTH,
                                     DIRECTION_WEST};

static bool any_changes_convention(Steps steps) {
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].target)
            return true;
    return false;
}

// Direction. Variant 0 exchanges the ends of a transform, and 1 inverts any link's steps.

static size_t direction_variants(const Link *link) {
    return link->steps.count ? 2 : 0;
}

static bool exchange_ends(Attempt *attempt, Link *link) {
    const Frame *from = link->from;
    if (link->kind != LINK_TRANSFORM || link->source->kind != link->target->kind ||
        from == link->to)
        return false;
    link->from = link->to;
    link->to = from;
    xf_set_conventions(attempt->arena, attempt->graph, link, link->target, link->source);
    return true;
}

static bool undo_direction(Attempt *attempt, Link *link) {
    if (attempt->variant == 0)
        return exchange_ends(attempt, link);
    // A lone move or turn has a sign to change, and a lone `inverse` can go.
    unsigned simple = KIND(TRANSLATE) | KIND(ROTATE) | KIND(TURN) | KIND(ROTVEC) |
                      KIND(QUATERNION) | KIND(INVERSE);
    if ((link->steps.count == 1 && (simple & 1U << link->steps.items[0].kind)) ||
        any_changes_convention(link->steps))
        return false;
    Step *inverse = NEW(attempt->arena, Step);
    *inverse = (Step){.kind = STEP_INVERSE, .working = link->target, .inverse = link->steps};
    link->steps = (Steps){inverse, 1};
    attempt->doubt += 0.3;
    return true;
}

static const char *say_direction(const Attempt *attempt, const Link *written,
                                 const Link *corrected) {
    (void)corrected;
    if (written->kind == LINK_BLOCK)
        return "the inverse of these steps agrees: they look as if they go the other way";
    return xf_format(attempt->arena, "%s agrees: these numbers look like %s",
                     written->loop ? "its inverse" : "the inverse of this",
                     xf_say_ends(attempt->arena, written->to, written->from));
}

// A `convert` that is missing, in the wrong place, with the wrong heading, or not wanted. There is
// a variant for each place and heading, and a last one for none.

static size_t convert_variants(const Link *link) {
    bool possible = link->kind != LINK_PLACEMENT && link->source != link->target &&
                    link->source->kind == link->target->kind && !link->source->axes_option &&
                    !link->target->axes_option && !link->origin;
    return possible ? (link->steps.count + 1) * COUNT_OF(headings) + 1 : 0;
}

static const Step *convert_in(Steps steps) {
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].kind == STEP_CONVERT)
            return &steps.items[i];
    return NULL;
}

static bool undo_convert(Attempt *attempt, Link *link) {
    bool none = attempt->variant + 1 == convert_variants(link);
    size_t place = none ? 0 : attempt->variant / COUNT_OF(headings);
    size_t heading = attempt->variant % COUNT_OF(headings);
    bool needs_heading = link->source->compass != link->target->compass;
    const Step *written = convert_in(link->steps);
    if ((heading > 0 && !needs_heading) || (none && !written))
        return false;
    Steps steps = {NEW_ARRAY(attempt->arena, Step, link->steps.count + 1), 0};
    for (size_t i = 0; i < link->steps.count; i++)
        if (link->steps.items[i].kind != STEP_CONVERT)
            steps.items[steps.count++] = link->steps.items[i];
    if (place > steps.count || any_changes_convention(steps))
        return false;
    if (!none) {
        Step *convert = &steps.items[place];
        attempt->doubt += (written ? 0.7 : 0) + (place > 0 && place < steps.count ? 0.5 : 0);
        memmove(convert + 1, convert, (steps.count++ - place) * sizeof(Step));
        *convert = written ? *written : (Step){.kind = STEP_CONVERT, .target = link->target};
        convert->facing = needs_heading ? headings[heading] : DIRECTION_NONE;
    }
    link->steps = steps;
    xf_set_conventions(attempt->arena, attempt->graph, link, link->source, link->target);
    return true;
}

static const char *say_convert(const Attempt *attempt, const Link *written, const Link *corrected) {
    Arena *arena = attempt->arena;
    const Step *before = convert_in(written->steps);
    const Step *after = convert_in(corrected->steps);
    if (!before)
        return xf_format(arena, "a `convert` looks missing, as nothing here turns %s into %s",
                         xf_spell_name(arena, written->source->name),
                         xf_spell_name(arena, written->target->name));
    if (!after)
        return "the other steps look as if they already hold this `convert`";
    return before->facing != after->facing ? "the heading of this `convert` looks wrong"
                                           : "this `convert` looks out of order";
}

// The heading of a placement.

static size_t facing_variants(const Link *link) {
    return link->kind == LINK_PLACEMENT && link->facing != DIRECTION_NONE ? COUNT_OF(headings) : 0;
}

static bool undo_facing(Attempt *attempt, Link *link) {
    link->facing = headings[attempt->variant];
    return true;
}

static const char *say_facing(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)attempt, (void)written, (void)corrected;
    return "its heading looks wrong";
}

// A placement whose rotations do again what is derived from its conventions.

static size_t repetition_variants(const Link *link) {
    return link->kind == LINK_PLACEMENT && link->source->kind == CONVENTION_SPACE &&
           link->source != link->target;
}

static bool undo_repetition(Attempt *attempt, Link *link) {
    Step rotations = {.kind = STEP_INVERSE};
    rotations.inverse.items = NEW_ARRAY(attempt->arena, Step, link->steps.count);
    size_t kept = 0;
    for (size_t i = 0; i < link->steps.count; i++) {
        Step step = link->steps.items[i];
        if (step.kind == STEP_ROTATE)
            rotations.inverse.items[rotations.inverse.count++] = step;
        else
            link->steps.items[kept++] = step;
    }
    link->steps.count = kept;
    Matrix derived = xf_axes_change(attempt->graph, link->source, link->target);
    Transform turn;
    return rotations.inverse.count && xf_fold_step(attempt->graph, &rotations, BACKWARDS, &turn) &&
           xf_matrix_is_constant(&turn.matrix) &&
           xf_matrix_distance(&turn.matrix, &derived, 3) < 0.01;
}

static const char *say_repetition(const Attempt *attempt, const Link *written,
                                  const Link *corrected) {
    (void)attempt, (void)written, (void)corrected;
    return "its rotations repeat the turn that the placement derives from its conventions";
}

// Order, beyond two steps exchanged. Variant 0 reverses the list, as a product of matrices is read,
// and each other one puts so many steps last.

static size_t order_variants(const Link *link) {
    return link->steps.count >= 3 && !any_changes_convention(link->steps) ? link->steps.count : 0;
}

static bool undo_list_order(Attempt *attempt, Link *link) {
    size_t count = link->steps.count;
    const Step *written = xf_copy(attempt->arena, link->steps.items, count, sizeof(Step));
    for (size_t i = 0; i < count; i++)
        link->steps.items[i] =
            written[attempt->variant ? (i + attempt->variant) % count : count - 1 - i];
    attempt->doubt += attempt->variant ? 1 : 0;
    return attempt->variant > 0 || count > 3;
}

static const char *say_list_order(const Attempt *attempt, const Link *written,
                                  const Link *corrected) {
    (void)written, (void)corrected;
    return attempt->variant ? "the first steps and the last look as if they go in the other order"
                            : "the steps look as if they go in reverse order, since they act as "
                              "they are written";
}

const LinkMistake xf_link_mistakes[] = {
    {NOTORIOUS, direction_variants, undo_direction, say_direction},
    {NOTORIOUS, convert_variants, undo_convert, say_convert},
    {COMMON - 0.5, facing_variants, undo_facing, say_facing},
    {0, repetition_variants, undo_repetition, say_repetition},
    {PLAUSIBLE, order_variants, undo_list_order, say_list_order},
    {.undo = NULL},
};
