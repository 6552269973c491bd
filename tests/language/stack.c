// The deepest nesting that is allowed must load on a small stack.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "front/parse/parse.h"
#include "language/load.h"

// What musl gives a thread. A sanitizer pads every variable, and so gets more.
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
enum { STACK_BYTES = 1024 << 10 };
#else
enum { STACK_BYTES = 128 << 10 };
#endif

typedef struct {
    const char *name, *text;
    Program *program;
} Job;

static void *run(void *context) {
    Job *job = context;
    job->program = xf_load_text(test_arena(), job->name, job->text, strlen(job->text));
    return NULL;
}

static Program *load_on_small_stack(const char *name, const char *text) {
    Job job = {.name = name, .text = text};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    CU_ASSERT_FATAL(pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0);
    CU_ASSERT_FATAL(pthread_create(&thread, &attributes, run, &job) == 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    return job.program;
}

static const char *nested(const char *open, const char *middle, const char *close, size_t depth) {
    return xf_format(test_arena(), "%s%s%s", repeated(open, depth), middle, repeated(close, depth));
}

static const char *deep_value(size_t depth) {
    return nested("0 + 1 * sqrt(", "1", ")", depth);
}

#define LOAD(...) load_on_small_stack("test.xf", xf_format(test_arena(), __VA_ARGS__))

static void brackets_fit(void) {
    is_sound(LOAD("const a = %s", deep_value(NESTING_LIMIT)));
    is_sound(LOAD("const a = %s1", repeated("-", 2000)));
    is_sound(LOAD("param p : number; assert { scale %s } is similarity",
                  nested("sqrt(1 + ", "p * p", ")", NESTING_LIMIT - 1)));
    fails_with(LOAD("const a = %s", deep_value(NESTING_LIMIT + 1)), "limit");
    fails_with(LOAD("const a = %s1", repeated("-", 100000)), "limit");
}

static void blocks_fit(void) {
    const char *steps = nested("inverse { scale 1; ", "translate 1 m x", "}", NESTING_LIMIT - 2);
    is_sound(LOAD("assert { %s } == { translate 1 m x }", steps));
    // A failure is diagnosed, which walks the blocks again.
    const Program *failed = LOAD("frame a : ros; frame b : ros in a { %s }\n"
                                 "assert b -> a == { translate -1 m x }",
                                 steps);
    CU_ASSERT(failed->tally.failed == 1);
    fails_with(LOAD("frame a : ros; frame b : unity; transform a -> b { %s }", steps), "mirror");
}

static void deep_pasted_numbers_are_diagnosed(void) {
    const char *steps =
        nested("inverse { scale 1; ", "quaternion wxyz (0, 0, 0.6, 0.8)", "}", NESTING_LIMIT - 2);
    fails_with(LOAD("frame a : ros; frame b : opencv in a; transform b -> a { %s }", steps),
               "loop-open");
    fails_with(LOAD("frame a : ros; frame b : opencv; transform b -> a { %s }\n"
                    "assert b -> a maps direction forward to forward",
                    steps),
               "assert-maps");
}

static void kernels_fit(void) {
    is_sound(LOAD("param p : deg; frame a : ros; frame b : ros in a { %s }\n"
                  "kernel k : b -> a { normals }\nkernel q : a -> b { pose xyzw }",
                  nested("inverse { scale 1; ", "rotate p about z", "}", NESTING_LIMIT - 2)));
    // These are judged step by step.
    const char *start = "param p : number; frame a : ros; frame b : ros in a";
    const char *stretch = nested("inverse { scale 1; ", "scale (p, 1, 1)", "}", NESTING_LIMIT - 2);
    is_sound(LOAD("%s { %s }\nkernel k : b -> a { normals }", start, stretch));
    fails_with(LOAD("%s { %s }\nkernel k : b -> a { axials }", start, stretch), "no-meaning");
}

static void step_lists_fit(void) {
    Text text = {.arena = test_arena()};
    xf_print(&text, "steps s0 { scale %s }\n", deep_value(NESTING_LIMIT - 1));
    for (int i = 1; i <= NESTING_LIMIT - 2; i++)
        xf_print(&text, "steps s%d { use s%d }\n", i, i - 1);
    is_sound(LOAD("%sassert { use s%d } is identity", xf_string(&text), NESTING_LIMIT - 2));
}

// The last file nests its blocks as deeply as it may, too.
static void imports_fit(void) {
    char folder[] = "/tmp/xfold-test-XXXXXX";
    CU_ASSERT_FATAL(mkdtemp(folder) != NULL);
    const char *paths[NESTING_LIMIT];
    for (int i = 0; i < NESTING_LIMIT; i++) {
        paths[i] = xf_format(test_arena(), "%s/%d.xf", folder, i);
        FILE *file = fopen(paths[i], "w");
        CU_ASSERT_FATAL(file != NULL);
        const char *text = i + 1 < NESTING_LIMIT
                               ? xf_format(test_arena(), "import \"%d.xf\"", i + 1)
                               : xf_format(test_arena(), "assert { %s } is identity",
                                           nested("inverse {", "", "}", NESTING_LIMIT - 1));
        CU_ASSERT(fputs(text, file) >= 0 && fclose(file) == 0);
    }
    const Program *program =
        load_on_small_stack(xf_format(test_arena(), "%s/main.xf", folder), "import \"0.xf\"");
    CU_ASSERT(is_sound(program) && program->tally.assertions == 1);
    for (int i = 0; i < NESTING_LIMIT; i++)
        unlink(paths[i]);
    rmdir(folder);
}

SUITE(TEST(brackets_fit), TEST(step_lists_fit), TEST(blocks_fit), TEST(imports_fit),
      TEST(deep_pasted_numbers_are_diagnosed), TEST(kernels_fit));
