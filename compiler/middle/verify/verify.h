// Checking what a program claims: its loops and assertions.
#pragma once

#include "core/model/program.h"

// Reports every failure with its likely cause, and fills in the program's tally.
void xf_verify(Program *program);
