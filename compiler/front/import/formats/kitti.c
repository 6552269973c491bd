// KITTI's calibrations: one file for the object, tracking and odometry sets, and three for the raw
// one. Every P starts from camera 0's rectified frame, whichever camera it is of.
#include <string.h>

#include "front/import/importers.h"
#include "front/import/rig/frames.h"
#include "front/import/rig/views.h"

enum { CAMERA_COUNT = 4 };

static const char camera_convention[] = "kitti_camera";

typedef struct {
    Import *import;
    const Frame *velodyne, *imu, *first; // each is declared when it is first needed
} Car;

static const Frame *need(const Car *car, const Frame **frame, const char *name, const Pose *user) {
    if (!*frame && !user->broken)
        *frame = xf_add_frame(car->import, name, user->span,
                              frame == &car->first ? camera_convention
                              : frame == &car->imu ? "flu"
                                                   : "kitti_velodyne");
    return *frame;
}

static void place_imu(Car *car, Pose pose) {
    const Frame *velodyne = need(car, &car->velodyne, "velodyne", &pose);
    xf_add_pose(car->import, need(car, &car->imu, "imu", &pose), velodyne, &pose);
}

static void place_velodyne(Car *car, Pose pose) {
    const Frame *velodyne = need(car, &car->velodyne, "velodyne", &pose);
    xf_add_pose(car->import, velodyne, need(car, &car->first, "cam0", &pose), &pose);
}

static const Entry *numbered(Import *import, const Entry *map, const char *stem, size_t i) {
    return xf_field(import, map, xf_format(import->scratch, "%s%zu", stem, i));
}

static void read_benchmark(Car *car, const Entry *map) {
    Import *import = car->import;
    View views[CAMERA_COUNT] = {0};
    for (size_t i = 0; i < CAMERA_COUNT; i++) {
        View *view = &views[i];
        view->name = xf_format(import->scratch, "cam%zu", i);
        view->projection = numbered(import, map, "P", i);
        if (view->projection || i == 0)
            xf_add_rectified(import, view, xf_place_of(view->projection ? view->projection : map),
                             camera_convention);
    }
    const Frame *rectified = xf_join_views(import, views, CAMERA_COUNT, camera_convention);

    const Entry *lidar = xf_field(import, map, "Tr_velo_to_cam|Tr_velo_cam");
    const Entry *entry = (lidar ? xf_require_field : xf_field)(import, map, "R0_rect|R_rect");
    if (entry) {
        Pose turn = xf_pose_at(entry);
        xf_read_turn(import, &turn, entry, TURN_MATRIX);
        xf_add_pose(import, need(car, &car->first, "cam0", &turn), rectified, &turn);
    }
    if (lidar)
        place_velodyne(car, xf_pose_in_matrix(import, lidar));
    entry = xf_field(import, map, "Tr"); // odometry's holds the rectification
    if (entry) {
        Pose pose = xf_pose_in_matrix(import, entry);
        xf_add_pose(import, need(car, &car->velodyne, "velodyne", &pose), rectified, &pose);
    }
    entry = xf_field(import, map, "Tr_imu_to_velo|Tr_imu_velo");
    if (entry)
        place_imu(car, xf_pose_in_matrix(import, entry));
}

static const Entry *required(Import *import, const Entry *map, const char *stem, size_t i) {
    return xf_require_field(import, map, xf_format(import->scratch, "%s%zu", stem, i));
}

static View add_raw_camera(Import *import, const Entry *map, size_t i) {
    View view = {.name = xf_format(import->scratch, "cam%zu", i), .model.word = "plumb_bob"};
    view.matrix = numbered(import, map, "K_0", i);
    view.projection = numbered(import, map, "P_rect_0", i);
    if (!view.matrix && !view.projection && i > 0)
        return view;
    view.distortion = view.matrix ? required(import, map, "D_0", i) : NULL;
    view.rotation = view.projection || i == 0 ? required(import, map, "R_rect_0", i) : NULL;
    view.size = xf_size_in_pair(import, numbered(import, map, "S_0", i));
    view.rectified_size = xf_size_in_pair(import, numbered(import, map, "S_rect_0", i));
    xf_add_view(import, &view, xf_place_of(view.matrix ? view.matrix : map), camera_convention);
    return view;
}

// The cameras are placed by their P, as the devkit has it. R and T say the same again.
static void read_raw_cameras(Car *car, const Entry *map) {
    Import *import = car->import;
    View views[CAMERA_COUNT];
    for (size_t i = 0; i < CAMERA_COUNT; i++)
        views[i] = add_raw_camera(import, map, i);
    car->first = views[0].raw;
    xf_join_views(import, views, CAMERA_COUNT, camera_convention);
    for (size_t i = 1; i < CAMERA_COUNT; i++) {
        const Entry *rotation = numbered(import, map, "R_0", i);
        if (!rotation)
            continue;
        Pose pose =
            xf_pose_in_parts(import, rotation, TURN_MATRIX, required(import, map, "T_0", i));
        xf_add_pose(import, car->first, views[i].raw, &pose);
    }
}

// Two of the raw files have just an R and a T.
static void read_raw_pose(Car *car, const Document *document) {
    Import *import = car->import;
    const Entry *map = document->root;
    const Entry *rotation = xf_require_field(import, map, "R");
    Pose pose = xf_pose_in_parts(import, rotation, TURN_MATRIX, xf_require_field(import, map, "T"));
    if (xf_child(map, "delta_f") || strstr(document->name, "velo_to_cam"))
        place_velodyne(car, pose);
    else if (strstr(document->name, "imu_to_velo"))
        place_imu(car, pose);
    else if (!pose.broken)
        xf_note(xf_error(import->diagnostics, pose.span, "import-incomplete",
                         "nothing says which two frames this R and T join"),
                NOWHERE, "call the file calib_imu_to_velo.txt or calib_velo_to_cam.txt");
}

static bool is_benchmark(const Entry *map) {
    return xf_child(map, "P0|P1|P2|P3|Tr|Tr_velo_to_cam|Tr_velo_cam|R0_rect") != NULL;
}

static bool has_raw_cameras(const Entry *map) {
    return xf_child(map, "K_00|P_rect_00|R_rect_00|P_rect_02") != NULL;
}

bool xf_is_kitti(const Entry *root) {
    return is_benchmark(root) || has_raw_cameras(root) ||
           (xf_child(root, "R") && xf_child(root, "T"));
}

// In a folder, the cameras' file comes first.
void xf_declare_kitti(Import *import) {
    Car car = {.import = import};
    for (size_t i = 0; i < import->documents.count; i++) {
        const Document *document = &import->documents.items[i];
        if (is_benchmark(document->root))
            read_benchmark(&car, document->root);
        else if (has_raw_cameras(document->root))
            read_raw_cameras(&car, document->root);
        else
            read_raw_pose(&car, document);
    }
}
