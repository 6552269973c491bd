// Resolving single steps. blocks.c holds the table of these functions, and tells each where it
// stands.
#pragma once

#include "front/resolve/resolver.h"

// Where a step stands.
typedef struct {
    Resolver *resolver;
    const Link *link;         // NULL while a step list is checked on its own, before any use
    Vocabulary words;         // of the convention that the step works in
    const Convention *target; // where a convert or a projection leads; NULL once one has
    size_t matrices_left;     // where a matrix is the projection, it is the last of these
    bool inverted;            // inside `inverse`
    bool moved;               // an earlier step has moved or turned the frame
    int interpolations;       // how many it is inside
    Spelling *spelling;       // of the step being resolved
} Site;

// Each gets a step with its span and working convention, and fills in the rest.
typedef bool StepResolver(Site *site, const StepSyntax *syntax, Step *step);

// motions.c
StepResolver xf_resolve_translate, xf_resolve_rotate, xf_resolve_turn, xf_resolve_look,
    xf_resolve_scale, xf_resolve_reflect;
// raw_numbers.c
StepResolver xf_resolve_euler, xf_resolve_quaternion, xf_resolve_rotvec, xf_resolve_basis;
// matrices.c
StepResolver xf_resolve_matrix;
// projections.c
StepResolver xf_resolve_convert, xf_resolve_projection;
// interpolation.c
StepResolver xf_resolve_interpolate;
// lenses.c
StepResolver xf_resolve_lens;
// pictures.c
StepResolver xf_resolve_crop;

// The size of the picture in an image frame, which `step` needs.
bool xf_require_size(const Site *site, const Step *step, const Frame *image, double size[2]);

// Crosses over by a projection, if the conventions at its two ends are of these kinds.
bool xf_cross_kinds(Site *site, const StepSyntax *syntax, Step *step, ConventionKind from,
                    ConventionKind to);

// arguments.c: what a step takes as `(name: value, ...)`.
typedef struct {
    const char *name; // NULL after the last
    Dimension dimension;
    size_t offset; // of its Scalar in what is filled in
    bool optional, may_be_infinite;
} Argument;

enum { MOST_ARGUMENTS = LENS_NUMBER_COUNT };

bool xf_read_arguments(Site *site, const StepSyntax *syntax, const Argument arguments[],
                       void *into);

// blocks.c: one end of an `interpolate` that stands at `site`.
bool xf_resolve_motion(const Site *site, Block block, Steps *steps);

// spellings.c
Spelling *xf_spelling_of(Resolver *resolver, const StepSyntax *syntax);

// Gives a step of raw numbers its kind, and reports it in a placement that changes the axes.
bool xf_begin_raw_step(const Site *site, Step *step, StepKind kind);

// Reports a contested choice that is not stated, and returns false.
bool xf_refuse_default(const Site *site, Span span, const char *message, const char *advice);

// Takes the site over to its target convention, which only one step may do.
bool xf_cross_over(Site *site, Step *step);

// Reports a step that cannot be, and returns false.
PRINTF_LIKE(3) bool xf_refuse_step(const Site *site, Span span, const char *format, ...);
