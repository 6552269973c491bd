// Programs, reports and paths, through the shared library as a user has it.
#include <fenv.h>
#include <locale.h>
#include <string.h>

#include "library/fixture.h"

static void check_matrix(const xfold_path *path, const char *as, const double wanted[16]) {
    double got[16] = {0};
    CU_ASSERT(xfold_path_matrix(path, as, got, test_report()));
    for (int i = 0; i < 16; i++)
        CHECK(got[i] == wanted[i], "entry %d is %.17g, not %.17g", i, got[i], wanted[i]);
}

static const double lidar_to_base[16] = {-0.001, 0, 0,     0.2, 0, -0.001, 0, 0,
                                         0,      0, 0.001, 1.5, 0, 0,      0, 1};

static void lists_what_a_program_declares(void) {
    const xfold_program *program = load(rig_text);
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_FRAMES, 1), "lidar");
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_FRAMES, 6), "island");
    CU_ASSERT_PTR_NULL(xfold_program_name(program, XFOLD_FRAMES, 7));
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_KERNELS, 1), "turn");
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_CHAINS, 0), "look");
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_PARAMS, 2), "unused");
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_FILES, 0), "rig.xf");
    size_t count = 0;
    while (xfold_program_name(program, XFOLD_CONVENTIONS, count))
        count++;
    CU_ASSERT_STRING_EQUAL(xfold_program_name(program, XFOLD_CONVENTIONS, count - 1), "scanner");
}

static void gives_diagnostics_as_data_and_as_text(void) {
    const char *text = "frame base : ros\nframe \"é\" : ros in bsae\n";
    CU_ASSERT_PTR_NULL(xfold_load_text("typo.xf", text, strlen(text), test_report()));
    CU_ASSERT(xfold_report_has_error(test_report()));
    const xfold_diagnostic *error = xfold_report_diagnostic(test_report(), 0);
    CU_ASSERT_FATAL(error && error->note_count > 0);
    CU_ASSERT_STRING_EQUAL(error->file, "typo.xf");
    CU_ASSERT(error->line == 2 && error->column == 20);
    CU_ASSERT(error->end_line == 2 && error->end_column == 24);
    CU_ASSERT(strstr(error->message, "bsae") && strstr(error->notes[0]->message, "base"));
    CU_ASSERT_EQUAL(error->notes[0]->severity, XFOLD_NOTE);
    CU_ASSERT(strncmp(xfold_report_text(test_report()), "typo.xf:2:20: error[", 20) == 0);

    xfold_report_clear(test_report());
    CU_ASSERT_FALSE(xfold_report_has_error(test_report()));
    CU_ASSERT_STRING_EQUAL(xfold_report_text(test_report()), "");
}

static void a_false_assertion_fails_the_load(void) {
    const char *text = "frame a : ros\nassert a is left_handed\n";
    CU_ASSERT_PTR_NULL(xfold_load_text(NULL, text, strlen(text), test_report()));
    CU_ASSERT_PTR_NOT_NULL(strstr(xfold_report_text(test_report()), "<text>:2:"));
}

static void one_failure_is_reported_once_down_a_run_of_calls(void) {
    xfold_program *program = xfold_load_file("no/such/file.xf", test_report());
    xfold_path *path = xfold_path_between(program, "a", "b", test_report());
    CU_ASSERT_FALSE(xfold_path_set(path, "p", &(double){1}, 1, test_report()));
    CU_ASSERT_EQUAL(xfold_path_classes(path, 0, test_report()), 0);
    CU_ASSERT_EQUAL(xfold_path_winding(path, test_report()), XFOLD_WINDING_FAILED);
    CU_ASSERT_PTR_NULL(xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_AUTO, test_report()));
    CU_ASSERT_PTR_NULL(xfold_emit_c(program, "a.h", 0, test_report()));
    CU_ASSERT_PTR_NOT_NULL(strstr(xfold_report_text(test_report()), "no/such/file.xf"));
    CU_ASSERT_PTR_NULL(xfold_report_diagnostic(test_report(), 1));
}

