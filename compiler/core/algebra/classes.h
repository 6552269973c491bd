// The classes that assertions, the library and generated comments speak of.
#pragma once

#include "core/algebra/transform.h"

// From the narrowest, as far as they nest.
typedef enum {
    CLASS_IDENTITY,
    CLASS_PERMUTATION,
    CLASS_RIGID,
    CLASS_ORTHOGONAL,
    CLASS_SIMILARITY,
    CLASS_AFFINE,
    CLASS_PROJECTIVE,
    CLASS_REFLECTING,
    CLASS_INVERTIBLE,
    CLASS_COUNT
} Class;

#define DEFAULT_TOLERANCE 1e-6

const char *xf_class_name(Class which);

// Bit `1 << class` is set for each class that certainly holds. A constant matrix may be off by
// `tolerance` in each entry; one with params is judged by its construction.
unsigned xf_classes(Graph *graph, const Transform *transform, double tolerance);

// The first class in the set.
Class xf_narrowest_class(unsigned classes);
