// A program's frames as trees, and where each one stands.
//
// A tree's world is in metres, with x right, y forward and z up as its root has them; or east,
// north and up.
#pragma once

#include "middle/fold/route.h"

typedef struct {
    double x, y, z;
} Point;

typedef struct Place {
    const Frame *frame;
    const struct Place *parent; // NULL for a root
    Hop hop;                    // to the parent
    size_t depth;
    size_t row; // in its tree

    bool has_place; // it is a space frame, and its way to the root is affine and finite
    Point origin;
    Point axes[3]; // of unit length

    // An image or a clip frame that is seen in perspective from its parent. `origin` is the eye.
    bool has_view;
    Point corners[4]; // towards those of the picture, of unit length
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

FrameTrees xf_find_trees(Arena *arena, Program *program, const Real *slots);

// Works out the places in a tree whose shape is known.
void xf_find_places(Arena *arena, Graph *graph, Tree *tree, const Real *slots);
