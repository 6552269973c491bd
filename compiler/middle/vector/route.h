// Networks of shuffles, which bring lanes from any number of vectors to where they are wanted.
//
// A register may be split into groups of `width` lanes, which all do the same to their own lanes.
// Everything here is then said of one group.
#pragma once

#include "middle/vector/values.h"

typedef struct {
    VectorRef vector; // NO_VALUE if anything will do
    int lane;
} LaneSource;

#define ANY_SOURCE ((LaneSource){NO_VALUE, ANY_LANE})

// A vector that is wanted: where each of its lanes is now. At least one is somewhere.
typedef struct {
    LaneSource lanes[MAX_LANES];
} Wish;

// One wish on its own, a source at a time.
VectorRef xf_gather(Vectoriser *v, unsigned width, const Wish *wish);

// `b` in the lanes that `from_b` marks, and `a` in the rest.
VectorRef xf_blend(Vectoriser *v, unsigned width, VectorRef a, VectorRef b, const bool *from_b);

typedef enum {
    ROUTE_PAIRS,  // rounds of two-source shuffles that wishes share: a transpose's butterfly
    ROUTE_BLENDS, // blends and one shuffle for each vector, which suits records of odd length
} Routing;

// Grants all the wishes, and changes them on the way.
void xf_route_lanes(Vectoriser *v, unsigned width, Routing routing, Wish *wishes, size_t count,
                    VectorRef *granted);
