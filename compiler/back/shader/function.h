// A kernel as functions on one record: what is the same in every language.
#pragma once

#include "middle/lower/lower.h"

// a < b, or its negation.
typedef struct {
    IrRef a, b;
    bool negated;
} Condition;

typedef struct {
    const char *name;
    const Field *field;
    size_t input_count; // a raster's are its column, its row and any depth
    NumberType in_type;
    KernelIr ir;  // its stores are the results, or else the two sides of each condition
    bool is_test; // it says whether all its conditions hold
    LIST(Condition) conditions;
    const char *remark; // for its comment; or NULL
} Function;

typedef struct {
    Kernel declared; // less its options about memory
    const Stages *stages;
    const KernelIr *first; // of its first field, for the names and the params
    ParamList params;
    LIST(Function) functions;
} RecordKernel;

typedef struct {
    bool has_nan, has_rsqrt;
    // How a matrix's numbers are listed, for column vectors; NULL for the kernel's own notation.
    const Storage *storage;
} Habits;

// Lowers each field by itself. Reports why it cannot, and returns NULL.
const RecordKernel *xf_split_kernel(Program *program, Arena *arena, const LoweredKernel *lowered,
                                    Habits habits);

// nan.c: these set a function's `ir`, and a test's conditions, from a kernel's IR.

bool xf_may_give_nan(const KernelIr *ir);
// Without NaN, the results mean nothing where they would have had one.
void xf_derive_results(Arena *arena, const KernelIr *ir, Habits habits, Function *function);
// Whether no result is NaN. It does not itself count on NaN.
void xf_derive_validity(Arena *arena, const KernelIr *ir, Habits habits, Function *function);
// Likewise, whether a `visible` kernel keeps the record.
void xf_derive_visibility(Arena *arena, const KernelIr *ir, Habits habits, Function *function);
