// The machine that the evaluator is: registers that each hold one value for a block of records.
#pragma once

#include "back/portable/portable.h"
#include "support/system.h"

enum { VECTOR_BYTES = 16, LARGEST_BLOCK_VECTORS = 32, STACK_REGISTER_BYTES = 32 << 10 };

// Registers are named by where they start, in vectors.
typedef uint32_t Register;

typedef struct {
    IrOp op;
    Register result, operands[4];
    size_t place;    // of an input in its record, or of a param's number in bytes
    NumberType type; // of an input
    double constant;
} Instruction;

typedef struct {
    Register value;
    size_t place;
} Store;

// Registers for a kernel that needs more than fit on the stack, for one caller at a time.
typedef struct {
    Lock *lock;
    void *registers;
    size_t size;
} Spill;

struct PortableKernel {
    KernelShape shape;
    Layout layout;
    NumberType out_type, compute_type;
    size_t in_size, out_size, params_size;
    bool threads, has_avx2;
    size_t record_cost;

    LIST(Instruction) setup; // runs on each register's first lane, once for each call
    LIST(Register) uniforms; // the results of the set-up that are then spread over the block
    LIST(Instruction) body;
    LIST(Store) stores;
    LIST(IrCopy) copies;
    bool copies_rest, visible;
    Register verdict;

    size_t block_vectors; // in each register
    Spill *spill;         // or NULL
};

// Does items `first` to `first + count - 1`: the rows of a raster, or the records of anything else.
// Returns as xf_portable_run does.
typedef size_t Evaluator(const PortableKernel *kernel, const KernelArguments *arguments,
                         void *registers, size_t first, size_t count);

Evaluator xf_evaluate_f32, xf_evaluate_f64;