static void null_arguments_are_errors(void) {
    CU_ASSERT_PTR_NULL(xfold_path_between(NULL, "a", "b", test_report()));
    CHECK_ERROR("bad-argument", "`program` is NULL");
    CU_ASSERT_PTR_NULL(xfold_path_of_conventions("ros", NULL, NULL, test_report()));
    CHECK_ERROR("bad-argument", "`to` is NULL");
    CU_ASSERT_PTR_NULL(xfold_load_file(NULL, NULL));
    CU_ASSERT_STRING_EQUAL(xfold_report_diagnostic(NULL, 0)->code, "out-of-memory");
    keep_program(xfold_load_text(NULL, NULL, 0, NULL));
}

static void a_failed_call_leaves_the_program_usable(void) {
    const xfold_program *program = load(rig_text);
    CU_ASSERT_PTR_NULL(xfold_path_between(program, "lidar", "island", test_report()));
    CHECK_ERROR("not-connected", "island");
    CU_ASSERT_PTR_NULL(xfold_kernel_by_name(program, "plce", XFOLD_BACKEND_AUTO, test_report()));
    CHECK_ERROR("unknown-kernel", "place");
    check_matrix(path_in(program, "lidar", "base"), NULL, lidar_to_base);
    CU_ASSERT_STRING_EQUAL(xfold_report_text(test_report()), "");
}

static void a_matrix_takes_the_notation_and_storage_asked_for(void) {
    const xfold_path *path = path_in(load(rig_text), "lidar", "base");
    static const double transposed[16] = {-0.001, 0, 0,     0, 0,   -0.001, 0,   0,
                                          0,      0, 0.001, 0, 0.2, 0,      1.5, 1};
    check_matrix(path, "ros", lidar_to_base);
    check_matrix(path, "opengl", transposed);
    check_matrix(path, "direct3d", transposed);
}

