// A folded path in general: matrices, with a lens between each two. Most paths have no lens, and
// are then just `last`.
#pragma once

#include "core/algebra/evaluate.h"
#include "core/model/kernel.h"
#include "core/steps/steps.h"

// Forwards, `before` ends in right, down and forward, and the next matrix starts with the camera
// matrix. Backwards it is the other way round.
typedef struct {
    Transform before;
    const Lens *lens;
    Sense sense;
    Span span; // of its step
} LensStage;

typedef LIST(LensStage) LensStages;

// It lives in the arena of the graph that it was folded in.
typedef struct {
    const Convention *from, *to;
    LensStages lenses;
    Transform last;
} Stages;

// As xf_fold_link, for a link that may have lenses.
bool xf_fold_link_stages(Graph *graph, const Link *link, Sense sense, Stages *out);
// `first`, and then `second`.
Stages xf_stages_then(Graph *graph, const Stages *first, const Stages *second);
// The one matrix that there would be if every lens were a plain pinhole.
Transform xf_without_lenses(Graph *graph, const Stages *stages);

bool xf_stages_are_constant(const Stages *stages);
// The lenses and the list are copied into the binding's arena.
Stages xf_bind_stages(Binding *binding, const Stages *stages);

// Reports that `what`, such as "`normals`", needs one matrix, and which lens is in the way.
void xf_report_lens(Diagnostics *diagnostics, Span span, const char *what, const Stages *stages);

// mapping.c: taking coordinates through the stages. They may be constants or have nodes, and `type`
// is what the result will be computed in: TYPE_F64 for constants.

typedef struct {
    Vector at;    // in the target's own coordinates: (u, v, depth) in an image
    Scalar ahead; // positive unless the point is behind a pinhole or a perspective at the end
} MappedPoint;

MappedPoint xf_follow_point(Graph *graph, const Stages *stages, Vector point, NumberType type);

// Follows the ray through (u, v) of a source image. In a target image it gives (u, v, 1), with NaN
// for a ray behind a pinhole. In space it gives a direction of any length.
Vector xf_follow_ray(Graph *graph, const Stages *stages, Scalar u, Scalar v, NumberType type);
// Whether xf_follow_ray has no meaning, because where a pixel leads depends on its depth.
bool xf_depth_matters(const Stages *stages);
