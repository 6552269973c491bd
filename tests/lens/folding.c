// Lenses, crops and viewports as they fold, against values worked out by hand.
#include <math.h>

#include "core/steps/lens.h"
#include "language/load.h"

static const double degree = 3.14159265358979323846 / 180;

static Stages stages_of(Program *program, const char *from, const char *to) {
    Stages stages = {0};
    CHECK(program->diagnostics.error_count == 0 &&
              xf_fold_stages_between(program, &program->graph, xf_find_frame(program, from),
                                     xf_find_frame(program, to), &stages),
          "%s", first_message(program));
    return stages;
}

static Program *camera_with(const char *step) {
    return load(xf_format(
        test_arena(), "frame c : opencv; frame i : opencv_image; transform c -> i { %s }", step));
}

static void check_point(Program *program, const char *from, const char *to, Vector given,
                        Vector wanted) {
    Stages stages = stages_of(program, from, to);
    CU_ASSERT_FATAL(stages.from != NULL);
    Vector got = xf_follow_point(&program->graph, &stages, given, TYPE_F64).at;
    for (int i = 0; i < 3; i++) {
        double a = xf_double(got.at[i]);
        double b = xf_double(wanted.at[i]);
        CHECK(isnan(b) ? isnan(a) : fabs(a - b) < 1e-9, "%s -> %s: %.17g, not %.17g", from, to, a,
              b);
    }
}

static void fields_end_where_the_model_turns(void) {
    const struct {
        const char *model, *coefficients;
        double angle;
    } cases[] = {
        {"pinhole", "k1: -1 / 3", 45 * degree},    // r - r³/3 turns at r = 1
        {"pinhole", "k4: -1 / 3", 60 * degree},    // a pole at r² = 3
        {"pinhole", "k1: 0.1", 90 * degree},       // it never turns
        {"pinhole", "p1: 0.1", atan(1 / 0.6)},     // b + 3 p1 b² turns at b = -1 / (6 p1)
        {"pinhole", "s1: 0.5", 45 * degree},       // a + s1 a² turns at a = -1
        {"pinhole", "tau_y: 20 deg", 70 * degree}, // the tilted sensor's horizon
        {"fisheye", "k1: -1 / 12", 2},
        {"fisheye", "k1: 0", 180 * degree},
        {"omni", "xi: 0.5", 120 * degree},
        {"omni", "xi: 2", 120 * degree},
        {"eucm", "alpha: 2 / 3, beta: 1", 120 * degree},
        {"double_sphere", "xi: 0, alpha: 1 / 3", 120 * degree},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Program *program =
            camera_with(xf_format(test_arena(), "%s (fx: 500, fy: 500, cx: 0, cy: 0, %s)",
                                  cases[i].model, cases[i].coefficients));
        Stages stages = stages_of(program, "c", "i");
        CU_ASSERT(stages.lenses.count == 1);
        if (stages.lenses.count != 1)
            continue;
        double field = xf_lens_field(&program->graph, stages.lenses.items[0].lens);
        CHECK(fabs(field - cases[i].angle) < 2e-6, "%s: %.9f, not %.9f", cases[i].coefficients,
              field, cases[i].angle);
    }
}

static void a_pinhole_with_skew_stays_a_matrix(void) {
    Program *program = camera_with("pinhole (fx: 500, fy: 400, cx: 30, cy: 20, skew: 8, k1: 0)");
    CU_ASSERT(stages_of(program, "c", "i").lenses.count == 0);
    check_point(program, "c", "i", xf_vector(1, 1, 2), xf_vector(284, 220, 2));
    check_point(program, "i", "c", xf_vector(284, 220, 2), xf_vector(1, 1, 2));
}

static void stages_after_a_lens_take_a_depth_of_zero(void) {
    Program *program =
        load("convention mm_image like opencv_image { unit mm }\n"
             "frame c : flu; frame i : opencv_image size (800, 800)\n"
             "frame half : mm_image size (400, 400) in i\n"
             "transform c -> i { fisheye (fx: 100, fy: 100, cx: 399.5, cy: 399.5) }");
    double side = 199.5 + 50 * 90 * degree;
    double behind = 199.5 + 50 * 135 * degree;
    check_point(program, "c", "half", xf_vector(0, -3, 0), xf_vector(side, 199.5, 0));
    check_point(program, "c", "half", xf_vector(-2, 0, -2), xf_vector(199.5, behind, -2000));
    check_point(program, "half", "c", xf_vector(199.5, behind, -2000), xf_vector(-2, 0, -2));
    check_point(program, "half", "c", xf_vector(199.5, behind, 2000), xf_vector(NAN, NAN, NAN));
    check_point(program, "half", "c", xf_vector(200, 200, 0), xf_vector(NAN, NAN, NAN));
}

static void a_path_may_have_two_lenses(void) {
    Program *program =
        load("frame a : opencv; frame b : opencv in a { translate 1 m right }\n"
             "frame ia : opencv_image; frame ib : opencv_image\n"
             "transform a -> ia { pinhole (fx: 100, fy: 100, cx: 0, cy: 0, k1: 0.5) }\n"
             "transform b -> ib { fisheye (fx: 100, fy: 100, cx: 0, cy: 0) }");
    Stages stages = stages_of(program, "ia", "ib");
    CU_ASSERT(stages.lenses.count == 2 && xf_depth_matters(&stages));
    // The point (2, 0, 2) of a is (1, 0, 2) of b.
    check_point(program, "ia", "ib", xf_vector(150, 0, 2), xf_vector(100 * atan(0.5), 0, 2));
    check_point(program, "ib", "ia", xf_vector(100 * atan(0.5), 0, 2), xf_vector(150, 0, 2));
}

static void crops_count_from_the_edges_in_any_convention(void) {
    Program *program = load("convention corner like opencv_image { first_pixel 0.5 }\n"
                            "frame whole : corner size (1000, 500)\n"
                            "frame part : opencv_image size (50, 100) in whole {\n"
                            "  crop (left: 200, top: 40, width: 100, height: 300) }");
    check_point(program, "part", "whole", xf_vector(-0.5, -0.5, 3), xf_vector(200, 40, 3));
    check_point(program, "whole", "part", xf_vector(300, 340, 3), xf_vector(49.5, 99.5, 3));
}

static void a_viewport_keeps_the_top_on_top(void) {
    Program *program = load("frame i : opencv_image size (640, 480)\n"
                            "frame gl : opengl_clip; frame vk : vulkan_clip\n"
                            "transform i -> gl { viewport (near: 1 m, far: 3 m) }\n"
                            "transform i -> vk { viewport (near: 1 m, far: infinity) }");
    check_point(program, "i", "gl", xf_vector(-0.5, -0.5, 1), xf_vector(-1, 1, -1));
    check_point(program, "gl", "i", xf_vector(1, -1, 1), xf_vector(639.5, 479.5, 3));
    check_point(program, "i", "vk", xf_vector(-0.5, -0.5, 4), xf_vector(-1, -1, 0.75));
}

SUITE(TEST(fields_end_where_the_model_turns), TEST(a_pinhole_with_skew_stays_a_matrix),
      TEST(stages_after_a_lens_take_a_depth_of_zero), TEST(a_path_may_have_two_lenses),
      TEST(crops_count_from_the_edges_in_any_convention), TEST(a_viewport_keeps_the_top_on_top));
