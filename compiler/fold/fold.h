// Folding steps, links and paths into one transform.
//
// With an image at either end, the matrix acts on (u depth, v depth, depth, 1) there.
#pragma once

#include "fold/route.h"

// These report nothing and remember nothing, so they also take changed copies. They return false
// where an inverse does not exist, or the numbers are degenerate.
bool xf_fold_step(Graph *graph, const Step *step, Sense sense, Transform *out);
bool xf_fold_link(Graph *graph, const Link *link, Sense sense, Transform *out);

// The derived change between two conventions of one kind: what `convert` does.
Transform xf_change_of_convention(Graph *graph, const Convention *from, const Convention *to,
                                  Direction facing);

// Folds the route between two frames, in logarithmic time where it has no params. False if they
// are not connected, or a link is broken or would have to be inverted and cannot be.
bool xf_fold_between(Program *program, const Frame *from, const Frame *to, Transform *out);

// The same for a path that a user wrote, reporting why it fails unless an earlier error says so.
bool xf_fold_path(Program *program, const Path *path, Transform *out);

// xf_classes of a folded path, where an image end makes it projective and nothing narrower.
unsigned xf_path_classes(Graph *graph, const Convention *from, const Convention *to,
                         const Transform *transform, double tolerance);

typedef enum { MIRRORING_UNKNOWN, KEEPS_WORLD, MIRRORS_WORLD } Mirroring;
typedef enum { WINDING_UNKNOWN, WINDING_KEPT, WINDING_REVERSED } Winding;

// Unknown unless both ends are in space and the determinant has one sign for all params.
Mirroring xf_mirroring(const Convention *from, const Convention *to, const Transform *transform);
Winding xf_winding(const Convention *from, const Convention *to, const Transform *transform);
