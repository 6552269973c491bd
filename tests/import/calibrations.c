// What the importers say of files that are wrong or leave something open, what their options do,
// and how they write a correction. formats.py holds their numbers to independent readings.
#include <string.h>

#include "core/model/names.h"
#include "front/resolve/resolve.h"
#include "import/loading.h"

#define LENS "camera_model: pinhole, intrinsics: [500, 400, 320, 240], distortion_model: none"

static const char kalibr[] =
    "cam0: {" LENS ",\n"
    "  T_cam_imu: [[0, -1, 0, 0.1], [0, 0, -1, 0.2], [1, 0, 0, 0.3], [0, 0, 0, 1]]}\n"
    "cam1: {" LENS ", resolution: [640, 480],\n"
    "  T_cam_imu: [0, -1, 0, -0.1, 0, 0, -1, 0.2, 1, 0, 0, 0.3],\n"
    "  T_cn_cnm1: [1, 0, 0, -0.2, 0, 1, 0, 0, 0, 0, 1, 0]}\n";

static const char camera[] =
    "camera_matrix: {rows: 3, cols: 3, data: [500, 0, 320, 0, 400, 240, 0, 0, 1]}\n"
    "distortion_coefficients: [0, 0, 0, 0]\n";

static const char stereo[] = "R: [0, 0, 0]\nT: [-120, 0, 0]\n";

static const char scene[] =
    "{\"asset\": {\"version\": \"2.0\"}, \"nodes\": [\n"
    "{\"name\": \"node1\", \"children\": [1], \"translation\": [1, 2, 3]},\n"
    "{\"camera\": 0, \"rotation\": [0, 0.6, 0, 0.8]}, {\"name\": \"scene\"}],\n"
    "\"cameras\": [{\"type\": \"perspective\", \"perspective\": {\"yfov\": 1.5707963267949, "
    "\"znear\": 1}}]}";

static const char sensors[] = "[{\"token\": \"s\", \"channel\": \"TOP\", \"modality\": \"lidar\"}]";
static const char records[] = "[{\"token\": \"a\", \"sensor_token\": \"s\", \"rotation\": [1, 0, "
                              "0, 0], \"translation\": [1, 0, 0]},\n"
                              " {\"token\": \"b\", \"sensor_token\": \"s\", \"rotation\": [1, 0, "
                              "0, 0], \"translation\": [2, 0, 0]}]";

static const char images[] = "1 1 0 0 0 1 2 3 7 a.jpg\n\n2 1 0 0 0 4 5 6 7 0002\n\n";
static const char cameras[] = "7 PINHOLE 640 480 500 400 320 240\n";

static Program *load(const char *text) {
    return LOAD(NULL, "file.txt", text);
}

static Program *load_tables(const char *const *options, const char *calibrated) {
    return LOAD(options, "n", NULL, "n/sensor.json", sensors, "n/calibrated_sensor.json",
                calibrated);
}

static Program *load_model(const char *camera_lines, const char *image_lines) {
    return LOAD(NULL, "m/", NULL, "m/cameras.txt", camera_lines, "m/images.txt", image_lines);
}

