// What identify says of particular matrices, and what the library's function makes of its options.
#include "identify/paste.h"

#include <xfold.h>

static const char *identify(const char *text) {
    return output_of(read_paste(text, ""));
}

// Printed with so many decimal places.
static const char *identify_rows(double m[4][4], int places, bool transposed) {
    Text text = {.arena = test_arena()};
    for (int i = 0; i < 16; i++)
        xf_print(&text, "%.*f%c", places, transposed ? m[i % 4][i / 4] : m[i / 4][i % 4],
                 i % 4 == 3 ? '\n' : ' ');
    return identify(xf_string(&text));
}

// Twice Rodrigues' matrix for 30 deg about (1, 1, 0).
static void round_numbers_are_recovered_from_rounded_entries(void) {
    const char *output =
        identify("1.8660 0.1340 0.7071 1\n0.1340 1.8660 -0.7071 2\n-0.7071 0.7071 1.7321 3");
    CHECK_SAYS(output, "similarity");
    CHECK_SAYS(output, "Exactly:");
    CHECK_SAYS(output, "{ scale 2; rotate 30 deg about (1, 1, 0); translate (1, 2, 3) m }");
}

static void a_small_scale_or_shift_is_not_taken_for_rounding(void) {
    CHECK_SAYS(identify("1.001 0 0\n0 1 0\n0 0 1"), "scale (1.001, 1, 1)");
    CHECK_SAYS(identify("1 0 0 1e-8\n0 1 0 0\n0 0 1 0"), "translate (1e-08, 0, 0) m");
    CHECK_SAYS(identify("scale: 1.001 1.001 1.001\nxyzw: 0 0 0.707 0.707"), "similarity");
}

static void a_matrix_that_is_flat_in_decimal_is_not_invertible(void) {
    CHECK_SAYS(identify("1.5 0 -0.6\n-2 0 0.8\n0.25 1 0"), "affine, not invertible");
}

static void a_rotation_comes_in_each_form(void) {
    const char *output = identify("0.28 0 0.96 1\n0 1 0 0\n-0.96 0 0.28 0");
    CHECK_SAYS(output, "wxyz (0.8, 0, 0.6, 0)");
    CHECK_SAYS(output, "xyzw (0, 0.6, 0, 0.8)");
    CHECK_SAYS(output, "fixed (x: 0 deg, y: 73.7398 deg, z: 0 deg)");
    CHECK_SAYS(identify("rpy in degrees: 10 -20 130"), "fixed (x: 10 deg, y: -20 deg, z: 130 deg)");
}

// With the pitch up by a quarter turn only yaw - roll matters, and with it down only their sum.
static void euler_angles_are_tidy_at_a_rounded_quarter_turn(void) {
    CHECK_SAYS(identify("rpy=\"0.25 1.5708 1\""), "rpy (0, 1.5708, 0.75)");
    CHECK_SAYS(identify("rpy=\"0.25 -1.5708 1\""), "rpy (0, -1.5708, 1.25)");
}

static void changes_of_convention_are_named(void) {
    CHECK_SAYS(identify("0 -1 0\n0 0 -1\n1 0 0"), "-> ros_optical, opencv");
    CHECK_SAYS(identify("100 0 0\n0 0 100\n0 100 0"), "-> unreal_asset");
    CHECK_SAYS(identify("0 -0.9998477 0.0174524\n0 -0.0174524 -0.9998477\n1 0 0"),
               "a turn of 1 deg");
    CHECK_SAYS(identify("1 0 0 0\n0 -1 0 0\n0 0 0.5 0.5"), "opengl_clip -> vulkan_clip");
    CHECK_SAYS(identify("static_transform_publisher 0 0 0 -1.5708 0 -1.5708 base camera"),
               "-> ros, flu");
    CU_ASSERT_PTR_NULL(strstr(identify("0.8 -0.6 0\n0.6 0.8 0\n0 0 1"), "converts"));
}

