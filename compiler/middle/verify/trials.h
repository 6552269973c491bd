// A failed claim, laid out so that a change to one of its links costs little to try: each side is
// a row of hops, with the products of all the hops before and after each.
#pragma once

#include "core/algebra/evaluate.h"
#include "middle/fold/route.h"
#include "middle/verify/samples.h"

// Effort is counted in steps folded and matrices multiplied, so that results do not depend on time.
enum { EFFORT_FOR_A_PROGRAM = 400000 };

// With params, a cure must work for the values that broke the claim and for two more sets.
enum { EVALUATION_LIMIT = 3 };

typedef struct {
    Matrix *hop;
    Matrix *before; // [i] is the product of the hops before i, and [count] that of all
    Matrix *after;  // [i] is that of hop i and those after it
} Products;

typedef struct {
    Binding binding;
    Sides sides;
    Products products[2];
} Evaluation;

typedef struct {
    // The caller sets these.
    Program *program;
    Arena *arena;
    const Claim *claim;
    Samples *samples;
    const Real *breaking; // the params' values, or NULL
    size_t *effort;       // what the program has left

    size_t reserve;  // the effort that is kept for later claims
    bool cut_short;  // something was left untried for want of effort
    Route routes[2]; // empty where it was too long to walk
    size_t open[2];  // how many of those hops can be changed: all or none
    Evaluation evaluations[EVALUATION_LIMIT];
    size_t evaluation_count;
} Trials;

void xf_open_trials(Trials *trials);

// False if there is not so much left, and then this claim has none left at all.
bool xf_spend(Trials *trials, size_t effort);

// The hops from `begin` up to `end`, on each side.
typedef struct {
    size_t begin[2], end[2];
} Stretch;

// Gives a changed copy of a link, or NULL to leave it as it is.
typedef const Link *LinkChange(void *context, const Link *link);

// xf_miss, with `change` made to the links in a stretch: the worst over the evaluations. It is NaN
// if nothing changes, or the links no longer fold. `arena` takes what is needed only meanwhile.
double xf_miss_with(Trials *trials, Arena *arena, Stretch stretch, LinkChange *change,
                    void *context);

// The steps, with those in their blocks.
size_t xf_count_steps(Steps steps);
