// Copies that can ride along with a record's numbers.
#pragma once

#include "middle/lower/ir.h"

// If the copies are a few whole numbers' worth of bytes, the same kernel with each of those as an
// input that is stored as it is. Output windows then have no holes. Otherwise `ir` itself.
const KernelIr *xf_carry_copies(Arena *arena, const KernelIr *ir);
