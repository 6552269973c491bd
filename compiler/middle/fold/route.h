// Routes: the links that are not loops form a forest, so there is at most one between two frames.
#pragma once

#include "core/model/program.h"
#include "core/steps/steps.h"

typedef struct {
    const Link *link;
    Sense sense;
} Hop;

typedef LIST(Hop) Route;

// Marks the loops and builds the forest, once every link is declared.
void xf_plant_forest(Program *program);

bool xf_connected(const Program *program, const Frame *a, const Frame *b);

// Reports ends that are not connected, and named frames that are off the route or out of order.
bool xf_check_path(Program *program, const Path *path);

// The hops between connected frames, in the order they act. Takes time in proportion to them.
Route xf_route(const Program *program, Arena *arena, const Frame *from, const Frame *to);

// The params that the route's links name, once each, in order of declaration.
ParamList xf_route_params(const Program *program, Arena *arena, const Frame *from, const Frame *to);

static inline const Frame *xf_hop_start(Hop hop) {
    return hop.sense == FORWARDS ? hop.link->from : hop.link->to;
}

static inline const Frame *xf_hop_end(Hop hop) {
    return hop.sense == FORWARDS ? hop.link->to : hop.link->from;
}
