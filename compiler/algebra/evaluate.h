// Walking the expression graph, without recursion: it is as deep as a chain is long.
#pragma once

#include "algebra/transform.h"

typedef LIST(const Node *) NodeList;

// The nodes that these scalars need, each once and after its operands.
NodeList xf_schedule(Arena *arena, const Scalar *scalars, size_t count);

// Values for params. Start one as `Binding binding = {.arena = arena, .slots = values}`, with a
// value for every slot, and start another when they change: it remembers what it has evaluated.
typedef struct {
    Arena *arena;
    const Real *slots;
    Table known;
} Binding;

// The results are constant. Degenerate values give infinities or NaNs.
Scalar xf_bind(Binding *binding, Scalar scalar);
Transform xf_bind_transform(Binding *binding, const Transform *transform);
