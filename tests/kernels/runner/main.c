// runner CASES [ARGUMENTS OF THE BACK END] prints "NAME ok" or "NAME what went wrong" for each
// case.
#define _DEFAULT_SOURCE // for MAP_ANONYMOUS
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runner.h"

char report[REPORT_SIZE];

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

Region new_region(size_t size) {
    size_t page = page_size();
    size = (size / page + 1) * page;
    unsigned char *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, size, PROT_READ | PROT_WRITE) != 0)
        abort();
    return (Region){all + page, all + page + size};
}

void free_region(Region region) {
    munmap(region.begin - page_size(), (size_t)(region.end - region.begin) + 2 * page_size());
}

static void report_crash(int signal_number) {
    (void)signal_number;
    static const char crashed[] = ": it crashed, perhaps on a guard page\n";
    bool written = write(STDOUT_FILENO, report, strlen(report)) >= 0 &&
                   write(STDOUT_FILENO, crashed, sizeof crashed - 1) >= 0;
    _exit(written ? 1 : 2);
}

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
    struct sigaction action = {.sa_handler = report_crash};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
    sigaction(SIGILL, &action, NULL);
    bool opened = open_backend(argc - 2, argv + 2);
    for (Case test; opened && read_case(file, &test); free_case(&test))
        run_case(&test);
    close_backend();
    (void)fclose(file);
    return !opened;
}
