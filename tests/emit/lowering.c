// What lowering leaves out of a kernel, and what it refuses.
#include <string.h>

#include "middle/lower/lower.h"
#include "pipeline.h"
#include "support/suite.h"

static Program *load(const char *text) {
    Program *program = xf_load_text(test_arena(), "case.xf", text, strlen(text));
    xf_check_target(program, xf_target("c"));
    return program;
}

static const char *joined_by(const char *steps, const char *body) {
    return xf_format(test_arena(),
                     "param angle : rad; param size : number; param shift : vector m\n"
                     "frame a : ros; frame b : ros\n"
                     "transform a -> b { %s }\n"
                     "kernel k : a -> b { %s }\n",
                     steps, body);
}

static void check_work(const char *text, bool varying, const char *wanted) {
    Program *program = load(text);
    if (!CHECK(program->diagnostics.error_count == 0, "%s is refused", text))
        return;
    const KernelIr *ir = xf_lower_declared(program, test_arena(), program->kernels.items[0])->ir;
    IrCounts counts = xf_ir_count(ir, varying);
    Text work = {.arena = test_arena()};
    Text listing = {.arena = test_arena()};
    xf_put_ir_counts(&work, &counts);
    xf_put_ir(&listing, ir);
    CHECK(strcmp(xf_string(&work), wanted) == 0, "%s takes %s, not %s:\n%s", text, xf_string(&work),
          wanted, xf_string(&listing));
}

#define PASTED "matrix column_vectors [[0.8660254, -0.5, 0], [0.5, 0.8660254, 0], [0, 0, 1]]"
#define CAMERA                                                                                     \
    "frame eye : opengl; frame clip : vulkan_clip; frame image : opencv_image\n"                   \
    "transform eye -> clip { perspective (fovy: 60 deg, aspect: 1.5, near: 1 m, far: 50 m) }\n"    \
    "transform eye -> image { pinhole (fx: 700, fy: 700, cx: 320, cy: 240) }\n"

