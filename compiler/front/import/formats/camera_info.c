// One camera, as ROS's camera_info and OpenCV's calibration programs write it; ROS's older ost.txt,
// which may hold a pair; and OpenCV's stereo pair.
#include <string.h>

#include "front/import/importers.h"
#include "front/import/rig/views.h"

// A message asks for the first.
static const char matrix_keys[] = "camera_matrix|camera matrix|intrinsic_matrix|K|mtx";
static const char distortion_keys[] = "distortion_coefficients|distortion_coeffs|dist_coeffs|"
                                      "dist_coeff|dist_coefs|distortion|D|dist";

static const Entry *storage_in(const Entry *root) {
    const Entry *storage = xf_child(root, "opencv_storage");
    return storage ? storage : root;
}

static PictureSize read_size(Import *import, const Entry *map) {
    const Entry *pair = xf_field(import, map, "image_size|camera_resolution|resolution");
    return pair ? xf_size_in_pair(import, pair)
                : xf_size_in(import, xf_field(import, map, "image_width|width"),
                             xf_field(import, map, "image_height|height"));
}

// One ROS release wrote a fisheye's model under `camera_model`, where its own reader never looked.
static StatedModel read_model(Import *import, const Entry *map) {
    StatedModel model = xf_stated_model(import, map, "distortion_model", "plumb_bob");
    const Entry *flag = xf_field(import, map, "fisheye_model");
    const char *other = xf_child_text(map, "camera_model");
    if (xf_is_named(other, "fisheye") && xf_is_named(model.word, "plumb_bob"))
        model.word = ""; // it says both
    else if (!*model.word && *other && !xf_is_named(other, "pinhole"))
        model = xf_stated_model(import, map, "camera_model", "plumb_bob");
    else if (!*model.word && flag)
        model.word = xf_is_set(flag) ? "fisheye" : "plumb_bob";
    return model;
}

static const Entry *find_distortion(Import *import, const Entry *map, const View *view,
                                    const char *keys) {
    if (*view->model.word && !xf_is_named(view->model.word, "none"))
        return xf_require_field(import, map, keys);
    const Entry *distortion = xf_field(import, map, keys);
    if (!distortion && view->matrix && !*view->model.word)
        xf_warning(import->diagnostics, xf_place_of(view->matrix), "import-incomplete",
                   "this camera has no `%.*s`, so it is taken to have no distortion",
                   (int)strcspn(keys, "|"), keys);
    return distortion;
}

static void warn_of_part(Import *import, const Entry *map) {
    const Entry *part =
        xf_is_set(xf_child(xf_child(map, "roi"), "width")) ? xf_child(map, "roi") : NULL;
    for (const Entry *entry = map->first; entry; entry = entry->next)
        if (xf_is_named(entry->key, "binning_x|binning_y") && !xf_is_named(entry->text, "0|1"))
            part = entry;
    if (part)
        xf_note(xf_warning(import->diagnostics, xf_place_of(part), "import-ignored",
                           "`%s` is not applied: the images are the full ones that were calibrated",
                           part->key),
                NOWHERE, "place an image of your own in one, with a `size` and perhaps a `crop`");
}

static View add_camera(Import *import, const Entry *map, const char *name) {
    View view = {
        .name = name,
        .matrix = xf_require_field(import, map, matrix_keys),
        .rotation = xf_field(import, map, "rectification_matrix|rectification"),
        .projection = xf_field(import, map, "projection_matrix|projection|P"),
        .model = read_model(import, map),
    };
    if (!view.rotation && view.projection) // without a P, an R is more likely some pose
        view.rotation = xf_field(import, map, "R");
    view.distortion = find_distortion(import, map, &view, distortion_keys);
    view.size = view.rectified_size = read_size(import, map);
    warn_of_part(import, map);
    if (view.matrix)
        xf_add_view(import, &view, xf_place_of(view.matrix), "opencv");
    return view;
}

bool xf_is_camera_info(const Entry *root) {
    const Entry *map = storage_in(root);
    return xf_child(map,
                    "camera_matrix|intrinsic_matrix|projection_matrix|distortion_coefficients") ||
           (xf_child(map, matrix_keys) && xf_child(map, distortion_keys));
}

void xf_declare_camera_info(Import *import) {
    View view = add_camera(import, storage_in(import->documents.items[0].root), "camera");
    xf_join_views(import, &view, 1, "opencv");
}

