#include "front/import/importers.h"

#include "front/import/rig/respell.h"
#include "front/import/urdf/respell.h"

enum {
    YAML = 1U << NOTATION_YAML,
    JSON = 1U << NOTATION_JSON,
    XML = 1U << NOTATION_XML,
    LINES = 1U << NOTATION_LINES,
};

// clang-format off
const Importer xf_importers[] = {
    {"URDF", "<robot>", XML,
     xf_is_urdf, xf_declare_urdf, xf_respell_joint, {0}},
    {"glTF", "`asset` with a `version`", JSON,
     xf_is_gltf, xf_declare_gltf, xf_respell_numbers, {0}},
    {"transforms.json", "`frames` with a `transform_matrix`", JSON,
     xf_is_nerf, xf_declare_nerf, xf_respell_numbers, {0}},
    {"nuScenes", "a list of records with a `sensor_token`", JSON,
     xf_is_nuscenes, xf_declare_nuscenes, xf_respell_numbers,
     {"calibrated_sensor.json", "sensor.json"}},
    {"Kalibr", "`cam0` with `intrinsics`", YAML | JSON,
     xf_is_kalibr, xf_declare_kalibr, xf_respell_numbers, {0}},
    {"EuRoC", "`T_BS`", YAML,
     xf_is_euroc, xf_declare_euroc, xf_respell_numbers, {"*/sensor.yaml", "sensor.yaml"}},
    {"VINS", "`projection_parameters` or `body_T_cam0`", YAML,
     xf_is_vins, xf_declare_vins, xf_respell_numbers, {0}},
    {"ORB-SLAM3", "`Camera.type` or `Camera.fx`", YAML,
     xf_is_orbslam, xf_declare_orbslam, xf_respell_numbers, {0}},
    {"ost.txt", "`[image]` and `camera matrix`", LINES,
     xf_is_ost, xf_declare_ost, xf_respell_numbers, {0}},
    {"KITTI", "lines that start with `P2:`, `P_rect_00:`, or `R:` and `T:`", LINES,
     xf_is_kitti, xf_declare_kitti, xf_respell_numbers,
     {"calib_cam_to_cam.txt", "calib_velo_to_cam.txt", "calib_imu_to_velo.txt"}},
    {"binary COLMAP", "", 0,
     xf_is_colmap, xf_declare_colmap, xf_respell_numbers,
     {"cameras.bin", "images.bin", "rigs.bin", "frames.bin"}},
    {"COLMAP", "lines with an id, seven numbers, a camera and a name", LINES,
     xf_is_colmap, xf_declare_colmap, xf_respell_numbers,
     {"cameras.txt", "images.txt", "rigs.txt", "frames.txt"}},
    {"OpenCV stereo", "`M1` and `M2`, or `R` and `T`", YAML | JSON | XML,
     xf_is_stereo, xf_declare_stereo, xf_respell_numbers, {"*.yml", "*.yaml", "*.xml", "*.json"}},
    {"ROS or OpenCV camera", "`camera_matrix`", YAML | JSON | XML,
     xf_is_camera_info, xf_declare_camera_info, xf_respell_numbers, {0}},
    {0},
};
// clang-format on
