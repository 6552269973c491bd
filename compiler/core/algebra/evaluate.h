// Walking the expression graph, without recursion: it is as deep as a chain is long.
#pragma once

#include "core/algebra/transform.h"

typedef LIST(const Node *) NodeList;

// The nodes that these scalars need, each once and after its operands.
NodeList xf_schedule(Arena *arena, const Scalar *scalars, size_t count);

// Values for params. Start one as `Binding binding = {.arena = arena, .slots = values}`, and start
// another when they change: it remembers what it has evaluated.
typedef struct {
    Arena *arena;
    const Real *slots;
    const bool *slot_is_set; // NULL if all are
    Graph *graph;            // where what is not set is built again; needed with `slot_is_set`
    bool degenerate;         // some part of an expression has been infinite or NaN
    Table known;
} Binding;

// What is set simplifies away, so with every slot set the results are constant. Degenerate values
// give infinities or NaNs.
Scalar xf_bind(Binding *binding, Scalar scalar);
Matrix xf_bind_matrix(Binding *binding, const Matrix *matrix);
// What is known of the result is measured afresh.
Transform xf_bind_transform(Binding *binding, const Transform *transform);
