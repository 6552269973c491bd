// Resolving single steps. blocks.c holds the table of these functions, and sets the scene for them.
#pragma once

#include "resolve/resolver.h"

// Where a step stands.
typedef struct {
    Resolver *resolver;
    const Link *link;         // NULL while a step list is checked on its own, before any use
    Vocabulary words;         // of the convention that the step works in
    const Convention *target; // where a convert or a projection leads; NULL once one has
    size_t matrices_left;     // where a matrix is the projection, it is the last of these
    bool inverted;            // inside `inverse`
    bool moved;               // an earlier step has moved or turned the frame
} Scene;

// Each gets a step with its span and working convention, and fills in the rest.
typedef bool StepResolver(Scene *scene, const StepSyntax *syntax, Step *step);

// motions.c
StepResolver xf_resolve_translate, xf_resolve_rotate, xf_resolve_turn, xf_resolve_look,
    xf_resolve_scale, xf_resolve_reflect;
// raw_numbers.c
StepResolver xf_resolve_euler, xf_resolve_quaternion, xf_resolve_rotvec, xf_resolve_basis,
    xf_resolve_matrix;
// projections.c
StepResolver xf_resolve_convert, xf_resolve_projection;

// Takes the scene over to its target convention, which only one step may do.
bool xf_cross_over(Scene *scene, Step *step);

// Reports a step that cannot be, and returns false.
PRINTF_LIKE(3) bool xf_refuse_step(const Scene *scene, Span span, const char *format, ...);
