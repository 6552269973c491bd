// Making vector values. They simplify as they are made, only ever in ways that keep each lane's
// bits, and equal ones are made once. All the loop bodies that are tried draw on one pool of them.
#pragma once

#include "middle/vector/vector.h"
#include "support/table.h"

#define NO_VALUE ((VectorRef)-1)

typedef struct {
    VectorValue value;
    bool varying; // from turn to turn; the others belong to the set-up
} Pooled;

typedef struct {
    Arena *arena;
    const KernelIr *ir;
    VectorIsa isa;
    NumberType type; // the one that it computes in
    unsigned lanes;  // of that type, in a register
    LIST(Pooled *) pool;
    Table known;
    VectorRef *uniforms;    // the scalar for each value of the kernel's set-up
    const struct Row *rows; // one for each store, if every one is a row of a matrix; or NULL
} Vectoriser;

// Whether an input has a type of its own. It is then in no window, and is loaded lane by lane.
static inline bool xf_is_loner(const KernelIr *ir, size_t input) {
    return input < ir->inputs.count && ir->inputs.items[input].type != ir->in_type;
}

static inline const VectorValue *xf_v_value(const Vectoriser *v, VectorRef ref) {
    return &v->pool.items[ref]->value;
}

VectorRef xf_v_make(Vectoriser *v, const VectorValue *value);

// `number` in every lane.
VectorRef xf_v_constant(Vectoriser *v, unsigned lanes, double number);
// 0, 1, 2 and so on.
VectorRef xf_v_lane_numbers(Vectoriser *v, unsigned lanes);
// Whether every lane is `number`. The two zeros differ.
bool xf_v_is(const Vectoriser *v, VectorRef ref, double number);

VectorRef xf_v_splat(Vectoriser *v, VectorRef scalar, unsigned lanes);
VectorRef xf_v_extract(Vectoriser *v, VectorRef vector, unsigned lane);
VectorRef xf_v_convert(Vectoriser *v, VectorRef a, NumberType type);

// An operation whose result is like its first operand, and which has no details.
VectorRef xf_v_apply(Vectoriser *v, VectorOp op, const VectorRef *operands);
#define APPLY(v, op, ...) xf_v_apply(v, op, (const VectorRef[4]){__VA_ARGS__})
// The same, for one that has an `index`.
VectorRef xf_v_indexed(Vectoriser *v, VectorOp op, VectorRef a, VectorRef b, uint32_t index);

VectorRef xf_v_neg(Vectoriser *v, VectorRef a);
// a * b + c. It does less where a is 1 or -1, or c is -0.
VectorRef xf_v_fma(Vectoriser *v, VectorRef a, VectorRef b, VectorRef c);

// Marks the values that `roots` need, themselves included, in an array as long as the pool.
bool *xf_v_needed(const Vectoriser *v, const VectorRef *roots, size_t count);
