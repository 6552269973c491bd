// Mistakes in a link as a whole: its direction, its `convert`, its heading and its order.
#include <string.h>

#include "core/model/names.h"
#include "middle/verify/mistakes.h"
#include "middle/verify/respell.h"
#include "middle/verify/words.h"

static const Direction headings[] = {DIRECTION_NORTH, DIRECTION_EAST, DIRECTION_SOUTH,
                                     DIRECTION_WEST};

Steps xf_copy_steps(Arena *arena, Steps steps) {
    Steps copy = {xf_copy(arena, steps.items, steps.count, sizeof(Step)), steps.count};
    for (size_t i = 0; i < copy.count; i++)
        if (copy.items[i].kind == STEP_INVERSE)
            copy.items[i].inverse = xf_copy_steps(arena, copy.items[i].inverse);
    return copy;
}

static bool any_changes_convention(Steps steps) {
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].target)
            return true;
    return false;
}

// False if that would change what the step's words mean.
static bool move_to_convention(Arena *arena, Step *step, const Convention *working) {
    if (step->working == working)
        return true;
    step->working = working;
    bool moved = !xf_uses_direction_words(arena, step, 1);
    for (size_t i = 0; step->kind == STEP_INVERSE && i < step->inverse.count; i++)
        moved &= move_to_convention(arena, &step->inverse.items[i], working);
    return moved;
}

// Direction. Variant 0 exchanges the ends of a transform, and 1 inverts any link's steps.

static size_t two_variants(const Link *link) {
    return link->steps.count ? 2 : 0;
}

static bool exchange_ends(Arena *arena, Link *link) {
    Link written = *link;
    if (link->kind != LINK_TRANSFORM || link->source->kind != link->target->kind ||
        link->from == link->to)
        return false;
    link->from = written.to;
    link->to = written.from;
    link->source = written.target;
    link->target = written.source;
    for (size_t i = 0; i < link->steps.count; i++) {
        Step *step = &link->steps.items[i];
        if (step->kind == STEP_CONVERT)
            step->target = link->target;
        else if (step->target)
            return false;
        bool before_convert = step->working == written.source;
        if (!move_to_convention(arena, step, before_convert ? link->source : link->target))
            return false;
    }
    return true;
}

static bool undo_direction(const Attempt *attempt, Link *link) {
    if (attempt->variant == 0)
        return exchange_ends(attempt->arena, link);
    // A lone move or turn has a sign to change, and a lone `inverse` can go.
    unsigned simple = KIND(TRANSLATE) | KIND(ROTATE) | KIND(TURN) | KIND(ROTVEC) |
                      KIND(QUATERNION) | KIND(INVERSE);
    if ((link->steps.count == 1 && (simple & 1U << link->steps.items[0].kind)) ||
        any_changes_convention(link->steps))
        return false;
    Step *inverse = NEW(attempt->arena, Step);
    *inverse = (Step){.kind = STEP_INVERSE, .working = link->target, .inverse = link->steps};
    link->steps = (Steps){inverse, 1};
    return true;
}

static Advice advise_direction(const Attempt *attempt, const Link *written, const Link *corrected) {
    Arena *arena = attempt->arena;
    const char *cause = "the inverse of these steps agrees: they look as if they go the other way";
    if (written->kind != LINK_BLOCK)
        cause = xf_format(arena, "%s agrees: these numbers look like %s",
                          written->loop ? "its inverse" : "the inverse of this",
                          xf_say_ends(arena, written->to, written->from));
    if (attempt->variant == 0)
        return (Advice){.cause = cause,
                        .corrected = xf_format(arena, "transform %s",
                                               xf_say_ends(arena, corrected->from, corrected->to))};
    const char *steps = xf_steps_text(arena, written->steps.items, written->steps.count);
    return (Advice){.cause = cause,
                    .corrected = steps ? xf_format(arena, "{ inverse { %s } }", steps) : NULL};
}

// A `convert` that is missing, in the wrong place, with the wrong heading, or not wanted. There is
// a variant for each place and heading, and a last one for none.

static size_t convert_variants(const Link *link) {
    bool possible = link->kind != LINK_PLACEMENT && link->source != link->target &&
                    link->source->kind == link->target->kind;
    return possible ? (link->steps.count + 1) * COUNT_OF(headings) + 1 : 0;
}

static const Step *convert_in(Steps steps) {
    for (size_t i = 0; i < steps.count; i++)
        if (steps.items[i].kind == STEP_CONVERT)
            return &steps.items[i];
    return NULL;
}

