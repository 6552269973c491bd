// Trying a correction on the whole program: its text is edited, read again and checked again.
#pragma once

#include "middle/verify/verify.h"

// Every check that a program gets once it is read.
typedef Verdicts Checks(Program *program);

typedef struct {
    const Program *program;
    Checks *checks;
    size_t cost;      // of one proof
    size_t allowance; // for all that are still to come
    Table known;      // the program's diagnostics, by code and place
} Prover;

Prover xf_new_prover(Arena *arena, const Program *program, Checks *checks, size_t work);

static inline bool xf_can_prove(const Prover *prover) {
    return prover->allowance >= prover->cost;
}

typedef struct {
    bool safe;               // nothing new is reported, and no claim goes unchecked
    LIST(Diagnostic *) gone; // what is no longer reported
} Proof;

// The edits are settled. Nothing is safe once the allowance is used up.
Proof xf_prove(Prover *prover, Arena *arena, Edits edits);

bool xf_is_gone(const Proof *proof, const Diagnostic *diagnostic);
