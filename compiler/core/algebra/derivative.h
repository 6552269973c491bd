// Derivatives by a slot: one pass forwards over the nodes, by the chain rule. They are built in the
// same graph, so they share its sines and products.
#pragma once

#include "core/algebra/evaluate.h"

typedef struct {
    Graph *graph;
    NodeList nodes; // from xf_schedule
    Scalar *rates;  // room for one for each node
} Derivatives;

// Finds the rate of every node, in place of those for the slot before.
void xf_differentiate(Derivatives *derivatives, size_t slot);

// Of a constant, or of a multiple of one of the nodes.
Scalar xf_rate_of(const Derivatives *derivatives, Scalar scalar);
