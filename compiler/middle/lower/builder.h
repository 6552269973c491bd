// Building kernel IR. Values simplify as they are made, and equal ones are made once.
//
// 0 x is 0 and x + 0 is x, whatever x is: a term that is not in the matrix is not in the kernel.
#pragma once

#include "middle/lower/ir.h"

// Start one as `Builder builder = {.arena = scratch, .type = type}`.
typedef struct {
    Arena *arena;
    NumberType type;
    LIST(IrValue) values;
    Table known;
} Builder;

// Rounded to the builder's type.
IrRef xf_ir_constant(Builder *builder, double value);
// A param, an input, a column or a row.
IrRef xf_ir_load(Builder *builder, IrOp op, size_t index, bool varying);

// A value just as it is given, or the equal one that there is already.
IrRef xf_ir_intern(Builder *builder, IrValue value);

IrRef xf_ir_neg(Builder *builder, IrRef a);
// Sums take in a product, as IR_FMA, wherever that saves an operation.
IrRef xf_ir_add(Builder *builder, IrRef a, IrRef b);
IrRef xf_ir_sub(Builder *builder, IrRef a, IrRef b);
IrRef xf_ir_mul(Builder *builder, IrRef a, IrRef b);
IrRef xf_ir_div(Builder *builder, IrRef a, IrRef b);
// A square root, its reciprocal, a sine or a cosine.
IrRef xf_ir_function(Builder *builder, IrOp op, IrRef a);
IrRef xf_ir_atan2(Builder *builder, IrRef y, IrRef x);
// a < b ? then : otherwise
IrRef xf_ir_select(Builder *builder, IrRef a, IrRef b, IrRef then, IrRef otherwise);
// `value`, negated where `sign` is negative.
IrRef xf_ir_with_sign(Builder *builder, IrRef value, IrRef sign);

// start + a[0] b[0] + a[1] b[1] + ..., in as few operations as the zeros and ones of `a` allow.
IrRef xf_ir_dot(Builder *builder, IrRef start, const IrRef *a, const IrRef *b, int count);
// To unit length. Zero stays zero, since IR_RSQRT of 0 is finite.
void xf_ir_normalise(Builder *builder, IrRef v[3]);

bool xf_ir_is(const Builder *builder, IrRef ref, double constant);

// Gives `ir` the values that its stores and verdict need, set-up first, and renumbers those.
void xf_ir_finish(const Builder *builder, Arena *arena, KernelIr *ir);
