// The forest of frames, arranged so that a path through a deep chain is cheap.
//
// Each frame points to its parent, and also has one jump to a farther ancestor. The jumps cover 1,
// 3, 7, 15 ... links, in such a pattern that any ancestor can be reached in a logarithmic number of
// moves (skew-binary jump pointers: Myers, 1983). The links under one move are a stride, and a
// stride remembers its folded matrix. A route is then a short list of legs, each a stride taken
// upwards or downwards, and it never inverts or rounds a link that it does not use.
#pragma once

#include "middle/fold/route.h"

// The links from a frame up to its parent, or up to its jump.
typedef struct {
    struct Vertex *top;
    size_t work; // the steps of its links with params or lenses; 0 if it is one constant matrix
    const Transform *folded[2]; // that matrix upwards, as FORWARDS, and downwards; or NULL so far
    bool is_classified;
    unsigned classes; // see xf_route_classes
} Stride;

typedef struct Vertex {
    const struct Vertex *root;
    size_t depth;
    Hop up;
    Stride parent, jump; // a longer jump is this link, the parent's jump, and the jump from there
} Vertex;

typedef struct Forest {
    Vertex *vertices; // by frame index
} Forest;

typedef struct {
    Vertex *bottom;
    bool jumps;
    Sense sense; // FORWARDS is upwards
} Leg;

enum { MOST_LEGS = 160 }; // each side takes at most 3 log2(FRAME_LIMIT) strides

typedef struct {
    Leg items[MOST_LEGS];
    size_t count;
} Legs;

// The way between connected frames, in order.
void xf_find_legs(const Program *program, const Frame *from, const Frame *to, Legs *legs);

// The three legs that a jump consists of, in order. False for a leg that is a single link.
bool xf_split_leg(Leg leg, Leg parts[3]);

static inline Stride *xf_leg_stride(Leg leg) {
    return leg.jumps ? &leg.bottom->jump : &leg.bottom->parent;
}

// Of a leg that is a single link.
static inline Hop xf_leg_hop(Leg leg) {
    Hop up = leg.bottom->up;
    return (Hop){up.link, up.sense == leg.sense ? FORWARDS : BACKWARDS};
}