static bool undo_convert(const Attempt *attempt, Link *link) {
    bool none = attempt->variant + 1 == convert_variants(link);
    size_t place = none ? 0 : attempt->variant / COUNT_OF(headings);
    size_t heading = attempt->variant % COUNT_OF(headings);
    bool needs_heading = link->source->compass != link->target->compass;
    if (heading > 0 && !needs_heading)
        return false;
    Steps steps = {NEW_ARRAY(attempt->arena, Step, link->steps.count + 1), 0};
    for (size_t i = 0; i < link->steps.count; i++)
        if (link->steps.items[i].kind != STEP_CONVERT)
            steps.items[steps.count++] = link->steps.items[i];
    if (place > steps.count || any_changes_convention(steps))
        return false;
    for (size_t i = 0; i < steps.count; i++)
        if (!move_to_convention(attempt->arena, &steps.items[i],
                                i < place ? link->source : link->target))
            return false;
    if (!none) {
        memmove(&steps.items[place + 1], &steps.items[place],
                (steps.count++ - place) * sizeof(Step));
        steps.items[place] = (Step){.kind = STEP_CONVERT,
                                    .working = link->source,
                                    .target = link->target,
                                    .facing = needs_heading ? headings[heading] : DIRECTION_NONE};
    }
    link->steps = steps;
    return true;
}

// "{ a; b }", where a `convert` may be one that nobody wrote.
static const char *block_text(Arena *arena, Steps steps) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        const char *one = step->kind == STEP_CONVERT ? "convert" : xf_step_text(arena, step);
        if (!one)
            return NULL;
        xf_print(&text, "%s%s", i ? "; " : " ", one);
        if (step->kind == STEP_CONVERT && step->facing != DIRECTION_NONE)
            xf_print(&text, " facing %s", xf_direction_name(step->facing));
    }
    return xf_format(arena, "{%s }", xf_string(&text));
}

static Advice advise_convert(const Attempt *attempt, const Link *written, const Link *corrected) {
    Arena *arena = attempt->arena;
    const Step *before = convert_in(written->steps);
    const Step *after = convert_in(corrected->steps);
    Advice advice = {.corrected = block_text(arena, corrected->steps)};
    if (!before)
        advice.cause =
            xf_format(arena, "a `convert` looks missing, as nothing here turns %s into %s",
                      xf_spell_name(arena, written->source->name),
                      xf_spell_name(arena, written->target->name));
    else if (!after)
        advice.cause = "the other steps look as if they already hold this `convert`";
    else if (before->facing != after->facing)
        advice.cause = "the heading of this `convert` looks wrong";
    else
        advice.cause = "this `convert` looks out of order";
    if (before)
        advice.span = before->span;
    return advice;
}

// The heading of a placement.

static size_t facing_variants(const Link *link) {
    return link->kind == LINK_PLACEMENT && link->facing != DIRECTION_NONE ? COUNT_OF(headings) : 0;
}

static bool undo_facing(const Attempt *attempt, Link *link) {
    link->facing = headings[attempt->variant];
    return !xf_uses_direction_words(attempt->arena, link->steps.items, link->steps.count);
}

static Advice advise_facing(const Attempt *attempt, const Link *written, const Link *corrected) {
    (void)written;
    return (Advice){
        .cause = "its heading looks wrong",
        .corrected = xf_format(attempt->arena, "facing %s", xf_direction_name(corrected->facing))};
}

// Order, beyond two steps exchanged. Variant 0 reverses the list, as a product of matrices is read,
// and each other one puts so many steps last.

static size_t order_variants(const Link *link) {
    return link->steps.count >= 3 && !any_changes_convention(link->steps) ? link->steps.count : 0;
}

static bool undo_list_order(const Attempt *attempt, Link *link) {
    size_t count = link->steps.count;
    const Step *written = xf_copy(attempt->arena, link->steps.items, count, sizeof(Step));
    for (size_t i = 0; i < count; i++)
        link->steps.items[i] =
            written[attempt->variant ? (i + attempt->variant) % count : count - 1 - i];
    return attempt->variant > 0 || count > 3;
}

static Advice advise_list_order(const Attempt *attempt, const Link *written,
                                const Link *corrected) {
    (void)written;
    return (Advice){.cause = attempt->variant
                                 ? "the first steps and the last look as if they go in the other "
                                   "order"
                                 : "the steps look as if they go in reverse order, since they act "
                                   "as they are written",
                    .corrected = block_text(attempt->arena, corrected->steps)};
}

const LinkMistake xf_link_mistakes[] = {
    {ODDS_NOTORIOUS, two_variants, undo_direction, advise_direction},
    {ODDS_NOTORIOUS, convert_variants, undo_convert, advise_convert},
    {ODDS_COMMON, facing_variants, undo_facing, advise_facing},
    {ODDS_SLIGHT, order_variants, undo_list_order, advise_list_order},
    {0},
};
