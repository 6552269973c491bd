// Kalibr's camera chains, as OpenVINS and others also write them, and EuRoC's sensor.yaml, whose
// cameras have the same keys.
#include <stdlib.h>
#include <string.h>

#include "front/import/document/mend.h"
#include "front/import/importers.h"
#include "front/import/rig/camera.h"
#include "front/import/rig/frames.h"

static const struct {
    const char *words;
    LensModel model;
    const char *intrinsics;
    size_t count;
} models[] = {
    {"pinhole", LENS_PINHOLE, "fx fy cx cy", 4},
    {"omni", LENS_OMNI, "xi fx fy cx cy", 5},
    {"ds|double_sphere", LENS_DOUBLE_SPHERE, "xi alpha fx fy cx cy", 6},
    {"eucm", LENS_EUCM, "alpha beta fx fy cx cy", 6},
};

static void read_coefficients(Import *import, Camera *camera, const Entry *map,
                              const char *radial) {
    static const char keys[] = "distortion_coeffs|distortion_coefficients|distortion";
    StatedModel model = xf_stated_model(import, map, "distortion_model|distortion_type", radial);
    const Entry *flag = xf_child(map, "camera_distortion_flag");
    if (flag && !xf_is_set(flag))
        model.word = "none";
    bool needed =
        *model.word ? !xf_is_named(model.word, "none") : camera->lens.model == LENS_PINHOLE;
    xf_read_distortion(import, camera, (needed ? xf_require_field : xf_field)(import, map, keys),
                       model);
}

static const Frame *add_camera(Import *import, const Entry *map, const char *name,
                               const char *radial) {
    const Entry *intrinsics = xf_require_field(import, map, "intrinsics");
    bool plain = !intrinsics || intrinsics->count == 4; // only a pinhole has so few
    const Entry *word = (plain ? xf_field : xf_require_field)(import, map, "camera_model");
    Camera camera = xf_camera_at(word || plain ? intrinsics : NULL);
    camera.size = xf_size_in_pair(import, xf_field(import, map, "resolution"));
    size_t i = 0;
    while (word && i < COUNT_OF(models) && !xf_is_named(word->text, models[i].words))
        i++;
    Numbers numbers;
    if (i == COUNT_OF(models)) {
        xf_refuse_lens(import, &camera, word->span, word->text);
    } else if (!camera.broken && xf_matrix_in(import, intrinsics, 1, models[i].count, &numbers)) {
        camera.lens.model = models[i].model;
        xf_set_lens_numbers(&camera, models[i].intrinsics, numbers.at);
        read_coefficients(import, &camera, map, radial);
    } else {
        camera.broken = true;
    }
    const Frame *frame = xf_add_frame(
        import, name, xf_place_of(*map->key || !intrinsics ? map : intrinsics), "opencv");
    xf_add_image(import, frame, name, &camera, "opencv_image");
    return frame;
}

// The number in "cam12", or NULL for any other key.
static const char *camera_number(const Entry *entry) {
    const char *digits = xf_starts_with(entry->key, "cam") ? entry->key + strlen("cam") : "";
    return *digits && !digits[strspn(digits, "0123456789")] && entry->kind == ENTRY_MAP ? digits
                                                                                        : NULL;
}

bool xf_is_kalibr(const Entry *root) {
    for (const Entry *entry = root->first; entry; entry = entry->next)
        if (camera_number(entry) &&
            xf_child(entry, "intrinsics|camera_model|T_cam_imu|T_imu_cam|T_cn_cnm1"))
            return true;
    return false;
}

typedef struct {
    Import *import;
    const Frame *imu, *body; // each is declared when a pose first names it
    Table cameras;
} Rig;

static const Frame *shared_frame(Rig *rig, const Frame **frame, const char *name,
                                 const Entry *user) {
    if (!*frame)
        *frame = xf_add_open_frame(rig->import, name, xf_place_of(user), NULL);
    return *frame;
}

static void add_matrix(Import *import, const Frame *from, const Frame *to, const Entry *entry) {
    Pose pose = xf_pose_in_matrix(import, entry);
    xf_add_pose(import, from, to, &pose);
}

