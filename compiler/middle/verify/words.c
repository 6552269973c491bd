#include "middle/verify/words.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "core/model/names.h"

enum { NAMED_AT_EACH_END = 3 };

const char *xf_say_length(Arena *arena, double metres) {
    double size = fabs(metres);
    if (size == 0 || !(size < 0.1))
        return xf_format(arena, size < 1e3 || size > 1e9 ? "%.4g m" : "%.0f m", metres + 0);
    if (size >= 1e-5)
        return xf_format(arena, "%.4g mm", metres * 1e3);
    return xf_format(arena, "%.4g um", metres * 1e6);
}

const char *xf_say_angle(Arena *arena, double radians) {
    return xf_format(arena, "%.4g deg", radians * (180 / M_PI) + 0);
}

const char *xf_say_tuple(Arena *arena, const double *values, size_t count, int digits) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        xf_print(&text, "%s%.*g", i ? ", " : "(", digits, values[i] + 0); // + 0: never "-0"
    xf_put_char(&text, ')');
    return xf_string(&text);
}

static const char *word_along(const Convention *convention, const double direction[3], int axis) {
    Direction word = convention->axes[axis];
    return xf_direction_name(direction[axis] < 0 ? xf_opposite(word) : word);
}

const char *xf_say_heading(Arena *arena, const Convention *convention, const double direction[3]) {
    if (convention->kind != CONVENTION_SPACE)
        return xf_say_tuple(arena, direction, 3, 4);
    if (!isnormal(xf_norm(direction)))
        return "nowhere";
    int chief = 0;
    for (int axis = 1; axis < 3; axis++)
        if (fabs(direction[axis]) > fabs(direction[chief]))
            chief = axis;
    int second = (chief + 1) % 3;
    int third = (chief + 2) % 3;
    double aside = hypot(direction[second], direction[third]);
    double off = atan2(aside, fabs(direction[chief]));
    if (off < 1e-12)
        return word_along(convention, direction, chief);
    if (fabs(direction[third]) > fabs(direction[second])) {
        second = third;
        third = (chief + 1) % 3;
    }
    bool both = fabs(direction[third]) > aside / 4;
    return xf_format(arena, "%s off %s, towards %s%s%s", xf_say_angle(arena, off),
                     word_along(convention, direction, chief),
                     word_along(convention, direction, second), both ? " and " : "",
                     both ? word_along(convention, direction, third) : "");
}

const char *xf_say_ends(Arena *arena, const Frame *from, const Frame *to) {
    return xf_format(arena, "%s -> %s", xf_spell_name(arena, from->name),
                     xf_spell_name(arena, to->name));
}

const char *xf_say_route(Arena *arena, Route route) {
    Text text = {.arena = arena};
    xf_put(&text, xf_spell_name(arena, xf_hop_start(route.items[0])->name));
    for (size_t i = 0; i < route.count; i++) {
        if (i + 1 == NAMED_AT_EACH_END && route.count > i + NAMED_AT_EACH_END + 1) {
            xf_put(&text, " -> ...");
            i = route.count - NAMED_AT_EACH_END;
        }
        xf_print(&text, " -> %s", xf_spell_name(arena, xf_hop_end(route.items[i])->name));
    }
    return xf_string(&text);
}

const char *xf_say_link(Arena *arena, const Link *link) {
    if (link->kind == LINK_PLACEMENT)
        return xf_format(arena, "the placement of %s", xf_spell_name(arena, link->from->name));
    if (link->kind == LINK_TRANSFORM)
        return xf_format(arena, "the transform %s", xf_say_ends(arena, link->from, link->to));
    return "the block";
}
