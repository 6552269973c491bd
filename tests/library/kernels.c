// Making and calling kernels: each signature and layout on each back end, against values worked out
// here. tests/kernels holds the back ends to their accuracy on random programs.
#include <stdint.h>
#include <string.h>

#include "library/fixture.h"

// Several of the evaluator's blocks, and a tail for every vector loop.
#define COUNT ((size_t)301)
// Enough for the pool to split.
#define MANY ((size_t)1000003)

#define DEGREE (M_PI / 180)
#define LAYOUT(...) (&(xfold_layout){.size = sizeof(xfold_layout), __VA_ARGS__})
#define ONE(quantity) .fields = &(xfold_field){quantity, 0}, .field_count = 1
#define IN_F64 .in_type = XFOLD_F64, .out_type = XFOLD_F64

static const xfold_kernel *make(const xfold_path *path, const xfold_layout *layout,
                                xfold_backend backend) {
    const xfold_kernel *kernel =
        keep_kernel(xfold_kernel_from_path(path, layout, backend, test_report()));
    CU_ASSERT_EQUAL(xfold_kernel_describe(kernel)->backend, backend);
    return kernel;
}

static float *counting(size_t count) {
    float *numbers = NEW_ARRAY(test_arena(), float, count);
    for (size_t i = 0; i < count; i++)
        numbers[i] = (float)(i % 1000);
    return numbers;
}

static double lidar_to_base(size_t axis, double mm) {
    return (double[]){0.2 - mm / 1000, -mm / 1000, 1.5 + mm / 1000}[axis];
}

static void a_declared_kernel_takes_its_params_with_each_call(void) {
    FOR_EACH_BACKEND(backend) {
        const xfold_kernel *kernel =
            keep_kernel(xfold_kernel_by_name(load(rig_text), "turn", backend, test_report()));
        const xfold_kernel_info *info = xfold_kernel_describe(kernel);
        CU_ASSERT(info->shape == XFOLD_SHAPE_RECORDS && info->param_type == XFOLD_F64);
        CU_ASSERT(info->in_size == 24 && info->out_size == 24 && info->planes == 0);
        CU_ASSERT(info->param_count == 2 && info->params_size == 32);
        double point[3] = {2, 0, 1};
        xfold_kernel_run(kernel, (double[]){30, 1, 2, 3}, point, point, 1);
        CHECK_CLOSE(point[0], 1 + sqrt(3), 1e-14);
        CHECK_CLOSE(point[1], 3, 1e-14);
        CHECK_CLOSE(point[2], 4, 1e-14);
        xfold_kernel_run(kernel, NULL, NULL, NULL, 0);
    }
}

static void only_the_jit_has_a_plain_function(void) {
    const xfold_program *program = load(rig_text);
    CU_ASSERT_PTR_NULL(xfold_kernel_function(
        keep_kernel(xfold_kernel_by_name(program, "place", XFOLD_BACKEND_PORTABLE, NULL))));
    const xfold_kernel *kernel =
        keep_kernel(xfold_kernel_by_name(program, "place", XFOLD_BACKEND_AUTO, test_report()));
    CU_ASSERT_EQUAL(xfold_kernel_describe(kernel)->backend, FIRST_BACKEND);
    CU_ASSERT_STRING_EQUAL(xfold_report_text(test_report()), "");
    if (!JIT_IS_BUILT) {
        CU_ASSERT_PTR_NULL(
            xfold_kernel_by_name(program, "place", XFOLD_BACKEND_JIT, test_report()));
        CHECK_ERROR("no-jit", "built without the JIT");
        return;
    }
    void (*place)(const float *, float *, size_t) =
        (void (*)(const float *, float *, size_t))xfold_kernel_function(kernel);
    const float *in = counting(3 * COUNT);
    float out[3 * COUNT];
    place(in, out, COUNT);
    for (size_t i = 0; i < COUNT_OF(out); i++)
        CHECK_CLOSE(out[i], lidar_to_base(i % 3, in[i]), 1e-6);
}

