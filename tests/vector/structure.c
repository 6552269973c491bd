// What the vector IR must be like, on every instruction set and whichever machine runs the test.
#include "middle/lower/lower.h"
#include "middle/vector/vector.h"
#include "pipeline.h"
#include "support/suite.h"

static const char frames[] = "param a : rad\nparam b : rad\n"
                             "frame world : ros\n"
                             "frame swapped : unity in world\n"
                             "frame turned : ros in world { rotate 30 deg about (1, 2, 3) }\n"
                             "frame moving : ros in world { rotate a about z; rotate b about x }\n";

static const char *const layouts[] = {
    "points",
    "normals; type f64",
    "points; layout planar",
    "stride 16; points at 0",
    "stride 15; points at 3",
    "stride 32; points at 0; normals at 12",
    "stride 54; type f64; points at 2; normals at 30",
    "stride 1000; tangents at 984",
};

static const VectorKernel *vectorise(const char *source, const char *layout, VectorIsa isa) {
    Text text = {.arena = test_arena()};
    xf_print(&text, "%skernel k : %s -> world { %s }\n", frames, source, layout);
    Program *program = xf_load_text(test_arena(), "test.xf", xf_string(&text), text.length);
    CU_ASSERT_FATAL(program->diagnostics.error_count == 0);
    const KernelIr *ir = xf_lower_declared(program, test_arena(), program->kernels.items[0])->ir;
    return xf_vectorise(test_arena(), ir, isa);
}

static size_t count_of(const VectorKernel *kernel, VectorOp op, size_t first) {
    size_t count = 0;
    for (size_t i = first; i < kernel->values.count; i++)
        count += kernel->values.items[i].op == op;
    return count;
}

static void permutations_do_no_arithmetic(void) {
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++)
        for (size_t i = 0; i < COUNT_OF(layouts); i++) {
            const VectorKernel *kernel = vectorise("swapped", layouts[i], isa);
            for (VectorOp op = VECTOR_ADD; op <= VECTOR_SQRT; op++)
                CHECK(count_of(kernel, op, 0) == 0, "%s on %s has operation %d", layouts[i],
                      xf_vector_isa(isa)->name, op);
        }
}

static bool stays_within(const VectorValue *value, size_t bytes) {
    VectorAccess access = value->access;
    size_t piece = value->lanes / access.pieces * xf_type_size(value->type);
    return access.offset + (access.pieces - 1) * access.step + piece <= bytes;
}

static void check_turn(const VectorKernel *kernel, const VectorLoop *loop, const char *layout) {
    bool stored = false;
    for (VectorRef ref = loop->first; ref < loop->end; ref++) {
        const VectorValue *value = &kernel->values.items[ref];
        if (value->op == VECTOR_LOAD)
            CHECK(!stored && stays_within(value, loop->records * kernel->in_size),
                  "%s: a load follows a store, or leaves its records", layout);
        if (value->op == VECTOR_STORE)
            CHECK(stays_within(value, loop->records * kernel->out_size),
                  "%s: a store leaves its records", layout);
        stored |= value->op == VECTOR_STORE;
    }
}

static void check_turns(const VectorKernel *kernel, const char *layout) {
    for (size_t i = 0; i < kernel->loops.count; i++)
        check_turn(kernel, &kernel->loops.items[i], layout);
}

static void a_turn_keeps_to_its_records(void) {
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++)
        for (size_t i = 0; i < COUNT_OF(layouts); i++) {
            check_turns(vectorise("turned", layouts[i], isa), layouts[i]);
            check_turns(vectorise("swapped", layouts[i], isa), layouts[i]);
        }
}

// Only the first and last vectors of a turn lack a load that has their lanes in place.
static void a_swap_on_avx2_moves_lanes_mostly_by_loading(void) {
    const VectorKernel *kernel = vectorise("swapped", "points", VECTOR_AVX2);
    size_t crossings = 0;
    for (const VectorValue *value = kernel->values.items;
         value < kernel->values.items + kernel->values.count; value++)
        crossings += value->op == VECTOR_SHUFFLE && !xf_blend_mask(value);
    CHECK(crossings <= 2, "it has %zu shuffles that are no blends", crossings);
}

static void params_are_worked_out_before_the_loops(void) {
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++) {
        const VectorKernel *kernel = vectorise("moving", "points", isa);
        CU_ASSERT_EQUAL(count_of(kernel, VECTOR_MEND_SIN, 0), 1); // both angles in one vector
        CU_ASSERT_EQUAL(count_of(kernel, VECTOR_MEND_SIN, kernel->setup_end), 0);
        CU_ASSERT_EQUAL(count_of(kernel, VECTOR_PARAM, kernel->setup_end), 0);
    }
}

static void batches_fill_a_register(void) {
    for (VectorIsa isa = 0; isa < VECTOR_ISA_COUNT; isa++) {
        const VectorKernel *kernel = vectorise("moving", "poses wxyz; type f64", isa);
        size_t most = 0;
        for (size_t i = 0; i < kernel->loops.count; i++)
            if (kernel->loops.items[i].records > most)
                most = kernel->loops.items[i].records;
        size_t lanes = xf_vector_isa(isa)->bytes / sizeof(double);
        CU_ASSERT(most == lanes || most == 2 * lanes); // with a twin
    }
}

SUITE(TEST(permutations_do_no_arithmetic), TEST(a_turn_keeps_to_its_records),
      TEST(a_swap_on_avx2_moves_lanes_mostly_by_loading),
      TEST(params_are_worked_out_before_the_loops), TEST(batches_fill_a_register));
