// Loading with options, checking, and what a program says of its declarations.
#include <string.h>

#include "library/fixture.h"

#define GIVEN(name, text) ((xfold_file){name, text, sizeof(text) - 1})

static xfold_load_options giving(const xfold_file *files, size_t count) {
    return (xfold_load_options){
        .size = sizeof(xfold_load_options), .files = files, .file_count = count};
}

static void describes_frames_and_their_conventions(void) {
    const xfold_program *program = load(rig_text);
    const xfold_frame *base = xfold_program_frame(program, 0);
    const xfold_frame *lidar = xfold_program_frame(program, 1);
    const xfold_frame *image = xfold_program_frame(program, 5);
    CU_ASSERT(!base->parent && lidar->parent == base && lidar->index == 1);
    CU_ASSERT_STRING_EQUAL(image->parent->name, "camera");
    CU_ASSERT(image->convention->kind == XFOLD_IMAGE && !image->convention->axes[0]);
    CU_ASSERT(lidar->convention->unit == 0.001 && !lidar->convention->left_handed);
    CU_ASSERT_STRING_EQUAL(lidar->convention->axes[1], "left");
    CU_ASSERT_PTR_EQUAL(lidar->convention, xfold_convention_by_name(program, "scanner", NULL));
    CU_ASSERT_PTR_NULL(xfold_program_frame(program, 7));
    CU_ASSERT_PTR_NULL(xfold_convention_by_name(program, "scaner", test_report()));
    CHECK_ERROR("unknown-name", "`scanner`");

    const xfold_path_info *ends = xfold_path_describe(path_in(program, "lidar", "image"));
    CU_ASSERT(ends->from == lidar && ends->to == image && ends->program == program);
}

static void describes_params(void) {
    const xfold_program *program =
        load("param a : deg; param v : vector mm; param n : number; param q : quaternion xyzw\n"
             "param m : rigid matrix as opengl\n");
    const xfold_param *params[5];
    for (size_t i = 0; i < COUNT_OF(params); i++)
        params[i] = xfold_program_param(program, i);
    CU_ASSERT(params[0]->kind == XFOLD_PARAM_SCALAR && strcmp(params[0]->unit, "deg") == 0);
    CU_ASSERT(params[1]->kind == XFOLD_PARAM_VECTOR && strcmp(params[1]->unit, "mm") == 0);
    CU_ASSERT(params[2]->kind == XFOLD_PARAM_SCALAR && !params[2]->unit && !params[2]->as);
    CU_ASSERT(params[3]->kind == XFOLD_PARAM_QUATERNION && params[3]->order == XFOLD_XYZW);
    CU_ASSERT(params[4]->kind == XFOLD_PARAM_RIGID_MATRIX && params[4]->count == 16);
    CU_ASSERT_STRING_EQUAL(params[4]->as, "opengl");
    CU_ASSERT_PTR_NULL(xfold_program_param(program, 5));

    const xfold_kernel *kernel =
        keep_kernel(xfold_kernel_by_name(load(rig_text), "turn", XFOLD_BACKEND_PORTABLE, NULL));
    CU_ASSERT_EQUAL(xfold_kernel_describe(kernel)->params[1]->kind, XFOLD_PARAM_VECTOR);
}

static const char faulty[] = "frame a : ros\n"
                             "frame b : ros in a { translate 1 m up }\n"
                             "transform a -> b { translate 1 m down }\n"
                             "assert a is right_handed\n"
                             "assert b is left_handed\n"
                             "kernel k : a -> b { points }\n"
                             "frame c : rso\n";

static void checking_counts_a_file_with_errors(void) {
    xfold_load_options options = giving(&GIVEN("a.xf", faulty), 1);
    xfold_tally *tally = xfold_check("a.xf", &options, test_report());
    CU_ASSERT_FATAL(tally != NULL);
    CU_ASSERT(tally && tally->assertions == 2 && tally->loops == 1 && tally->kernels == 1);
    CU_ASSERT(tally && tally->errors == 2 && tally->failed == 1 && tally->other_errors == 1);
    CU_ASSERT(xfold_report_has_error(test_report()));
    xfold_tally_free(tally);
}

static void only_failed_claims_can_be_allowed(void) {
    xfold_file file = GIVEN("a.xf", faulty);
    xfold_load_options options = giving(&file, 1);
    options.flags = XFOLD_ALLOW_FAILED_CLAIMS;
    CU_ASSERT_PTR_NULL(xfold_load("a.xf", &options, NULL));
    file.size -= strlen("frame c : rso\n");
    keep_program(xfold_load("a.xf", &options, test_report()));
    CHECK_ERROR("assert-handedness", "a.xf:5:");
    options.flags = 0;
    CU_ASSERT_PTR_NULL(xfold_load("a.xf", &options, NULL));
}

static void options_of_another_release_are_read_or_refused(void) {
    struct {
        xfold_load_options known;
        size_t later;
    } options = {giving(&GIVEN("a.xf", "frame a : ros"), 1), 0};
    options.known.size = sizeof options;
    keep_program(xfold_load("a.xf", &options.known, test_report()));
    options.later = 1;
    CU_ASSERT_PTR_NULL(xfold_load("a.xf", &options.known, test_report()));
    CHECK_ERROR("bad-argument", "later libxfold");
    options.known.size = 0;
    CU_ASSERT_PTR_NULL(xfold_load("a.xf", &options.known, test_report()));
    CHECK_ERROR("bad-argument", "`size`");
    options.known = giving(&(xfold_file){.size = 1}, 1);
    CU_ASSERT_PTR_NULL(xfold_load("a.xf", &options.known, test_report()));
    CHECK_ERROR("bad-argument", "NULL");
}

static void a_program_loads_again_from_its_files(void) {
    const xfold_file files[] = {
        GIVEN("no/such/rig.xf", "\xEF\xBB\xBFimport \"parts/r.urdf\"\r\n"
                                "frame c : ros in b { translate 2 m up }\r\n"),
        GIVEN("no/such/parts/r.urdf",
              "<robot name='r'><link name='a'/><link name='b'/><joint name='j' type='fixed'>"
              "<parent link='a'/><child link='b'/><origin xyz='3 0 0'/></joint></robot>")};
    xfold_load_options options = giving(files, 2);
    xfold_program *first = xfold_load(files[0].name, &options, test_report());
    CU_ASSERT_FATAL(xfold_program_file(first, 1) && !xfold_program_file(first, 2));
    options =
        giving((xfold_file[]){*xfold_program_file(first, 0), *xfold_program_file(first, 1)}, 2);
    const xfold_program *again = keep_program(xfold_load(files[0].name, &options, test_report()));
    xfold_program_free(first);

    xfold_pose pose = {0};
    CU_ASSERT(xfold_path_pose(path_in(again, "c", "a"), &pose, test_report()));
    CU_ASSERT(pose.translation[0] == 3 && pose.translation[2] == 2 && pose.quaternion[0] == 1);
    CU_ASSERT_STRING_EQUAL(xfold_program_file(again, 1)->name, files[1].name);
}

SUITE(TEST(describes_frames_and_their_conventions), TEST(describes_params),
      TEST(checking_counts_a_file_with_errors), TEST(only_failed_claims_can_be_allowed),
      TEST(options_of_another_release_are_read_or_refused),
      TEST(a_program_loads_again_from_its_files));
