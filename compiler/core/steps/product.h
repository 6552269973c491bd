// Multiplying up transforms in the order they act.
#pragma once

#include "core/steps/stages.h"

// Constants that follow each other are merged before they meet a param, even across links, which
// keeps the expression graph small. Start one as `Product product = {.graph = graph}`.
typedef struct {
    Graph *graph;
    LensStages lenses;            // those so far, each with all that came before it
    Transform settled, constants; // the second acts after the first
    bool has_settled, has_constants;
} Product;

void xf_multiply(Product *product, const Transform *next);
void xf_multiply_lens(Product *product, const Lens *lens, Sense sense, Span span);
bool xf_multiply_steps(Product *product, Steps steps, Sense sense);
bool xf_multiply_link(Product *product, const Link *link, Sense sense);

// False if a number has overflowed.
bool xf_finish_stages(Product *product, const Convention *from, const Convention *to, Stages *out);
// Also false if there is a lens.
bool xf_finish_product(Product *product, Transform *out);

// interpolate.c
bool xf_fold_interpolate(Graph *graph, const Step *step, Sense sense, Transform *out);

// projection.c
bool xf_fold_projection(Graph *graph, const Step *step, Sense sense, Transform *out);
bool xf_fold_viewport(Graph *graph, const Step *step, Sense sense, Transform *out);
bool xf_fold_crop(Graph *graph, const Step *step, Sense sense, Transform *out);
// The matrices on either side of a lens step's bend, in the order that they act.
bool xf_fold_lens_sides(Graph *graph, const Step *step, Sense sense, Transform sides[2]);