static void two_convention_names_make_a_path(void) {
    const xfold_path *path = keep_path(xfold_path_of_conventions("gltf", "unity", NULL, NULL));
    check_matrix(path, NULL, (double[]){-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    CU_ASSERT_EQUAL(xfold_path_winding(path, NULL), XFOLD_WINDING_REVERSED);
    CU_ASSERT_EQUAL(xfold_path_classes(path, 0, NULL),
                    XFOLD_CLASS_PERMUTATION | XFOLD_CLASS_ORTHOGONAL | XFOLD_CLASS_SIMILARITY |
                        XFOLD_CLASS_AFFINE | XFOLD_CLASS_REFLECTING | XFOLD_CLASS_INVERTIBLE);

    path = keep_path(xfold_path_of_conventions("ros", "enu", "north", NULL));
    check_matrix(path, NULL, (double[]){0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    CU_ASSERT_EQUAL(xfold_path_winding(path, NULL), XFOLD_WINDING_KEPT);
    CU_ASSERT_PTR_NULL(xfold_path_of_conventions("ros", "enu", NULL, NULL));

    path = keep_path(xfold_path_of_conventions("ros", "ros", NULL, NULL));
    CU_ASSERT(xfold_path_classes(path, 0, NULL) & XFOLD_CLASS_IDENTITY);
}

static void a_chain_is_a_path(void) {
    const xfold_path *path = keep_path(xfold_path_of_chain(load(rig_text), "look", test_report()));
    check_matrix(path, NULL,
                 (double[]){0, 0.001, 0, 0, 0, 0, 0.001, 1.5, -0.001, 0, 0, 0.2, 0, 0, 0, 1});
}

static void params_are_listed_set_and_set_again(void) {
    xfold_path *path = path_in(load(rig_text), "head", "base");
    CU_ASSERT_STRING_EQUAL(xfold_path_param(path, 1)->name, "offset");
    CU_ASSERT_EQUAL(xfold_path_param(path, 1)->count, 3);
    CU_ASSERT_PTR_NULL(xfold_path_param(path, 2));
    CU_ASSERT_EQUAL(xfold_path_classes(path, 0, NULL) & (XFOLD_CLASS_RIGID | XFOLD_CLASS_IDENTITY),
                    XFOLD_CLASS_RIGID);

    CU_ASSERT(xfold_path_set(path, "offset", (double[]){1, 2, 3}, 3, NULL));
    CU_ASSERT(xfold_path_set(path, "unused", &(double){7}, 1, NULL));
    CU_ASSERT_FALSE(xfold_path_matrix(path, NULL, (double[16]){0}, test_report()));
    CHECK_ERROR("param-not-set", "`pan`");
    CU_ASSERT(xfold_path_set(path, "pan", &(double){90}, 1, NULL));
    check_matrix(path, NULL, (double[]){0, -1, 0, 1, 1, 0, 0, 2, 0, 0, 1, 3, 0, 0, 0, 1});
    CU_ASSERT(xfold_path_set(path, "pan", &(double){0}, 1, NULL));
    check_matrix(path, NULL, (double[]){1, 0, 0, 1, 0, 1, 0, 2, 0, 0, 1, 3, 0, 0, 0, 1});
}

static const char param_kinds[] = "param q : quaternion wxyz\n"
                                  "param m : rigid matrix as opengl\n"
                                  "param s : number\n"
                                  "frame a : ros; frame b : ros; frame c : ros\n"
                                  "transform a -> b { quaternion q; matrix m }\n"
                                  "transform b -> c { scale s }\n";

static void a_value_that_a_constant_could_not_have_is_refused(void) {
    xfold_path *path = path_in(load(param_kinds), "a", "b");
    double m[16] = {1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    CU_ASSERT_FALSE(xfold_path_set(path, "m", m, 16, test_report()));
    CHECK_ERROR("bad-param-value", "its transpose is");
    m[3] = 0;
    m[0] = 2;
    CU_ASSERT_FALSE(xfold_path_set(path, "m", m, 16, test_report()));
    CHECK_ERROR("bad-param-value", "not rigid");
    CU_ASSERT_FALSE(xfold_path_set(path, "q", (double[]){0, 0, 0, 0}, 4, test_report()));
    CHECK_ERROR("bad-param-value", "length 0");
    CU_ASSERT_FALSE(xfold_path_set(path, "q", m, 3, test_report()));
    CHECK_ERROR("bad-param-value", "needs 4");
    CU_ASSERT_FALSE(xfold_path_set(path, "s", &(double){NAN}, 1, test_report()));
    CHECK_ERROR("bad-param-value", "not finite");
    CU_ASSERT_FALSE(xfold_path_set(path, "qq", m, 4, test_report()));
    CHECK_ERROR("unknown-param", "`qq`");
}

static void values_settle_what_params_left_open(void) {
    const xfold_program *program = load(param_kinds);
    xfold_path *path = path_in(program, "c", "b");
    CU_ASSERT_EQUAL(xfold_path_winding(path, NULL), XFOLD_WINDING_UNKNOWN);
    CU_ASSERT(xfold_path_set(path, "s", &(double){-2}, 1, NULL));
    CU_ASSERT_EQUAL(xfold_path_winding(path, NULL), XFOLD_WINDING_REVERSED);
    CU_ASSERT(xfold_path_set(path, "s", &(double){0}, 1, NULL));
    CU_ASSERT_PTR_NULL(xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_PORTABLE, test_report()));
    CHECK_ERROR("bad-param-value", "not finite");

    // A singular matrix that is part of a longer path, whose other params are still open.
    path = path_in(program, "c", "a");
    CU_ASSERT(xfold_path_set(path, "s", &(double){0}, 1, NULL));
    CU_ASSERT_PTR_NULL(xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_PORTABLE, test_report()));
    CHECK_ERROR("bad-param-value", "not finite");
}

static void emits_c(void) {
    const xfold_program *program = load(rig_text);
    xfold_code *code = xfold_emit_c(program, "my_rig.h", XFOLD_STANDALONE, test_report());
    CU_ASSERT(code && strstr(code->header, "void place(const float *in, float *out, size_t") &&
              strstr(code->source, "#include \"my_rig.h\"") && !strstr(code->source, "xfold-rt.h"));
    xfold_code_free(code);
    CU_ASSERT_PTR_NULL(xfold_emit_c(program, "my_rig.h", 64, test_report()));
    CHECK_ERROR("bad-argument", "`flags`");
}

static void handles_are_freed_in_any_order(void) {
    xfold_program *program = xfold_load_text(NULL, rig_text, strlen(rig_text), NULL);
    xfold_path *path = xfold_path_between(program, "head", "base", NULL);
    xfold_program_free(program);
    CU_ASSERT(xfold_path_set(path, "pan", &(double){180}, 1, NULL));
    const xfold_kernel *kernel =
        keep_kernel(xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_PORTABLE, NULL));
    xfold_path_free(path);
    float point[3] = {1, 2, 3};
    xfold_kernel_run(kernel, (float[]){10, 20, 30}, point, point, 1);
    CU_ASSERT(point[0] == 9 && point[1] == 18 && point[2] == 33);
    CU_ASSERT_STRING_EQUAL(xfold_kernel_describe(kernel)->params[0]->name, "offset");
}

static void the_hosts_rounding_mode_is_neither_used_nor_changed(void) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        fesetround(modes[i]);
        check_matrix(path_in(load(rig_text), "lidar", "base"), NULL, lidar_to_base);
        CU_ASSERT_EQUAL(fegetround(), modes[i]);
    }
    fesetround(FE_TONEAREST);
}

