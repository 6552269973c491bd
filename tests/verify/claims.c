// What holds and what does not: each form of assertion, each tolerance, and params.
#include "verify/advice.h"

static const char frames[] =
    "convention fine like ros { unit mm }\n"
    "convention tiny like ros { unit nm }\n"
    "frame base : ros\n"
    "frame same : ros in base\n"
    "frame milli : fine in base\n"
    "frame nano : tiny in base\n"
    "frame game : unity in base\n"
    "frame cam : opencv in base\n"
    "frame eye : opengl in base\n"
    "frame image : opencv_image\n"
    "frame clip : opengl_clip\n"
    "transform cam -> image { pinhole (fx: 500, fy: 500, cx: 320, cy: 240) }\n"
    "transform eye -> clip { perspective (fovy: 90 deg, aspect: 1, near: 1 m, far: 9 m) }\n"
    "param a : deg\n"
    "param b : rad\n"
    "param s : number\n"
    "param d : mm\n"
    "param v : vector m\n"
    "param q : quaternion xyzw\n"
    "param pose : rigid matrix as direct3d\n"
    "param any : affine matrix as opengl\n"
    "frame arm : ros in base { rotate a about z; translate 1 m up }\n";

// A perspective's matrix, times a factor.
#define PERSPECTIVE(k)                                                                             \
    "projective matrix column_vectors [[" #k ", 0, 0, 0], [0, " #k ", 0, 0], [0, 0, -1.25 * " #k   \
    ", -2.25 * " #k "], [0, 0, -1 * " #k ", 0]]"

static Program *load_claim(const char *claim) {
    return load(xf_format(test_arena(), "%s%s", frames, claim));
}

