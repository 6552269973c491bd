// The settings of ORB-SLAM3, in its present form and in the one that it took from ORB-SLAM2.
#include "front/import/importers.h"
#include "front/import/rig/frames.h"
#include "front/import/rig/views.h"

static PictureSize read_size(Import *import, const Entry *map, const char *group) {
    return xf_size_in(import, xf_field(import, map, xf_dotted(import, group, "width")),
                      xf_field(import, map, xf_dotted(import, group, "height")));
}

static void read_numbers(Import *import, Camera *camera, const Entry *map, const char *group,
                         const char *const *names) {
    for (; *names; names++)
        xf_read_lens_number(import, camera, *names,
                            xf_require_field(import, map, xf_dotted(import, group, *names)));
}

static Camera read_camera(Import *import, const Entry *map, const char *group) {
    const Entry *type = xf_field(import, map, "Camera.type");
    const char *word = type ? type->text : "PinHole";
    const Entry *first = xf_child(map, xf_dotted(import, group, "fx"));
    Camera camera = xf_camera_at(first ? first : map);
    camera.size = read_size(import, map, "Camera");
    read_numbers(import, &camera, map, group, (const char *const[]){"fx", "fy", "cx", "cy", NULL});
    if (xf_is_named(word, "KannalaBrandt8")) {
        camera.lens.model = LENS_FISHEYE;
        read_numbers(import, &camera, map, group,
                     (const char *const[]){"k1", "k2", "k3", "k4", NULL});
    } else if (type && !xf_is_named(word, "PinHole|Rectified")) {
        xf_refuse_lens(import, &camera, type->span, word);
    } else if (xf_is_named(word, "PinHole") && xf_child(map, xf_dotted(import, group, "k1"))) {
        read_numbers(import, &camera, map, group,
                     (const char *const[]){"k1", "k2", "p1", "p2", NULL});
        if (xf_child(map, xf_dotted(import, group, "k3")))
            read_numbers(import, &camera, map, group, (const char *const[]){"k3", NULL});
    }
    return camera;
}

// A depth camera's settings have a baseline too, to a camera that does not exist.
static const Entry *find_baseline(Import *import, const Entry *map) {
    bool rectified = xf_is_named(xf_child_text(map, "Camera.type"), "Rectified");
    if (xf_child(map, "DepthMapFactor|RGBD.DepthMapFactor"))
        return NULL;
    return xf_field(import, map, rectified ? "Stereo.b|Camera.bf" : "Camera.bf");
}

// The second camera is to the right of the first. `bf` is the baseline times fx, as in a P.
static Pose read_baseline(Import *import, const Entry *entry, const Camera *camera) {
    Pose pose = xf_pose_at(entry);
    pose.broken = camera->broken || !xf_number_in(import, entry, &pose.shift[0]);
    pose.obstacle = camera->obstacle;
    pose.shift_span = entry->span;
    pose.camera = xf_is_named(entry->key, "Camera.bf") ? &camera->lens : NULL;
    return pose;
}

static const Frame *add_cameras(Import *import, const Entry *map) {
    Camera left =
        read_camera(import, map, xf_child(map, "Camera1.fx|Camera1.fy") ? "Camera1" : "Camera");
    const Frame *first = xf_add_frame(import, "cam0", left.span, "opencv");
    xf_add_image(import, first, "cam0", &left, "opencv_image");

    const Entry *matrix = xf_field(import, map, "Stereo.T_c1_c2|Tlr");
    const Entry *baseline = matrix ? NULL : find_baseline(import, map);
    if (!matrix && !baseline && !xf_child(map, "Camera2.fx"))
        return first;
    Camera right =
        baseline ? left : read_camera(import, map, "Camera2"); // a rectified pair has one
    const Frame *second =
        xf_add_frame(import, "cam1", baseline ? xf_place_of(baseline) : right.span, "opencv");
    xf_add_image(import, second, "cam1", &right, "opencv_image");
    if (matrix || baseline) {
        Pose pose =
            matrix ? xf_pose_in_matrix(import, matrix) : read_baseline(import, baseline, &left);
        xf_add_pose(import, second, first, &pose);
    }
    return first;
}

// The older form has the raw cameras and their rectification under LEFT and RIGHT.
static const Frame *add_rectified_pair(Import *import, const Entry *map) {
    View views[2] = {{.name = "cam0"}, {.name = "cam1"}};
    for (size_t i = 0; i < 2; i++) {
        const char *side = i ? "RIGHT" : "LEFT";
        View *view = &views[i];
        view->matrix = xf_require_field(import, map, xf_dotted(import, side, "K"));
        view->distortion = xf_require_field(import, map, xf_dotted(import, side, "D"));
        view->rotation = xf_require_field(import, map, xf_dotted(import, side, "R"));
        view->projection = xf_require_field(import, map, xf_dotted(import, side, "P"));
        view->model.word = "radtan";
        view->size = view->rectified_size = read_size(import, map, side);
        if (view->matrix)
            xf_add_view(import, view, xf_place_of(view->matrix), "opencv");
    }
    xf_join_views(import, views, 2, "opencv");
    const Entry *pose = xf_child(map, "Tbc");
    if (pose)
        xf_warning(import->diagnostics, pose->key_span, "import-conflict",
                   "`Tbc` is taken to start from the raw `cam0`, as calibrations give it, although "
                   "ORB-SLAM3 uses it for the rectified one");
    return views[0].raw;
}

bool xf_is_orbslam(const Entry *root) {
    return xf_child(root, "Camera.type|Camera.fx|Camera1.fx") != NULL;
}

void xf_declare_orbslam(Import *import) {
    const Entry *map = import->documents.items[0].root;
    const Frame *first = (xf_child(map, "LEFT.K") ? add_rectified_pair : add_cameras)(import, map);
    const Entry *entry = xf_field(import, map, "IMU.T_b_c1|Tbc");
    if (entry) {
        Pose pose = xf_pose_in_matrix(import, entry);
        xf_add_pose(import, first, xf_add_open_frame(import, "imu", pose.span, NULL), &pose);
    }
}
