// runner CASES [ARGUMENTS OF THE BACK END] prints "NAME ok" or "NAME what went wrong" for each
// case.
#include "runner.h"

char report[REPORT_SIZE];

static void run_case(const Case *test) {
    printf("%s ", test->name);
    (void)fflush(stdout);
    (void)snprintf(report, sizeof report, "making the kernel");
    char twin_name[2 * NAME_SIZE];
    (void)snprintf(twin_name, sizeof twin_name, "%s_alone", test->name);
    Kernel *kernel = open_kernel(test->name);
    Kernel *twin = test->threads ? open_kernel(twin_name) : NULL;
    puts(kernel && (twin || !test->threads) && try_case(test, kernel, twin) ? "ok" : report);
    close_kernel(kernel);
    close_kernel(twin);
}

int main(int argc, char **argv) {
    FILE *file = argc > 1 ? fopen(argv[1], "r") : NULL;
    if (!file)
        return 2;
    report_crashes();
    bool opened = open_backend(argc - 2, argv + 2);
    for (Case test; opened && read_case(file, &test); free_case(&test))
        run_case(&test);
    close_backend();
    (void)fclose(file);
    return !opened;
}