// NOLINTBEGIN(concurrency-mt-unsafe): the test is a host with one thread
static void a_host_with_a_decimal_comma_gets_the_same(void) {
    xfold_code *plain = xfold_emit_c(load(rig_text), "rig.h", 0, NULL);
    if (!setlocale(LC_NUMERIC, "comma")) {
        CHECK(!LOCALE_IS_BUILT, "the test's locale does not load");
        test_skip("localedef is not installed");
        xfold_code_free(plain);
        return;
    }
    const xfold_program *program = load(rig_text);
    xfold_path *path = path_in(program, "lidar", "base");
    check_matrix(path, NULL, lidar_to_base);
    xfold_code *code = xfold_emit_c(program, "rig.h", 0, NULL);
    CU_ASSERT(code && plain && strcmp(code->source, plain->source) == 0);
    CU_ASSERT_EQUAL(xfold_path_classes(path, -0.5, test_report()), 0);
    CHECK_ERROR("bad-argument", "-0.5");
    float point[3] = {0, 0, 0};
    xfold_kernel_run(keep_kernel(xfold_kernel_from_path(path, NULL, FIRST_BACKEND, test_report())),
                     NULL, point, point, 1);
    CU_ASSERT(point[0] == 0.2F && point[2] == 1.5F);
    CU_ASSERT_STRING_EQUAL(localeconv()->decimal_point, ",");
    (void)setlocale(LC_NUMERIC, "C");
    xfold_code_free(code);
    xfold_code_free(plain);
}
// NOLINTEND(concurrency-mt-unsafe)

SUITE(TEST(lists_what_a_program_declares), TEST(gives_diagnostics_as_data_and_as_text),
      TEST(a_false_assertion_fails_the_load),
      TEST(one_failure_is_reported_once_down_a_run_of_calls), TEST(null_arguments_are_errors),
      TEST(a_failed_call_leaves_the_program_usable),
      TEST(a_matrix_takes_the_notation_and_storage_asked_for),
      TEST(two_convention_names_make_a_path), TEST(a_chain_is_a_path),
      TEST(params_are_listed_set_and_set_again),
      TEST(a_value_that_a_constant_could_not_have_is_refused),
      TEST(values_settle_what_params_left_open), TEST(emits_c),
      TEST(handles_are_freed_in_any_order),
      TEST(the_hosts_rounding_mode_is_neither_used_nor_changed),
      TEST(a_host_with_a_decimal_comma_gets_the_same));
