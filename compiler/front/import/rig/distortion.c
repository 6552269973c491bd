// Lists of distortion coefficients, and which model they are of.
#include "front/import/rig/camera.h"

static const char radial_words[] = "plumb_bob|rational_polynomial|radtan|radial-tangential|"
                                   "radial_tangential|radial tangential|brown_conrady";
static const char fisheye_words[] =
    "equidistant|equi|fisheye|kannala_brandt|kannala_brandt4|kannala-brandt|kb4";

StatedModel xf_stated_model(Import *import, const Entry *parent, const char *keys,
                            const char *radial) {
    const Entry *entry = xf_field(import, parent, keys);
    return (StatedModel){entry ? entry->text : "", entry ? entry->span : NOWHERE, radial};
}

// Only four coefficients could be of either model, or five that end with the 0 that ROS adds.
static bool could_be_fisheye(const Numbers *list) {
    return list->count == 4 || (list->count == 5 && xf_are_zero(list->at + 4, 1));
}

static bool is_fisheye(Import *import, Camera *camera, const Entry *entry, const Numbers *list) {
    if (*camera->model.word)
        return xf_is_named(camera->model.word, fisheye_words);
    if (xf_take_option(&import->options, "lens"))
        return import->options.fisheye && could_be_fisheye(list);
    if (list->count == 4) {
        Diagnostic *obstacle = xf_obstacle(
            import, list->span, "import-open",
            "the four numbers of `%s` could be a pinhole's k1 k2 p1 p2 or a fisheye's k1 to k4, "
            "and the file does not say which",
            entry->key);
        xf_note_option(obstacle, "if they are from cv::fisheye, say so", "lens", "fisheye");
        xf_note_option(obstacle, "if not, say that", "lens", "pinhole");
        camera->obstacle = obstacle;
    }
    return false;
}

static bool set_coefficients(Import *import, Camera *camera, const Entry *entry,
                             const Numbers *list) {
    size_t count = list->count;
    if (is_fisheye(import, camera, entry, list)) {
        camera->lens.model = LENS_FISHEYE;
        xf_set_lens_numbers(camera, "k1 k2 k3 k4", list->at);
        return could_be_fisheye(list) || xf_refuse_shape(import, entry, list, "4 for a fisheye");
    }
    if (camera->lens.model != LENS_PINHOLE) {
        xf_set_lens_numbers(camera, "k1 k2 p1 p2", list->at);
        return count == 4 || xf_refuse_shape(import, entry, list, "4");
    }
    xf_set_lens_numbers(camera, "k1 k2 p1 p2 k3 k4 k5 k6 s1 s2 s3 s4 tau_x tau_y", list->at);
    return count == 0 || count == 4 || count == 5 || count == 8 || count == 12 || count == 14 ||
           xf_refuse_shape(import, entry, list, "4, 5, 8, 12 or 14");
}

void xf_read_distortion(Import *import, Camera *camera, const Entry *entry, StatedModel model) {
    camera->model = model;
    bool none = xf_is_named(model.word, "none");
    bool radial = xf_is_named(model.word, radial_words);
    bool fisheye = xf_is_named(model.word, fisheye_words);
    LensModel base = camera->lens.model;
    if (*model.word && !none && !(radial && xf_lens_has(base, LENS_P1)) &&
        !(fisheye && base == LENS_PINHOLE)) {
        xf_refuse_lens(import, camera, model.span,
                       base == LENS_PINHOLE ? model.word
                                            : xf_format(import->scratch, "%s with %s",
                                                        xf_lens_model_name(base), model.word));
        return;
    }
    Numbers list;
    if (!entry || camera->broken)
        return;
    if (!xf_numbers_in(import, entry, &list))
        camera->broken = true;
    else if (!none && xf_lens_has(base, LENS_K1))
        camera->broken = !set_coefficients(import, camera, entry, &list);
    else if (list.count > NUMBERS_LIMIT || !xf_are_zero(list.at, list.count))
        xf_warning(import->diagnostics, list.span, "import-conflict",
                   "these coefficients are ignored, as the camera's model has no distortion");
}
