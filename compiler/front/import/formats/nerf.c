// transforms.json, as NeRF, instant-ngp and nerfstudio have it. Each pose leads from a camera that
// looks along -z to the world. Intrinsics stand at the top, or with a frame that has its own.
#include <math.h>
#include <string.h>

#include "front/import/importers.h"
#include "front/import/rig/camera.h"
#include "front/import/rig/frames.h"

// Each pair is x and then y.
typedef enum {
    FOCAL,
    ANGLE = FOCAL + 2,
    DEGREES = ANGLE + 2,
    CENTRE = DEGREES + 2,
    SIZE = CENTRE + 2,
    COEFFICIENTS = SIZE + 2,
    ALL_COEFFICIENTS = COEFFICIENTS + 6,
    MODEL,
    FISHEYE,
    OTHER_MODEL,
    KEY_COUNT
} Key;

static const char *const keys[KEY_COUNT] = {
    [FOCAL] = "fl_x",
    "fl_y",
    "camera_angle_x",
    "camera_angle_y",
    "x_fov",
    "y_fov",
    "cx",
    "cy",
    "w",
    "h",
    "k1",
    "k2",
    "k3",
    "k4",
    "p1",
    "p2",
    "distortion_params",
    "camera_model",
    "is_fisheye",
    "latlong|equirectangular|orthographic|ftheta_p1",
};

typedef struct {
    const Entry *of[KEY_COUNT];
} Intrinsics;

// Says whether the map had any.
static bool overlay(Import *import, const Entry *map, Intrinsics *intrinsics) {
    bool any = false;
    for (Key key = CENTRE; key-- > 0;) // a frame's own angle also replaces the common focal length
        if (xf_child(map, keys[key]))
            for (Key other = FOCAL + key % 2; other < CENTRE; other += 2)
                intrinsics->of[other] = NULL;
    for (Key key = 0; key < KEY_COUNT; key++) {
        const Entry *entry = xf_field(import, map, keys[key]);
        intrinsics->of[key] = entry ? entry : intrinsics->of[key];
        any |= entry != NULL;
    }
    return any;
}

static double side(const Camera *camera, unsigned axis) {
    return (double)(axis ? camera->size.height : camera->size.width);
}

static bool focal_from_angle(Import *import, Camera *camera, const Entry *entry, unsigned axis,
                             Scalar *focal) {
    Graph *graph = &import->program->graph;
    Number angle;
    if (!xf_number_in(import, entry, &angle))
        return false;
    Real unit = xf_unit_size(xf_unit_named(strstr(entry->key, "fov") ? "deg" : "rad"));
    Scalar half = xf_times(angle.value, xf_real_div(unit, xf_real(2)));
    if (!(xf_double(half) > 1e-100 && xf_double(half) < REAL_PI.hi / 2)) {
        xf_error(import->diagnostics, angle.span, "import-number",
                 "`%s` is no angle of view, between 0 and half a turn", entry->key);
        return false;
    }
    *focal = xf_times(xf_div(graph, xf_cos(graph, half), xf_sin(graph, half)),
                      xf_real(side(camera, axis) / 2));
    return true;
}

// Says whether the file gives one for that axis.
static bool read_focal(Import *import, Camera *camera, const Intrinsics *given, unsigned axis) {
    const Entry *stated = given->of[FOCAL + axis];
    const Entry *angle = given->of[given->of[ANGLE + axis] ? ANGLE + axis : DEGREES + axis];
    Scalar *focal = &camera->lens.of[LENS_FX + axis];
    Scalar implied;
    if (!stated) {
        if (angle &&
            xf_require_picture_size(import, camera, "the focal length is given as an angle"))
            camera->broken |= !focal_from_angle(import, camera, angle, axis, focal);
        return angle != NULL;
    }
    xf_read_lens_number(import, camera, axis ? "fy" : "fx", stated);
    bool perspective = camera->lens.model == LENS_PINHOLE && !camera->obstacle;
    if (angle && camera->size.width && perspective && !camera->broken &&
        focal_from_angle(import, camera, angle, axis, &implied) &&
        fabs(xf_double(implied) / xf_double(*focal) - 1) > 0.01 &&
        xf_is_first(import, "two focals"))
        xf_warning(import->diagnostics, angle->span, "import-conflict",
                   "`%s` means a focal length of %.5g, but `%s` is %.5g, and is the one taken",
                   angle->key, xf_double(implied), stated->key, xf_double(*focal));
    return true;
}