// 60 deg high at 16:9, from 0.1 to 100, as gluPerspective and its like define it.
static void a_perspective_is_described(void) {
    double f = sqrt(3);
    double g = f * 9 / 16;
    double opengl[4][4] = {{g}, {0, f}, {0, 0, -100.1 / 99.9, -20 / 99.9}, {0, 0, -1}};
    double vulkan[4][4] = {{g}, {0, -f}, {0, 0, -100 / 99.9, -10 / 99.9}, {0, 0, -1}};
    double direct3d[4][4] = {{g}, {0, f}, {0, 0, 100 / 99.9, -10 / 99.9}, {0, 0, 1}};
    for (int places = 6; places <= 16; places += 10) {
        const char *output = identify_rows(opengl, places, true);
        CHECK_SAYS(output, "row_vectors");
        CHECK_SAYS(output, "planes         near 0.1 and far 100, for opengl_clip");
        CHECK_SAYS(output, "perspective (fovy: 60 deg, aspect: 16 / 9, near: 0.1 m, far: 100 m)");
    }
    CHECK_SAYS(identify_rows(vulkan, 16, false),
               "planes         near 0.1 and far 100, for vulkan_clip");
    CHECK_SAYS(identify_rows(direct3d, 16, false), "along +z");
    CHECK_SAYS(identify_rows(direct3d, 16, false),
               "planes         near 0.1 and far 100, for direct3d_clip");
    CHECK_SAYS(identify("1 0 0 0\n0 1 0 0\n0 0 0 0.5\n0 0 -1 0"),
               "near 0.5 and far at infinity, for reversed depth");
    for (int i = 0; i < 16; i++)
        opengl[i / 4][i % 4] *= 3;
    CHECK_SAYS(identify_rows(opengl, 16, false), "60 deg high");
    CHECK_SAYS(identify_rows(opengl, 16, false), "near 0.1 and far 100");
}

static void intrinsics_are_known_in_either_notation(void) {
    const char *step = "{ pinhole (fx: 525, fy: 520, cx: 319.5, cy: 239.5) }";
    CHECK_SAYS(identify("525 0 319.5\n0 520 239.5\n0 0 1"), step);
    CHECK_SAYS(identify("525 0 0\n0 520 0\n319.5 239.5 1"), step);
}

static void normalised_intrinsics_are_no_shear(void) {
    const char *k = "[[1.25, 0, 0.5], [0, 1.25, 0.375], [0, 0, 1]]";
    CHECK_SAYS(identify(k), "{ pinhole (fx: 1.25, fy: 1.25, cx: 0.5, cy: 0.375) }");
    CHECK_SAYS(identify(k), "in units of the picture's width:");
    CHECK_SAYS(output_of(read_paste(k, "affine")), "{ basis");
    CHECK_SAYS(identify("0.5 0 0\n0 0.89 0\n0.5 0.5 1"), "picture's width and height");
    CHECK_SAYS(identify("1.25 0.3 0.5\n0 1.25 0.5\n0 0 1"), "{ basis");
}

static void check_refused(const char *text, xfold_identify_options options, const char *code) {
    xfold_report *report = xfold_report_new();
    options.size = sizeof options;
    CU_ASSERT_PTR_NULL(xfold_identify(text, text ? strlen(text) : 0, &options, report));
    CHECK_SAYS(xfold_report_text(report), code);
    xfold_report_free(report);
}

static void the_library_takes_a_size_and_checks_its_options(void) {
    char *result = xfold_identify("0 0 0.6 0.8 and 5 more", 11, NULL, NULL);
    CU_ASSERT(result && strcmp(result, identify("0 0 0.6 0.8")) == 0);
    xfold_text_free(result);
    check_refused("0 0 0.6 0.8", (xfold_identify_options){.as = "xzyw"}, "bad-argument");
    check_refused("0 0 0.6 0.8", (xfold_identify_options){.as = "xyzw,wxyz"}, "cannot be both");
    check_refused("0 0 0.6 0.8", (xfold_identify_options){.flags = 2}, "bad-argument");
    check_refused(NULL, (xfold_identify_options){0}, "bad-argument");
    check_refused("0 0", (xfold_identify_options){0}, "not-a-matrix");
}

SUITE(TEST(round_numbers_are_recovered_from_rounded_entries),
      TEST(a_small_scale_or_shift_is_not_taken_for_rounding),
      TEST(a_matrix_that_is_flat_in_decimal_is_not_invertible), TEST(a_rotation_comes_in_each_form),
      TEST(euler_angles_are_tidy_at_a_rounded_quarter_turn), TEST(changes_of_convention_are_named),
      TEST(a_perspective_is_described), TEST(intrinsics_are_known_in_either_notation),
      TEST(normalised_intrinsics_are_no_shear),
      TEST(the_library_takes_a_size_and_checks_its_options));
