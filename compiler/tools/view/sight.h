// What an image or a clip frame sees of the world.
#pragma once

#include "core/steps/stages.h"
#include "tools/view/trees.h"

// The way from such a frame to the space frame of its camera, with every param given a value.
typedef struct Optic {
    const Frame *frame;
    const Matrix *camera_to_world;
    Stages from_camera;

    // Only where there is a lens on the way.
    Stages to_camera;
    const struct Optic *image; // the nearest on that way, perhaps itself
    Stages to_image;           // of a clip frame
} Optic;

// Sets the place's `sight` and `origin`, unless it has no eye, as an orthographic view has none. A
// rim that a lens bends gets `side` rays along each edge, which is an even number.
void xf_find_sight(Arena *arena, Graph *graph, const Optic *optic, size_t side, Place *place);
