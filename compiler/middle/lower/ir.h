// The kernel IR: what a kernel does to one record, in straight-line scalar code.
//
// Quantities, vanishing terms and layouts are all decided before this, so a back end only
// translates. The IR refers to nothing in the program that it came from, and can outlive it.
#pragma once

#include <stdint.h>

#include "core/model/kernel.h"

typedef uint32_t IrRef; // an index into KernelIr.values

// Every value has the type that the kernel computes in.
typedef enum {
    IR_CONSTANT, // already rounded to that type; finite or NaN
    IR_PARAM,    // number `index` of the params struct; in a batch, of this record's struct
    IR_INPUT,    // inputs[index] of this record, converted
    IR_COLUMN,   // in a raster, this pixel's column and row, from 0
    IR_ROW,
    IR_NEG, // flips the sign bit, so it is exact
    IR_ADD,
    IR_SUB,
    IR_MUL,
    IR_FMA, // a * b + c, fused where the machine can
    IR_DIV,
    IR_SQRT,
    IR_RSQRT, // 1 / sqrt(a), within 2 epsilon for a normal a > 0; otherwise finite if a >= 0
    IR_SIN,   // if the cosine of the same operand is wanted too, it is the very next value
    IR_COS,
    IR_ATAN2,  // of y = a and x = b, neither of which is -0
    IR_SELECT, // a < b ? c : d
    IR_OP_COUNT
} IrOp;

// A matrix row is a chain of IR_FMA (a uniform coefficient, b varying), or IR_ADD and IR_SUB where
// the coefficient is 1 or -1. It starts from the translation, or else from one of its terms.
typedef struct {
    IrOp op;
    bool varying; // differs between records; the others are set-up, computed once for each call
    IrRef operands[4];
    uint32_t index;
    double constant;
} IrValue;

// One number of the input record. Only with a stride may its type be other than the kernel's
// in_type.
typedef struct {
    size_t place; // the byte offset in the record; in a planar layout, which plane
    NumberType type;
    const char *name; // for a variable: "x", "depth" or "w_2"
} IrInput;

typedef struct {
    size_t place; // as an input's
    IrRef value;
} IrStore;

typedef struct {
    size_t size, from, to; // in bytes
} IrCopy;

typedef struct {
    const char *name; // as declared; a target respells it
    size_t count;     // 1, 3, 4 or 16 numbers; the struct has no padding
    const char *meaning;
} IrParam;

typedef struct {
    const char *name;
    KernelShape shape;
    Layout layout;
    NumberType in_type, out_type, compute_type;
    size_t in_size, out_size; // bytes in a record, or in an element of one plane
    // If it is not 0, a single result is a pose and a Jacobian, which starts at this byte of the
    // record. The function has an argument for each.
    size_t second_start;
    bool threads;

    LIST(IrParam) params;
    size_t param_numbers; // in the whole struct

    LIST(IrInput) inputs; // read or not
    LIST(IrValue) values; // operands first, then their users; set-up first; nothing dead
    size_t first_varying; // where the set-up ends
    LIST(IrStore) stores; // by place; every input is read before any store, as in may be out

    // The output's other bytes are left as they were, but for these two.
    bool copies_rest;    // both records have one layout, and all that no store covers is copied
    LIST(IrCopy) copies; // all are read before any is written

    // With `visible`, the output moves on only after a record whose verdict is -1, and not 0. Any
    // record may be written before that is known.
    bool visible;
    IrRef verdict;
} KernelIr;

// A raster that reads nothing.
static inline bool xf_is_map(const KernelIr *ir) {
    return ir->shape == SHAPE_RASTER && ir->inputs.count == 0;
}

typedef struct {
    const char *name;
    int operand_count;
    const char *noun; // for counting it; NULL if it is no operation
    const char *plural;
} IrOpFacts;

const IrOpFacts *xf_ir_op(IrOp op);

bool xf_ir_uses(const KernelIr *ir, IrOp op);

// How many values have each op: in the set-up, or in the work on one record.
typedef struct {
    size_t of[IR_OP_COUNT];
    size_t arithmetic; // all but constants, loads and sign flips
} IrCounts;

IrCounts xf_ir_count(const KernelIr *ir, bool varying);

// The sum of the copies' sizes.
size_t xf_copied_bytes(const KernelIr *ir);

// The bytes that a record reads and writes, plus its arithmetic: what xfold_rt_parallel asks for.
size_t xf_ir_cost(const KernelIr *ir);

// "3 multiply-adds, 1 divide", or "no arithmetic".
void xf_put_ir_counts(Text *text, const IrCounts *counts);

// The shortest digits that give the constant back in its type.
void xf_put_ir_constant(Text *text, NumberType type, double constant);

// A listing for people and tests, a line for each value and store.
void xf_put_ir(Text *text, const KernelIr *ir);
