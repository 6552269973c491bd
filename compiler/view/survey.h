// A survey of a program: its frames as trees, and where each one stands.
//
// A tree's world is in metres, with x right, y forward and z up as its root has them; or east,
// north and up.
#pragma once

#include "fold/route.h"

typedef struct {
    double x, y, z;
} Point;

typedef struct Stance {
    const Frame *frame;
    const struct Stance *parent; // NULL for a root
    Hop hop;                     // to the parent
    size_t depth;
    size_t row; // in its tree

    bool has_place; // it is a space frame, and its way to the root is affine and finite
    Point origin;
    Point axes[3]; // of unit length

    // An image or a clip frame that is seen in perspective from its parent. `origin` is the eye.
    bool has_view;
    Point corners[4]; // towards those of the picture, of unit length
} Stance;

typedef struct {
    Stance *stances; // depth first, so the root is the first
    size_t count;
    LIST(const Link *) loops;
} Tree;

typedef struct {
    LIST(Tree) trees;
    const Stance **of_frame; // by the frame's index
} Survey;

Survey xf_survey(Arena *arena, Program *program, const Real *slots);

// Works out the places in a tree whose shape is known.
void xf_find_stances(Arena *arena, Graph *graph, Tree *tree, const Real *slots);
