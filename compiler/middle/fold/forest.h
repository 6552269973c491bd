// The forest of frames, with skew-binary jump pointers (Myers, 1983).
//
// Beside its parent, each frame has one jump to a farther ancestor, such that any ancestor is a
// logarithmic number of strides away. A stride remembers its folded matrix, which makes a path
// through a deep chain cheap, and never inverts or rounds a link that the path does not use.
#pragma once

#include "middle/fold/route.h"

// The links from a frame up to its parent, or up to its jump.
typedef struct {
    struct Vertex *top;
    bool has_params;
    const Transform *folded[2]; // upwards as FORWARDS, and downwards; NULL until needed
} Stride;

typedef struct Vertex {
    const struct Vertex *root;
    size_t depth;
    Hop up;
    Stride parent, jump; // a jump beyond the parent is: this link, then the parent's jump twice on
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
