// Turning the IR into the evaluator's instructions, which is mostly a matter of giving out
// registers.
#include "back/portable/machine.h"

#include <stdalign.h>
#include <stdlib.h>

#include "xfold-rt.h"

#define NEVER_FREED SIZE_MAX

// The first registers hold these numbers for the set-up.
enum { ONE, MINUS_ONE, MINUS_ZERO, FIXED_REGISTERS };

// For each value, the last one that reads it. What the body reads of the set-up is read again by
// every block, and the stores come after everything.
static size_t *find_last_uses(Arena *arena, const KernelIr *ir) {
    size_t *last_use = NEW_ARRAY(arena, size_t, ir->values.count);
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++) {
            IrRef operand = value->operands[k];
            bool crosses = operand < ir->first_varying && i >= ir->first_varying;
            last_use[operand] = crosses ? NEVER_FREED : i;
        }
    }
    for (size_t i = 0; i < ir->stores.count; i++)
        last_use[ir->stores.items[i].value] = NEVER_FREED;
    if (ir->visible)
        last_use[ir->verdict] = NEVER_FREED;
    return last_use;
}

typedef struct {
    const size_t *last_use;
    uint32_t *number; // of each value's register
    uint32_t count;
} Assignment;

// A result may take the register of an operand that ends there, as operations go lane by lane.
static Assignment assign_registers(Arena *arena, const KernelIr *ir) {
    size_t *last_use = find_last_uses(arena, ir);
    Assignment assignment = {last_use, NEW_ARRAY(arena, uint32_t, ir->values.count),
                             FIXED_REGISTERS};
    LIST(uint32_t) spare = {0};
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++) {
            IrRef operand = value->operands[k];
            if (last_use[operand] == i) {
                APPEND(arena, spare, assignment.number[operand]);
                last_use[operand] = 0; // once, even if it is two of the operands
            }
        }
        assignment.number[i] = spare.count ? spare.items[--spare.count] : assignment.count++;
    }
    return assignment;
}

static void size_block(Arena *arena, PortableKernel *kernel, size_t register_count) {
    kernel->block_vectors = kernel->shape == SHAPE_SINGLE ? 1 : LARGEST_BLOCK_VECTORS;
    while (kernel->block_vectors * VECTOR_BYTES * register_count > STACK_REGISTER_BYTES &&
           kernel->block_vectors > 1)
        kernel->block_vectors /= 2;
    if (VECTOR_BYTES * register_count <= STACK_REGISTER_BYTES)
        return;
    kernel->spill = NEW(arena, Spill);
    kernel->spill->registers = xf_alloc(arena, register_count, VECTOR_BYTES);
    kernel->spill->size = register_count * VECTOR_BYTES;
    kernel->spill->lock = xf_new_lock(arena);
}

// Choosing an operation costs the set-up more than doing it. So all its sums, products and sign
// flips become one operation, which gives the same numbers.
static Instruction as_multiply_add(Instruction given, uint32_t size) {
    Register a = given.operands[0];
    Register b = given.operands[1];
    Instruction uniform = {IR_FMA, given.result, .operands = {a, b, size * MINUS_ZERO}};
    if (given.op == IR_NEG)
        uniform.operands[1] = size * MINUS_ONE;
    if (given.op == IR_ADD || given.op == IR_SUB) {
        uniform.operands[0] = size * (given.op == IR_ADD ? ONE : MINUS_ONE);
        uniform.operands[2] = a;
    }
    return given.op >= IR_NEG && given.op <= IR_MUL ? uniform : given;
}

