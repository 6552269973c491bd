// Claims through lenses, and the mistakes of a calibration.
//
// The pixels are worked out by hand from each model's formula.
#include "verify/advice.h"

#define CAMERA                                                                                     \
    "frame c : opencv\n"                                                                           \
    "frame i : opencv_image size (640, 480)\n"
#define INTRINSICS "fx: 500, fy: 500, cx: 320, cy: 240"
#define LENS "pinhole (" INTRINSICS ", k1: -0.2, k2: 0.05, p1: 0.001, p2: -0.002, k3: 0.01)"
#define RIG CAMERA "transform c -> i { " LENS " }\n"
#define WIDE CAMERA "transform c -> i { fisheye (fx: 200, fy: 200, cx: 320, cy: 240) }\n"
#define SEEN "assert c -> i maps point (1, 0.5, 2) to (554.9845, 357.8047, _) within 0.001\n"

static void points_go_through_a_lens_both_ways(void) {
    static const Claimed cases[] = {
        {RIG SEEN, "holds"},
        {RIG "assert i -> c maps point (554.9845, 357.8047, 2) to (1, 0.5, 2) within 0.01 mm",
         "holds"},
        {RIG "assert c -> i maps point (1, 0.5, 2) to (570, 365, 2) within 3", "assert-maps"},
        {RIG "assert c -> i maps point (0, 0, 2) to (321, 240, 2) within 4.1 mm", "holds"},
        {RIG "assert c -> i maps point (0, 0, 2) to (321, 240, 2) within 3.9 mm", "assert-maps"},
        {RIG "assert c -> i maps point (0, 0, -2) to (320, 240, _)",
         "assert-maps: outside the field"},
        {WIDE "assert c -> i maps point (1, 0, -1) to (791.2389, 240, _) within 0.001", "holds"},
        {RIG "assert c -> i is invertible", "lens-in-the-way"},
        {RIG "assert c -> i maps direction (0, 0, 1) to (320, 240, 1)", "lens-in-the-way"},
    };
    check_claims("", cases, COUNT_OF(cases));
}

// With k1 alone, the corner at (-0.64, -0.48) moves by about k1 times 0.8 cubed times 500 pixels.
#define SLIGHT "transform c -> i { pinhole (" INTRINSICS ", k1: 0.001) }\n"
#define PLAIN "pinhole (" INTRINSICS ")"

static void equal_paths_are_compared_in_pixels(void) {
    static const Claimed cases[] = {
        {RIG "transform c -> i within 0 { " LENS " }", "holds"},
        {RIG "transform i -> c within 0 { inverse { " LENS " } }", "holds"},
        {CAMERA SLIGHT "transform c -> i within 0.26 { " PLAIN " }", "holds"},
        {CAMERA SLIGHT "transform c -> i within 0.25 { " PLAIN " }",
         "loop-open: by 0.256 pixels, at (0, 0)"},
        {CAMERA SLIGHT "assert i -> c == { inverse { " PLAIN " } } within 0.26", "holds"},
        {CAMERA SLIGHT "assert i -> c == { inverse { " PLAIN " } } within 0.25",
         "assert-equal: `within 0.3`"},
        {RIG "transform c -> i within 0.6 { translate 1 mm right; " LENS " }", "holds"},
        {RIG "transform c -> i within 0.4 { translate 1 mm right; " LENS " }", "loop-open"},
        {RIG "transform c -> i within 1.1 mm { translate 1 mm right; " LENS " }", "holds"},
        {RIG "transform c -> i within 1.1 mm { rotate 0.01 deg about y; " LENS " }", "loop-open"},
        {RIG "transform c -> i within 1 { scale 1.01; " LENS " }", "loop-open"},
        {WIDE "transform c -> i within 1000 { pinhole (fx: 200, fy: 200, cx: 320, cy: 240) }",
         "loop-open: only one of them can see"},
    };
    check_claims("", cases, COUNT_OF(cases));
}

static void a_lens_may_have_params(void) {
    static const Claimed cases[] = {
        {"transform c -> i { pinhole (" INTRINSICS ", k1: k) }", "holds"},
        {"assert c -> i maps point (0, 0, 1) to (320, 240, 1) within 1e-9", "holds"},
        {"transform c -> i { pinhole (" INTRINSICS ", k1: k * k / k) }", "sampled"},
        {"transform c -> i { pinhole (" INTRINSICS ", k2: k) }", "loop-open: this is with k = "},
    };
    check_claims(CAMERA "param k : number\n"
                        "transform c -> i { pinhole (" INTRINSICS ", k1: k) }\n",
                 cases, COUNT_OF(cases));
}

static void the_mistakes_of_a_calibration_are_named(void) {
    static const Mistaken cases[] = {
        {RIG "transform c -> i within 0.1 { pinhole (" INTRINSICS
             ", k1: -0.2, k2: 0.05, k3: 0.001, p1: -0.002, p2: 0.01) }",
         "in the order k1, k2, p1, p2, k3, not k1, k2, k3, p1, p2"},
        {CAMERA "transform c -> i { pinhole (" INTRINSICS
                ", k1: -0.2, k2: 0.05, p1: -0.002, p2: 0.001, k3: 0.01) }\n" SEEN,
         "p1: 0.001, p2: -0.002"},
        {CAMERA "transform c -> i { fisheye (" INTRINSICS
                ", k1: 0.1, k2: 0.02, k3: -0.01, k4: 0.003) }\n"
                "transform c -> i within 0.1 { pinhole (" INTRINSICS
                ", k1: 0.1, k2: 0.02, p1: -0.01, p2: 0.003) }",
         "`fisheye (" INTRINSICS ", k1: 0.1, k2: 0.02, k3: -0.01, k4: 0.003)`"},
        {CAMERA "transform c -> i { pinhole (fx: 1000, fy: 1000, cx: 640.5, cy: 480.5, k1: -0.2, "
                "k2: 0.05, p1: 0.001, p2: -0.002, k3: 0.01) }\n" SEEN,
         "size 1280 by 960, not 640 by 480; it holds with `" LENS "`"},
        {"frame c : opencv\n"
         "frame i : opencv_image\n"
         "transform c -> i { matrix column_vectors [[250, 0, 160], [0, 250, 120], [0, 0, 1]] }\n"
         "assert c -> i maps point (1, 0.5, 2) to (570, 365, _) within 0.1",
         "0.5 times this one's size"},
        {RIG "frame l : opencv\n"
             "transform c -> l { rotate 5 deg about y; translate (0.1, 0, 0) m }\n"
             "transform l -> i within 0.5 { rotate 5 deg about y; translate (0.1, 0, 0) m; " LENS
             " }",
         "`transform l -> c`"},
    };
    check_causes(cases, COUNT_OF(cases));
}

SUITE(TEST(points_go_through_a_lens_both_ways), TEST(equal_paths_are_compared_in_pixels),
      TEST(a_lens_may_have_params), TEST(the_mistakes_of_a_calibration_are_named));
