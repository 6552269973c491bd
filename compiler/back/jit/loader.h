// Finding the LLVM module.
#pragma once

#include "back/jit/module.h"

// Once loaded it stays, so that only the first call is slow. Reports why there is none.
const JitModule *xf_load_jit(Diagnostics *diagnostics);
