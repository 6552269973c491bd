// Shuffles, in forms that the instruction set has, so that no compiler need find its own way.
#pragma once

#include "middle/vector/values.h"

// From the cheapest to the dearest.
typedef enum {
    SHUFFLE_BLEND,      // every lane stays where it is
    SHUFFLE_LOCAL,      // one pattern within each 16 bytes, as vshufps and vpermilps have
    SHUFFLE_ONE_SOURCE, // any lanes of one vector
    SHUFFLE_TWO_SOURCES,
} ShuffleKind;

// As VECTOR_SHUFFLE, with a pick for each lane of a register. What it makes has no ANY_LANE.
VectorRef xf_v_shuffle(Vectoriser *v, VectorRef a, VectorRef b, const int *picks);

ShuffleKind xf_shuffle_kind(const VectorValue *shuffle);

// A register of scalars. Lanes that are NO_VALUE, as all may be, get anything harmless.
VectorRef xf_v_vector_of(Vectoriser *v, const VectorRef *scalars);
