// A path link by link, then what it folds to and what that means, in words.
#pragma once

#include "core/model/program.h"
#include "core/steps/stages.h"

typedef struct {
    Program *program; // its graph is a side graph, for passing work
    Path path;
    ParamList params, unset; // those that the path uses, and those of them that have no value
    const Real *slots;       // the values, as a Binding takes them
    const bool *slot_is_set;
    Stages general; // with every param a variable
    Stages folded;  // with the values in
} PathToExplain;

// Takes time and memory in proportion to the path's length.
void xf_explain(Text *text, const PathToExplain *subject);
