// What steps and links mean: the matrix of each, and of its inverse.
//
// With an image at either end, the matrix acts on (u depth, v depth, depth, 1) there.
#pragma once

#include "core/algebra/classes.h"
#include "core/model/frame.h"

typedef enum { FORWARDS, BACKWARDS } Sense;

static inline Sense xf_reverse(Sense sense) {
    return sense == FORWARDS ? BACKWARDS : FORWARDS;
}

// These report nothing and remember nothing, so they also take changed copies. They return false
// where an inverse does not exist, or the numbers are degenerate; and for a lens, which is no
// matrix (see stages.h).
bool xf_fold_step(Graph *graph, const Step *step, Sense sense, Transform *out);
bool xf_fold_link(Graph *graph, const Link *link, Sense sense, Transform *out);

// The derived change between two conventions of one kind: what `convert` does.
Transform xf_change_of_convention(Graph *graph, const Convention *from, const Convention *to,
                                  Direction facing);

// A path's classes, given its matrix's: an image end makes it projective and nothing narrower.
unsigned xf_classes_between(const Convention *from, const Convention *to, unsigned classes);
// The same, from xf_classes.
unsigned xf_path_classes(Graph *graph, const Convention *from, const Convention *to,
                         const Transform *transform, double tolerance);

typedef enum { MIRRORING_UNKNOWN, KEEPS_WORLD, MIRRORS_WORLD } Mirroring;
typedef enum { WINDING_UNKNOWN, WINDING_KEPT, WINDING_REVERSED } Winding;

// Unknown unless both ends are in space and the determinant has one sign for all params.
Mirroring xf_mirroring(const Convention *from, const Convention *to, const Transform *transform);
Winding xf_winding(const Convention *from, const Convention *to, const Transform *transform);
