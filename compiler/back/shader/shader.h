// The targets that write one file to include, with a function on one record for each kernel: three
// shading languages, and a header for C, C++ and CUDA.
#pragma once

#include "back/target.h"

bool xf_write_glsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out);
bool xf_write_hlsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out);
bool xf_write_wgsl(Program *program, LoweredKernels kernels, const EmitOptions *options,
                   Emitted *out);
bool xf_write_inline(Program *program, LoweredKernels kernels, const EmitOptions *options,
                     Emitted *out);
