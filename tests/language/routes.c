// Paths through random forests, against the place that each frame was given.
#include "language/load.h"
#include "support/random.h"

enum { FRAMES = 600 };

// Frames on a plane: turned by quarters and moved by whole metres, so that all is exact.
typedef struct {
    size_t parent, depth;
    int quarters, x, y; // in the root
} Pose;

static void turn(int quarters, int *x, int *y) {
    for (int i = 0; i < (quarters + 4) % 4; i++) {
        int was_x = *x;
        *x = -*y;
        *y = was_x;
    }
}

// Links are declared in a shuffled order and either direction, so trees merge in every way.
static Program *random_tree(Random *random, size_t reach, Pose poses[FRAMES]) {
    Text text = {.arena = test_arena()};
    const char *links[FRAMES] = {""};
    poses[0] = (Pose){0};
    xf_put(&text, "frame f0 : ros\n");
    for (size_t i = 1; i < FRAMES; i++) {
        size_t parent = i - 1 - xf_random_below(random, i < reach ? i : reach);
        int quarters = (int)xf_random_below(random, 4);
        int x = (int)xf_random_below(random, 9);
        int y = (int)xf_random_below(random, 9);
        const char *steps = xf_format(
            text.arena, "{ rotate %d deg about z; translate (%d, %d, 0) m }", 90 * quarters, x, y);
        size_t slot = xf_random_below(random, i + 1);
        links[i] = links[slot];
        links[slot] = xf_random_below(random, 2)
                          ? xf_format(text.arena, "transform f%zu -> f%zu %s\n", i, parent, steps)
                          : xf_format(text.arena, "transform f%zu -> f%zu { inverse %s }\n", parent,
                                      i, steps);
        Pose above = poses[parent];
        turn(above.quarters, &x, &y);
        poses[i] = (Pose){parent, above.depth + 1, (above.quarters + quarters) % 4, above.x + x,
                          above.y + y};
        xf_print(&text, "frame f%zu : ros\n", i);
    }
    for (size_t i = 0; i < FRAMES; i++)
        xf_put(&text, links[i]);
    return load(xf_string(&text));
}

static size_t hops_between(const Pose *poses, size_t a, size_t b) {
    size_t hops = 0;
    for (; a != b; hops++)
        if (poses[a].depth > poses[b].depth)
            a = poses[a].parent;
        else
            b = poses[b].parent;
    return hops;
}

static void check_pair(Program *program, const Pose *poses, size_t a, size_t b) {
    const Frame *from = program->frames.items[a];
    const Frame *to = program->frames.items[b];
    int x = poses[a].x - poses[b].x;
    int y = poses[a].y - poses[b].y;
    int ahead[2] = {1, 0};
    turn(-poses[b].quarters, &x, &y);
    turn(poses[a].quarters - poses[b].quarters, &ahead[0], &ahead[1]);
    Matrix m = folded(program, from->name, to->name).matrix;
    CHECK(xf_is(m.at[0][3], x) && xf_is(m.at[1][3], y) && xf_is(m.at[0][0], ahead[0]) &&
              xf_is(m.at[1][0], ahead[1]),
          "f%zu -> f%zu is misplaced", a, b);

    Route route = xf_route(program, test_arena(), from, to);
    const Frame *at = from;
    for (size_t i = 0; i < route.count && xf_hop_start(route.items[i]) == at; i++)
        at = xf_hop_end(route.items[i]);
    CHECK(at == to && route.count == hops_between(poses, a, b), "f%zu -> f%zu takes a wrong way", a,
          b);
}

static void paths_agree_in_deep_and_wide_trees(void) {
    static const size_t reaches[] = {1, 2, 5, 40, FRAMES};
    Random random = {3};
    for (size_t i = 0; i < COUNT_OF(reaches); i++) {
        Pose poses[FRAMES];
        Program *program = random_tree(&random, reaches[i], poses);
        CU_ASSERT_FATAL(is_sound(program));
        for (int pair = 0; pair < 200; pair++) {
            size_t a = xf_random_below(&random, FRAMES);
            check_pair(program, poses, a, xf_random_below(&random, FRAMES));
        }
    }
}

static void a_path_ignores_links_that_it_does_not_use(void) {
    Program *program = load("param unused : m; param late : m; param early : m\n"
                            "frame root : ros\n"
                            "frame flat : ros in root { scale (1, 1, 0); translate unused x }\n"
                            "frame a : ros in flat { translate early x; translate early y }\n"
                            "frame b : ros in flat { translate late x }\n");
    Transform path = folded(program, "a", "b");
    CU_ASSERT(xf_is_rigid(&path));
    ParamList params = xf_route_params(program, test_arena(), xf_find_frame(program, "a"),
                                       xf_find_frame(program, "b"));
    CU_ASSERT_FATAL(params.count == 2);
    CU_ASSERT_STRING_EQUAL(params.items[0]->name, "late");
    CU_ASSERT_STRING_EQUAL(params.items[1]->name, "early");
}

static void classes_are_known_without_a_product(void) {
    Program *program =
        load("param q : deg; param k : number\n"
             "frame a : ros; frame b : ros in a { rotate q about z; translate 1 m x }\n"
             "frame c : unity in b; frame d : unreal in c\n"
             "frame e : ros in b { scale (1, 2, 3) }; frame f : ros in b { scale k }\n"
             "frame lost : ros");
    const unsigned affine = 1U << CLASS_AFFINE | 1U << CLASS_INVERTIBLE;
    const unsigned similarity = affine | 1U << CLASS_SIMILARITY;
    const unsigned orthogonal = similarity | 1U << CLASS_ORTHOGONAL;
    const struct {
        const char *name;
        unsigned classes;
        size_t work;
    } cases[] = {
        {"b", orthogonal | 1U << CLASS_RIGID, 2},
        {"c", orthogonal | 1U << CLASS_REFLECTING, 2},
        {"d", similarity | 1U << CLASS_REFLECTING, 2},
        {"e", affine, 2},
        {"f", 0, 3},
        {"lost", 0, 0},
    };
    const Frame *root = xf_find_frame(program, "a");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Frame *frame = xf_find_frame(program, cases[i].name);
        CHECK(xf_route_classes(program, frame, root) == cases[i].classes &&
                  xf_route_classes(program, root, frame) == cases[i].classes &&
                  xf_route_work(program, root, frame) == cases[i].work,
              "%s", cases[i].name);
    }
}

static void a_long_chain_of_turns_closes_exactly(void) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "frame f0 : ros\n");
    for (int i = 1; i <= 3600; i++)
        xf_print(&text, "frame f%d : ros in f%d { translate 1 m x; rotate 0.1 deg about z }\n", i,
                 i - 1);
    Transform circle = folded(load(xf_string(&text)), "f3600", "f0");
    Matrix identity = xf_matrix_identity();
    CU_ASSERT(xf_matrix_same(&circle.matrix, &identity));
}

SUITE(TEST(paths_agree_in_deep_and_wide_trees), TEST(a_path_ignores_links_that_it_does_not_use),
      TEST(classes_are_known_without_a_product), TEST(a_long_chain_of_turns_closes_exactly));