static void translate(Arena *arena, PortableKernel *kernel, const KernelIr *ir,
                      const Assignment *assignment) {
    uint32_t size = (uint32_t)kernel->block_vectors;
    static const double fixed[FIXED_REGISTERS] = {[ONE] = 1, [MINUS_ONE] = -1, [MINUS_ZERO] = -0.0};
    for (uint32_t i = 0; i < FIXED_REGISTERS; i++)
        APPEND(arena, kernel->setup, (Instruction){IR_CONSTANT, size * i, .constant = fixed[i]});
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        Instruction instruction = {
            .op = value->op, .result = size * assignment->number[i], .constant = value->constant};
        int count = xf_ir_op(value->op)->operand_count;
        for (int k = 0; count > 0 && k < 4; k++) // the spare ones are safe to read
            instruction.operands[k] = size * assignment->number[value->operands[k < count ? k : 0]];
        if (value->op == IR_INPUT) {
            instruction.place = ir->inputs.items[value->index].place;
            instruction.type = ir->inputs.items[value->index].type;
        } else if (value->op == IR_PARAM) {
            instruction.place = value->index * xf_type_size(ir->compute_type);
        }

        if (i >= ir->first_varying) {
            APPEND(arena, kernel->body, instruction);
            continue;
        }
        APPEND(arena, kernel->setup, as_multiply_add(instruction, size));
        if (assignment->last_use[i] == NEVER_FREED)
            APPEND(arena, kernel->uniforms, instruction.result);
    }
    for (size_t i = 0; i < ir->stores.count; i++) {
        const IrStore *store = &ir->stores.items[i];
        APPEND(arena, kernel->stores,
               (Store){size * assignment->number[store->value], store->place});
    }
    for (size_t i = 0; i < ir->copies.count; i++)
        APPEND(arena, kernel->copies, ir->copies.items[i]);
    kernel->verdict = size * assignment->number[ir->verdict];
}

const PortableKernel *xf_portable_compile(Arena *arena, const KernelIr *ir) {
    PortableKernel *kernel = NEW(arena, PortableKernel);
    *kernel = (PortableKernel){.shape = ir->shape,
                               .layout = ir->layout,

                               .out_type = ir->out_type,
                               .compute_type = ir->compute_type,
                               .in_size = ir->in_size,
                               .out_size = ir->out_size,
                               .params_size = ir->param_numbers * xf_type_size(ir->compute_type),
                               .threads = ir->threads,
                               .copies_rest = ir->copies_rest,
                               .visible = ir->visible,
                               .has_avx2 = xfold_rt_isa() == XFOLD_RT_AVX2 ||
                                           xfold_rt_isa() == XFOLD_RT_AVX512,
                               .record_cost = xf_ir_cost(ir)};
    Arena *scratch = xf_scratch_new(arena);
    Assignment assignment = assign_registers(scratch, ir);
    size_block(arena, kernel, assignment.count);
    translate(arena, kernel, ir, &assignment);
    xf_scratch_free(scratch);
    return kernel;
}

typedef struct {
    const PortableKernel *kernel;
    const KernelArguments *arguments;
} Job;

static size_t run_items(const Job *job, size_t first, size_t count) {
    const PortableKernel *kernel = job->kernel;
    Evaluator *evaluate = kernel->compute_type == TYPE_F32 ? xf_evaluate_f32 : xf_evaluate_f64;
    if (!kernel->spill) {
        alignas(64) char registers[STACK_REGISTER_BYTES];
        return evaluate(kernel, job->arguments, registers, first, count);
    }
    // Whoever holds the spill may be a thread that a fork left behind, so waiting comes last.
    if (!xf_try_lock(kernel->spill->lock)) {
        void *registers = malloc(kernel->spill->size);
        if (registers) {
            size_t kept = evaluate(kernel, job->arguments, registers, first, count);
            free(registers);
            return kept;
        }
        xf_lock(kernel->spill->lock);
    }
    size_t kept = evaluate(kernel, job->arguments, kernel->spill->registers, first, count);
    xf_unlock(kernel->spill->lock);
    return kept;
}

static void run_part(void *job, size_t first, size_t count) {
    run_items(job, first, count);
}

size_t xf_portable_run(const PortableKernel *kernel, const KernelArguments *arguments) {
    size_t items = kernel->shape == SHAPE_SINGLE ? 1 : arguments->count;
    size_t cost = kernel->record_cost;
    if (kernel->shape == SHAPE_RASTER) {
        items = arguments->count ? arguments->height : 0;
        cost *= arguments->count;
    }
    if (items == 0)
        return 0;
    Job job = {kernel, arguments};
    if (!kernel->threads || kernel->spill)
        return run_items(&job, 0, items);
    xfold_rt_parallel(run_part, &job, items, cost);
    return 0;
}
