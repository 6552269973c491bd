// The numbers of folding, and what the expression graph simplifies.
#include <math.h>
#include <stdlib.h>

#include "core/algebra/decompose.h"
#include "core/algebra/evaluate.h"
#include "language/load.h"
#include "support/random.h"

static Real parsed(const char *digits) {
    return xf_real_parse(digits, strlen(digits));
}

// Subtracts by hand, as xf_real_sub would take a small difference for noise.
static void check_digits(Real got, const char *digits) {
    Real wanted = parsed(digits);
    CHECK(got.hi == wanted.hi && fabs(got.lo - wanted.lo) <= 1e-30 * wanted.hi, "%a + %a is not %s",
          got.hi, got.lo, digits);
}

static void reals_have_thirty_digits(void) {
    Real sine;
    Real cosine;
    xf_real_sincos(xf_real(1), &sine, &cosine);
    check_digits(sine, "0.841470984807896506652502321630298999622563");
    check_digits(cosine, "0.540302305868139717400936607442976603732310");
    check_digits(xf_real_sqrt(xf_real(2)), "1.414213562373095048801688724209698078569672");
    check_digits(xf_real_div(xf_real(1), xf_real(7)),
                 "0.142857142857142857142857142857142857142857");
    check_digits(xf_real_atan2(xf_real(1), xf_real(2)),
                 "0.463647609000806116214256231461214402028537");
    check_digits(REAL_PI, "3.141592653589793238462643383279502884197169");
}

static void literals_round_as_strtod_does(void) {
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        double value =
            xf_random_between(&random, 1, 10) * pow(10, xf_random_between(&random, -250, 250));
        const char *digits = xf_format(test_arena(), "%.*g", 1 + i % 20, value);
        CHECK(parsed(digits).hi == strtod(digits, NULL), "%s", digits);
    }
}

static void literals_reach_both_ends_of_the_range(void) {
    static const char *const edges[] = {
        "1.7976931348623157e308",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "1e999",
        "2.2250738585072014e-308",
        "2.2250738585072011e-308",
        "4.9e-324",
        "2.4e-324",
        "1e-999",
    };
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        CHECK(parsed(edges[i]).hi == strtod(edges[i], NULL), "%s", edges[i]);
}

static Transform turned(const double rpy[3], const char *unit) {
    const char *text = xf_format(
        test_arena(),
        "frame a : ros; frame b : ros in a { euler fixed (x: %.17f %s, y: %.17f %s, z: %.17f %s) }",
        rpy[0], unit, rpy[1], unit, rpy[2], unit);
    return folded(load(text), "b", "a");
}

static void euler_angles_rebuild_their_rotation(void) {
    static const double pitches[] = {0, 30, -75, 89.9999999, 90, -90, 120};
    Random random = {4};
    for (size_t i = 0; i < 10 * COUNT_OF(pitches); i++) {
        double roll = xf_random_between(&random, -180, 180);
        double yaw = xf_random_between(&random, -180, 180);
        Transform given = turned((double[]){roll, pitches[i % COUNT_OF(pitches)], yaw}, "deg");
        Linear rotation = xf_linear_of(&given.matrix);
        double rpy[3];
        xf_euler_of(&rotation, rpy);
        Transform rebuilt = turned(rpy, "rad");
        CHECK(xf_matrix_distance(&given.matrix, &rebuilt.matrix, 3) < 1e-14, "case %zu", i);
    }
}

static void sines_agree_with_the_c_library(void) {
    Random random = {2};
    for (int i = 0; i < 5000; i++) {
        double angle = xf_random_between(&random, -1, 1) * pow(10, i % 20 - 5);
        Real sine;
        Real cosine;
        xf_real_sincos(xf_real(angle), &sine, &cosine);
        CHECK(fabs(sine.hi - sin(angle)) <= 0x1p-52 && fabs(cosine.hi - cos(angle)) <= 0x1p-52,
              "%a", angle);
    }
}

static void expressions_simplify_as_they_are_built(void) {
    Graph graph = {.arena = test_arena()};
    Graph *g = &graph;
    Scalar x = xf_slot(g, 0);
    Scalar y = xf_slot(g, 1);
    Scalar sine = xf_sin(g, x);
    Scalar cosine = xf_cos(g, xf_neg(x));
    CU_ASSERT(xf_is(xf_mul(g, x, xf_number(0)), 0));
    CU_ASSERT(xf_is(xf_add(g, xf_sub(g, x, y), xf_sub(g, y, x)), 0));
    CU_ASSERT(xf_is(xf_div(g, xf_times(x, xf_real(3)), x), 3));
    CU_ASSERT(xf_is(xf_add(g, xf_mul(g, cosine, cosine), xf_mul(g, sine, sine)), 1));
    CU_ASSERT(xf_same(xf_mul(g, x, y), xf_mul(g, y, x)));
    CU_ASSERT(xf_same(xf_sin(g, xf_neg(x)), xf_neg(sine)));
    CU_ASSERT(xf_same(xf_sub(g, xf_add(g, x, xf_number(2)), xf_number(2)), x));
    CU_ASSERT(!xf_same(xf_sub(g, x, y), xf_sub(g, y, x)));
}

