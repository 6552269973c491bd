// The settings of VINS-Mono and VINS-Fusion, and the camera files that the second names.
#include <string.h>

#include "front/import/importers.h"
#include "front/import/rig/camera.h"
#include "front/import/rig/frames.h"

enum { VINS_CAMERA_LIMIT = 16 }; // VINS itself has two, and its forks a few more

static const struct {
    const char *word;
    LensModel model;
    const char *projection, *distortion; // "KEY" or "KEY=LABEL", where the lens step's differs
} models[] = {
    {"PINHOLE", LENS_PINHOLE, "fx fy cx cy", "k1 k2 p1 p2"},
    {"PINHOLE_FULL", LENS_PINHOLE, "fx fy cx cy", "k1 k2 p1 p2 k3 k4 k5 k6"},
    {"MEI", LENS_OMNI, "gamma1=fx gamma2=fy u0=cx v0=cy", "k1 k2 p1 p2"},
    {"KANNALA_BRANDT", LENS_FISHEYE, "mu=fx mv=fy u0=cx v0=cy k2=k1 k3=k2 k4=k3 k5=k4", ""},
};

static void read_group(Import *import, Camera *camera, const Entry *map, const char *group_key,
                       const char *names) {
    const Entry *group = *names ? xf_require_field(import, map, group_key) : NULL;
    for (size_t length; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        char *key = xf_copy_string(import->scratch, names, length);
        char *equals = strchr(key, '=');
        if (equals)
            *equals = '\0';
        xf_read_lens_number(import, camera, equals ? equals + 1 : key,
                            xf_require_field(import, group, key));
    }
}

static PictureSize read_size(Import *import, const Entry *map) {
    return xf_size_in(import, xf_field(import, map, "image_width"),
                      xf_field(import, map, "image_height"));
}

static Camera read_camera(Import *import, const Entry *map) {
    const Entry *word = xf_require_field(import, map, "model_type");
    const Entry *numbers = xf_child(map, "projection_parameters");
    Camera camera = xf_camera_at(word && numbers ? numbers : word);
    camera.size = read_size(import, map);
    for (size_t i = 0; word && i < COUNT_OF(models); i++) {
        if (!xf_is_named(word->text, models[i].word))
            continue;
        camera.lens.model = models[i].model;
        read_group(import, &camera, map, "projection_parameters", models[i].projection);
        read_group(import, &camera, map, "distortion_parameters", models[i].distortion);
        read_group(import, &camera, map, "mirror_parameters",
                   models[i].model == LENS_OMNI ? "xi" : "");
        return camera;
    }
    if (word)
        xf_refuse_lens(import, &camera, word->span, word->text);
    return camera;
}

// A file from elsewhere must not lead xfold out of its folder.
static Camera read_camera_file(Import *import, const Entry *map, const Entry *name) {
    const char *file = name->text + (strncmp(name->text, "./", 2) == 0 ? 2 : 0);
    const char *path = xf_path_beside(import->scratch, import->path, file);
    bool beside = !strpbrk(file, "/\\");
    Camera camera = xf_camera_at(name);
    if (!beside || xf_status_of(import->files, path).kind != FILE_REGULAR) {
        camera.obstacle = xf_warning(
            import->diagnostics, name->span, "import-incomplete",
            "there is no file `%s` beside this one%s, so no path can go through its lens",
            xf_base_name(file), beside ? "" : " that this names, and no other is opened");
        return camera;
    }
    camera = read_camera(import, xf_read_beside(import, path, name->span));
    PictureSize size = read_size(import, map);
    if (size.width && camera.size.width &&
        (size.width != camera.size.width || size.height != camera.size.height))
        xf_warning(
            import->diagnostics, name->span, "import-conflict",
            "`%s` is for pictures of %zux%zu, and this file says %zux%zu; the first is taken", file,
            camera.size.width, camera.size.height, size.width, size.height);
    return camera;
}

static void place(Import *import, const Entry *map, const Frame *camera, const Frame **imu,
                  Pose pose) {
    const Entry *mode = xf_field(import, map, "estimate_extrinsic");
    if (mode && xf_is_named(mode->text, "2"))
        pose.obstacle = xf_obstacle(import, mode->span, "import-uncalibrated",
                                    "with `estimate_extrinsic: 2`, VINS ignores `%s` and finds the "
                                    "pose as it runs",
                                    pose.key);
    if (!*imu && !pose.broken)
        *imu = xf_add_open_frame(import, "imu", pose.span, NULL);
    xf_add_pose(import, camera, *imu, &pose);
}

bool xf_is_vins(const Entry *root) {
    return xf_child(root, "projection_parameters|body_T_cam0|cam0_calib|extrinsicRotation") ||
           (xf_child(root, "model_type") && xf_child(root, "image_width"));
}

static void declare_fusion(Import *import, const Entry *map) {
    const Frame *imu = NULL;
    for (size_t i = 0; !xf_has_given_up(import) && i < VINS_CAMERA_LIMIT; i++) {
        const char *name = xf_format(import->scratch, "cam%zu", i);
        const Entry *file = xf_field(import, map, xf_format(import->scratch, "%s_calib", name));
        const Entry *pose = xf_field(import, map, xf_format(import->scratch, "body_T_%s", name));
        if (!file && !pose)
            continue;
        const Frame *frame = xf_add_frame(import, name, xf_place_of(pose ? pose : file), "opencv");
        if (file || (i == 0 && xf_child(map, "model_type"))) {
            Camera camera = file ? read_camera_file(import, map, file) : read_camera(import, map);
            xf_add_image(import, frame, name, &camera, "opencv_image");
        }
        if (pose)
            place(import, map, frame, &imu, xf_pose_in_matrix(import, pose));
    }
}

void xf_declare_vins(Import *import) {
    const Entry *map = import->documents.items[0].root;
    if (xf_child(map, "body_T_cam0|cam0_calib")) {
        declare_fusion(import, map);
        return;
    }
    bool placed = xf_child(map, "extrinsicRotation|extrinsicTranslation") != NULL;
    const char *name = placed || xf_child(map, "imu_topic|estimate_extrinsic") ? "cam0" : "camera";
    Camera camera = read_camera(import, map);
    const Frame *frame = xf_add_frame(import, name, camera.span, "opencv");
    const Frame *imu = NULL;
    xf_add_image(import, frame, name, &camera, "opencv_image");
    if (!placed)
        return;
    const Entry *rotation = xf_require_field(import, map, "extrinsicRotation");
    place(import, map, frame, &imu,
          xf_pose_in_parts(import, rotation, TURN_MATRIX,
                           xf_require_field(import, map, "extrinsicTranslation")));
}