// XRSLAM says the pose in the body again, as a quaternion and a position.
static void add_extrinsic(Rig *rig, const Entry *sensor, const Frame *frame) {
    Import *import = rig->import;
    const Entry *extrinsic = xf_field(import, sensor, "extrinsic");
    const Entry *turn = xf_field(import, extrinsic, "q_bc|q_bi");
    if (!turn)
        return;
    Pose pose =
        xf_pose_in_parts(import, turn, TURN_XYZW, xf_require_field(import, extrinsic, "p_bc|p_bi"));
    xf_add_pose(import, frame, shared_frame(rig, &rig->body, "body", turn), &pose);
}

static void place_camera(Rig *rig, const Entry *map, const Frame *camera) {
    Import *import = rig->import;
    const Entry *entry = xf_field(import, map, "T_cam_imu");
    if (entry)
        add_matrix(import, shared_frame(rig, &rig->imu, "imu", entry), camera, entry);
    entry = xf_field(import, map, "T_imu_cam");
    if (entry)
        add_matrix(import, camera, shared_frame(rig, &rig->imu, "imu", entry), entry);
    entry = xf_field(import, map, "T_BS");
    if (entry)
        add_matrix(import, camera, shared_frame(rig, &rig->body, "body", entry), entry);
    add_extrinsic(rig, map, camera);
}

static void join_to_previous(Rig *rig, const Entry *map) {
    Import *import = rig->import;
    const Entry *entry = xf_field(import, map, "T_cn_cnm1");
    const char *name =
        xf_format(import->scratch, "cam%lu", strtoul(camera_number(map), NULL, 10) - 1);
    const Frame *previous = xf_table_get(&rig->cameras, name);
    if (entry && previous)
        add_matrix(import, previous, xf_table_get(&rig->cameras, map->key), entry);
    else if (entry)
        xf_warning(import->diagnostics, entry->key_span, "import-ignored",
                   "this leads from the camera before `%s`, which the file does not have",
                   map->key);
}

void xf_declare_kalibr(Import *import) {
    const Entry *root = import->documents.items[0].root;
    Rig rig = {.import = import};
    for (const Entry *map = root->first; map && !xf_has_given_up(import); map = map->next) {
        if (!camera_number(map))
            continue;
        const Frame *camera = add_camera(import, map, map->key, "radtan");
        xf_table_set(import->scratch, &rig.cameras, map->key, (void *)camera);
        place_camera(&rig, map, camera);
    }
    for (const Entry *map = root->first; map && !xf_has_given_up(import); map = map->next)
        if (camera_number(map))
            join_to_previous(&rig, map);
    const Entry *imu = xf_child(root, "imu");
    if (xf_child(imu, "extrinsic"))
        add_extrinsic(&rig, imu, shared_frame(&rig, &rig.imu, "imu", imu));
}

bool xf_is_euroc(const Entry *root) {
    return xf_child(root, "T_BS|sensor_type") != NULL;
}

static const char *sensor_name(const Import *import, const Document *document, bool camera) {
    if (import->from_folder && strchr(document->name, '/'))
        return xf_copy_string(import->scratch, document->name, strcspn(document->name, "/"));
    if (camera)
        return "camera";
    return xf_is_named(xf_child_text(document->root, "sensor_type"), "imu") ? "imu" : "sensor";
}

void xf_declare_euroc(Import *import) {
    Rig rig = {.import = import};
    for (size_t i = 0; i < import->documents.count; i++) {
        const Entry *map = import->documents.items[i].root;
        const Entry *pose = xf_require_field(import, map, "T_BS");
        if (!pose)
            continue;
        bool camera =
            xf_child(map, "intrinsics") || xf_is_named(xf_child_text(map, "sensor_type"), "camera");
        const char *name = sensor_name(import, &import->documents.items[i], camera);
        const Frame *body = shared_frame(&rig, &rig.body, "body", pose);
        const Frame *sensor = camera ? add_camera(import, map, name, "radial-tangential")
                                     : xf_add_open_frame(import, name, xf_place_of(pose), NULL);
        add_matrix(import, sensor, body, pose);
    }
}
