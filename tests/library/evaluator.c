// The portable evaluator's registers, on IR that no small program lowers to.
#include "back/portable/machine.h"
#include "support/suite.h"

// x * 1 + x * 2 + ... + x * terms, with every factor a constant that each block reads.
static KernelIr weighted_sum(uint32_t terms) {
    Arena *arena = test_arena();
    KernelIr ir = {.in_type = TYPE_F64,
                   .out_type = TYPE_F64,
                   .compute_type = TYPE_F64,
                   .in_size = sizeof(double),
                   .out_size = sizeof(double),
                   .first_varying = terms};
    APPEND(arena, ir.inputs, (IrInput){0, ir.in_type, "x"});
    for (uint32_t i = 0; i < terms; i++)
        APPEND(arena, ir.values, (IrValue){.op = IR_CONSTANT, .constant = i + 1});
    IrRef x = terms;
    APPEND(arena, ir.values, (IrValue){.op = IR_INPUT, .varying = true});
    for (uint32_t i = 1; i < terms; i++)
        APPEND(arena, ir.values,
               (IrValue){.op = IR_FMA, .varying = true, .operands = {i, x, x + i - 1}});
    APPEND(arena, ir.stores, (IrStore){0, x + terms - 1});
    return ir;
}

static void check_sums(const PortableKernel *kernel, uint32_t terms) {
    double numbers[131];
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = (double)i;
    xf_portable_run(kernel,
                    &(KernelArguments){.in = numbers, .out = numbers, .count = COUNT_OF(numbers)});
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        CHECK(numbers[i] == (double)i * terms * (terms + 1) / 2, "%u terms, record %zu", terms, i);
}

static const PortableKernel *check_weighted_sum(uint32_t terms) {
    KernelIr ir = weighted_sum(terms);
    const PortableKernel *kernel = xf_portable_compile(test_arena(), &ir);
    check_sums(kernel, terms);
    return kernel;
}

static void blocks_shrink_as_more_registers_are_needed(void) {
    const PortableKernel *small = check_weighted_sum(10);
    const PortableKernel *large = check_weighted_sum(1000);
    CU_ASSERT(large->block_vectors < small->block_vectors && !large->spill);
}

static void registers_that_outgrow_the_stack_leave_it(void) {
    CU_ASSERT_PTR_NOT_NULL(check_weighted_sum(5000)->spill);
}

// As in a child that was forked while another thread ran the kernel.
static void a_spill_that_is_taken_is_not_waited_for(void) {
    const PortableKernel *kernel = check_weighted_sum(5000);
    xf_lock(kernel->spill->lock);
    check_sums(kernel, 5000);
    xf_unlock(kernel->spill->lock);
}

SUITE(TEST(blocks_shrink_as_more_registers_are_needed),
      TEST(registers_that_outgrow_the_stack_leave_it),
      TEST(a_spill_that_is_taken_is_not_waited_for));
