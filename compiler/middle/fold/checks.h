// The checks that run on their own, with no assertion to ask for them.
#pragma once

#include "core/model/program.h"

// Reports a transform that has overlooked a change of hand or of unit, and marks it broken; and
// a chain that cannot be followed.
void xf_check_links(Program *program);