static void handedness(void) {
    static const Claimed cases[] = {
        {"assert game is left_handed", "holds"},
        {"assert game is not right_handed", "holds"},
        {"assert base is left_handed", "assert-handedness: base is right-handed"},
        {"assert base is not right_handed", "assert-handedness"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void classes(void) {
    static const Claimed cases[] = {
        {"assert milli -> base is similarity", "holds"},
        {"assert nano -> base is invertible", "holds"},
        {"assert milli -> base is rigid", "assert-class: a scale of 0.001"},
        {"assert milli -> base is rigid", "assert-class: it takes mm and gives m"},
        {"assert game -> base is rigid", "assert-class: a change of hand"},
        {"assert game -> base is not reflecting", "assert-class"},
        {"assert cam -> image is projective", "holds"},
        {"assert cam -> image is affine", "assert-class: an image"},
        {"assert { translate 1 m x } is permutation", "assert-class: moves the origin by 1 m"},
        {"assert { scale (1, 1, 0) } is invertible", "assert-class: flattens"},
        {"assert { scale 1.0000001 } is identity", "holds"},
        {"assert { scale 1.0000001 } is identity within 0", "assert-class"},
        {"assert { scale 1.0001 } is not rigid", "holds"},
        {"assert { scale 1.0001 } is not rigid within 1e-3", "assert-class"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void classes_with_a_length_and_an_angle(void) {
    static const Claimed cases[] = {
        {"assert { rotate 1 deg about (1, 2, 3) } is identity within 1 deg", "holds"},
        {"assert { rotate 1.01 deg about (1, 2, 3) } is identity within 1 deg", "assert-class"},
        {"assert { translate 1 mm x } is identity within 1 deg", "assert-class"},
        {"assert { translate 1 mm x } is identity within 1 mm", "holds"},
        {"assert { rotate 91 deg about z } is permutation within 2 deg", "holds"},
        {"assert { rotate 93 deg about z } is permutation within 2 deg", "assert-class"},
        {"assert { scale 1.01 } is rigid within 0.011 rad", "holds"},
        {"assert { scale 1.01 } is rigid within 0.009 rad", "assert-class"},
        {"assert { reflect z } is rigid within 1 deg", "assert-class"},
        {"assert { scale (2, 2, 2.001) } is similarity within 0.1 deg", "holds"},
        {"assert { scale (2, 2, 2.1) } is similarity within 0.1 deg", "assert-class"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void points(void) {
    static const Claimed cases[] = {
        {"assert base -> milli maps point (1, 2, 3) to (1000, 2000, 3000) within 0", "holds"},
        {"assert { scale 0.1 } maps point (3, 0, 0) to (0.3, 0, 0) within 0", "holds"},
        {"assert base -> milli maps point (1, 0, 0) to (1000.5, 0, 0) within 0.4", "assert-maps"},
        {"assert base -> milli maps point (1, 0, 0) to (1000.5, 0, 0) within 0.6", "holds"},
        {"assert base -> milli maps point (1, 0, 0) to (1003, 4, 0) within 5 mm", "holds"},
        {"assert base -> milli maps point (1, 0, 0) to (1003, 4, 0) within 4.9 mm",
         "assert-maps: 5 mm away"},
        {"assert base -> same maps point (1, 0, 0) to (1, 0.001, 0) within 5 deg", "assert-maps"},
        {"assert cam -> image maps point (1, 0, 2) to (570, 240, 2)", "holds"},
        {"assert image -> cam maps point (570, 240, 2) to (1, 0, 2)", "holds"},
        {"assert cam -> image maps point (0, 0, 2) to (321, 240, 2) within 4.1 mm", "holds"},
        {"assert cam -> image maps point (0, 0, 2) to (321, 240, 2) within 3.9 mm", "assert-maps"},
        {"assert cam -> image maps point (0, 0, 0) to (0, 0, 0) within 1e300",
         "assert-maps: nothing finite"},
        {"assert eye -> clip maps point (1, 0, 0) to (0, 0, 0) within 1e300",
         "assert-maps: nothing finite"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void directions_and_normals(void) {
    static const Claimed cases[] = {
        {"assert milli -> base maps direction forward to forward within 0", "holds"},
        {"assert milli -> base maps direction (1000, 0, 0) to (1, 0, 0)", "holds"},
        {"assert milli -> base maps direction (1, 0, 0) to (1, 0, 0) within 1 deg",
         "assert-maps: 0.001 times as long"},
        {"assert base -> same maps direction (100, 1, 0) to forward within 0.6 deg", "holds"},
        {"assert base -> same maps direction (100, 1, 0) to forward within 0.5 deg",
         "assert-maps: 0.5729 deg off forward, towards left"},
        {"assert base -> game maps direction left to right", "assert-maps: 180 deg"},
        {"assert { scale (0, 1, 1) } maps direction x to x within 180 deg", "assert-maps"},
        {"assert { reflect z } maps normal (0, 0, 1) to (0, 0, -1)", "holds"},
        {"assert { scale (2, 1, 1) } maps normal (1, 1, 0) to (1, 2, 0)", "holds"},
        {"assert { scale (2, 1, 1) } maps normal (1, 1, 0) to (2, 1, 0)", "assert-maps"},
        {"assert { scale (1, 1, 0) } maps normal (0, 0, 1) to (0, 0, 1)", "assert-maps: flattens"},
        {"assert cam -> image maps direction (0, 0, 1) to (320, 240, 1)", "assert-meaningless"},
        {"assert eye -> clip maps normal (0, 0, 1) to (0, 0, 1)", "assert-meaningless"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void equality(void) {
    static const Claimed cases[] = {
        {"assert { rotate 10 deg about z; rotate 20 deg about z } == { rotate 30 deg about z } "
         "within 0 m, 0 deg",
         "holds"},
        {"assert nano -> base == { scale 1e-9 } within 0", "holds"},
        {"assert nano -> base == { scale 2e-9 }", "assert-equal: a scale of 0.5"},
        {"assert base -> nano == { scale 1000000001 }", "holds"},
        {"assert base -> milli == { convert; translate 0.5 mm up } within 0.6", "holds"},
        {"assert base -> milli == { convert; translate 0.5 mm up } within 0.4", "assert-equal"},
        {"assert base -> milli == { convert; translate 0.5 mm up } within 0.5 mm", "holds"},
        {"assert base -> same == { rotate 0.01 deg about z } within 1 m", "assert-equal"},
        {"assert base -> same == { reflect z } within 1 m, 90 deg", "assert-equal: a mirror"},
        {"assert { scale (1, 1, 0) } == { scale (1, 1, 0) } within 1 mm, 1 deg", "holds"},
        {"assert { scale (1, 1, 0) } == { scale (1, 0, 1) } within 1 mm, 1 deg", "assert-equal"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void projective_equality(void) {
    static const Claimed cases[] = {
        {"assert eye -> clip == { " PERSPECTIVE(1) " } within 0", "holds"},
        {"assert eye -> clip == { " PERSPECTIVE(3) " } within 0", "holds"},
        {"assert eye -> clip == { " PERSPECTIVE(3) " } within 1 mm, 0.1 deg", "holds"},
        {"assert eye -> clip == { " PERSPECTIVE(-1) " }", "assert-equal"},
        {"assert eye -> clip == { " PERSPECTIVE(-1) " } within 1 mm, 0.1 deg", "assert-equal"},
        {"assert { " PERSPECTIVE(1e-9) " } == { scale 2; " PERSPECTIVE(1e-9) " }", "assert-equal"},
        {"assert cam -> image == { pinhole (fx: 500.5, fy: 500, cx: 320, cy: 240) } within 0.1 deg",
         "holds"},
        {"assert cam -> image == { pinhole (fx: 502, fy: 500, cx: 320, cy: 240) } within 0.1 deg",
         "assert-equal"},
        {"assert cam -> image == { translate 3 mm right; pinhole (fx: 500, fy: 500, cx: 320, cy: "
         "240) } within 2 mm",
         "assert-equal: by 3 mm and 0 deg"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void loops(void) {
    static const Claimed cases[] = {
        {"transform same -> base within 2 mm { translate 2 mm up }", "holds"},
        {"transform same -> base within 2 mm { translate 2.1 mm up }",
         "loop-open: by 2.1 mm and 0 deg"},
        {"transform same -> base { translate 0.01 mm up }", "loop-open: `within 0.01 mm`"},
        {"transform same -> base within 1 m, 179 deg { scale 1000 }", "loop-open: scale of 1000"},
        {"transform same -> base within 1 m, 179 deg { scale 0.001 }", "loop-open"},
        {"transform game -> cam within 0 { convert }", "holds"},
        {"transform game -> cam { convert; rotate 3 deg about up; translate (0.3, 0.4, 0) m }",
         "loop-open: game -> cam disagrees with game -> base -> cam by 0.5 m and 3 deg"},
        {"transform milli -> base within 1 mm, 1 deg { convert; rotate 0.9 deg about z }", "holds"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void params_proved(void) {
    static const Claimed cases[] = {
        {"assert arm -> base is rigid", "holds"},
        {"assert arm -> base is rigid within 1 mm, 1 deg", "holds"},
        {"assert arm -> game is not rigid", "holds"},
        {"assert arm -> milli is not orthogonal", "holds"},
        {"assert arm -> base is not reflecting", "holds"},
        {"assert arm -> image is not affine", "holds"},
        {"assert arm -> base maps direction up to up", "holds"},
        {"assert arm -> base maps point (0, 0, 0) to (0, 0, 1)", "holds"},
        {"assert { matrix pose; quaternion q; translate v } is rigid", "holds"},
        {"transform arm -> base within 0 { rotate a about z; translate 1 m up }", "holds"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void params_sampled(void) {
    static const Claimed cases[] = {
        {"assert { rotate a about z; rotate b about z } == { rotate a + b about z }", "sampled"},
        {"assert { matrix pose; inverse { matrix pose } } is identity within 1e-20", "sampled"},
        {"assert { quaternion q; inverse { quaternion q } } is identity", "sampled"},
        {"assert { matrix any; inverse { matrix any } } is identity", "sampled"},
        {"assert { scale s * s + 1 } is not reflecting", "sampled"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void params_that_break_it(void) {
    static const Claimed cases[] = {
        {"assert arm -> base maps direction forward to forward", "assert-maps: with a = "},
        {"assert { rotate a about z } is not identity", "assert-class: with a = 0 deg"},
        {"assert { scale s } is invertible", "assert-class: with s = 0"},
        {"assert { scale s } is not reflecting", "assert-class: with s = -"},
        {"assert { matrix any } is rigid", "assert-class: with any = ("},
        {"assert { matrix any } is invertible", "assert-class"},
        {"assert { translate d x; quaternion q } == { quaternion q; translate d x }",
         "assert-equal: mm and q = ("},
        {"assert { scale sqrt(4 * s) } == { scale 2 * sqrt(s) + 1e-9 * s }",
         "check-not-finite: with s = -"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void distances(void) {
    static const Claimed cases[] = {
        {"assert { translate (3, 4, 0) m } maps origin to 5 m away within 0", "holds"},
        {"assert { translate (3, 4, 0) m } maps origin to 5.01 m away within 1 cm", "holds"},
        {"assert { translate (3, 4, 0) m } maps origin to 4.98 m away within 1 cm",
         "assert-maps: maps the origin to 5 m away, not to 4.98 m away: 20 mm off"},
        {"assert base -> milli maps point (3, 4, 0) to 5.001 m away within 1.1", "holds"},
        {"assert base -> milli maps point (3, 4, 0) to 5.001 m away within 0.9", "assert-maps"},
        {"assert arm -> base maps origin to 1 m away", "holds"},
        {"assert arm -> base maps point (1, 0, -1) to 1 m away", "sampled"},
        {"assert arm -> base maps point (1, 0, -1) to 2 m away", "assert-maps: with a = "},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void sides(void) {
    static const Claimed cases[] = {
        {"assert base -> cam maps point (9, -1, 0) to right", "holds"},
        {"assert base -> cam maps point (9, 1, 0) to right",
         "assert-maps: off forward, towards left"},
        {"assert base -> cam maps point (9, 0, 0) to right", "assert-maps: 90 deg away"},
        {"assert base -> cam maps origin to right", "assert-maps: on no side"},
        {"assert base -> cam maps point (1, -1, 0) to right within 45 deg", "holds"},
        {"assert base -> cam maps point (1, -1, 0) to right within 44 deg",
         "assert-maps: 45 deg away"},
        {"assert arm -> base maps origin to up within 0 deg", "holds"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void blank_coordinates(void) {
    static const Claimed cases[] = {
        {"assert cam -> image maps point (1, 0, 2) to (570, 240, _)", "holds"},
        {"assert cam -> image maps point (1, 0, 2) to (573, 240, _) within 2",
         "assert-maps: not to (573, 240, _): a coordinate is off by 3"},
        {"assert cam -> image maps point (1, 0, 2) to (_, _, 2)", "holds"},
        {"assert base -> same maps point (1, 2, 3) to (_, 2.03, 3.04) within 5.01 cm", "holds"},
        {"assert base -> same maps point (1, 2, 3) to (_, 2.03, 3.04) within 4.99 cm",
         "assert-maps"},
        {"assert arm -> base maps point (1, 0, 0) to (_, _, 1)", "holds"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void tolerances_that_are_offered(void) {
    static const Claimed cases[] = {
        {"assert { scale 1.000032 } is rigid", "assert-class: `within 4e-05`"},
        {"assert { rotate 0.41 deg about z } maps direction x to x",
         "assert-maps: `within 0.5 deg`"},
        {"assert base -> same == { rotate 0.25 deg about z; translate 1.5 mm up }",
         "assert-equal: `within 2 mm, 0.3 deg`"},
        {"assert base -> same == { rotate 0.25 deg about z } within 7 mm, 0.1 deg",
         "assert-equal: `within 7 mm, 0.3 deg`"},
        {"assert cam -> image maps point (1, 0, 2) to (571.7, 240, _)", "assert-maps: `within 2`"},
    };
    check_claims(frames, cases, COUNT_OF(cases));
}

static void a_pixel_of_a_point_behind_the_camera_gets_a_warning(void) {
    const Program *program =
        load_claim("assert cam -> image maps point (-1, 0, -2) to (570, 240, _)");
    CHECK(program->diagnostics.error_count == 0, "%s", printed(program));
    fails_with(program, "behind-camera");
}

static void the_values_reported_do_break_it(void) {
    const char *claim =
        "assert { rotate a about z; translate d x } maps point (1, 0, 0) to (1, 0, 0)";
    const Program *program = load_claim(claim);
    if (!fails_with(program, "assert-maps"))
        return;
    const char *a = strstr(printed(program), "this is with ") + strlen("this is with ");
    const char *d = strstr(a, " and ");
    const Program *again = load(xf_format(test_arena(), "const %.*s\nconst %.*s\n%s", (int)(d - a),
                                          a, (int)strcspn(d + 5, "\n"), d + 5, claim));
    CU_ASSERT_STRING_EQUAL(first_message(again), first_message(program));
}

SUITE(TEST(handedness), TEST(classes), TEST(classes_with_a_length_and_an_angle), TEST(points),
      TEST(directions_and_normals), TEST(equality), TEST(projective_equality), TEST(loops),
      TEST(params_proved), TEST(params_sampled), TEST(params_that_break_it), TEST(distances),
      TEST(sides), TEST(blank_coordinates), TEST(tolerances_that_are_offered),
      TEST(a_pixel_of_a_point_behind_the_camera_gets_a_warning),
      TEST(the_values_reported_do_break_it));
