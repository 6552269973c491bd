// Short files that ask for too much. Large ones are in tests/command/sizes.py.
#include "front/parse/parse.h"
#include "language/load.h"

static Program *nested(const char *start, const char *open, const char *middle, const char *close,
                       const char *end, size_t depth) {
    return load(xf_format(test_arena(), "%s%s%s%s%s", start, repeated(open, depth), middle,
                          repeated(close, depth), end));
}

static void nesting_works_up_to_its_limit(void) {
    is_sound(nested("const a = ", "1 + 2 * -(", "1", ")", "", 200));
    is_sound(nested("assert {", "scale 1; inverse {", "scale 2", "}", "} == { scale 2 }", 200));
    is_sound(nested("const a = 0", " + 1", "", "", "", 100000));
    fails_with(nested("const a = ", "(", "1", ")", "", NESTING_LIMIT + 1), "limit");
    fails_with(nested("const a = ", "-", "1", "", "", 100000), "limit");
    fails_with(nested("steps a {", "inverse {", "", "}", "}", 100000), "limit");
}

// Each of `count` lists uses the one before it so many times, and the first is `steps`. The last
// is asserted to be of the class.
static Program *step_lists(const char *steps, size_t uses, int count, const char *class) {
    Text text = {.arena = test_arena()};
    xf_print(&text, "param p : m; steps s0 { %s }\n", steps);
    for (int i = 1; i <= count; i++)
        xf_print(&text, "steps s%d {%s }\n", i,
                 repeated(xf_format(test_arena(), " use s%d;", i - 1), uses));
    xf_print(&text, "assert { use s%d } is %s\n", count, class);
    return load(xf_string(&text));
}

static void is_past_limit(const Program *program, const char *words) {
    if (fails_with(program, "limit"))
        CHECK(strstr(first_message(program), words), "%s", first_message(program));
}

static void step_lists_cannot_explode(void) {
    is_sound(step_lists("", 1, 200, "identity"));
    is_sound(step_lists("", 2, 12, "identity"));
    is_past_limit(step_lists("", 1, 5000, "identity"), "256 deep");
    is_past_limit(step_lists("", 2, 100, "identity"), "8000000 steps");
    is_past_limit(step_lists("", 1000, 100, "identity"), "8000000 steps");
}

// A million steps are within their limit, but each would be a sum of 10,000 terms.
static void long_steps_cannot_explode(void) {
    const char *step = xf_format(test_arena(), "scale 1%s", repeated(" + 0", 10000));
    is_sound(step_lists(step, 2, 3, "identity"));
    is_past_limit(step_lists(step, 2, 20, "identity"), "256 MiB");
}

static void steps_with_params_cannot_explode(void) {
    is_sound(step_lists("translate p x", 10, 4, "rigid"));
    is_past_limit(step_lists("translate p x", 10001, 1, "rigid"), "10000 times");
    is_past_limit(step_lists("inverse { translate p x }", 2, 20, "rigid"), "10000 times");
}

static void many_blocks_may_use_one_param(void) {
    is_sound(load(xf_format(test_arena(), "param p : m; steps slide { translate p x }\n%s",
                            repeated("assert { use slide } is rigid\n", USED_PARAM_LIMIT + 1))));
}

static void endless_errors_are_cut_short(void) {
    const Program *program = load(repeated("?\n", 100000));
    CU_ASSERT(program->diagnostics.all.count == 101);
}

SUITE(TEST(nesting_works_up_to_its_limit), TEST(step_lists_cannot_explode),
      TEST(long_steps_cannot_explode), TEST(steps_with_params_cannot_explode),
      TEST(many_blocks_may_use_one_param), TEST(endless_errors_are_cut_short));