static void read_matrix(Import *import, Camera *camera, const Intrinsics *given) {
    Scalar *of = camera->lens.of;
    bool has_x = read_focal(import, camera, given, 0);
    bool has_y = read_focal(import, camera, given, 1);
    if (has_x != has_y) {
        of[has_x ? LENS_FY : LENS_FX] = of[has_x ? LENS_FX : LENS_FY];
        camera->places[LENS_FX] = camera->places[LENS_FY] =
            camera->places[has_x ? LENS_FX : LENS_FY];
    } else if (!has_x) {
        camera->obstacle = xf_obstacle(import, camera->span, "import-incomplete",
                                       "this camera has neither `fl_x` nor `camera_angle_x`");
    }
    for (unsigned axis = 0; axis < 2 && !camera->obstacle; axis++) {
        if (given->of[CENTRE + axis])
            xf_read_lens_number(import, camera, keys[CENTRE + axis], given->of[CENTRE + axis]);
        else if (xf_require_picture_size(import, camera, "the principal point is the middle"))
            of[LENS_CX + axis] = xf_number(side(camera, axis) / 2);
    }
}

static void read_lens(Import *import, Camera *camera, const Intrinsics *given) {
    Numbers all;
    if (xf_matrix_in(import, given->of[ALL_COEFFICIENTS], 1, 6, &all))
        xf_set_lens_numbers(camera, "k1 k2 k3 k4 p1 p2", all.at);
    for (Key key = COEFFICIENTS; key < ALL_COEFFICIENTS && !all.count; key++)
        if (given->of[key])
            xf_read_lens_number(import, camera, keys[key], given->of[key]);

    const Entry *word = given->of[MODEL];
    const Scalar *of = camera->lens.of;
    bool fisheye =
        xf_is_set(given->of[FISHEYE]) || (word && xf_is_named(word->text, "OPENCV_FISHEYE"));
    LensNumber tangential = xf_is(of[LENS_P1], 0) ? LENS_P2 : LENS_P1;
    camera->lens.model = fisheye ? LENS_FISHEYE : LENS_PINHOLE;
    if (word && !xf_is_named(word->text,
                             "OPENCV|OPENCV_FISHEYE|PINHOLE|SIMPLE_PINHOLE|RADIAL|SIMPLE_RADIAL"))
        xf_refuse_lens(import, camera, word->span, word->text);
    else if (xf_is_set(given->of[OTHER_MODEL]))
        xf_refuse_lens(import, camera, given->of[OTHER_MODEL]->span, given->of[OTHER_MODEL]->key);
    else if (fisheye && !xf_is(of[tangential], 0))
        xf_refuse_lens(import, camera, camera->places[tangential], "fisheye with p1 and p2");
    else if (!fisheye && !xf_is(of[LENS_K4], 0)) // OpenCV's k4 is in a divisor
        xf_refuse_lens(import, camera, camera->places[LENS_K4], "pinhole with k4 times r^8");
}

static Camera read_camera(Import *import, const Intrinsics *given, const Entry *frame) {
    const Entry *first = NULL;
    for (Key key = 0; key < KEY_COUNT && !first; key++)
        first = given->of[key];
    Camera camera = xf_camera_at(first ? first : frame);
    camera.size = xf_size_in(import, given->of[SIZE], given->of[SIZE + 1]);
    read_lens(import, &camera, given);
    if (!camera.obstacle)
        read_matrix(import, &camera, given);
    return camera;
}

bool xf_is_nerf(const Entry *root) {
    const Entry *frames = xf_child(root, "frames");
    return xf_child(root, "camera_angle_x|fl_x") ||
           (frames && xf_child(frames->first, "transform_matrix"));
}

void xf_declare_nerf(Import *import) {
    const Entry *root = import->documents.items[0].root;
    const Entry *frames = xf_require_field(import, root, "frames");
    if (!frames)
        return;
    const Frame *world = xf_add_open_frame(import, "world", frames->key_span, NULL);
    Intrinsics common = {0};
    overlay(import, root, &common);
    Camera shared = {0};
    for (const Entry *map = frames->first; map && !xf_has_given_up(import); map = map->next) {
        const Entry *name = xf_require_field(import, map, "file_path");
        Pose pose = xf_pose_in_matrix(import, xf_require_field(import, map, "transform_matrix"));
        if (!name)
            continue;
        Intrinsics given = common;
        Camera own = {0};
        Camera *camera = overlay(import, map, &given) ? &own : &shared;
        if (!camera->key)
            *camera = read_camera(import, &given, name);
        const Frame *frame = xf_add_frame(import, name->text, name->span, "nerf");
        xf_add_pose(import, frame, world, &pose);
        xf_add_image(import, frame, name->text, camera, "colmap_image");
    }
}
