// Paths and kernels come and go for as long as a tool runs, and must take their memory and code
// with them.
#define _DEFAULT_SOURCE // for MAP_ANONYMOUS
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "library/fixture.h"

typedef struct {
    long heap; // bytes in use
    long code; // bytes of executable memory that no file is behind
} Usage;

static Usage measure(void) {
    struct mallinfo2 heap = mallinfo2();
    Usage usage = {(long)(heap.uordblks + heap.hblkhd), 0};
    FILE *maps = fopen("/proc/self/maps", "r");
    CU_ASSERT_FATAL(maps != NULL);
    for (char line[4400]; fgets(line, sizeof line, maps);) {
        char *rest = NULL;
        unsigned long start = strtoul(line, &rest, 16);
        unsigned long end = strtoul(rest + 1, &rest, 16);
        if (rest[3] == 'x' && !strchr(rest, '/'))
            usage.code += (long)(end - start);
    }
    (void)fclose(maps);
    return usage;
}

// Each has constants of its own, and leaves one param for the call.
static xfold_kernel *make_kernel(const xfold_program *program, xfold_backend backend, int which) {
    xfold_path *path = xfold_path_between(program, "head", "base", NULL);
    xfold_path_set(path, "pan", &(double){which}, 1, NULL);
    xfold_kernel *kernel = xfold_kernel_from_path(path, NULL, backend, NULL);
    xfold_path_free(path);
    return kernel;
}

static void churn(const xfold_program *program, xfold_backend backend, int count) {
    for (int i = 0; i < count; i++) {
        xfold_kernel *kernel = make_kernel(program, backend, i);
        float point[3] = {1, 0, 0};
        xfold_kernel_run(kernel, (float[]){0, 0, 5}, point, point, 1);
        CHECK_CLOSE(point[1], sin(i * M_PI / 180), 1e-6);
        xfold_kernel_free(kernel);
        xfold_kernel_free(xfold_kernel_by_name(program, "turn", XFOLD_BACKEND_PORTABLE, NULL));
        xfold_path_free(xfold_path_between(program, "head", "island", NULL));
    }
}

static void a_thousand_kernels_leave_memory_flat(void) {
    const xfold_program *program = load(rig_text);
    FOR_EACH_BACKEND(backend) {
        churn(program, backend, 20);
        Usage before = measure();
        // Under a sanitizer, which has its own heap and finds any leak itself, a few will do.
        churn(program, backend, before.heap ? 1000 : 20);
        Usage after = measure();
        CHECK(after.heap - before.heap < 16384, "the heap grew by %ld", after.heap - before.heap);
        CHECK(after.code == before.code, "the code grew by %ld", after.code - before.code);
    }
}

static const xfold_program *load_arm(int joints) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "frame f0 : ros\n");
    for (int i = 1; i <= joints; i++)
        xf_print(&text,
                 "param q%d : rad\n"
                 "frame f%d : ros in f%d { rotate q%d about %c; translate (1, 2, 3) cm }\n",
                 i, i, i - 1, i, "xyz"[i % 3]);
    return load(xf_string(&text));
}

static void a_path_for_each_joint_leaves_memory_flat(void) {
    enum { JOINTS = 200 };
    const xfold_program *program = load_arm(JOINTS);
    long before = measure().heap;
    for (int i = 1; i <= JOINTS; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "f%d", i);
        xfold_path *path = xfold_path_between(program, name, "f0", NULL);
        CU_ASSERT_PTR_NOT_NULL(xfold_path_param(path, (size_t)i - 1));
        xfold_text_free(i % 50 ? NULL : xfold_explain(path, NULL));
        xfold_path_free(path);
    }
    long growth = measure().heap - before;
    CHECK(growth < 65536, "the heap grew by %ld", growth);
}

static long size_of_one_link(int joints) {
    const xfold_program *program = load_arm(joints);
    long before = measure().heap;
    path_in(program, "f5", "f4");
    return measure().heap - before;
}

static void a_short_path_is_as_small_in_a_large_program(void) {
    long small = size_of_one_link(5);
    long large = size_of_one_link(5000);
    CHECK(large <= small + 4096, "it takes %ld bytes, against %ld", large, small);
}

static void freeing_a_kernel_releases_its_code(void) {
    if (!JIT_IS_BUILT) {
        test_skip("there is no JIT");
        return;
    }
    const xfold_program *program = load(rig_text);
    churn(program, XFOLD_BACKEND_JIT, 1);
    long before = measure().code;
    xfold_kernel *kernel = make_kernel(program, XFOLD_BACKEND_JIT, 1);
    CU_ASSERT(measure().code > before);
    xfold_kernel_free(kernel);
    CU_ASSERT_EQUAL(measure().code, before);
}

static void *reserve(size_t size) {
    return mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

// Leaves one free page above a 4 GiB buffer, and the rest below it. Mappings go in the highest hole
// that they fit, so the first of a kernel's sections lands far from the others.
static void a_kernel_works_with_its_pages_far_apart(void) {
    enum { PAGE = 4096, SMALL_HOLES = 4096 };
    const size_t buffer_size = (size_t)UINT32_MAX;
    const xfold_program *program = load(rig_text);
    churn(program, FIRST_BACKEND, 1);
    char *buffer = reserve(buffer_size);
    if (buffer == MAP_FAILED) {
        test_skip("there is too little address space");
        return;
    }
    void *pages[SMALL_HOLES];
    for (size_t i = 0; i < SMALL_HOLES; i++)
        pages[i] = reserve(PAGE);
    munmap(pages[0], PAGE);
    churn(program, FIRST_BACKEND, 2);
    for (size_t i = 1; i < SMALL_HOLES; i++)
        munmap(pages[i], PAGE);
    munmap(buffer, buffer_size);
}

SUITE(TEST(a_kernel_works_with_its_pages_far_apart), TEST(a_thousand_kernels_leave_memory_flat),
      TEST(a_path_for_each_joint_leaves_memory_flat),
      TEST(a_short_path_is_as_small_in_a_large_program), TEST(freeing_a_kernel_releases_its_code));
