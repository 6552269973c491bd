// The cause that is named first, and that each correction offered really mends its file.
#include "verify/advice.h"

#define HEAD                                                                                       \
    "frame base : ros\nframe head : ros in base { rotate 30 deg about z; translate (1, 2, 3) m "   \
    "}\n"
#define EYE "frame eye : opengl\nframe clip : opengl_clip\n"
#define CAMERA "frame c : opencv\nframe i : opencv_image\n"

static void usual_slips(void) {
    static const Mistaken cases[] = {
        {"frame a : ros\n"
         "frame b : ros in a { translate 2 m down }\n"
         "assert b -> a maps point (0, 0, 0) to (0, 0, 2)",
         "`translate 2 m up`"},
        {"frame a : ros\n"
         "frame b : opencv in a { yaw left 90 deg }\n"
         "assert b -> a maps direction forward to right",
         "`yaw right 90 deg`"},
        {"frame map : enu\n"
         "frame car : ros in map facing north\n"
         "assert car -> map maps direction forward to east",
         "`facing east`"},
        {"frame map : enu\n"
         "frame car : ros\n"
         "transform car -> map { translate (1, 2, 3) m }\n"
         "assert car -> map maps point (1, 0, 0) to (1, 3, 3)",
         "`{ convert facing north; translate (1, 2, 3) m }`"},
        {"frame a : ros\n"
         "frame b : opencv in a\n"
         "transform b -> a { convert; quaternion xyzw (-0.5, 0.5, -0.5, 0.5) }",
         "already hold this `convert`"},
        {HEAD "transform base -> head { rotate -30 deg about z; translate (1, 2, 3) m }",
         "`translate (-1, -2, -3) m; rotate -30 deg about z`"},
        {"param t : number\n"
         "frame a : ros\n"
         "frame b : ros\n"
         "transform b -> a { interpolate slerp t {} to { rotate 0.5 deg about z; translate 1 m up "
         "} }\n"
         "transform b -> a { rotate t * 0.5 rad about z; translate t * 1 m up }",
         "`rotate 0.5 rad about z`"},
        {HEAD "transform base -> head { inverse { rotate 30 rad about z; translate (1, 2, 3) m } }",
         "`rotate 30 deg about z`"},
        {HEAD "transform head -> base { inverse { rotate 30 deg about z }; translate (1, 2, 3) m }",
         "without the `inverse`"},
        {HEAD "const t = (1, 2, 3) mm\n"
              "transform head -> base { rotate 30 deg about z; translate t }",
         "`translate (1, 2, 3) m`"},
        {"const t = 0.5 rad\n"
         "assert { rotate t + 1 rad about z } == { rotate 1.5 deg about z }",
         "`rotate 0.0261799387799 rad about z`"},
        {"assert { rotate 10 rad about x; rotate 20 rad about y } == { euler fixed (x: 10 deg, y: "
         "20 deg, z: 0) }",
         "here and in 1 more step; it holds with `rotate 10 deg about x; rotate 20 deg about y`"},
        {"frame a : ros\n"
         "frame b : ros in a { quaternion wxyz (0, 0, 0.6, 0.8) }\n"
         "frame c : ros in b { quaternion wxyz (0, 0.28, 0, 0.96) }\n"
         "assert c -> a == { rotate 32.520409 deg about y; rotate 73.739795 deg about z }",
         "xyzw order, not wxyz, here and in 1 more step"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void slips_in_lists_claims_and_cameras(void) {
    static const Mistaken cases[] = {
        {"steps up { translate 1 mm up }\n"
         "frame a : ros\n"
         "frame b : ros in a { use up }\n"
         "frame c : ros in b { use up }\n"
         "assert c -> a maps point (0, 0, 0) to (0, 0, 2)",
         "`translate 1 m up`"},
        {"steps up { translate 1 m up }\n"
         "frame a : ros\n"
         "frame b : ros in a { use up }\n"
         "assert b -> a == { use up; translate 999 m up }",
         NULL},
        {"param a : deg\n"
         "frame p : ros\n"
         "frame c : ros in p { rotate a about z; translate 1 m x }\n"
         "transform c -> p { rotate -a about z; translate 1 m x }",
         "`rotate a about z`"},
        {HEAD "frame eye : ros in head { translate 1 m up }\n"
              "assert base -> eye maps point (0, 0, 0) to (1, 2, 4)",
         "it holds with `eye -> base`"},
        {HEAD "assert base -> head maps point (0, 0, 1) to (1, 2, 4)", "inverse of this agrees"},
        {"frame a : dicom\n"
         "frame b : dicom in a { translate (0.1, 0.2, 0.3) m; scale 2 }\n"
         "assert b -> a maps point (0, 0, 0) to (0.2, 0.4, 0.6)",
         "look like metres"},
        {EYE
         "transform eye -> clip { perspective (fovy: 90 deg, aspect: 2, near: 1 m, far: 9 m) }\n"
         "assert eye -> clip maps point (1, 0.5, -1) to (1, 1, -1)",
         "horizontal field of view"},
        {CAMERA "transform c -> i { pinhole (fx: 500, fy: 500, cx: 320, cy: 240) }\n"
                "assert c -> i maps point (0, 0, 1) to (319.5, 239.5, 1)",
         "half a pixel"},
        {"assert { matrix column_vectors [[0.8, 0.6, 0], [0.6, 0.8, 0], [0, 0, 1]] } is rigid",
         "the sign of"},
        {"frame a : ros\n"
         "frame b : ros in a { translate (1, 0.0002, 0) m }\n"
         "transform b -> a within 2 mm { translate (1.00198, -0.0002, 0) m }",
         NULL},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void slips_in_each_spelling(void) {
    static const Mistaken cases[] = {
        {HEAD "transform head -> base {\n"
              "  translate (1, 2, 3) m # measured\n"
              "  rotate 30 deg about z\n"
              "}",
         "other order"},
        {HEAD "transform head -> base within 1e-5 { quaternion (x: 0.965926, y: 0, z: 0, w: "
              "0.258819); translate (1, 2, 3) m }",
         "`quaternion (x: 0, y: 0, z: 0.258819, w: 0.965926)`"},
        {HEAD "transform head -> base within 1e-5 { matrix column_vectors [[0.866025, -0.5, 0, "
              "1000], [0.5, 0.866025, 0, 2000], [0, 0, 1, 3000]] }",
         "3000]] mm`"},
        {HEAD "transform head -> base within 1e-5 { matrix column_vectors row_major [0.866025, "
              "0.5, 0, -0.5, 0.866025, 0, 0, 0, 1]; translate (1, 2, 3) m }",
         "column_major [0.866025, 0.5"},
        {HEAD
         "transform head -> base { euler fixed (x: 0, y: 0, z: 30) rad; translate (1, 2, 3) m }",
         "`euler fixed (x: 0, y: 0, z: 30) deg`"},
        {HEAD "transform base -> head within 1e-5 { matrix column_vectors [[0.866025, 0.5, 0, 1], "
              "[-0.5, 0.866025, 0, 2], [0, 0, 1, 3]] }",
         "a camera's position"},
        {"assert { rotvec (0.3, 0.5, 0.7) rad } == { quaternion wxyz (0.912627, 0.052132, "
         "0.279444, 0.293777) } within 1e-5",
         "`euler fixed (x: 0.3 rad, y: 0.5 rad, z: 0.7 rad)`"},
        {"frame a : ros\n"
         "frame b : ros_optical in a { rotate -90 deg about x; rotate -90 deg about z; translate 1 "
         "m up }\n"
         "assert b -> a maps direction forward to forward",
         "repeat the turn"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void wrong_axes(void) {
    static const Mistaken cases[] = {
        {"frame a : ros\n"
         "frame b : ros\n"
         "transform b -> a { quaternion xyzw (-0.5, 0.5, -0.5, 0.5); translate (1, 2, 3) m }\n"
         "assert b -> a maps direction forward to forward\n"
         "assert b -> a maps direction up to up\n"
         "assert b -> a maps origin to (1, 2, 3)",
         "`frame b : ros_optical`"},
        {"frame w : ros\n"
         "frame c : opencv in w { look at (0, 0, 0) m from (-2, 0, 0) m }\n"
         "transform c -> w { matrix column_vectors [[0, 0, -1, -2], [-1, 0, 0, 0], [0, 1, 0, 0]] }",
         "`frame c : opengl`"},
        {HEAD "transform head -> base { rotate 210 deg about z; translate (-1, -2, 3) m }",
         "a half turn about its z (up)"},
        {"frame imu : ros\n"
         "frame a : ros\n"
         "frame b : ros\n"
         "transform a -> imu { rotate 90 deg about x }\n"
         "transform b -> imu { rotate 90 deg about x; translate (0, 0, 1) m }\n"
         "assert a -> imu maps direction up to up\n"
         "assert a -> imu maps direction forward to forward\n"
         "assert b -> imu maps direction up to up",
         "`convention imu_axes like ros { x forward; y down; z left }` and `frame imu : imu_axes`"},
        {"frame a : ros\n"
         "frame b : ros in a { translate 1 m up }\n"
         "assert b -> a maps direction forward to left",
         "a quarter turn about up"},
        {"frame a : ros\n"
         "frame b : ros in a { yaw right 40 deg; translate (2, -1, 3) m }\n"
         "transform b -> a within 1e-5 { quaternion xyzw (0, 0.342020, 0, 0.939693); translate (1, "
         "3, 2) m }",
         "copied from unity"},
        {"frame a : ros\n"
         "frame b : opencv in a { translate (1, 2, 3) m }\n"
         "transform a -> b { quaternion xyzw (0.5, -0.5, 0.5, 0.5); translate (-1, -2, -3) m }",
         "other order"},
        {"frame a : unity\n"
         "frame b : opengl\n"
         "transform b -> a { translate (1, 2, 3) m }\n"
         "assert b -> a maps direction forward to forward\n"
         "assert b -> a maps point (1, 1, 1) to (2, 3, 2)",
         "`convert` looks missing"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void projections(void) {
    static const Mistaken cases[] = {
        {EYE
         "transform eye -> clip { perspective (fovy: 90 deg, aspect: 1, near: 1 m, far: 9 m) }\n"
         "transform eye -> clip { matrix column_vectors [[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, "
         "-1.125, -1.125], [0, 0, -1, 0]] }",
         "as in vulkan_clip"},
        {EYE "transform eye -> clip { orthographic (left: 0, right: 4 m, bottom: 2 m, top: 0, "
             "near: 1 m, far: 3 m) }\n"
             "assert eye -> clip maps point (4, 2, -1) to (1, 1, -1)",
         "top and bottom"},
        {CAMERA
         "transform c -> i { matrix column_vectors [[500, 0, 320], [0, 500, 240], [0, 0, 1]] }\n"
         "assert c -> i maps point (0, 0, 1) to (319.5, 239.5, _)",
         "[[500, 0, 319.5], [0, 500, 239.5]"},
        {"frame c : opencv\n"
         "frame i : opencv_image size (100, 50)\n"
         "frame k : opengl_clip\n"
         "transform c -> i { pinhole (fx: 50, fy: 50, cx: 49.5, cy: 24.5) }\n"
         "transform i -> k { viewport (near: 1 m, far: 9 m) }\n"
         "transform c -> k { matrix column_vectors [[1, 0, -0.01, 0], [0, -2, 0.02, 0], [0, 0, "
         "1.25, -2.25], [0, 0, 1, 0]] }",
         "half a pixel off in a picture of 100 by 50"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void partial_claims(void) {
    static const Mistaken cases[] = {
        {"frame a : ros\n"
         "frame b : ros\n"
         "transform b -> a { translate (300, 400, 0) m }\n"
         "assert b -> a maps origin to 0.5 m away within 1 cm",
         "`translate (300, 400, 0) mm`"},
        {"frame l : opencv\n"
         "frame r : opencv\n"
         "transform r -> l { rotvec (0.01, 0.02, 0) rad; translate (-0.12, 0.001, 0) m }\n"
         "assert r -> l maps origin to right",
         "`transform l -> r`"},
        {CAMERA "transform c -> i { pinhole (fx: 500, fy: 500, cx: 240, cy: 320) }\n"
                "assert c -> i maps point (1, 0, 10) to (370, 240, _) within 2",
         "cx and cy look exchanged"},
        {"frame a : ros\n"
         "frame b : ros in a\n"
         "assert b -> a maps direction (0, 1, 9.8) to (0, 0, 1) within 10 deg",
         "only the length fails: the two tuples are 9.851 and 1 long; it holds with `to up`"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void two_mistakes(void) {
    static const Mistaken cases[] = {
        {HEAD "transform head -> base { rotate 30 rad about z; translate (1000, 2000, 3000) m }",
         "`rotate 30 deg about z; translate (1000, 2000, 3000) mm`"},
        {HEAD "transform base -> head within 1e-5 { quaternion wxyz (0, 0, 0.258819, 0.965926); "
              "translate (1, 2, 3) m }",
         "`transform head -> base`"},
        {"frame a : ros\n"
         "frame b : ros in a { rotate 30 rad about z; translate (1, 2, 3) m }\n"
         "transform b -> a { rotate 30 deg about z; translate (100, 200, 300) m }",
         "like cm taken for m; and on line 2, this looks like degrees"},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void a_correction_that_breaks_another_claim_is_not_offered(void) {
    static const Mistaken cases[] = {
        {"frame a : ros\n"
         "frame b : ros in a { translate 2 m down }\n"
         "frame c : ros in b { translate 1 m up }\n"
         "assert c -> a maps origin to (0, 0, 3)\n"
         "assert b -> a maps origin to down",
         NULL},
    };
    check_causes(cases, COUNT_OF(cases));
}

static void claims_that_fail_for_one_cause_share_an_error(void) {
    const Program *program = load(HEAD "frame eye : ros in head { translate 1 mm up }\n"
                                       "assert eye -> head maps origin to 1 m away\n"
                                       "assert eye -> base maps origin to (1, 2, 4)\n"
                                       "assert base is left_handed");
    const Diagnostics *diagnostics = &program->diagnostics;
    CU_ASSERT(program->tally.failed == 3 && program->tally.failure_errors == 2);
    CHECK(diagnostics->error_count == 2 && diagnostics->all.count == 2 &&
              mentions(diagnostics->all.items[0], "the same cause: eye -> base"),
          "%s", printed(program));
}

static void a_mistake_behind_rounded_numbers_is_named_with_no_edits(void) {
    const Program *program = load("assert { quaternion wxyz (0, 0, 0.3826834, 0.9238795) } maps "
                                  "point (1, 0, 0) to (0.707, 0.707, 0)");
    CHECK(!first_cause(program) && strstr(printed(program), "xyzw order") &&
              strstr(printed(program), "but only `within 0.2 mm`"),
          "%s", printed(program));
}

static void a_correction_keeps_the_layout_and_the_comments(void) {
    const char *before =
        HEAD "transform head -> base within 1e-5 {\n  matrix column_vectors [ # R and t\n";
    const char *text =
        xf_format(test_arena(), "%s%s", before,
                  "    [0.866025, 0.5,0, 1],\n    [-0.5, 0.866025, 0, 2],\n    [0,0,1,3]]\n}");
    const Note *first = first_cause(load(text));
    CU_ASSERT_STRING_EQUAL(
        first ? with_edits(text, first) : "",
        xf_format(test_arena(), "%s%s", before,
                  "    [0.866025, -0.5,0, 1],\n    [0.5, 0.866025, 0, 2],\n    [0,0,1,3]]\n}"));
}

static void an_imported_file_is_corrected_in_its_own_syntax(void) {
    static const char robot[] =
        "<robot name='r'><link name='base'/><link name='tool'/><joint name='j' "
        "type='fixed'><parent link='base'/><child link='tool'/><origin xyz='100 0 250' rpy='0 0 "
        "0.5'/></joint></robot>";
    static const char rig[] =
        "import \"robot.urdf\"\nassert tool -> base maps origin to (0.1, 0, 0.25)";
    const StoredFile files[] = {{"rig.xf", rig, sizeof rig - 1},
                                {"robot.urdf", robot, sizeof robot - 1}};
    const Program *program =
        xf_load(test_arena(), &(LoadRequest){.name = "rig.xf", .stored = files, .stored_count = 2});
    const Note *first = first_cause(program);
    if (CHECK(first && strstr(first->message, "`xyz='0.1 0 0.25'`"), "%s", printed(program)))
        CU_ASSERT(strstr(with_edits(robot, first), "<origin xyz='0.1 0 0.25' rpy='0 0 0.5'/>") !=
                  NULL);
}

static void reported_rigs_get_their_real_cause(void) {
    static const Mistaken files[] = {
        {"depth_range", "[0,0,-1.001001,-0.1001001]"},
        {"hand_eye_half_turn", "`rotate 180 deg about z` added as the last step"},
        {"opencv_as_opengl_claim", "`frame cam : opencv`"},
        {"opencv_as_opengl_loop", "`frame cam : opencv`"},
        {"optical_as_body", "`frame zed : ros_optical`"},
        {"position_as_translation", "[0,0,-1,-0.08],[1,0,0,-0.27]"},
        {"rotvec_as_euler", "`rotvec (2.2704, 1.5682, 0.6992) rad`"},
        {"top_and_bottom", "top and bottom look exchanged"},
        {"two_mistakes",
         "`quaternion xyzw (0.016, 0.712, -0.700, 0.046)` and `transform base -> cam`"},
        {"unnormalised_direction", "`to up`"},
    };
    for (size_t i = 0; i < COUNT_OF(files) && test_data("cases/rigs"); i++) {
        const char *name = test_data(xf_format(test_arena(), "cases/rigs/%s.xf", files[i].text));
        const Program *program = xf_load_file(test_arena(), name);
        if (CHECK(program->sources.count > 0, "%s", printed(program)))
            check_causes(&(Mistaken){program->sources.items[0]->text, files[i].cause}, 1);
    }
}

SUITE(TEST(reported_rigs_get_their_real_cause), TEST(usual_slips),
      TEST(slips_in_lists_claims_and_cameras), TEST(slips_in_each_spelling), TEST(wrong_axes),
      TEST(projections), TEST(partial_claims), TEST(two_mistakes),
      TEST(a_correction_that_breaks_another_claim_is_not_offered),
      TEST(claims_that_fail_for_one_cause_share_an_error),
      TEST(a_mistake_behind_rounded_numbers_is_named_with_no_edits),
      TEST(a_correction_keeps_the_layout_and_the_comments),
      TEST(an_imported_file_is_corrected_in_its_own_syntax));
