// Reading a caller's xfold_layout as the kernel block that it stands for.
#pragma once

#include "api/path.h"

// `program` is detached, and holds the result. Reports whatever is wrong, and returns NULL.
const Kernel *xf_kernel_of_layout(Program *program, const Path *path, const xfold_layout *layout);

xfold_type xf_public_type(NumberType type);
