// A failed claim, laid out so that a theory costs little to try: each side is a row of hops, with
// the products of all the hops before and after each.
//
// Trials are in doubles, for one value of each param. They only sift: proof.h has the last word.
// The doubles leave lenses out, so a claim that has any is also multiplied out in full each time.
#pragma once

#include "middle/fold/route.h"
#include "middle/verify/diagnosis/rough.h"
#include "middle/verify/diagnosis/slips.h"

// Effort is counted in steps folded and matrices multiplied, so that results do not depend on time.
enum { EFFORT_FOR_A_PROGRAM = 600000 };

typedef struct {
    Route route; // empty where it was too long to walk
    size_t open; // how many of those hops can be changed: all or none
    Rough *hop;
    Stages *stages; // of each hop, where the claim has a lens
    Rough *before;  // [i] is the product of the hops before i, and [open] the whole
    Rough *after;   // [i] is that of hop i and those after it
    Rough whole, inverse;
    Stages whole_stages;
    bool invertible;
} Row;

typedef struct {
    // The caller sets these.
    Program *program;
    Arena *arena;
    Claim claim;
    const Real *slots; // the params' values
    size_t *effort;    // what the program has left

    Arena *scratch; // emptied for each trial
    Graph graph;    // and so is this
    size_t reserve; // the effort that is kept for later claims
    bool cut_short; // something was left untried for want of effort
    Row rows[2];
    bool has_lens;
    Graph optics;          // which remembers the lenses' fields
    const Frame *picture;  // an image with a size on one of them
    Diagnostic *objection; // the first to a link on them
    double failure;        // the miss before any change
} Trials;

// False if the claim cannot be laid out, or holds.
bool xf_open_trials(Trials *trials);

// False if there is not so much left, and then this claim has none left at all.
bool xf_spend(Trials *trials, size_t effort);

// What a claim's sides come to under a theory.
typedef struct {
    Rough sides[2];
    const Stages *stages[2]; // with a lens; they last until the next trial
    Ends ends;
    bool backwards; // it exchanges the ends of a loop
    double doubt;
    size_t changes; // in how many steps its first slip is undone
} Outcome;

Outcome xf_outcome_as_written(const Trials *trials);

// False if a slip cannot have been made, or its undoing mirrors the world or does not fold.
bool xf_try(Trials *trials, const Theory *theory, Outcome *outcome);

// The outcome of two slips, from that of each. False unless they are in different links.
bool xf_combine(const Trials *trials, const Slip slips[2], const Outcome *a, const Outcome *b,
                Outcome *both);

Attempt xf_blank_attempt(Trials *trials, Arena *arena);

// The rest are in judge.c.

// These widen the tolerance: to what doubles lose, and to what numbers of a few digits may need.
// False if the claim then holds.
bool xf_allow_for_roughness(Trials *trials);
bool xf_allow_for_rounding(Trials *trials);

// The claim, with the sides and ends of an outcome. False if they cannot be had.
bool xf_claim_under(Trials *trials, const Outcome *outcome, Claim *claim);

// xf_miss, or infinity where it is plainly far off.
double xf_judge(Trials *trials, const Outcome *outcome);

// Of an equality of affine sides, and true of anything else: whether they may agree but for their
// translations, and whether a theory changes more than those.
bool xf_turns_agree(const Trials *trials, const Outcome *outcome);
bool xf_changes_turn(const Trials *trials, const Outcome *outcome);
