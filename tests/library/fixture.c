#include "library/fixture.h"

#include <string.h>

const char rig_text[] =
    "convention scanner like ros { unit mm }\n"
    "param pan : deg\n"
    "param offset : vector m\n"
    "param unused : number\n"
    "frame base : ros\n"
    "frame lidar : scanner in base { yaw left 180 deg; translate (0.2, 0, 1.5) m }\n"
    "frame head : ros in base { rotate pan about z; translate offset }\n"
    "frame scene : unity in base\n"
    "frame camera : opencv in base\n"
    "frame image : opencv_image\n"
    "frame island : ros\n"
    "transform camera -> image { pinhole (fx: 500, fy: 250, cx: 20, cy: 10) }\n"
    "chain look = lidar -> base -> scene\n"
    "assert lidar -> base maps point (1000, 0, 0) to (-0.8, 0, 1.5)\n"
    "kernel place : lidar -> base { points }\n"
    "kernel turn : head -> base { points; type f64 }\n";

static xfold_report *report;

static void free_report(void *unused) {
    (void)unused;
    xfold_report_free(report);
    report = NULL;
}

xfold_report *test_report(void) {
    if (!report) {
        report = xfold_report_new();
        xf_arena_defer(test_arena(), free_report, NULL);
    }
    return report;
}

static void free_program(void *program) {
    xfold_program_free(program);
}

static void free_path(void *path) {
    xfold_path_free(path);
}

static void free_kernel(void *kernel) {
    xfold_kernel_free(kernel);
}

static void *keep(void *handle, void (*release)(void *handle)) {
    xf_arena_defer(test_arena(), release, handle);
    CHECK(handle, "%s", xfold_report_text(test_report()));
    CU_ASSERT_FATAL(handle != NULL);
    return handle;
}

const xfold_program *keep_program(xfold_program *program) {
    return keep(program, free_program);
}

xfold_path *keep_path(xfold_path *path) {
    return keep(path, free_path);
}

const xfold_kernel *keep_kernel(xfold_kernel *kernel) {
    return keep(kernel, free_kernel);
}

const xfold_program *load(const char *text) {
    const xfold_program *program =
        keep_program(xfold_load_text("rig.xf", text, strlen(text), test_report()));
    xfold_report_clear(test_report());
    return program;
}

xfold_path *path_in(const xfold_program *program, const char *from, const char *to) {
    return keep_path(xfold_path_between(program, from, to, test_report()));
}

void check_error(const char *code, const char *words, const char *file, int line) {
    const xfold_diagnostic *error = xfold_report_diagnostic(test_report(), 0);
    const char *text = xfold_report_text(test_report());
    test_check(error && error->severity == XFOLD_ERROR && strcmp(error->code, code) == 0 &&
                   strstr(text, words) && !xfold_report_diagnostic(test_report(), 1),
               file, line, "wanted one error[%s] with \"%s\", and got:\n%s", code, words, text);
    xfold_report_clear(test_report());
}
