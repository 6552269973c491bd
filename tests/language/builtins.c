// The built-in conventions are released facts: these must never change.
#include "language/load.h"

// Axes by their initials, hand, unit in metres, vectors, storage and front.
static const char *const spaces[][2] = {
    {"right_handed", "RUB right-handed 1 column row_major ccw"},
    {"left_handed", "RUF left-handed 1 row row_major cw"},
    {"opengl", "RUB right-handed 1 column column_major ccw"},
    {"direct3d", "RUF left-handed 1 row row_major cw"},
    {"povray", "RUF left-handed 1 row row_major cw"},
    {"gltf", "LUF right-handed 1 column column_major ccw"},
    {"gltf_camera", "RUB right-handed 1 column column_major ccw"},
    {"openxr", "RUB right-handed 1 column column_major ccw"},
    {"threejs_camera", "RUB right-handed 1 column column_major ccw"},
    {"unity", "RUF left-handed 1 column column_major cw"},
    {"unity_view", "RUB right-handed 1 column column_major cw"},
    {"unreal", "FRU left-handed 0.01 row row_major ccw"},
    {"unreal_asset", "LFU left-handed 0.01 row row_major ccw"},
    {"blender", "LBU right-handed 1 column column_major ccw"},
    {"blender_view", "RFU right-handed 1 column column_major ccw"},
    {"blender_camera", "RUB right-handed 1 column column_major ccw"},
    {"godot", "LUF right-handed 1 column row_major cw"},
    {"godot_camera", "RUB right-handed 1 column row_major cw"},
    {"maya", "LUF right-handed 0.01 row row_major ccw"},
    {"max", "LBU right-handed 0.0254 row row_major ccw"},
    {"usd", "RUB right-handed 0.01 row row_major ccw"},
    {"usd_asset", "LUF right-handed 0.01 row row_major ccw"},
    {"godot_projection", "RUB right-handed 1 column column_major cw"},
    {"ros", "FLU right-handed 1 column row_major ccw"},
    {"flu", "FLU right-handed 1 column row_major ccw"},
    {"kitti_velodyne", "FLU right-handed 1 column row_major ccw"},
    {"iso8855", "FLU right-handed 1 column row_major ccw"},
    {"ros_optical", "RDF right-handed 1 column row_major ccw"},
    {"opencv", "RDF right-handed 1 column row_major ccw"},
    {"colmap", "RDF right-handed 1 column row_major ccw"},
    {"kitti_camera", "RDF right-handed 1 column row_major ccw"},
    {"frd", "FRD right-handed 1 column row_major ccw"},
    {"carla", "FRU left-handed 1 column row_major ccw"},
    {"nuscenes_lidar", "RFU right-handed 1 column row_major ccw"},
    {"waymo_camera", "FLU right-handed 1 column row_major ccw"},
    {"nerf", "RUB right-handed 1 column row_major ccw"},
    {"rdf", "RDF right-handed 1 column row_major ccw"},
    {"rub", "RUB right-handed 1 column row_major ccw"},
    {"rfu", "RFU right-handed 1 column row_major ccw"},
    {"nwu", "NWU right-handed 1 column row_major ccw"},
    {"enu", "ENU right-handed 1 column row_major ccw"},
    {"ned", "NED right-handed 1 column row_major ccw"},
    {"dicom", "LBU right-handed 0.001 column row_major ccw"},
    {"nifti", "RFU right-handed 0.001 column row_major ccw"},
};

static const char *const others[][2] = {
    {"opengl_clip", "clip; y up; depth -1 to 1"},
    {"direct3d_clip", "clip; y up; depth 0 to 1"},
    {"metal_clip", "clip; y up; depth 0 to 1"},
    {"webgpu_clip", "clip; y up; depth 0 to 1"},
    {"vulkan_clip", "clip; y down; depth 0 to 1"},
    {"opencv_image", "image; first pixel at 0; depth in m"},
    {"colmap_image", "image; first pixel at 0.5; depth in m"},
};

static const char *facts_of(const Convention *convention) {
    if (!convention)
        return "missing";
    if (convention->kind != CONVENTION_SPACE)
        return xf_describe_convention(test_arena(), convention);
    Text text = {.arena = test_arena()};
    for (int i = 0; i < 3; i++)
        xf_put_char(&text, (char)(xf_direction_name(convention->axes[i])[0] - 'a' + 'A'));
    xf_print(&text, " %s %g %s %s %s", xf_handedness_name(convention), convention->unit.hi,
             convention->vectors == VECTORS_ROW ? "row" : "column",
             convention->storage == STORAGE_ROW_MAJOR ? "row_major" : "column_major",
             convention->front == FRONT_CW ? "cw" : "ccw");
    return xf_string(&text);
}

static void check_facts(const Program *program, const char *name, const char *wanted) {
    const char *facts = facts_of(xf_find_convention(program, name));
    CHECK(strcmp(facts, wanted) == 0, "%s is %s, not %s", name, facts, wanted);
}

static void each_has_its_facts(void) {
    const Program *program = load("");
    is_sound(program);
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        check_facts(program, spaces[i][0], spaces[i][1]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        check_facts(program, others[i][0], others[i][1]);
    CU_ASSERT(program->conventions.count == COUNT_OF(spaces) + COUNT_OF(others));
}

static void defaults_follow_the_hand_unless_stated(void) {
    const Program *program = load("convention a { x right; y up; z back; unit 0.25 mm }\n"
                                  "convention b like a { z forward }\n"
                                  "convention c like opengl { z forward }\n");
    check_facts(program, "a", "RUB right-handed 0.00025 column row_major ccw");
    check_facts(program, "b", "RUF left-handed 0.00025 row row_major cw");
    check_facts(program, "c", "RUF left-handed 1 column column_major ccw");
}

static Winding winding(const char *from, const char *to) {
    Program *program = xf_load_conventions(test_arena(), from, to, NULL);
    Transform change = folded(program, from, to);
    return xf_winding(xf_find_convention(program, from), xf_find_convention(program, to), &change);
}

static void winding_follows_the_fronts(void) {
    CU_ASSERT(winding("gltf", "unity") == WINDING_REVERSED);
    CU_ASSERT(winding("blender", "unreal_asset") == WINDING_KEPT);
    CU_ASSERT(winding("unreal", "carla") == WINDING_KEPT);
    CU_ASSERT(winding("gltf", "godot") == WINDING_REVERSED);
    CU_ASSERT(winding("opengl_clip", "vulkan_clip") == WINDING_UNKNOWN);
}

SUITE(TEST(each_has_its_facts), TEST(defaults_follow_the_hand_unless_stated),
      TEST(winding_follows_the_fronts));
