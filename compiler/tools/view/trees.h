// A program's frames as trees, and where each one stands.
//
// A tree's world is in metres, with x right, y forward and z up as its root has them; or east,
// north and up. A root that has no such words keeps its own axes.
#pragma once

#include "middle/fold/route.h"
#include "tools/view/point.h"

// Scenes of more frames than this would be all labels.
enum { SCENE_FRAME_LIMIT = 400 };

// What an image or a clip frame sees in perspective. Its rays are of unit length.
typedef struct {
    Point axis;          // the camera's
    Point middle;        // through that of the picture
    Point *rim;          // through its edges, clockwise from the top left corner
    size_t side;         // how many of those each edge has
    double across, high; // in radians, through the middle
    bool cut_by_field;   // a lens's field ends inside the picture, and the rim follows that there
    double distance;     // along the axis, of the plane that it is drawn on; 0 to draw it on a ball
} Sight;

typedef struct Place {
    const Frame *frame;
    const struct Place *parent; // NULL for a root
    Hop hop;                    // to the parent
    size_t depth;
    size_t row; // in its tree

    bool has_place; // it is a space frame, and its way to the root is affine and finite
    Point origin;
    Point axes[3]; // of unit length

    const Sight *sight; // or NULL. With one, `origin` is the eye
} Place;

typedef struct {
    Place *places; // depth first, so the root is the first
    size_t count;
    LIST(const Link *) loops;
} Tree;

typedef struct {
    LIST(Tree) all;
    const Place **of_frame; // by the frame's index
} FrameTrees;

FrameTrees xf_find_trees(Arena *arena, const Program *program, const Real *slots);

// Works out the places in a tree whose shape is known.
void xf_find_places(Arena *arena, Tree *tree, const Real *slots);