static size_t count_nodes(const Matrix *matrix, NodeOp op) {
    Scalar entries[16];
    memcpy(entries, matrix->at, sizeof entries);
    NodeList nodes = xf_schedule(test_arena(), entries, 16);
    size_t count = 0;
    for (size_t i = 0; i < nodes.count; i++)
        count += nodes.items[i]->op == op;
    return count;
}

static void constants_merge_around_a_param(void) {
    Program *program = load("param turn : deg\n"
                            "frame a : ros\n"
                            "frame b : ros in a { rotate 10 deg about x }\n"
                            "frame c : ros in b { rotate 20 deg about y; rotate -20 deg about y\n"
                            "                     rotate turn about z; rotate -10 deg about x }\n");
    Transform path = folded(program, "c", "a");
    CU_ASSERT(xf_is_rigid(&path) && xf_is(path.matrix.at[2][2], 1));
    CU_ASSERT(count_nodes(&path.matrix, NODE_SIN) == 1 && count_nodes(&path.matrix, NODE_COS) == 1);
    CU_ASSERT(count_nodes(&path.matrix, NODE_ADD) + count_nodes(&path.matrix, NODE_MUL) == 0);
}

static Transform chain_of(const char *steps, int links) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "param a : deg; param percent : number; frame f0 : ros\n");
    for (int i = 1; i <= links; i++)
        xf_print(&text, "frame f%d : ros in f%d { %s }\n", i, i - 1, steps);
    return folded(load(xf_string(&text)), xf_format(test_arena(), "f%d", links), "f0");
}

static void factors_do_not_drift_along_a_chain(void) {
    static const char *const links[] = {"rotate a about z; rotate 45 deg about z",
                                        "scale percent / 100"};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        Transform path = chain_of(links[i], 2400);
        NodeList nodes = xf_schedule(test_arena(), path.matrix.at[0], 4);
        Binding binding = {.arena = test_arena(), .slots = (Real[]){xf_real(3), xf_real(100)}};
        double largest = 0;
        for (size_t j = 0; j < nodes.count; j++)
            largest = fmax(
                largest, fabs(xf_double(xf_bind(&binding, (Scalar){xf_real(1), nodes.items[j]}))));
        CHECK(largest < 1e9, "%s: a node is %g", links[i], largest);
        // 2400 turns of 48 deg are 320 whole ones.
        Transform bound = xf_bind_transform(&binding, &path);
        Matrix identity = xf_matrix_identity();
        CHECK(xf_matrix_distance(&bound.matrix, &identity, 4) < 1e-20, "%s", links[i]);
    }
}

static void inverses_are_closed_forms(void) {
    Program *program = load(
        "param turn : rad; param pose : rigid matrix as opengl; param ratio : number\n"
        "frame a : opengl; frame b : opengl in a { rotate turn about (1, 2, 3); matrix pose }\n"
        "frame ndc : vulkan_clip\n"
        "transform a -> ndc { perspective (fovy: 1 rad, aspect: ratio, near: 1 m, far: 9 m) }\n");
    Transform rigid = folded(program, "a", "b");
    Transform unprojection = folded(program, "ndc", "a");
    CU_ASSERT(xf_is_rigid(&rigid));
    CU_ASSERT(count_nodes(&rigid.matrix, NODE_DIV) + count_nodes(&unprojection.matrix, NODE_DIV) ==
              0);
}

static void a_rotvec_param_may_be_zero(void) {
    Program *program = load("param r : vector deg; frame a : ros; frame b : ros in a { rotvec r }");
    Transform path = folded(program, "b", "a");
    Binding binding = {.arena = test_arena(), .slots = NEW_ARRAY(test_arena(), Real, 3)};
    Transform still = xf_bind_transform(&binding, &path);
    Matrix identity = xf_matrix_identity();
    CU_ASSERT(xf_matrix_same(&still.matrix, &identity));
}

SUITE(TEST(reals_have_thirty_digits), TEST(literals_round_as_strtod_does),
      TEST(literals_reach_both_ends_of_the_range), TEST(euler_angles_rebuild_their_rotation),
      TEST(factors_do_not_drift_along_a_chain), TEST(sines_agree_with_the_c_library),
      TEST(expressions_simplify_as_they_are_built), TEST(constants_merge_around_a_param),
      TEST(inverses_are_closed_forms), TEST(a_rotvec_param_may_be_zero));
