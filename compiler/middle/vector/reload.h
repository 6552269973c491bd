// A second load of the same numbers, at another offset, moves them for less than a shuffle does.
//
// Each of these changes a wish so that fewer shuffles grant it, or leaves it as it is.
#pragma once

#include "middle/vector/tiling.h"

// For AVX2, where a shuffle between the halves of a register is slow: loads each lane where it is
// wanted, so that blends do the rest.
void xf_reload_in_place(Vectoriser *v, const Tiling *tiling, Wish *wish);

// For four lanes, where one shuffle takes two from each source: loads each pair together.
void xf_reload_in_pairs(Vectoriser *v, const Tiling *tiling, Wish *wish);