bool xf_is_ost(const Entry *root) {
    return xf_child(root, "[image]|camera matrix") != NULL;
}

// Copies the lines from `*line` up to the next camera's, and moves it there.
static const Entry *take_camera(Import *import, const Entry **line) {
    OpenEntry section = {xf_new_entry(import->scratch, ENTRY_MAP, xf_place_of(*line)), NULL};
    for (bool begun = false; *line && !(begun && xf_is_named((*line)->key, "[image]"));
         *line = (*line)->next) {
        begun |= xf_is_named((*line)->key, "[image]");
        if (strlen((*line)->key) > 1) // the calibrator prints K, D, R and P once more before it
            xf_add_copy(import->scratch, &section, *line);
    }
    return section.entry;
}

void xf_declare_ost(Import *import) {
    const Entry *line = import->documents.items[0].root->first;
    LIST(View) views = {0};
    while (line && !xf_has_given_up(import)) {
        const Entry *section = take_camera(import, &line);
        const char *name =
            line || views.count ? xf_format(import->scratch, "cam%zu", views.count) : "camera";
        View view = add_camera(import, section, name);
        APPEND(import->scratch, views, view);
    }
    xf_join_views(import, views.items, views.count, "opencv");
}

bool xf_is_stereo(const Entry *root) {
    const Entry *map = storage_in(root);
    const Entry *matrix = xf_child(map, "M1|M2|K1|K2|camera_matrix1|camera_matrix2|R1|R2");
    return !xf_child(map, matrix_keys) &&
           (matrix ? matrix->kind != ENTRY_WORD : xf_child(map, "R") && xf_child(map, "T"));
}

// The sample program writes the intrinsics to one file, and the rest to another.
static const Entry *join_files(Import *import) {
    Span start = {import->documents.items[0].root->span.source, 0, 0};
    OpenEntry all = {xf_new_entry(import->scratch, ENTRY_MAP, start), NULL};
    for (size_t i = 0; i < import->documents.count; i++)
        for (const Entry *entry = storage_in(import->documents.items[i].root)->first; entry;
             entry = entry->next)
            xf_add_copy(import->scratch, &all, entry);
    return all.entry;
}

static View add_stereo_camera(Import *import, const Entry *map, int n) {
    Arena *arena = import->scratch;
    const char *matrices = xf_format(arena, "M%d|K%d|camera_matrix%d", n, n, n);
    const char *distortions =
        xf_format(arena, "D%d|dist_coeffs%d|distortion_coefficients%d|dist%d", n, n, n, n);
    View view = {
        .name = xf_format(arena, "cam%d", n - 1),
        .projection = xf_field(import, map, xf_format(arena, "P%d", n)),
        .model = read_model(import, map),
    };
    view.matrix = (xf_child(map, distortions) ? xf_require_field : xf_field)(import, map, matrices);
    view.rotation =
        (view.projection ? xf_require_field : xf_field)(import, map, xf_format(arena, "R%d", n));
    view.distortion = view.matrix ? find_distortion(import, map, &view, distortions) : NULL;
    view.size = view.rectified_size = read_size(import, map);
    xf_add_view(import, &view, view.matrix ? xf_place_of(view.matrix) : map->span, "opencv");
    return view;
}

static const Diagnostic *open_unit(const Import *import, Span span) {
    if (xf_take_option(&import->options, "unit"))
        return NULL;
    Diagnostic *obstacle =
        xf_obstacle(import, span, "import-open",
                    "the baseline is in the unit that the board was measured in, and the file does "
                    "not say which that is");
    xf_note_option(obstacle, "name it", "unit", "mm");
    return obstacle;
}

void xf_declare_stereo(Import *import) {
    const Entry *map = join_files(import);
    View views[2];
    for (int i = 0; i < 2; i++)
        views[i] = add_stereo_camera(import, map, i + 1);
    if (xf_child(map, "R|T")) {
        const Entry *rotation = xf_require_field(import, map, "R");
        Pose pose =
            xf_pose_in_parts(import, rotation, TURN_MATRIX, xf_require_field(import, map, "T"));
        pose.obstacle = open_unit(import, pose.shift_span);
        xf_add_pose(import, views[0].raw, views[1].raw, &pose);
    }
    for (int i = 0; i < 2; i++)
        if (!views[i].offset.obstacle)
            views[i].offset.obstacle = open_unit(import, views[i].offset.shift_span);
    xf_join_views(import, views, 2, "opencv");
}
