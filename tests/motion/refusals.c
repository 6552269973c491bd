// Kernels of things that move which make no sense, and what is said of each.
#include "language/load.h"

static const char rig[] = "param t : number; param q : rad; param v : vector m; const c = 1\n"
                          "frame world : ros; frame game : unity in world\n"
                          "frame arm : ros in world { rotate q about z }\n"
                          "frame cart : ros in world { translate v }\n"
                          "frame big : ros in arm { scale 2 }\n"
                          "frame flat : ros in world { scale (1, 2, 3) }\n";

static Program *with_kernel(const char *kernel) {
    return load(xf_format(test_arena(), "%skernel k : %s", rig, kernel));
}

static void each_mistake_is_named(void) {
    static const struct {
        const char *kernel, *code, *words;
    } cases[] = {
        {"arm -> world { stride 16; points at 0; param t at 12 f32 }", "bad-layout",
         "does not depend"},
        {"arm -> world { stride 16; points at 0; param q at 8 f32 }", "bad-layout",
         "overlaps `points`"},
        {"arm -> world { stride 16; points at 0; param q at 12 f64 }", "bad-layout",
         "past the stride"},
        {"arm -> world { stride 32; points at 0; param q at 12 u16; param q at 16 u16 }",
         "bad-layout", "twice"},
        {"arm -> world { stride 32; points at 0; param q at 12 u32; param t at 14 u16 }",
         "bad-layout", "overlaps `q`"},
        {"arm -> world { points; param q at 12 f32 }", "bad-layout", "needs a `stride`"},
        {"cart -> world { stride 32; points at 0; param v at 12 f32 }", "bad-layout", "no scalar"},
        {"arm -> world { stride 16; points at 0; param c at 12 f32 }", "wrong-name", "a constant"},
        {"arm -> world { stride 16; points at 0; param q at 12 i32 }", "unknown-word", "a type"},
        {"cart -> world { jacobian }", "no-meaning", "`v`, a param that is no scalar"},
        {"big -> world { jacobian }", "no-meaning", "not rigid"},
        {"world -> world { jacobians }", "no-meaning", "no params"},
        {"arm -> world { poses xyzw; jacobians }", "bad-layout", "cannot share"},
        {"arm -> world { orientations }", "unknown-word", "order"},
        {"flat -> world { orientations xyzw }", "no-meaning", "unevenly"},
        {"world -> game { orientations xyzw }", "no-meaning", "mirror image"},
        {"arm -> world { orientations xyzw of ros to unity }", "no-meaning", "keeps the hand"},
        {"arm -> world { orientations xyzw of ned to flu }", "bad-layout", "compass"},
        {"arm -> world { orientations xyzw of ros to opengl_clip }", "bad-layout", "three axes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Program *program = with_kernel(cases[i].kernel);
        if (fails_with(program, cases[i].code))
            CHECK(strstr(first_message(program), cases[i].words), "%s", first_message(program));
    }
}

static void the_offer_of_a_body_works(void) {
    Program *program = with_kernel("world -> game { orientations xyzw }");
    CU_ASSERT_FATAL(fails_with(program, "no-meaning"));
    CU_ASSERT(strstr(program->diagnostics.all.items[0]->notes.items[0].message,
                     "`of ros to unity`") != NULL);
    is_sound(with_kernel("world -> game { orientations xyzw of ros to unity }"));
}

static void a_vast_jacobian_is_refused(void) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "frame f0 : ros\n");
    for (int i = 1; i <= 500; i++)
        xf_print(
            &text,
            "param q%d : rad; frame f%d : ros in f%d { rotate q%d about %c; translate 1 m x }\n", i,
            i, i - 1, i, "xyz"[i % 3]);
    xf_put(&text, "kernel k : f500 -> f0 { jacobian }");
    fails_with(load(xf_string(&text)), "limit");
}

SUITE(TEST(each_mistake_is_named), TEST(the_offer_of_a_body_works),
      TEST(a_vast_jacobian_is_refused));
