// Enters the kernels of libxfold.
#pragma once

#include <xfold.h>

#include "entry.h"

typedef struct {
    const xfold_kernel *kernel;
    xfold_function code; // NULL on the portable back end
    const void *params;  // where they are not the input
} LibraryKernel;

// How to run a kernel of this shape and back end. Its context is the LibraryKernel.
Run *run_for(const LibraryKernel *made);
