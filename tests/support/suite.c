// Runs a suite's tests, or those whose names contain the argument.
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xfold-rt.h>

enum { FAILURES_SHOWN = 20 };

static Arena arena;
static const char *skip_reason;

Arena *test_arena(void) {
    return &arena;
}

void test_skip(const char *reason) {
    skip_reason = reason;
}

const char *test_data(const char *relative) {
    const char *folder = getenv("XFOLD_TEST_DATA");
    if (folder && *folder)
        return xf_format(&arena, "%s/%s", folder, relative);
    test_skip("XFOLD_TEST_DATA is not set");
    return NULL;
}

bool test_check(bool holds, const char *file, int line, const char *format, ...) {
    Text message = {.arena = &arena};
    if (!holds) {
        va_list args;
        va_start(args, format);
        xf_vprint(&message, format, args);
        va_end(args);
    }
    CU_assertImplementation(holds, (unsigned)line, xf_string(&message), file, "", CU_FALSE);
    return holds;
}

// XFOLD_ISA is only a ceiling, so a machine that lacks that set would test a lower one in its name.
static void skip_for_isa(void) {
    test_skip(xf_format(&arena, "this machine has no %s", getenv("XFOLD_ISA")));
}

static bool lacks_isa(void) {
    const char *wanted = getenv("XFOLD_ISA");
    return wanted && *wanted && strcmp(wanted, xfold_rt_isa_name(xfold_rt_isa())) != 0;
}

static bool run(CU_pSuite suite, const TestCase *test, int number) {
    skip_reason = NULL;
    CU_run_test(suite, CU_add_test(suite, test->name, lacks_isa() ? skip_for_isa : test->run));
    CU_pFailureRecord failure = CU_get_failure_list();
    bool passed = !failure && (skip_reason || CU_get_number_of_asserts() > 0);
    if (!passed && !failure)
        (void)fprintf(stderr, "%s asserts nothing\n", test->name);
    for (int shown = 0; failure && shown < FAILURES_SHOWN; failure = failure->pNext, shown++)
        (void)fprintf(stderr, "%s:%u: %s\n", failure->strFileName, failure->uiLineNumber,
                      failure->strCondition);
    printf("%s %d - %s", passed ? "ok" : "not ok", number, test->name);
    if (passed && skip_reason)
        printf(" # SKIP %s", skip_reason);
    printf("\n");
    (void)fflush(stdout);
    xf_arena_clear(&arena);
    return passed;
}

int main(int argc, char **argv) {
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite(argv[0], NULL, NULL);
    int count = 0;
    int failed = 0;
    for (const TestCase *test = test_cases; test->name; test++)
        if (argc < 2 || strstr(test->name, argv[1]))
            failed += !run(suite, test, ++count);
    printf("1..%d\n", count);
    CU_cleanup_registry();
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
