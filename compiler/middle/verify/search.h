// Tries every usual mistake in every place of a failed claim, for as long as the effort lasts.
#pragma once

#include "middle/verify/mistakes.h"
#include "middle/verify/trials.h"

// A mistake whose undoing makes the claim hold.
typedef struct {
    Advice advice;
    Odds odds;
    double miss;     // what is left of the gap
    size_t repeats;  // in how many steps it is made
    size_t position; // among the findings, as they were made
} Finding;

typedef LIST(Finding) Findings;

Findings xf_search(Trials *trials);