static void each_record_takes_only_the_work_that_it_needs(void) {
    static const char renormalised[] = "6 multiplies, 2 multiply-adds, 1 reciprocal square root";
    static const char *const cases[][3] = {
        {"", "points", "no arithmetic"},
        {"rotate 90 deg about z", "points", "no arithmetic, 1 sign flip"},
        {"rotate 30 deg about z; rotate 60 deg about z", "normals", "no arithmetic, 1 sign flip"},
        {"translate 1 m x", "points", "1 addition"},
        {"translate (1, 2, 3) m", "directions", "no arithmetic"},
        {"rotate 30 deg about z", "points", "2 multiplies, 2 multiply-adds"},
        {"rotate 1 rad about (1, 2, 3); translate (1, 2, 3) m", "points", "9 multiply-adds"},
        {"rotate 1 rad about (1, 2, 3)", "normals", "3 multiplies, 6 multiply-adds"},
        {"scale 1000", "normals", "no arithmetic"},
        {"scale 1000", "tangents", "no arithmetic"},
        {"scale 1000", "axials", "no arithmetic"},
        {"scale (1, 2, 4)", "covariances", "8 multiplies"},
        {"scale (1, 2, 4)", "normals", renormalised},
        {"scale (1, 2, 4); translate shift", "normals", renormalised},
        {PASTED, "normals", "2 multiplies, 2 multiply-adds"},
        {"rotate angle about z", "points", "2 multiplies, 2 multiply-adds"},
        {"rotate angle about z; scale 5", "normals", "2 multiplies, 2 multiply-adds"},
        {"scale size", "normals", "3 multiplies"},
        {"translate shift", "points", "3 additions"},
        {"projective matrix column_vectors [[2,0,0,0], [0,2,0,0], [0,0,2,0], [0,0,0,2]]", "points",
         "no arithmetic"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_work(joined_by(cases[i][0], cases[i][1]), true, cases[i][2]);
}

static void a_projection_divides_once(void) {
    check_work(CAMERA "kernel k : eye -> clip { points }", true,
               "5 multiplies, 1 multiply-add, 1 divide");
    check_work(CAMERA "kernel k : eye -> clip { homogeneous }", true,
               "1 sign flip, 3 multiplies, 1 multiply-add");
    check_work(CAMERA "kernel k : image -> eye { points }", true,
               "1 sign flip, 2 multiplies, 2 multiply-adds");
}

static void each_sine_and_cosine_is_computed_once(void) {
    const char *text =
        joined_by("rotate angle about z; rotate -angle about x; rotate angle about y",
                  "stride 24; points at 0; normals at 12");
    Program *program = load(text);
    const KernelIr *ir = xf_lower_declared(program, test_arena(), program->kernels.items[0])->ir;
    IrCounts setup = xf_ir_count(ir, false);
    IrCounts loop = xf_ir_count(ir, true);
    CU_ASSERT(setup.of[IR_SIN] == 1 && setup.of[IR_COS] == 1);
    CU_ASSERT(loop.of[IR_MUL] + loop.of[IR_FMA] == 18 && loop.arithmetic == 18);
    check_work(joined_by("rotate angle about z; translate shift", "directions"), false,
               "1 sign flip, 1 sine, 1 cosine");
}

static void check_refused(const char *text, const char *code, const char *words) {
    const Diagnostics *diagnostics = &load(text)->diagnostics;
    Text shown = {.arena = test_arena()};
    const char *first_code = "";
    for (size_t i = diagnostics->all.count; i-- > 0;)
        if (diagnostics->all.items[i]->severity == SEVERITY_ERROR) {
            xf_put_diagnostic(&shown, diagnostics->all.items[i]);
            first_code = diagnostics->all.items[i]->code;
        }
    CHECK(diagnostics->error_count == 1 && strcmp(first_code, code) == 0 &&
              strstr(xf_string(&shown), words),
          "%s should give one %s about '%s', but gives:\n%s", text, code, words, xf_string(&shown));
}

static void a_quantity_without_meaning_is_refused(void) {
    static const char *const needs_affine[] = {
        "directions", "normals", "tangents", "axials", "covariances", "normal_matrix as opengl",
        "pose wxyz"};
    for (size_t i = 0; i < 2 * COUNT_OF(needs_affine); i++)
        check_refused(xf_format(test_arena(), CAMERA "kernel k : eye -> %s { %s }",
                                i % 2 ? "clip" : "image", needs_affine[i / 2]),
                      "no-meaning", "is projective");
    check_refused(CAMERA "kernel k : eye -> image { depth_image u16 }", "no-meaning", "backwards");
    check_refused("frame a : ros; frame b : unity in a; kernel k : a -> b { pose wxyz }",
                  "no-meaning", "left-handed");
    check_refused("frame a : ros; frame b : dicom in a; kernel k : a -> b { pose wxyz }",
                  "no-meaning", "same unit");

    static const char *const cases[][3] = {
        {"scale (1, 1, 0)", "normals", "no inverse"},
        {"scale (1, 1, 0)", "planes", "no inverse"},
        {"scale (1, 1, 2)", "axials", "unevenly"},
        {"scale (1, 1, 1.0001)", "pose wxyz", "`rigid matrix`"},
        {"scale (1, 1, size)", "axials", "may shear"},
        {"scale (1, 1, 2); rotate angle about x", "pose wxyz", "may shear"},
        {PASTED "; scale 2; rotate angle about x", "poses wxyz", "scales by"},
        {"scale size", "pose wxyz", "params scale it"},
        {"translate 1 m x", "matrices as opengl", "use `matrix`"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_refused(joined_by(cases[i][0], cases[i][1]), "no-meaning", cases[i][2]);
}

#define CAMERAS                                                                                    \
    CAMERA "frame other : opengl in eye { translate 1 m x }\n"                                     \
           "frame bent : opencv_image size (640, 480)\n"                                           \
           "transform other -> bent { fisheye (fx: 300, fy: 300, cx: 320, cy: 240) }\n"

static void a_camera_kernel_says_what_it_lacks(void) {
    static const char *const cases[][3] = {
        {"eye -> image { points; visible }", "no-size", "size (WIDTH, HEIGHT)"},
        {"eye -> other { points; visible }", "no-meaning", "space frame"},
        {"image -> bent { pixels }", "no-meaning", "each depth"},
        {"image -> bent { pixel_map }", "no-meaning", "each depth"},
        {"eye -> image { pixels }", "no-meaning", "use `points`"},
        {"image -> eye { pixels }", "no-meaning", "use `rays`"},
        {"image -> bent { rays }", "no-meaning", "use `pixels`"},
        {"eye -> bent { normals }", "lens-in-the-way", "`fisheye`"},
        {"eye -> bent { matrix as opengl }", "lens-in-the-way", "`matrix`"},
        {"eye -> clip { homogeneous; visible }", "bad-layout", "needs `points`"},
        {"eye -> bent { points; visible; threads }", "bad-layout", "`threads`"},
        {"eye -> bent { stride 24; points; points at 12; visible }", "bad-layout", "several"},
        {"eye -> bent { stride 16; points at 0 to 4 }", "bad-layout", "`stride 16 to 16`"},
        {"eye -> bent { stride 16; points; copy 4 at 12 }", "bad-layout", "takes no `copy`"},
        {"eye -> bent { points; copy 4 at 12 }", "bad-layout", "needs `stride IN to OUT`"},
        {"eye -> bent { stride 16 to 12; points at 4 }", "bad-layout", "of the output"},
        {"eye -> bent { stride 16 to 16; points; type f32 to f64 }", "bad-layout", "24 bytes"},
        {"eye -> bent { stride 16 to 16; points; copy 4 at 12 to 8 }", "bad-layout", "overlaps"},
        {"eye -> bent { stride 16 to 20; points; copy 8 at 12 }", "bad-layout", "of the input"},
        {"eye -> bent { stride 16 to 16; points; copy 0 at 12 }", "bad-layout", "one byte"},
        {"eye -> bent { stride 5000; points; visible }", "limit", "4096"},
        {"bent -> eye { stride 8; rays }", "bad-layout", "12 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_refused(xf_format(test_arena(), CAMERAS "kernel k : %s", cases[i][0]), cases[i][1],
                      cases[i][2]);
}

static void constants_must_fit_the_type(void) {
    static const char *const cases[][2] = {
        {"scale 1e39", "points"},
        {"scale 1e-50", "points"},
        {"translate 1e40 m x", "points"},
        {"scale 1e30", "covariances"},
        {"scale (1e-30, 1, 1e30)", "normals"},
        {"scale 1e39", "matrix as opengl; type f64 to f32"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_refused(joined_by(cases[i][0], cases[i][1]), "constant-range", "type f64");
    check_work(joined_by("scale 1e39", "points; type f64"), true, "3 multiplies");
    check_work(joined_by("scale 1e39", "normals"), true, "no arithmetic");
    check_work(joined_by("rotate 1e-50 rad about z", "points"), true, "no arithmetic");
}

static void a_constant_w_is_as_good_as_none(void) {
    const char *halved = "projective matrix column_vectors "
                         "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 2]]";
    check_work(joined_by(halved, "directions"), true, "3 multiplies");
    check_work(joined_by(halved, "normals"), true, "no arithmetic");
    check_work(joined_by(halved, "stride 28; directions at 0; homogeneous at 12"), true,
               "4 multiplies");
}

static bool warns(const char *text, const char *code) {
    const Diagnostics *diagnostics = &load(text)->diagnostics;
    CHECK(diagnostics->error_count == 0, "%s is refused", text);
    for (size_t i = 0; i < diagnostics->all.count; i++)
        if (strcmp(diagnostics->all.items[i]->code, code) == 0)
            return true;
    return false;
}

// Floats from 2^14 to 2^15 are 2^-9 apart, which is the first spacing over a thousandth.
static void a_far_offset_in_f32_gets_a_warning(void) {
    static const struct {
        const char *steps, *body;
        bool warned;
    } cases[] = {
        {"translate 16384 m x", "points", true},
        {"translate 16383 m x", "points", false},
        {"translate 5400 km y", "matrix as opengl", true},
        {"translate 5400 km y; rotate angle about z; translate shift", "points", true},
        {"translate shift", "points", false},
        {"translate 5400 km y", "directions", false},
        {"translate 5400 km y", "points; type f64", false},
        {"translate 5400 km y", "points; type f32 to f64", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK(warns(joined_by(cases[i].steps, cases[i].body), "precision-lost") == cases[i].warned,
              "%s, for %s", cases[i].steps, cases[i].body);
#define SEEN_FROM(distance)                                                                        \
    CAMERA "frame map : ros in eye { translate " distance " left }\n"                              \
           "kernel k : map -> image { points }"
    CU_ASSERT(warns(SEEN_FROM("500 km"), "precision-lost"));
    CU_ASSERT(!warns(SEEN_FROM("500 m"), "precision-lost"));
}

static const char *with_names(const char *kernels, const char *first, const char *second) {
    return xf_format(test_arena(),
                     "param %s : m; param %s : m; frame a : ros\n"
                     "frame b : ros in a { translate (%s, %s, 0) }\n%s\n",
                     first, second, first, second, kernels);
}

static const char *with_kernels(const char *first, const char *second) {
    return xf_format(test_arena(), "kernel %s : a -> b { points }; kernel %s : a -> b { points }",
                     first, second);
}

static void names_must_suit_c_and_cpp(void) {
    static const char *const kernels[] = {
        "int",  "class", "main",    "round",    "sinf",    "memcpy",  "select",   "size_t",
        "NULL", "_x",    "xf_load", "xfold_rt", "\"1st\"", "\"a-b\"", "\"a */\"", "\"é\""};
    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        check_refused(with_names(with_kernels(kernels[i], "k"), "p", "q"), "c-name", "in C");
    static const char *const params[] = {"float", "new", "errno", "__x", "\"1st\"", "\"a;b\""};
    for (size_t i = 0; i < COUNT_OF(params); i++)
        check_refused(with_names(with_kernels("j", "k"), params[i], "q"), "c-name", "param");

    static const char *const collisions[][5] = {
        {"k", "K", "p", "q", "K_REVERSES_WINDING"},
        {"k", "k_params", "p", "q", "params struct"},
        {"\"a.b\"", "a_b", "p", "q", "`a_b`"},
        {"j", "k", "\"arm.elbow\"", "arm_elbow", "`arm_elbow`"},
        {"j", "k", "J_REVERSES_WINDING", "q", "winding macro"},
    };
    for (size_t i = 0; i < COUNT_OF(collisions); i++) {
        const char *const *names = collisions[i];
        check_refused(with_names(with_kernels(names[0], names[1]), names[2], names[3]),
                      "c-name-collision", names[4]);
    }
    check_work(with_names(with_kernels("uint16_cloud", "in"), "time", "\"left-wheel joint\""), true,
               "2 additions");
}

static void a_name_that_c23_took_gets_a_warning(void) {
    CU_ASSERT(warns(with_names(with_kernels("unreachable", "k"), "p", "q"), "c23-name"));
    CU_ASSERT(warns(with_names(with_kernels("rsqrtf", "k"), "p", "q"), "c23-name"));
    CU_ASSERT(!warns(with_names(with_kernels("reachable", "k"), "p", "q"), "c23-name"));
}

static void only_a_target_minds_its_names(void) {
    const char *text = with_names(with_kernels("index", "k"), "p", "q");
    Program *program = xf_load_text(test_arena(), "case.xf", text, strlen(text));
    CU_ASSERT_EQUAL(program->diagnostics.error_count, 0);
    CU_ASSERT(!xf_emit_kernels(program, test_arena(), xf_target("c"),
                               &(EmitOptions){.header_name = "k.h"}, &(Emitted){0}));
    CU_ASSERT_EQUAL(program->diagnostics.error_count, 1);
}

static void both_irs_can_be_listed(void) {
    Text text = {.arena = test_arena()};
    xf_put_kernel_irs(&text, load(joined_by("scale 2.5", "points")));
    static const char *const lines[] = {"= constant 2.5\n",        "kernel k, for avx2\n",
                                        "= f32x8 mul %",           "= f32x16 mul %",
                                        "kernel k, for simd128\n", "masked loop"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        CHECK(strstr(xf_string(&text), lines[i]), "no '%s' in:\n%s", lines[i], xf_string(&text));
}

SUITE(TEST(each_record_takes_only_the_work_that_it_needs), TEST(a_projection_divides_once),
      TEST(each_sine_and_cosine_is_computed_once), TEST(a_quantity_without_meaning_is_refused),
      TEST(a_camera_kernel_says_what_it_lacks), TEST(constants_must_fit_the_type),
      TEST(a_constant_w_is_as_good_as_none), TEST(a_far_offset_in_f32_gets_a_warning),
      TEST(names_must_suit_c_and_cpp), TEST(a_name_that_c23_took_gets_a_warning),
      TEST(only_a_target_minds_its_names), TEST(both_irs_can_be_listed));
