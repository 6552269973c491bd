// Uses libxfold from a program whose code page is not UTF-8, whose locale has a decimal comma, and
// which rounds upward.
#include <fenv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include <xfold.h>

enum { MANY = 2000000 }; // enough for threads

static float points[MANY][3];

// The path is from ROS's axes to OpenCV's.
static size_t count_right_points(const xfold_kernel *kernel) {
    for (size_t i = 0; i < MANY; i++)
        points[i][0] = (float)i;
    xfold_kernel_run(kernel, NULL, points, points, MANY);
    size_t right = 0;
    for (size_t i = 0; i < MANY; i++)
        right += points[i][0] == 0 && points[i][2] == (float)i;
    return right;
}

int main(void) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread so far
    if (!setlocale(LC_ALL, "German") || fesetround(FE_UPWARD) != 0)
        return EXIT_FAILURE;
    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_file("\xe8\xa3\x85\xe7\xbd\xae\\rig.xf", report);
    xfold_code *code = xfold_emit_c(program, "rig.h", 0, report);
    xfold_kernel *kernel = xfold_kernel_by_name(program, "many", XFOLD_BACKEND_AUTO, report);
    if (code && kernel)
        printf("%zu\n%s", count_right_points(kernel), code->source);
    (void)fputs(xfold_report_text(report), stderr);
    xfold_kernel_free(kernel);
    xfold_code_free(code);
    xfold_program_free(program);
    xfold_report_free(report);
    return kernel ? EXIT_SUCCESS : EXIT_FAILURE;
}
