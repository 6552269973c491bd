// Prints the vector IR as C, in the vector extensions that gcc and clang share.
//
// At file scope it uses only names that start with xf_ or XF_. The caller guards what is printed
// with a test for the compiler and the architecture, and includes <math.h>, <stddef.h>, <stdint.h>
// and <string.h>.
#pragma once

#include "middle/vector/vector.h"
#include "support/text.h"

// The types and macros that every instruction set uses. Once in a file, before the rest.
void xf_put_vector_basics(Text *text);

// The includes and helpers that these kernels need, of which there is at least one. Once for those
// of AVX2 and AVX-512 together, and once for those of SIMD128.
void xf_put_vector_prelude(Text *text, const VectorKernel *const *kernels, size_t count);

// A static function with its target attribute. `declarator` is "void NAME(const float *in, ...)",
// whose arguments are named as in the manual: params, in, out, indices, count, width, height,
// row_bytes. A raster has one more, first_row, which is where it starts; in and out are still whole
// images.
void xf_put_vector_function(Text *text, const VectorKernel *kernel, const char *declarator);