static void a_small_job_does_not_repay_the_jit(void) {
    CU_ASSERT_EQUAL(xfold_backend_for(1000), XFOLD_BACKEND_PORTABLE);
    CU_ASSERT_EQUAL(xfold_backend_for(SIZE_MAX), XFOLD_BACKEND_AUTO);
}

static void planes_change_type(void) {
    const xfold_path *path = path_in(load(rig_text), "lidar", "base");
    FOR_EACH_BACKEND(backend) {
        const xfold_kernel *kernel =
            make(path, LAYOUT(.flags = XFOLD_PLANAR, .out_type = XFOLD_F64), backend);
        CU_ASSERT_EQUAL(xfold_kernel_describe(kernel)->planes, 3);
        const float *in = counting(3 * COUNT);
        double out[3][COUNT];
        xfold_kernel_run(kernel, NULL, (const float *[]){in, in + COUNT, in + 2 * COUNT},
                         (double *[]){out[0], out[1], out[2]}, COUNT);
        for (size_t i = 0; i < 3 * COUNT; i++)
            CHECK_CLOSE(out[i / COUNT][i % COUNT], lidar_to_base(i / COUNT, in[i]), 1e-14);
    }
}

static void check_strided(const xfold_kernel *kernel, size_t stride, size_t offset) {
    unsigned char *in = NEW_ARRAY(test_arena(), unsigned char, COUNT *stride);
    unsigned char *wanted = NEW_ARRAY(test_arena(), unsigned char, COUNT *stride);
    unsigned char *out = NEW_ARRAY(test_arena(), unsigned char, COUNT *stride);
    for (size_t i = 0; i < COUNT * stride; i++)
        in[i] = wanted[i] = (unsigned char)(i * 7 + i / 256);
    for (size_t i = 0; i < COUNT; i++) {
        float n = (float)i + 1;
        memcpy(in + i * stride + offset, (float[]){n, 2 * n, 3 * n, 1, 2, 3}, 24);
        memcpy(wanted + i * stride + offset, (float[]){-2 * n, 3 * n, n, -2, 3, 1}, 24);
    }
    xfold_kernel_run(kernel, NULL, in, out, COUNT);
    xfold_kernel_run(kernel, NULL, in, in, COUNT);
    CHECK(memcmp(out, wanted, COUNT * stride) == 0, "stride %zu", stride);
    CHECK(memcmp(in, wanted, COUNT * stride) == 0, "stride %zu, in place", stride);
}

static void a_stride_keeps_the_other_bytes(void) {
    static const size_t strides[] = {25, 32, 100, 3001};
    const xfold_path *path = path_in(load(rig_text), "base", "scene");
    FOR_EACH_BACKEND(backend) {
        for (size_t i = 0; i < COUNT_OF(strides); i++) {
            size_t offset = strides[i] % 2;
            xfold_field fields[] = {{XFOLD_POINTS, offset}, {XFOLD_DIRECTIONS, offset + 12}};
            xfold_layout *layout = LAYOUT(.fields = fields, .field_count = 2, .stride = strides[i]);
            check_strided(make(path, layout, backend), strides[i], offset);
        }
    }
}

static void check_depth_image(const xfold_kernel *kernel, size_t width, size_t height) {
    size_t row = width + 3;
    uint16_t *depths = NEW_ARRAY(test_arena(), uint16_t, row * height);
    float *points = NEW_ARRAY(test_arena(), float, 3 * width * height);
    for (size_t i = 0; i < row * height; i++)
        depths[i] = (uint16_t)(i * 997 % 5 * 15000);
    xfold_kernel_run_image(kernel, NULL, depths, points, width, height, row * sizeof *depths);
    size_t wrong = 0;
    for (size_t v = 0; v < height; v++) {
        for (size_t u = 0; u < width; u++) {
            const float *point = points + 3 * (v * width + u);
            double z = depths[v * row + u];
            double error = fabs(point[0] - z * ((double)u - 20) / 500) +
                           fabs(point[1] - z * ((double)v - 10) / 250) + fabs(point[2] - z);
            bool right = z == 0 ? isnan(point[2]) : error <= 1e-5 * z;
            wrong += !right;
        }
    }
    CHECK(wrong == 0, "%zu wrong pixels of %zu by %zu", wrong, width, height);
}

