// Values that are set on a path, paths through lenses, and explanations.
#include <string.h>

#include "library/fixture.h"

// A turn about z with a cosine of 0.6, stretched by 0.09%.
static const double rounded[16] = {0.60054, -0.80072, 0,      1, 0.80072, 0.60054, 0, 2,
                                   0,       0,        1.0009, 3, 0,       0,       0, 1};

static void move_point(const xfold_path *path, double point[3]) {
    xfold_layout layout = {.size = sizeof layout, .in_type = XFOLD_F64, .out_type = XFOLD_F64};
    xfold_kernel_run(
        keep_kernel(xfold_kernel_from_path(path, &layout, XFOLD_BACKEND_PORTABLE, test_report())),
        NULL, point, point, 1);
}

static void a_rigid_matrix_that_is_set_is_snapped(void) {
    const xfold_program *program = load("param m : rigid matrix as ros\n"
                                        "frame a : ros; frame b : ros in a { matrix m }\n");
    xfold_path *there = path_in(program, "b", "a");
    xfold_path *back = path_in(program, "a", "b");
    CU_ASSERT(xfold_path_set(there, "m", rounded, 16, test_report()));
    CU_ASSERT(xfold_path_set(back, "m", rounded, 16, test_report()));
    CU_ASSERT(xfold_path_classes(there, 0, test_report()) & XFOLD_CLASS_RIGID);
    double point[3] = {100, 100, 100};
    move_point(there, point);
    CHECK_CLOSE(point[0], -19, 1e-12);
    CHECK_CLOSE(point[1], 142, 1e-12);
    CHECK_CLOSE(point[2], 103, 1e-12);
    move_point(back, point);
    for (int i = 0; i < 3; i++)
        CHECK_CLOSE(point[i], 100, 1e-12);
}

static void other_rounded_values_go_there_and_back_too(void) {
    const xfold_program *program = load(
        "param m : affine matrix as ros; param q : quaternion wxyz; param axis : vector number\n"
        "frame a : ros\n"
        "frame b : ros in a { quaternion q; rotate 30 deg about axis; matrix m }\n");
    double point[3] = {100, 100, 100};
    for (int way = 0; way < 2; way++) {
        xfold_path *path = path_in(program, way ? "a" : "b", way ? "b" : "a");
        xfold_path_set(path, "m", rounded, 16, test_report());
        xfold_path_set(path, "q", (double[]){0.71, 0.71, 0, 0}, 4, test_report());
        xfold_path_set(path, "axis", (double[]){0.58, 0.58, 0.58}, 3, test_report());
        move_point(path, point);
    }
    for (int i = 0; i < 3; i++)
        CHECK_CLOSE(point[i], 100, 1e-12);
}

static const char cameras[] =
    "param k : number; param f : number\n"
    "frame base : ros\n"
    "frame camera : opencv in base\n"
    "frame raw : opencv_image size (640, 480)\n"
    "frame wide : opencv_image\n"
    "transform camera -> raw { pinhole (fx: 500, fy: 500, cx: 320, cy: 240, k1: k) }\n"
    "transform camera -> wide { fisheye (fx: f, fy: 100, cx: 400, cy: 400) }\n";

static void what_needs_one_matrix_names_the_lens(void) {
    xfold_path *path = path_in(load(cameras), "base", "raw");
    const xfold_path_info *info = xfold_path_describe(path);
    CU_ASSERT(info->lens_count == 1 && info->to->width == 640 && info->to->height == 480);
    double matrix[16] = {0};
    xfold_path_set(path, "k", &(double){-0.1}, 1, test_report());
    CU_ASSERT_FALSE(xfold_path_matrix(path, NULL, matrix, test_report()));
    CHECK_ERROR("lens-in-the-way", "rig.xf:6:27: note: this `pinhole`");
    CU_ASSERT_FALSE(xfold_path_pose(path, &(xfold_pose){0}, test_report()));
    CHECK_ERROR("lens-in-the-way", "a pose");
    CU_ASSERT_EQUAL(xfold_path_classes(path, 0, test_report()), 0);
    CHECK_ERROR("lens-in-the-way", "a class");
    CU_ASSERT_EQUAL(xfold_path_winding(path, test_report()), XFOLD_WINDING_UNKNOWN);

    xfold_path_set(path, "k", &(double){0}, 1, test_report());
    CU_ASSERT(xfold_path_matrix(path, NULL, matrix, test_report()));
    CU_ASSERT(matrix[0] == 320 && matrix[1] == -500);
}

static void a_lens_refuses_what_it_would_as_a_constant(void) {
    xfold_path *path = path_in(load(cameras), "base", "wide");
    xfold_path_set(path, "f", &(double){0}, 1, test_report());
    CU_ASSERT_PTR_NULL(xfold_explain(path, test_report()));
    CHECK_ERROR("bad-param-value", "`fx` is 0");
}

static void check_explanation(const xfold_path *path, const char *const *phrases) {
    char *text = xfold_explain(path, test_report());
    CU_ASSERT_FATAL(text != NULL);
    for (; text && *phrases; phrases++)
        CHECK(strstr(text, *phrases), "\"%s\" is not in:\n%s", *phrases, text);
    xfold_text_free(text);
}

static void an_explanation_has_the_values_that_are_set(void) {
    xfold_path *path = path_in(load(rig_text), "head", "base");
    xfold_path_set(path, "pan", &(double){90}, 1, test_report());
    check_explanation(path, (const char *[]){"pan = 90 deg", "offset, not set", "0  -1  0  *",
                                             "head's forward, in base, points left", NULL});
}

// With k1 alone, the field ends where 1 + 3 k1 tan^2 is 0.
static void an_explanation_goes_through_a_lens(void) {
    const xfold_program *program = load(cameras);
    xfold_path *path = path_in(program, "base", "raw");
    xfold_path_set(path, "k", &(double){-1.0 / 3}, 1, test_report());
    check_explanation(path, (const char *[]){"640 by 480 pixels", "pinhole: k1 -0.3333333",
                                             "ends 45 deg off", "forward lands on pixel (320, 240)",
                                             "outside a lens's field", NULL});
    check_explanation(path_in(program, "raw", "base"),
                      (const char *[]){"back through pinhole: k1 *", NULL});
    path = path_in(program, "base", "wide");
    xfold_path_set(path, "f", &(double){100}, 1, test_report());
    check_explanation(path, (const char *[]){"right lands on pixel (557.0796, 400)", NULL});
}

SUITE(TEST(a_rigid_matrix_that_is_set_is_snapped), TEST(other_rounded_values_go_there_and_back_too),
      TEST(what_needs_one_matrix_names_the_lens), TEST(a_lens_refuses_what_it_would_as_a_constant),
      TEST(an_explanation_has_the_values_that_are_set), TEST(an_explanation_goes_through_a_lens));