static void mistakes_are_named_in_their_place(void) {
    static const struct {
        const char *text, *old, *new, *expected, *words;
    } cases[] = {
        {kalibr, "intrinsics", "intrinsic", "1: error[import-incomplete]",
         "`cam0` has no `intrinsics`"},
        {kalibr, "500, 400", "500", "1: error[import-shape]", "has 3 numbers, and should be 4"},
        {kalibr, "none", "radtan", "1: error[import-incomplete]", "`distortion_coeffs`"},
        {kalibr, "[1, 0, 0, 0.3]", "[1, 0, 0]", "2: error[import-shape]", "this row"},
        {kalibr, "0, 1, 0]}", "0, 1]}", "5: error[import-shape]", "4x4 or 3x4"},
        {kalibr, "0.1]", ".Nan]", "2: error[import-number]", "`.Nan` in `T_cam_imu`"},
        {kalibr, "[0, -1, 0, 0.1]", "[0, 1, 0, 0.1]", "2: error[not-rigid]", "mirror"},
        {kalibr, "[0, -1, 0, 0.1]", "[0.1, -1, 0, 0.1]", "2: error[not-rigid]", "nearest"},
        {kalibr, "[0, -1, 0, 0.1]", "[0.2, -1, 0.01, 0.1]", "2: error[not-rigid]", "over 0.015"},
        {kalibr, "0.1], [0, 0, -1, 0.2], [1, 0, 0, 0.3], [0, 0",
         "0], [0, 0, -1, 0], [1, 0, 0, 0], [1, 2", "2: error[import-shape]", "transposed"},
        {kalibr, "640,", "640.5,", "3: error[import-number]", "whole number"},
        {kalibr, "resolution", "intrinsics", "3: error[import-conflict]", "given again"},
        {kalibr, "pinhole, intrinsics: [", "eucm, intrinsics: [2, 1, ", "1: error[import-number]",
         "`alpha`"},
        {camera, "0, 0, 1]", "0, 1]", "1: error[import-shape]", "3x3, but its data has 8"},
        {camera, "320, 0, 400, 240, 0, 0", "0, 0, 400, 0, 320, 240", "1: error[import-shape]",
         "transposed"},
        {camera, "[0, 0, 0, 0]", "[0, 0, 0]", "2: error[import-shape]", "4, 5, 8, 12 or 14"},
        {camera, "camera_matrix", "other", "1: error[import-incomplete]", "`camera_matrix`"},
        {camera, "distortion_coefficients", "other", "1: warning[import-incomplete]",
         "no distortion"},
        {scene, "[1]", "[1, 1]", "2: error[import-conflict]", "one parent"},
        {scene, "[1]", "[0]", "2: error[import-conflict]", "cycle"},
        {scene, "[1]", "[3]", "2: error[import-number]", "below 3"},
        {scene, "2.0", "1.0", "1: error[unknown-format]", "glTF 1"},
        {records, "", "", "1: error[import-incomplete]", "name a folder"},
        {cameras, "", "", "1: error[import-incomplete]", "name a folder"},
        {"R: 1 0 0 0 1 0 0 0 1\nT: 1 2 3", "", "", "1: error[import-incomplete]",
         "which two frames"},
        {"exposure: 3", "", "", "1: error[unknown-format]", "looked for Kalibr"},
        {"\n```yaml\ncam0: {}\n```", "", "", "2: error[unknown-format]", "Markdown"},
        {"Dear all,", "", "", "1: error[unknown-format]", "looked for KITTI"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        says(load(replaced(cases[i].text, cases[i].old, cases[i].new)), cases[i].expected,
             cases[i].words);
    says(load_model(cameras, replaced(images, " 0002", "")), "3: error[import-shape]", "9 words");
    says(load_model(cameras, replaced(images, "7 a", "8 a")), "1: error[import-incomplete]",
         "no camera 8");
    says(load_model(replaced(cameras, " 240", ""), images), "1: error[import-shape]",
         "4 parameters");
    says(LOAD(NULL, "c.yaml", ""), "1: error[unknown-format]", "empty");
    says(LOAD(NULL, "m", NULL, "m/notes.txt", ""), "0: error[unreadable-file]", "images.txt");
}

static void files_are_known_by_their_content(void) {
    CU_ASSERT_STRING_EQUAL(LOAD(NULL, "rig.xf", kalibr)->format, "Kalibr");
    CU_ASSERT_PTR_NULL(LOAD(NULL, "rig.yaml", "# a rig\nframe a : ros")->format);
    CU_ASSERT_PTR_NULL(LOAD(NULL, "rig.xf", "fram: ros")->format);
}

static void what_is_open_stops_only_its_own_paths(void) {
    Program *program = load(replaced(kalibr, "none", "fov, distortion_coeffs: [0.9]"));
    is_quiet(program);
    maps(program, "imu", "cam1.image", XYZ(1.7, -0.1, 0.2), XYZ(320, 240, 2));
    refuses_path(program, "imu", "cam0.image", "unknown-lens", "`fov`");
    refuses_path(load(camera), "camera.image", "camera", "import-open", "(lens: fisheye)");
    refuses_path(load(replaced(kalibr, "500", "0")), "cam0", "cam0.image", "import-uncalibrated",
                 "is 0");
    refuses_path(load(stereo), "cam0", "cam1", "import-open", "--option unit=mm");
    refuses_path(load(scene), "node1", "node1.clip", "import-open", "--option size=800,600");
    refuses_path(load_tables(NULL, records), "TOP", "ego", "import-open", "(record: \"a\")");
    refuses_path(load(images), "world", "a.jpg.image", "import-incomplete", "their folder");
    refuses_path(load_model("7 FOV 640 480 1 1 1 1 1", images), "world", "0002.image",
                 "unknown-lens", "FOV");
    refuses_path(LOAD(NULL, "d/v.yaml", "cam0_calib: ../c.yaml", "c.yaml", "model_type: MEI"),
                 "cam0", "cam0.image", "import-incomplete", "no other is opened");
}

static void options_settle_it(void) {
    maps(LOAD(STRINGS("lens=pinhole"), "c.yml", camera), "camera", "camera.image", XYZ(1, 1, 2),
         XYZ(570, 440, 2));
    maps(LOAD(STRINGS("unit=mm"), "s.yml", stereo), "cam1", "cam0", XYZ(0, 0, 0), XYZ(0.12, 0, 0));
    maps(LOAD(NULL, "r.xf", "import \"s.yml\" as s (unit: 2 mm)", "s.yml", stereo), "s.cam1",
         "s.cam0", XYZ(0, 0, 0), XYZ(0.24, 0, 0));
    maps(LOAD(STRINGS("size=200x100"), "s.gltf", scene), "node1", "node1.clip", XYZ(2, 2, -4),
         XYZ(0.25, 0.5, 0.5));
    maps(load_tables(STRINGS("record=b"), records), "TOP", "ego", XYZ(0, 0, 0), XYZ(2, 0, 0));
    maps(load_tables(NULL, replaced(records, "[2,", "[1,")), "TOP", "ego", XYZ(0, 0, 0),
         XYZ(1, 0, 0));
    maps(LOAD(STRINGS("imu=dicom"), "k.yaml", kalibr), "imu", "cam0", XYZ(1000, 0, 0),
         XYZ(0.1, 0.2, 1.3));

    Program *program = LOAD(STRINGS("size=(64, 48)"), "k.yaml", kalibr);
    CU_ASSERT_EQUAL(xf_find_frame(program, "cam0.image")->width, 64);
    CU_ASSERT_EQUAL(xf_find_frame(program, "cam1.image")->width, 640);

    const char *rig =
        "import \"k.yaml\" (imu: flu)\nassert imu -> cam0 maps direction left to left";
    is_quiet(LOAD(NULL, "r.xf", rig, "k.yaml", kalibr));
    says(LOAD(NULL, "r.xf", replaced(rig, " (imu: flu)", ""), "k.yaml", kalibr),
         "2: error[no-axes]", "imu: ");
}

static void wrong_options_are_refused(void) {
    static const char *const cases[][2] = {
        {"imv=flu", "`imu`"},       {"imu=unity", "right-handed"}, {"cam0=opengl", "lays down"},
        {"lens=wide", "`fisheye`"}, {"unit=deg", "length"},        {"size=640", "whole pixels"},
        {"flu", "KEY=VALUE"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        says(LOAD(STRINGS(cases[i][0]), "k.yaml", kalibr), "0: error[import-option]", cases[i][1]);
    says(LOAD(STRINGS("unit=m", "unit=mm"), "k.yaml", kalibr), "0: error[import-option]", "twice");
    says(LOAD(STRINGS("record=a"), "k.yaml", kalibr), "0: warning[import-option]", "no effect");
    says(LOAD(STRINGS("lens=fisheye"), "c.yaml",
              replaced(camera, "[0, 0, 0, 0]", "[0, 0, 0, 0, 0.1]")),
         "0: warning[import-option]", "does not apply");
    says(LOAD(STRINGS("unit=m"), "r.xf", "frame a : ros"), "0: error[import-option]", "no options");
    says(load_tables(STRINGS("record=c"), records), "0: error[import-option]", "`c`");
    says(load_tables(STRINGS("record=a", "record=b"), records), "0: error[import-option]", "both");
}

static void nodes_never_share_a_name(void) {
    Program *program = load(scene);
    is_quiet(program);
    maps(program, "node0", "scene", XYZ(0, 0, 0), XYZ(1, 2, 3));
    maps(program, "node1", "node0", XYZ(0, 0, 1), XYZ(0.96, 0, 0.28));
    maps(program, "node2", "scene", XYZ(0, 0, 0), XYZ(0, 0, 0));
}

static void loops_close_within_a_millimetre_or_the_digits(void) {
    is_quiet(load(replaced(kalibr, "-0.2,", "-0.2009,")));
    CU_ASSERT_EQUAL(load(replaced(kalibr, "-0.2,", "-0.2011,"))->tally.failed, 1);
    // Turns of 0.3 and 0.6 rad, and their difference, with three decimals.
    const char *rounded =
        "cam0: {" LENS ", T_cam_imu: [0.955, -0.296, 0, 0, 0.296, 0.955, 0, 0, 0, 0, 1, 0]}\n"
        "cam1: {" LENS ", T_cam_imu: [0.825, -0.565, 0, 0, 0.565, 0.825, 0, 0, 0, 0, 1, 0],\n"
        "  T_cn_cnm1: [0.955, -0.296, 0, 0, 0.296, 0.955, 0, 0, 0, 0, 1, 0]}";
    is_quiet(load(rounded));
    CU_ASSERT_EQUAL(load(replaced(rounded, "1: [0.955, -0.296, 0, 0, 0.296, 0.955",
                                  "1: [0.952, -0.305, 0, 0, 0.305, 0.952"))
                        ->tally.failed,
                    1);
}

static bool is_written(const Link *corrected, const char *old, const char *new) {
    const char *text = respelt(corrected);
    const char *expected = replaced(corrected->span.source->text, old, new);
    return CHECK(text && strcmp(text, expected) == 0, "wrote %s", text ? text : "nothing");
}

static void corrections_are_written_in_the_file(void) {
    Link link = copy_of(link_between(load(kalibr), "imu", "cam0"));
    const Frame *from = link.from;
    link.from = link.to;
    link.to = from;
    is_written(&link, "[[0, -1, 0, 0.1], [0, 0, -1, 0.2], [1, 0, 0, 0.3]",
               "[[0, 0, 1, -0.3], [-1, 0, 0, 0.1], [0, -1, 0, 0.2]");

    link = copy_of(link_between(load(scene), "node1", "node0"));
    link.steps.items[0].quaternion.order = ORDER_WXYZ;
    is_written(&link, "[0, 0.6, 0, 0.8]", "[0.6, 0, 0.8, 0]");

    link = copy_of(link_between(load("P0: 500 0 320 0 0 400 240 0 0 0 1 0\n"
                                     "P1: 500 0 320 2.5e+02 0 400 240 0 0 0 1 0"),
                                "cam0.rectified", "cam1.rectified"));
    link.steps.items[0].vector = xf_vector(-0.5, 0, 0);
    is_written(&link, "2.5e+02", "-2.5e+02");
    link.steps.items[0] = (Step){.kind = STEP_ROTVEC, .vector = xf_vector(1, 0, 0)};
    CU_ASSERT_PTR_NULL(respelt(&link)); // a P has no turn

    const char *bent =
        replaced(kalibr, "none", "radtan, distortion_coeffs: [0.1, 0.2, 0.003, 0.004]");
    link = copy_of(link_between(load(bent), "cam0", "cam0.image"));
    Lens lens = *link.steps.items[0].lens;
    lens.model = LENS_FISHEYE;
    lens.of[LENS_K3] = lens.of[LENS_P2];
    lens.of[LENS_K4] = lens.of[LENS_P1];
    lens.of[LENS_P1] = lens.of[LENS_P2] = xf_number(0);
    link.steps.items[0].lens = &lens;
    is_written(&link, "radtan, distortion_coeffs: [0.1, 0.2, 0.003, 0.004]",
               "equidistant, distortion_coeffs: [0.1, 0.2, 0.004, 0.003]");
}

static void observations_are_not_kept(void) {
    Text text = {.arena = test_arena()};
    xf_put(&text, "1 1 0 0 0 1 2 3 7 a.jpg\r\n");
    for (int i = 0; i < 50000; i++)
        xf_put(&text, "1.5 2.5 -1 ");
    xf_put(&text, "\r\n2 1 0 0 0 4 5 6 7 b.jpg\r\n");
    Program *program = load_model(cameras, xf_string(&text));
    maps(program, "world", "b.jpg", XYZ(0, 0, 0), XYZ(4, 5, 6));
    Span span = xf_find_frame(program, "b.jpg")->span;
    CU_ASSERT(span.source->length < 100 && xf_position(span).line == 3);
}

static void a_program_is_read_again_from_its_sources(void) {
    Program *original =
        LOAD(NULL, "a/r.xf", "import \"../m\" as m (unit: mm)\nimport \"./../m/\" as m (unit: mm)",
             "m/cameras.txt", cameras, "m/images.txt", images);
    is_quiet(original);
    const char *text = replaced(images, "1 2 3", "9 2 3");
    const Source *changed =
        xf_source_from_bytes(test_arena(), "a/../m/images.txt", text, strlen(text));
    Program *again = xf_program_new(test_arena());
    xf_resolve_again(again, original, &changed, 1);
    is_quiet(again);
    CU_ASSERT_EQUAL(
        xf_double(link_between(again, "m.world", "m.a.jpg")->steps.items[1].vector.at[0]), 0.009);
}

SUITE(TEST(mistakes_are_named_in_their_place), TEST(files_are_known_by_their_content),
      TEST(what_is_open_stops_only_its_own_paths), TEST(options_settle_it),
      TEST(wrong_options_are_refused), TEST(nodes_never_share_a_name),
      TEST(loops_close_within_a_millimetre_or_the_digits),
      TEST(corrections_are_written_in_the_file), TEST(observations_are_not_kept),
      TEST(a_program_is_read_again_from_its_sources));
