// Where view puts frames, and what it finds that cameras see.
#include <string.h>
#include <xfold.h>

#include "pipeline.h"
#include "support/suite.h"
#include "tools/view/trees.h"
#include "tools/view/view.h"

#define DEGREES (180 / M_PI)

static const Program *load(const char *source) {
    const Program *program = xf_load_text(test_arena(), "rig.xf", source, strlen(source));
    CHECK(program->diagnostics.error_count == 0, "%s", source);
    return program;
}

// Of the frame that is declared last, with the params at rest.
static const Place *last_place(const char *source) {
    const Program *program = load(source);
    FrameTrees trees =
        xf_find_trees(test_arena(), program, xf_resting_values(test_arena(), program));
    return trees.of_frame[program->frames.count - 1];
}

static const Sight *sight_from(const Place *place) {
    static const Sight none = {0};
    CHECK(place->sight, "%s sees nothing", place->frame->name);
    return place->sight ? place->sight : &none;
}

// Through `lens`, from a camera that is level at (0, 2, 1), into an image of 800 by 600.
static const Sight *sight_of(const char *lens, const char *more) {
    const Place *place = last_place(xf_format(
        test_arena(),
        "frame base : ros\nframe camera : opencv in base { translate (2, 0, 1) m }\n"
        "frame image : opencv_image size (800, 600)\ntransform camera -> image { %s }\n%s",
        lens, more));
    CU_ASSERT(fabs(place->origin.x) + fabs(place->origin.y - 2) + fabs(place->origin.z - 1) < 1e-9);
    return sight_from(place);
}

static void check_angles(const Sight *sight, double across, double high) {
    CHECK(fabs(sight->across - across) < 1e-4 && fabs(sight->high - high) < 1e-4,
          "%g x %g deg, not %g x %g", sight->across * DEGREES, sight->high * DEGREES,
          across * DEGREES, high * DEGREES);
}

// The world has x right, y forward and z up.
static void check_top_left(const Sight *sight, Point wanted) {
    CU_ASSERT(sight->rim && xf_point_angle(sight->rim[0], wanted) < 1e-4);
}

#define PINHOLE "pinhole (fx: 400, fy: 600, cx: 399.5, cy: 299.5)"
#define FISHEYE "fisheye (fx: 200, fy: 200, cx: 399.5, cy: 299.5)"
#define RIGHT_HALF                                                                                 \
    "frame part : opencv_image size (100, 100) in image { crop (left: 400, top: 0, width: 400, "   \
    "height: 600) }\n"

static void a_picture_is_seen_from_edge_to_edge(void) {
    const Sight *sight = sight_of(PINHOLE, "");
    check_angles(sight, 2 * atan(1), 2 * atan(0.5));
    check_top_left(sight, (Point){-1, 1, 0.5});
    check_top_left(sight_of("pinhole (fx: 400, fy: 600, cx: 99.5, cy: -0.5)", ""),
                   (Point){-0.25, 1, 0});
}

static void an_image_with_no_size_is_taken_as_centred(void) {
    const Place *place =
        last_place("frame camera : opencv\nframe image : opencv_image\n"
                   "transform camera -> image { pinhole (fx: 400, fy: 600, cx: 400, cy: 300) }");
    check_angles(sight_from(place), 2 * atan(1), 2 * atan(0.5));
}

// A ray at 1 focal length from the axis lands at 1 + k1, and one at 0.5 at 0.5 + k1 / 8.
static void distortion_widens_the_view(void) {
    const Sight *sight = sight_of(
        "pinhole (fx: 400 / 0.95, fy: 300 / 0.49375, cx: 399.5, cy: 299.5, k1: -0.05)", "");
    check_angles(sight, 2 * atan(1), 2 * atan(0.5));
    CU_ASSERT(sight->distance > 0 && !sight->cut_by_field);
}

// With no coefficients, the angle from the axis is the radius over the focal length.
static void a_fisheye_sees_behind_itself(void) {
    const Sight *sight = sight_of(FISHEYE, "");
    check_angles(sight, 4, 3);
    check_top_left(sight, (Point){-0.8 * sin(2.5), cos(2.5), 0.6 * sin(2.5)});
    CU_ASSERT(sight->distance == 0);
}

// The radius a - a^3 / 3 stops growing at 1 radian. It is flat there, so the edge is found roughly.
static void a_field_that_ends_inside_the_picture_is_the_rim(void) {
    const Sight *sight =
        sight_of("fisheye (fx: 200, fy: 200, cx: 399.5, cy: 299.5, k1: -1 / 3)", "");
    CU_ASSERT_FATAL(sight->cut_by_field);
    for (size_t i = 0; i < 4 * sight->side; i++) {
        double angle = xf_point_angle(sight->rim[i], (Point){0, 1, 0});
        CHECK(angle > 0.92 && angle <= 1.0001, "%g", angle);
    }
}

