// What lies between two frames, and whether a path as written agrees with it.
#include <stdlib.h>

#include "middle/fold/forest.h"

enum { MOST_FRAMES_SHOWN = 8 };

static void list_hops(Arena *arena, Leg leg, bool params_only, Route *route) {
    Leg parts[3];
    if (params_only && xf_leg_stride(leg)->work == 0)
        return;
    if (!xf_split_leg(leg, parts))
        APPEND(arena, *route, xf_leg_hop(leg));
    else
        for (int i = 0; i < 3; i++)
            list_hops(arena, parts[i], params_only, route);
}

static Route hops_between(const Program *program, Arena *arena, const Frame *from, const Frame *to,
                          bool params_only) {
    Route route = {0};
    Legs legs = {0};
    if (xf_connected(program, from, to))
        xf_find_legs(program, from, to, &legs);
    for (size_t i = 0; i < legs.count; i++)
        list_hops(arena, legs.items[i], params_only, &route);
    return route;
}

Route xf_route(const Program *program, Arena *arena, const Frame *from, const Frame *to) {
    return hops_between(program, arena, from, to, false);
}

static int compare_params(const void *a, const void *b) {
    size_t first = (*(const Param *const *)a)->first_slot;
    size_t second = (*(const Param *const *)b)->first_slot;
    return (first > second) - (first < second);
}

ParamList xf_route_params(const Program *program, Arena *arena, const Frame *from,
                          const Frame *to) {
    Route route = hops_between(program, arena, from, to, true);
    ParamList params = {0};
    for (size_t i = 0; i < route.count; i++)
        for (size_t j = 0; j < route.items[i].link->params.count; j++)
            APPEND(arena, params, route.items[i].link->params.items[j]);
    if (params.count)
        qsort(params.items, params.count, sizeof(const Param *), compare_params);
    size_t distinct = 0;
    for (size_t i = 0; i < params.count; i++)
        if (i == 0 || params.items[i] != params.items[distinct - 1])
            params.items[distinct++] = params.items[i];
    params.count = distinct;
    return params;
}

static size_t distance(const Program *program, const Frame *from, const Frame *to) {
    Legs legs;
    xf_find_legs(program, from, to, &legs);
    size_t hops = 0;
    for (size_t i = 0; i < legs.count; i++)
        hops += legs.items[i].bottom->depth - xf_leg_stride(legs.items[i])->top->depth;
    return hops;
}

static bool lies_between(const Program *program, const Frame *from, const Frame *via,
                         const Frame *to) {
    return xf_connected(program, from, via) &&
           distance(program, from, via) + distance(program, via, to) == distance(program, from, to);
}

static void note_route(const Program *program, Diagnostic *error, const Path *path) {
    Text text = {.arena = xf_scratch_new(program->arena)};
    Route route = xf_route(program, text.arena, path->from, path->to);
    xf_put(&text, path->from->name);
    for (size_t i = 0; i < route.count; i++)
        if (i < MOST_FRAMES_SHOWN || i + 1 == route.count)
            xf_print(&text, " -> %s", xf_hop_end(route.items[i])->name);
        else if (i == MOST_FRAMES_SHOWN)
            xf_put(&text, " -> ...");
    xf_note(error, NOWHERE, "the route is %s", xf_string(&text));
    xf_scratch_free(text.arena);
}

bool xf_check_path(Program *program, const Path *path) {
    const Frame *from = path->from;
    const Frame *to = path->to;
    if (!xf_connected(program, from, to)) {
        if (program->incomplete)
            return false;
        Diagnostic *error = xf_error(&program->diagnostics, path->span, "not-connected",
                                     "nothing connects `%s` with `%s`", from->name, to->name);
        xf_note(error, NOWHERE,
                "frames are related only by what the file says: place one `in` the other, or add "
                "a `transform` between them");
        return false;
    }
    for (size_t i = 0; i < path->via_count; i++) {
        const Frame *via = path->via[i];
        if (lies_between(program, i ? path->via[i - 1] : from, via, to))
            continue;
        if (program->incomplete)
            return false;
        Diagnostic *error =
            xf_error(&program->diagnostics, path->span, "off-route",
                     "`%s` is %s the route from `%s` to `%s`", via->name,
                     lies_between(program, from, via, to) ? "out of order on" : "not on",
                     from->name, to->name);
        note_route(program, error, path);
        return false;
    }
    return true;
}
