// Long chains and many claims: the work is bounded, and nothing goes unreported.
#include "verify/advice.h"

static Text chain(size_t length, bool jointed) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "frame f0 : ros\n");
    for (size_t i = 1; i <= length; i++) {
        if (jointed)
            xf_print(&text, "param q%zu : rad\n", i);
        xf_print(&text, "frame f%zu : ros in f%zu { %s translate 1 m up }\n", i, i - 1,
                 jointed ? xf_format(test_arena(), "rotate q%zu about (1, 2, 3);", i) : "");
    }
    return text;
}

static const Diagnostic *only_error(const Program *program) {
    static const Diagnostic none = {.message = ""};
    return CHECK(program->diagnostics.all.count == 1, "%s", printed(program))
               ? program->diagnostics.all.items[0]
               : &none;
}

static void a_loop_round_a_very_long_chain_still_has_its_own_steps_tried(void) {
    Text text = chain(40000, false);
    xf_put(&text, "transform f40000 -> f0 { translate 40000 m down }");
    const Diagnostic *error = only_error(load(xf_string(&text)));
    CU_ASSERT(mentions(error, "f40000 -> f39999 -> f39998 -> ... -> f2 -> f1 -> f0"));
    CU_ASSERT(mentions(error, "`translate 40000 m up`"));
}

static void a_mistake_is_found_in_the_middle_of_a_long_chain(void) {
    Text text = chain(1000, false);
    xf_put(&text, "assert f1000 -> f0 maps origin to (0, 0, 1000)");
    memcpy(strstr(strstr(text.chars, "in f600 "), "1 m up"), "1mm", 3);
    const Diagnostic *error = only_error(load(xf_string(&text)));
    CU_ASSERT(error->notes.count == 1 && xf_position(error->notes.items[0].span).line == 602);
}

static void the_search_is_bounded_in_a_link_of_very_many_steps(void) {
    const char *steps[] = {repeated("rotate 1 deg about (1, 2, 3); translate 1 m x; ", 20000),
                           repeated("rotate a about (1, 2, 3); translate 1 m x; ", 500)};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const char *text = xf_format(
            test_arena(), "param a : deg\nassert { %s } maps origin to (1, 2, 3)", steps[i]);
        CU_ASSERT(mentions(only_error(load(text)), "cut short"));
    }
}

static void thousands_of_failures_are_all_reported_and_say_when_the_search_gave_up(void) {
    Text text = chain(2000, false);
    xf_put(&text, repeated("assert f2000 -> f0 maps origin to (1, 2, 3)\n", 3000));
    const Diagnostics *diagnostics = &load(xf_string(&text))->diagnostics;
    CU_ASSERT(diagnostics->all.count == 3000 &&
              mentions(diagnostics->all.items[2999], "cut short"));
}

// The same paths are far over the limit of the next test, so this shows that none is multiplied.
static void classes_along_a_chain_of_joints_need_no_product(void) {
    Text text = chain(3000, true);
    for (size_t i = 1; i <= 3000; i++)
        xf_print(&text, "assert f%zu -> f0 is rigid\nassert f0 -> f%zu is not reflecting\n", i, i);
    const Program *program = load(xf_string(&text));
    CU_ASSERT(is_sound(program) && program->tally.assertions == 6000 && !program->tally.sampled);
}

static void claims_that_would_multiply_too_much_are_refused(void) {
    Text text = chain(3000, true);
    for (size_t i = 1; i <= 3000; i++)
        xf_print(&text, "assert f%zu -> f0 maps origin to up\n", i);
    const Program *program = load(xf_string(&text));
    CU_ASSERT(fails_with(program, "limit") && program->tally.assertions == 0);
}

static void a_claim_leaves_nothing_in_the_programs_graph(void) {
    Text text = chain(50, true);
    size_t nodes = load(xf_string(&text))->graph.nodes.count;
    xf_put(&text, "assert f50 -> f0 == f50 -> f0");
    const Program *program = load(xf_string(&text));
    CU_ASSERT(is_sound(program) && program->graph.nodes.count == nodes);
}

SUITE(TEST(a_loop_round_a_very_long_chain_still_has_its_own_steps_tried),
      TEST(a_mistake_is_found_in_the_middle_of_a_long_chain),
      TEST(the_search_is_bounded_in_a_link_of_very_many_steps),
      TEST(thousands_of_failures_are_all_reported_and_say_when_the_search_gave_up),
      TEST(classes_along_a_chain_of_joints_need_no_product),
      TEST(claims_that_would_multiply_too_much_are_refused),
      TEST(a_claim_leaves_nothing_in_the_programs_graph));
