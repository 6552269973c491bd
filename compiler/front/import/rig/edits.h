// What every respeller ends with.
#pragma once

#include "support/diagnostic.h"

// Puts the edits after the first `earlier` in the order of the file. If there are none, or they
// cannot be made, it takes them back and returns false.
bool xf_finish_edits(Edits *edits, size_t earlier);
