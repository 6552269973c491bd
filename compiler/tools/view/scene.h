// A scene: some frames of a tree, drawn to one scale where they stand.
//
// It is arranged (arrange.c), drawn (scene.c) and labelled (callouts.c). Frames that are too close
// to tell apart make a crowd, which is circled and then has a larger scene of its own.
#pragma once

#include "tools/view/parts.h"

typedef LIST(const Place *) Places;

// A place on the page that has one label: frames that stand together, or a crowd.
typedef struct {
    Places members;
    Pixel at;
    double clearance; // from the nearest other spot
    char letter;      // of a crowd; or 0
    double radius;    // of a crowd
} Spot;

typedef struct {
    const Camera *camera;
    Places members;
    char letter;     // of the crowd that it enlarges; or 0
    Point low, high; // of the origins
    double scale;    // pixels in a metre
    double axis_size;
    LIST(Spot) spots;
} Scene;

// Those of a tree's frames that its scenes show.
Places xf_scene_members(Arena *arena, const Tree *tree);

// Chooses the scale and the spots. A crowd takes `*next_letter`, while there are letters left.
void xf_arrange_scene(Arena *arena, Scene *scene, char *next_letter);

Pixel xf_scene_pixel(const Scene *scene, Point point);

// Names each spot in a column to the left or the right of what is on the canvas.
void xf_draw_callouts(Canvas *canvas, const Scene *scene);
