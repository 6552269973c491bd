// Checking what a program claims: its loops and assertions.
#pragma once

#include "core/model/program.h"

// A claim whose cause is worth looking for.
typedef struct {
    const Assertion *assertion; // a loop is made into one
    bool loop;
    Diagnostic *error; // NULL if a broken link kept it from being checked
    size_t details;    // its notes from this one on are for when no cause is found
    size_t sample;     // values of the params at which it fails
} FailedClaim;

typedef struct {
    LIST(FailedClaim) failed;
    size_t work; // the steps with params that were multiplied
} Verdicts;

// Reports every failure, and fills in the program's tally.
Verdicts xf_verify(Program *program);
