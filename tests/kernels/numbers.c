// Numbers that a kernel once got differently from folding, on each back end of the library.
#include <math.h>
#include <string.h>

#include <xfold.h>

#include "back/jit/config.h"
#include "support/suite.h"

// Where the kernel `k` takes (1, 0, 0), when its one param is `value`.
static void check_image_of_x(const char *text, double value, double angle, double tolerance) {
    xfold_program *program = xfold_load_text(NULL, text, strlen(text), NULL);
    for (xfold_backend backend = JIT_IS_BUILT ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE;
         backend <= XFOLD_BACKEND_PORTABLE; backend++) {
        xfold_kernel *kernel = xfold_kernel_by_name(program, "k", backend, NULL);
        CU_ASSERT_FATAL(kernel != NULL);
        double wide[3] = {1};
        float narrow[3] = {1};
        if (xfold_kernel_describe(kernel)->param_type == XFOLD_F64) {
            xfold_kernel_run(kernel, &value, wide, wide, 1);
        } else {
            xfold_kernel_run(kernel, &(float){(float)value}, narrow, narrow, 1);
            wide[0] = narrow[0];
            wide[1] = narrow[1];
        }
        CHECK(hypot(wide[0] - cos(angle), wide[1] - sin(angle)) <= tolerance,
              "back end %d gives (%.17g, %.17g)", backend, wide[0], wide[1]);
        xfold_kernel_free(kernel);
    }
    xfold_program_free(program);
}

static void an_arc_tangent_knows_no_negative_zero(void) {
    check_image_of_x("param s : number; frame a : ros\n"
                     "frame b : ros in a { rotate atan2(-s, -1) / 2 about z }\n"
                     "kernel k : b -> a { points }",
                     0, acos(0), 1e-6);
}

static const char *chain(int links, const char *type) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "param a : rad; frame f0 : ros\n");
    for (int i = 1; i <= links; i++)
        xf_print(&text, "frame f%d : ros in f%d { rotate a about z; rotate 45 deg about z }\n", i,
                 i - 1);
    xf_print(&text, "kernel k : f%d -> f0 { points; type %s }", links, type);
    return xf_string(&text);
}

// Every eight links, the turns of 45 deg come to a whole one. The bound is the manual's.
static void factors_do_not_drift_along_a_chain(void) {
    check_image_of_x(chain(256, "f32"), 0.125, 256 * 0.125, 8 * 512 * 1.2e-7);
    check_image_of_x(chain(2400, "f64"), 0.125, 2400 * 0.125, 8 * 4800 * 2.2e-16);
}

SUITE(TEST(an_arc_tangent_knows_no_negative_zero), TEST(factors_do_not_drift_along_a_chain));
