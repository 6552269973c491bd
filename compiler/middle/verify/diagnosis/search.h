// Looking for theories under which a failed claim holds, for as long as the effort lasts.
#pragma once

#include "middle/verify/diagnosis/trials.h"

typedef struct {
    Theory theory;
    double doubt;    // which is greater for a loose fit
    size_t position; // among the findings, as they were made
} Finding;

typedef LIST(Finding) Findings;

// Start one as `Search search = {.trials = trials, .most_pairs = ...}`.
typedef struct {
    Trials *trials;
    double most_pairs; // past so many, one would fit by chance

    Findings findings; // of the latest round, the likeliest first
    size_t pairs_tried;
    size_t round;
    LIST(struct Tried) tried;
} Search;

// Each round tries theories that are less likely than those before: single slips, then habits, then
// ever more doubtful pairs. False when there are no more.
bool xf_search_further(Search *search);
