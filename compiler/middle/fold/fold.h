// Folding the route between two frames into one matrix, or one on each side of each lens.
//
// What depends on params is built in the caller's `graph`, such as a side graph that goes with the
// path. The program keeps only the constant matrices of its strides.
#pragma once

#include "core/steps/stages.h"
#include "middle/fold/route.h"

// Folds the route between two frames, in logarithmic time where it has no params. False if they
// are not connected, or a link is broken or would have to be inverted and cannot be.
bool xf_fold_stages_between(Program *program, Graph *graph, const Frame *from, const Frame *to,
                            Stages *out);
// The same for a path that a user wrote, reporting why it fails unless an earlier error says so.
bool xf_fold_stages(Program *program, Graph *graph, const Path *path, Stages *out);

// Those two, for a caller that needs one matrix. A lens is then another way to fail.
bool xf_fold_between(Program *program, Graph *graph, const Frame *from, const Frame *to,
                     Transform *out);
bool xf_fold_path(Program *program, Graph *graph, const Path *path, Transform *out);

// From the route's end to its start, with each step inverted by itself.
bool xf_fold_route_back(Graph *graph, Route route, Transform *out);

// The classes that the route is of because each of its links is, whatever its params are; there may
// be more. With CLASS_INVERTIBLE, the lack of CLASS_REFLECTING is certain too. It is 0 for a route
// that may not fold. This takes logarithmic time, and builds nothing.
unsigned xf_route_classes(Program *program, const Frame *from, const Frame *to);

// The steps that folding the route has to multiply one by one: those of its links with params or
// lenses. Time and memory are in proportion to it. This takes logarithmic time.
size_t xf_route_work(const Program *program, const Frame *from, const Frame *to);