static void a_depth_image_has_rows(void) {
    const xfold_path *path = path_in(load(rig_text), "image", "camera");
    FOR_EACH_BACKEND(backend) {
        xfold_layout *layout = LAYOUT(ONE(XFOLD_DEPTH_IMAGE), .pixel_type = XFOLD_U16);
        check_depth_image(make(path, layout, backend), COUNT, 5);
        layout->flags = XFOLD_THREADS;
        check_depth_image(make(path, layout, backend), 1001, 700);
    }
}

static void a_matrix_is_one_record(void) {
    const xfold_program *program = load(rig_text);
    FOR_EACH_BACKEND(backend) {
        const xfold_layout *layout = LAYOUT(ONE(XFOLD_MATRIX), .as = "opengl");
        float m[16];
        xfold_kernel_run(make(path_in(program, "lidar", "base"), layout, backend), NULL, NULL, m,
                         0);
        CU_ASSERT(m[0] == -0.001F && m[3] == 0 && m[12] == 0.2F && m[15] == 1);
        xfold_kernel_run(make(path_in(program, "head", "base"), layout, backend),
                         (float[]){30, 1, 2, 3}, NULL, m, 0);
        CHECK_CLOSE(m[1], 0.5, 1e-6);
        CU_ASSERT(m[12] == 1 && m[13] == 2 && m[14] == 3);
    }
}

