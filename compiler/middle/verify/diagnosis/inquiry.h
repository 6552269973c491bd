// Finding the causes of one failed claim, each proved on the whole program.
#pragma once

#include "middle/verify/diagnosis/advice.h"
#include "middle/verify/diagnosis/proof.h"
#include "middle/verify/samples.h"

enum { CAUSES_SHOWN = 4 };

// A cause that is so much more doubtful than the first is not worth a mention. Other axes fit by
// chance more often than a slip in a step does, so they get less room.
#define DOUBT_SHOWN 2.5
#define DOUBT_SHOWN_OF_AXES 1.5

// What is known of an error that the diagnosis may explain.
typedef struct {
    const Diagnostic *error;
    const FailedClaim *claim; // NULL for an objection to a link
    bool explained, merged;
} Case;

typedef struct {
    Program *program;
    Arena *arena, *scratch; // the second is emptied after each claim
    Verdicts verdicts;
    Prover prover;
    Samples samples;
    size_t effort;
    Table cases; // by the error's address
} Diagnosis;

Case *xf_case_of(Diagnosis *diagnosis, const Diagnostic *error);

typedef struct {
    Advice advice;
    Proof proof;
    double chance;      // that it would mend all it does by luck
    size_t mends;       // how many errors that have no cause yet; 0 if it has no edits to prove
    const char *within; // the tolerance that the claim then still needs, or NULL
} Cause;

typedef LIST(Cause) Causes;

typedef struct {
    Diagnosis *diagnosis;
    const FailedClaim *failed;
    Diagnostic *error; // the claim's, or the objection that kept it from being checked
    Trials trials;
    Search search;
    Causes causes; // the best first
} Inquiry;

// The caller sets the first three members. What it finds lives in the diagnosis's scratch arena.
void xf_inquire(Inquiry *inquiry);
