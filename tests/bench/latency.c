// Prints the milliseconds that the JIT takes for each kernel named: latency FILE.xf KERNEL...
// The first includes loading LLVM.
#include <stdio.h>
#include <stdlib.h>

#include <xfold.h>

#include "clock.h"

int main(int argc, char **argv) {
    if (argc < 3)
        return EXIT_FAILURE;
    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_file(argv[1], report);
    bool made = true;
    for (int i = 2; made && i < argc; i++) {
        double start = seconds_now();
        xfold_kernel *kernel = xfold_kernel_by_name(program, argv[i], XFOLD_BACKEND_JIT, report);
        printf("%.3f\n", 1e3 * (seconds_now() - start));
        made = kernel != NULL;
        xfold_kernel_free(kernel);
    }
    (void)fputs(xfold_report_text(report), stderr);
    xfold_program_free(program);
    xfold_report_free(report);
    return made ? EXIT_SUCCESS : EXIT_FAILURE;
}