static void a_batch_takes_the_params_that_are_not_set(void) {
    xfold_path *path = path_in(load("param turn : rad; param up : m; frame a : ros\n"
                                    "frame b : ros in a { rotate turn about z; translate up z }"),
                               "b", "a");
    CU_ASSERT(xfold_path_set(path, "up", &(double){4}, 1, NULL));
    double turns[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        turns[i] =
            i % 50 == 7 ? 1e15 + (double)i : (double)i * DEGREE; // some beyond any polynomial
    FOR_EACH_BACKEND(backend) {
        double poses[COUNT][7];
        const xfold_layout *layout = LAYOUT(ONE(XFOLD_POSES), IN_F64, .order = XFOLD_XYZW);
        xfold_kernel_run(make(path, layout, backend), turns, NULL, poses, COUNT);
        for (size_t i = 0; i < COUNT; i++) {
            CU_ASSERT(poses[i][2] == 4 && poses[i][6] >= 0);
            CHECK_CLOSE(2 * poses[i][5] * poses[i][6], sin(turns[i]), 1e-14);
            CHECK_CLOSE(1 - 2 * poses[i][5] * poses[i][5], cos(turns[i]), 1e-14);
        }
    }
}

// Large enough that the JIT does not optimise it.
static void a_snake_of_many_joints(void) {
    enum { JOINTS = 400, SETS = 11 };
    Text text = {.arena = test_arena()};
    xf_put(&text, "frame f0 : ros\n");
    for (int i = 1; i <= JOINTS; i++)
        xf_print(
            &text,
            "param a%d : rad\nframe f%d : ros in f%d { translate 1 m x; rotate a%d about z }\n", i,
            i, i - 1, i);
    const xfold_path *path = path_in(load(xf_string(&text)), "f400", "f0");
    static double angles[SETS][JOINTS];
    for (int i = 0; i < SETS * JOINTS; i++)
        angles[i / JOINTS][i % JOINTS] = sin(i);
    FOR_EACH_BACKEND(backend) {
        double matrices[SETS][16];
        xfold_kernel_run(make(path, LAYOUT(ONE(XFOLD_MATRICES), IN_F64, .as = "ros"), backend),
                         angles, NULL, matrices, SETS);
        for (int set = 0; set < SETS; set++) {
            double heading = 0;
            double y = 0;
            for (int joint = 0; joint < JOINTS; joint++) {
                heading += angles[set][joint];
                y += sin(heading);
            }
            CHECK_CLOSE(matrices[set][7], y, 1e-10);
        }
    }
}

static void threads_give_the_same_bits(void) {
    const xfold_path *path = path_in(load(rig_text), "lidar", "head");
    const float params[] = {25, 1, 2, 3};
    const float *in = counting(3 * MANY);
    FOR_EACH_BACKEND(backend) {
        char *alone = xf_alloc(test_arena(), MANY, 12);
        char *shared = xf_alloc(test_arena(), MANY, 12);
        xfold_kernel_run(make(path, NULL, backend), params, in, alone, MANY);
        xfold_kernel_run(make(path, LAYOUT(.flags = XFOLD_THREADS), backend), params, in, shared,
                         MANY);
        CU_ASSERT(memcmp(alone, shared, MANY * 12) == 0);
    }
}

static void check_refused(const xfold_path *path, const xfold_layout *layout, const char *words) {
    CU_ASSERT_PTR_NULL(xfold_kernel_from_path(path, layout, XFOLD_BACKEND_PORTABLE, test_report()));
    const char *text = xfold_report_text(test_report());
    CHECK(strstr(text, words), "wanted \"%s\" in:\n%s", words, text);
    xfold_report_clear(test_report());
}

static void a_layout_that_makes_no_sense_is_refused(void) {
    const xfold_program *program = load(rig_text);
    const xfold_path *path = path_in(program, "base", "camera");
    const xfold_field two[] = {{XFOLD_POINTS, 0}, {XFOLD_NORMALS, 8}};
    const xfold_field far[] = {{XFOLD_POINTS, SIZE_MAX - 3}};
    check_refused(path, &(xfold_layout){0}, "`size`");
    check_refused(path, LAYOUT(.fields = two), "`field_count`");
    check_refused(path, LAYOUT(.fields = two, .field_count = 2), "`stride`");
    check_refused(path, LAYOUT(.fields = two, .field_count = 2, .stride = 32), "overlap");
    check_refused(path, LAYOUT(.fields = far, .field_count = 1, .stride = 32), "stride");
    check_refused(path, LAYOUT(.stride = 8), "stride");
    check_refused(path, LAYOUT(.stride = 16, .flags = XFOLD_PLANAR), "XFOLD_PLANAR");
    check_refused(path, LAYOUT(.flags = 64), "`flags`");
    check_refused(path, LAYOUT(.in_type = XFOLD_U16), "`pixel_type`");
    check_refused(path, LAYOUT(ONE((xfold_quantity)99)), "`quantity`");
    check_refused(path, LAYOUT(ONE(XFOLD_POSE)), "`order`");
    check_refused(path, LAYOUT(ONE(XFOLD_MATRIX)), "`as`");
    check_refused(path, LAYOUT(ONE(XFOLD_MATRIX), .as = "opnegl"), "opengl");
    check_refused(path_in(program, "base", "image"), LAYOUT(ONE(XFOLD_NORMALS)), "normals");
}

static void a_later_callers_layout_is_served_if_it_asks_nothing_new(void) {
    const xfold_path *path = path_in(load(rig_text), "lidar", "base");
    struct {
        xfold_layout known;
        size_t later;
    } layout = {{.size = sizeof layout}, 0};
    make(path, &layout.known, XFOLD_BACKEND_PORTABLE);
    layout.later = 1;
    check_refused(path, &layout.known, "later libxfold");
}

SUITE(TEST(a_declared_kernel_takes_its_params_with_each_call),
      TEST(only_the_jit_has_a_plain_function), TEST(a_small_job_does_not_repay_the_jit),
      TEST(planes_change_type), TEST(a_stride_keeps_the_other_bytes), TEST(a_depth_image_has_rows),
      TEST(a_matrix_is_one_record), TEST(a_batch_takes_the_params_that_are_not_set),
      TEST(a_snake_of_many_joints), TEST(threads_give_the_same_bits),
      TEST(a_layout_that_makes_no_sense_is_refused),
      TEST(a_later_callers_layout_is_served_if_it_asks_nothing_new));
