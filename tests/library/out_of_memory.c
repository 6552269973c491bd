// Fails each of the library's allocations in turn. It must say so, leak nothing, print nothing, and
// go on working. The linker sends the static library's allocations here.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "library/fixture.h"

static long live;           // blocks that the library holds
static long countdown = -1; // the allocations that are left before one fails
static bool fail_for_good;  // or only that one
static bool failed;

static bool may_allocate(void) {
    if (countdown < 0 || countdown-- > 0)
        return true;
    countdown = fail_for_good ? 0 : -1;
    failed = true;
    return false;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size) {
    void *block = may_allocate() ? __real_malloc(size) : NULL;
    live += block != NULL;
    return block;
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = may_allocate() ? __real_calloc(count, size) : NULL;
    live += block != NULL;
    return block;
}

void *__wrap_realloc(void *block, size_t size) {
    void *moved = may_allocate() ? __real_realloc(block, size) : NULL;
    live += moved && !block;
    return moved;
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

// Returns whether it got the right result, and frees all that it made.
typedef bool Scenario(xfold_report *report);

static bool says_out_of_memory(const xfold_report *report) {
    const xfold_diagnostic *diagnostic = NULL;
    for (size_t i = 0; (diagnostic = xfold_report_diagnostic(report, i)); i++)
        if (strcmp(diagnostic->code, "out-of-memory") == 0)
            return strstr(xfold_report_text(report), "out of memory") != NULL;
    return false;
}

// Returns whether the scenario got as far as that allocation.
static bool fail_one(Scenario *scenario, long which) {
    long before = live;
    countdown = which;
    failed = false;
    xfold_report *report = xfold_report_new();
    bool right = scenario(report);
    countdown = -1;
    bool explained = says_out_of_memory(report);
    xfold_report_free(report);
    long leaked = live - before;
    CHECK(leaked == 0, "failing allocation %ld leaks %ld blocks", which, leaked);
    CHECK(right || (failed && explained), "failing allocation %ld gives a wrong result", which);
    return failed;
}

static void fail_each(Scenario *scenario) {
    FILE *printed = tmpfile();
    CU_ASSERT_FATAL(printed != NULL);
    const int streams[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    dup2(fileno(printed), STDOUT_FILENO);
    dup2(fileno(printed), STDERR_FILENO);
    long which = 0;
    // With a sanitizer, each of an arena's thousands of objects is an allocation of its own.
    for (bool more = true; more; which += which < 200 ? 1 : which / 40) {
        fail_for_good = false;
        more = fail_one(scenario, which);
        fail_for_good = true;
        fail_one(scenario, which);
    }
    (void)fflush(NULL);
    for (int i = 0; i < 2; i++) {
        dup2(streams[i], STDOUT_FILENO + i);
        close(streams[i]);
    }
    struct stat status;
    CU_ASSERT(fstat(fileno(printed), &status) == 0 && status.st_size == 0);
    (void)fclose(printed);
    CHECK(which > 3, "only %ld allocations were seen", which);
}

static bool turns_a_point(const xfold_program *program, xfold_backend backend,
                          xfold_report *report) {
    xfold_path *path = xfold_path_between(program, "head", "base", report);
    bool set = xfold_path_set(path, "pan", &(double){90}, 1, report);
    xfold_kernel *kernel = set ? xfold_kernel_from_path(path, NULL, backend, report) : NULL;
    float point[3] = {1, 0, 0};
    xfold_kernel_run(kernel, (float[]){0, 0, 5}, point, point, 1);
    xfold_kernel_free(kernel);
    xfold_path_free(path);
    return point[0] == 0 && point[1] == 1 && point[2] == 5;
}

static bool load_and_run(xfold_report *report) {
    xfold_program *program = xfold_load_text(NULL, rig_text, strlen(rig_text), report);
    bool right = turns_a_point(program, XFOLD_BACKEND_PORTABLE, report);
    xfold_program_free(program);
    return right;
}

// Only the work on a program that is loaded fails here, and the program must outlast it.
static bool with_loaded(bool (*work)(const xfold_program *, xfold_report *), xfold_report *report) {
    long planned = countdown;
    countdown = -1;
    xfold_program *program = xfold_load_text(NULL, rig_text, strlen(rig_text), NULL);
    countdown = planned;
    bool right = work(program, report);
    countdown = -1;
    CU_ASSERT(turns_a_point(program, XFOLD_BACKEND_PORTABLE, NULL));
    xfold_program_free(program);
    return right;
}

static bool compile_work(const xfold_program *program, xfold_report *report) {
    return turns_a_point(program, FIRST_BACKEND, report);
}

static bool compile(xfold_report *report) {
    return with_loaded(compile_work, report);
}

static bool emit_work(const xfold_program *program, xfold_report *report) {
    xfold_code *code = xfold_emit_c(program, "rig.h", 0, report);
    bool right = code && strstr(code->source, "void turn(");
    xfold_code_free(code);
    return right;
}

static bool emit(xfold_report *report) {
    return with_loaded(emit_work, report);
}

static bool describe_work(const xfold_program *program, xfold_report *report) {
    xfold_path *path = xfold_path_between(program, "head", "image", report);
    char *texts[] = {xfold_explain(path, report), xfold_emit_depfile(program, "rig.c", report),
                     xfold_view(program, NULL, report)};
    bool right = true;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        right &= texts[i] && *texts[i];
        xfold_text_free(texts[i]);
    }
    xfold_path_free(path);
    return right;
}

static bool describe(xfold_report *report) {
    return with_loaded(describe_work, report);
}

static bool check(xfold_report *report) {
    xfold_file file = {"rig.xf", rig_text, strlen(rig_text)};
    xfold_load_options options = {.size = sizeof options, .files = &file, .file_count = 1};
    xfold_tally *tally = xfold_check(file.name, &options, report);
    bool right = tally && tally->kernels == 2 && !tally->errors;
    xfold_tally_free(tally);
    return right;
}

static bool convert(xfold_report *report) {
    double matrix[16] = {0};
    xfold_path *path = xfold_path_of_conventions("gltf", "unity", NULL, report);
    bool right = xfold_path_matrix(path, "opengl", matrix, report) && matrix[0] == -1 &&
                 xfold_path_classes(path, 0, report) & XFOLD_CLASS_PERMUTATION &&
                 xfold_path_winding(path, report) == XFOLD_WINDING_REVERSED;
    xfold_path_free(path);
    return right;
}

static bool diagnose(xfold_report *report) {
    const char *text = "frame a : ros\nframe b : ros in a { translate 1 m up }\n"
                       "transform a -> b { translate 1 m up }\nframe c : rso\nframe frame frame\n";
    xfold_program *program = xfold_load_text(NULL, text, strlen(text), report);
    xfold_program_free(program);
    return !program && strstr(xfold_report_text(report), "rso");
}

static bool import_robot(xfold_report *report) {
    const char *text = "<robot name='r'><link name='a'/><link name='b'/>"
                       "<joint name='j' type='continuous'><parent link='a'/><child link='b'/>"
                       "</joint></robot>";
    xfold_program *program = xfold_load_text("r.urdf", text, strlen(text), report);
    bool right = xfold_program_name(program, XFOLD_PARAMS, 0) != NULL;
    xfold_program_free(program);
    return right;
}

static bool import_calibration(xfold_report *report) {
    const char *text = "camera_matrix: &k [500, 0, 320, 0, 500, 240, 0, 0, 1]\nP: *k\n"
                       "distortion_coefficients: [-0.1, 0, 0, 0, 0]\n";
    xfold_program *program = xfold_load_text("c.yaml", text, strlen(text), report);
    bool right = xfold_program_name(program, XFOLD_FRAMES, 3) != NULL;
    xfold_program_free(program);
    return right;
}

static ptrdiff_t read_table(void *context, void *bytes, size_t size, uint64_t offset) {
    static const char table[] = "x,y,z,yaw\n1,2,3,4\n";
    (void)context;
    if (offset > 0 || size < sizeof table)
        return 0;
    memcpy(bytes, table, sizeof table - 1);
    return sizeof table - 1;
}

static ptrdiff_t discard(void *context, const void *bytes, size_t size, uint64_t offset) {
    (void)context, (void)bytes, (void)offset;
    return (ptrdiff_t)size;
}

static bool apply_to_a_table(xfold_report *report) {
    xfold_path *path = xfold_path_of_conventions("gltf", "unity", NULL, report);
    xfold_apply_options options = {.size = sizeof options, .read = read_table, .write = discard};
    xfold_applied *applied = xfold_apply(path, &options, report);
    bool right = applied && applied->points == 1;
    xfold_applied_free(applied);
    xfold_path_free(path);
    return right;
}

static void importing_a_calibration(void) {
    fail_each(import_calibration);
}

static void converting_a_file(void) {
    fail_each(apply_to_a_table);
}

static void loading_and_running(void) {
    fail_each(load_and_run);
}

static void making_a_kernel(void) {
    fail_each(compile);
}

static void emitting_c(void) {
    fail_each(emit);
}

static void making_texts(void) {
    fail_each(describe);
}

static void checking_a_file(void) {
    fail_each(check);
}

static void folding_two_conventions(void) {
    fail_each(convert);
}

static void reporting_errors(void) {
    fail_each(diagnose);
}

static void importing_a_robot(void) {
    fail_each(import_robot);
}

SUITE(TEST(loading_and_running), TEST(making_a_kernel), TEST(emitting_c), TEST(making_texts),
      TEST(checking_a_file), TEST(folding_two_conventions), TEST(reporting_errors),
      TEST(importing_a_robot), TEST(importing_a_calibration), TEST(converting_a_file));
