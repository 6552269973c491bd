// A cause in words, with the correction that undoes it.
#pragma once

#include "middle/verify/diagnosis/respell.h"
#include "middle/verify/diagnosis/search.h"

typedef struct {
    const char *cause; // "these numbers look like xyzw order, not wxyz"
    Span place;
    Correction correction; // settled; empty if it cannot be written
    double doubt;
    Theory theory; // of no slips, for a mistake in the assertion itself
} Advice;

typedef LIST(Advice) AdviceList;

Advice xf_advice_for(Trials *trials, const Finding *finding);

// The mistakes that may be in the assertion, and not in what it is about.
AdviceList xf_question_assertion(Trials *trials);
