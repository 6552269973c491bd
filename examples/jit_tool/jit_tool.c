// Converts points between two conventions that are named on the command line, with a kernel that is
// compiled on the spot.
//
//     cc jit_tool.c $(pkg-config --cflags --libs xfold) -o jit_tool
//     ./jit_tool blender unreal_asset  1 2 3  0 0 1.8
#include <stdio.h>
#include <stdlib.h>

#include <xfold.h>

// Returns NULL after it has said why.
static xfold_kernel *make_kernel(const char *from, const char *to) {
    xfold_layout layout = {.size = sizeof layout, .in_type = XFOLD_F64, .out_type = XFOLD_F64};
    xfold_report *report = xfold_report_new();
    xfold_path *path = xfold_path_of_conventions(from, to, NULL, report);
    xfold_kernel *kernel = xfold_kernel_from_path(path, &layout, XFOLD_BACKEND_AUTO, report);
    (void)fputs(xfold_report_text(report), stderr);
    xfold_path_free(path);
    xfold_report_free(report);
    return kernel;
}

static bool read_numbers(char **words, double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtod(words[i], &end);
        if (end == words[i] || *end) {
            (void)fprintf(stderr, "jit_tool: `%s` is not a number\n", words[i]);
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc < 6 || argc % 3 != 0) {
        (void)fputs("usage: jit_tool FROM TO X Y Z [X Y Z]...\n", stderr);
        return 2;
    }
    size_t count = (size_t)argc / 3 - 1;
    double *points = calloc(3 * count, sizeof *points);
    xfold_kernel *kernel = make_kernel(argv[1], argv[2]);
    bool ready = points && kernel && read_numbers(argv + 3, points, 3 * count);
    if (ready) {
        xfold_kernel_run(kernel, NULL, points, points, count);
        for (size_t i = 0; i < count; i++)
            printf("%.15g %.15g %.15g\n", points[3 * i], points[3 * i + 1], points[3 * i + 2]);
        bool jit = xfold_kernel_describe(kernel)->backend == XFOLD_BACKEND_JIT;
        (void)fprintf(stderr, "converted by the %s\n", jit ? "JIT" : "portable back end");
    }
    xfold_kernel_free(kernel);
    free(points);
    return ready ? EXIT_SUCCESS : EXIT_FAILURE;
}
