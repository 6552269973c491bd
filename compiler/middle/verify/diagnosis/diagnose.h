// Saying why claims fail: the usual mistakes that would account for it, best first.
//
// For each failed claim, suspects.h lists the slips that could have been made, and search.h tries
// them alone and in pairs. advice.h turns what fits into words and edits, and proof.h checks the
// whole program again with those edits made. Only what passes is offered.
#pragma once

#include "middle/verify/diagnosis/proof.h"

// Adds the causes as notes, and makes one error of claims that fail for one cause. The edits that
// other passes offer are proved too, and dropped if they are not safe.
void xf_diagnose(Program *program, Verdicts verdicts, Checks *checks);
