// Warnings about links that are allowed, but are seldom what their author meant.
#pragma once

#include "core/model/program.h"

// Call it once the links with errors are marked as broken. It leaves those alone.
void xf_raise_doubts(Program *program);

// What the doubts share.
typedef struct {
    Diagnostics *diagnostics;
    Graph graph;   // for passing work
    Table doubted; // the steps that have a warning, by their place
    Table lenses;  // those whose field has been measured against a size
} Doubter;

// A step list or an imported camera may serve many links, and gets one warning. True the first
// time.
bool xf_is_new_doubt(Doubter *doubter, Span span);

// cameras.c: for a link between space and an image.
void xf_doubt_camera(Doubter *doubter, const Link *link);
