// Multiplying up transforms in the order they act.
#pragma once

#include "core/steps/steps.h"

// Constants that follow each other are merged before they meet a param, even across links, which
// keeps the expression graph small. Start one as `Product product = {.graph = graph}`.
typedef struct {
    Graph *graph;
    Transform settled, constants; // the second acts after the first
    bool has_settled, has_constants;
} Product;

void xf_multiply(Product *product, const Transform *next);
bool xf_multiply_steps(Product *product, Steps steps, Sense sense);
bool xf_multiply_link(Product *product, const Link *link, Sense sense);

// False if a number has overflowed.
bool xf_finish_product(Product *product, Transform *out);

// projection.c
bool xf_fold_projection(Graph *graph, const Step *step, Sense sense, Transform *out);