static void resizing_and_a_viewport_keep_the_view(void) {
    static const char *const children[] = {
        "frame small : opencv_image size (80, 300) in image",
        "frame clip : opengl_clip\ntransform image -> clip { viewport (near: 0.1 m, far: 10 m) }",
        ("frame gl : opengl_clip\ntransform image -> gl { viewport (near: 1 m, far: 10 m) }\n"
         "frame clip : vulkan_clip in gl")};
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        check_top_left(sight_of(PINHOLE, children[i]), (Point){-1, 1, 0.5});
        check_angles(sight_of(PINHOLE, children[i]), 2 * atan(1), 2 * atan(0.5));
        check_top_left(sight_of(FISHEYE, children[i]),
                       (Point){-0.8 * sin(2.5), cos(2.5), 0.6 * sin(2.5)});
        check_angles(sight_of(FISHEYE, children[i]), 4, 3);
    }
}

static void a_crop_sees_its_part(void) {
    check_top_left(sight_of(PINHOLE, RIGHT_HALF), (Point){0, 1, 0.5});
    CU_ASSERT_DOUBLE_EQUAL(sight_of(PINHOLE, RIGHT_HALF)->across, atan(1), 1e-4);
    check_top_left(sight_of(FISHEYE, RIGHT_HALF), (Point){0, cos(1.5), sin(1.5)});
    CU_ASSERT_DOUBLE_EQUAL(sight_of(FISHEYE, RIGHT_HALF)->across, 2, 1e-4);
}

static void a_window_sees_what_its_perspective_does(void) {
    const Place *place = last_place(
        "frame eye : opengl\nframe clip : vulkan_clip\nframe window : opencv_image size (64, 48)\n"
        "transform window -> clip { viewport (near: 1 m, far: 9 m) }\n"
        "transform eye -> clip { perspective (fovy: 90 deg, aspect: 2, near: 1 m, far: 9 m) }");
    check_top_left(sight_from(place), (Point){-2, 1, 1});
}

static void frames_without_a_place(void) {
    static const char *const sources[] = {
        "param eye : vector m\nframe camera : opengl in world { look at (0, 0, 0) m from eye }",
        "frame behind : opengl\ntransform world -> behind { scale 0 }",
        "frame far : opengl in world { translate 1e200 m up }", "frame alone : opencv_image",
        ("frame clip : opengl_clip\ntransform world -> clip { orthographic (left: -1 m, right: 1 "
         "m, "
         "bottom: -1 m, top: 1 m, near: 1 m, far: 2 m) }")};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const Place *place =
            last_place(xf_format(test_arena(), "frame world : opengl\n%s", sources[i]));
        CHECK(!place->has_place && !place->sight, "%s", sources[i]);
    }
    CU_ASSERT(last_place("frame world : opengl\nframe flat : opengl in world { scale (1, 0, 1) }")
                  ->has_place);
}

static const char jointed[] = "param turn : deg\nframe a : ros\nframe b : ros in a { translate 2 m "
                              "forward; rotate turn about z }";

static void drawing_leaves_the_programs_graph_alone(void) {
    const Program *program = load(jointed);
    Graph before = program->graph;
    Text text = {.arena = test_arena()};
    xf_put_svg(&text, program, xf_resting_values(test_arena(), program));
    CU_ASSERT(before.nodes.count == program->graph.nodes.count);
}

// The picture, or else the report.
static const char *draw(const char *source, xfold_view_options options) {
    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_text("rig.xf", source, strlen(source), report);
    options.size = sizeof options;
    char *picture = xfold_view(program, &options, report);
    const char *result =
        xf_format(test_arena(), "%s", picture ? picture : xfold_report_text(report));
    xfold_text_free(picture);
    xfold_program_free(program);
    xfold_report_free(report);
    return result;
}

static void the_library_takes_values_and_checks_its_options(void) {
    xfold_setting turn = {"turn", (const double[]){90, 0}, 1};
    xfold_view_options options = {.settings = &turn, .setting_count = 1};
    CU_ASSERT(strstr(draw(jointed, (xfold_view_options){0}), ">2, 0, 0<") != NULL);
    CU_ASSERT(strstr(draw(jointed, options), ">0, 2, 0<") != NULL);
    CU_ASSERT(strstr(draw(jointed, (xfold_view_options){.format = XFOLD_DOT}), "digraph") != NULL);
    turn.count = 2;
    CU_ASSERT(strstr(draw(jointed, options), "bad-param-value") != NULL);
    turn.name = NULL;
    CU_ASSERT(strstr(draw(jointed, options), "bad-argument") != NULL);
    CU_ASSERT(strstr(draw(jointed, (xfold_view_options){.setting_count = 1}), "bad-argument") !=
              NULL);
    CU_ASSERT(strstr(draw("const a = 1", (xfold_view_options){0}), "no-frames") != NULL);
}

SUITE(TEST(a_picture_is_seen_from_edge_to_edge), TEST(an_image_with_no_size_is_taken_as_centred),
      TEST(distortion_widens_the_view), TEST(a_fisheye_sees_behind_itself),
      TEST(a_field_that_ends_inside_the_picture_is_the_rim),
      TEST(resizing_and_a_viewport_keep_the_view), TEST(a_crop_sees_its_part),
      TEST(a_window_sees_what_its_perspective_does), TEST(frames_without_a_place),
      TEST(drawing_leaves_the_programs_graph_alone),
      TEST(the_library_takes_values_and_checks_its_options));
