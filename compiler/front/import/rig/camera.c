#include "front/import/rig/camera.h"

#include <math.h>
#include <string.h>

#include "front/import/rig/frames.h"
#include "front/import/rig/respell.h"

Camera xf_camera_at(const Entry *entry) {
    return entry ? (Camera){.key = entry->key,
                            .span = xf_place_of(entry),
                            .numbers_span = entry->span}
                 : (Camera){.key = "", .broken = true};
}

static void set_number(Camera *camera, LensNumber which, Number number) {
    camera->lens.of[which] = number.value;
    camera->places[which] = number.span;
}

void xf_set_lens_numbers(Camera *camera, const char *names, const Number *numbers) {
    for (size_t length; *names; names += length + (names[length] == ' '), numbers++) {
        length = strcspn(names, " ");
        for (LensNumber which = 0; which < LENS_NUMBER_COUNT; which++) {
            const char *name = xf_lens_number_name(which);
            if (strncmp(name, names, length) == 0 && (!name[length] || *name == 'f'))
                set_number(camera, which, *numbers);
        }
    }
}

void xf_read_lens_number(Import *import, Camera *camera, const char *name, const Entry *entry) {
    Number number;
    if (xf_number_in(import, entry, &number))
        xf_set_lens_numbers(camera, name, &number);
    else
        camera->broken = true;
}

// Takes the first three columns of a matrix. Returns what is wrong with them, or NULL.
static const char *set_matrix(Camera *camera, const Numbers *matrix) {
    size_t width = matrix->count / 3;
    const Number *top = matrix->at;
    const Number *middle = top + width;
    const Number *bottom = middle + width;
    camera->numbers_span = matrix->span;
    xf_set_lens_numbers(camera, "fx skew cx", top);
    xf_set_lens_numbers(camera, "fy cy", middle + 1);
    if (xf_are_zero(top, 1) ||
        (xf_are_zero(middle, 1) && xf_are_zero(bottom, 2) && xf_is(bottom[2].value, 1)))
        return NULL;
    return xf_is(top[2].value, 0) && xf_is(middle[2].value, 0)
               ? "it looks transposed, with the principal point in its last row"
               : "its second row should start with 0, and its third with 0, 0, 1";
}

Camera xf_camera_in_matrix(Import *import, const Entry *entry) {
    Camera camera = xf_camera_at(entry);
    Numbers matrix;
    camera.broken = !xf_matrix_in(import, entry, 3, 3, &matrix);
    const char *problem = camera.broken ? NULL : set_matrix(&camera, &matrix);
    if (problem)
        xf_error(import->diagnostics, matrix.span, "import-shape", "`%s` is no camera matrix: %s",
                 entry->key, problem);
    camera.broken |= problem != NULL;
    return camera;
}

static bool is_uncalibrated(const Camera *camera) {
    return xf_is(camera->lens.of[LENS_FX], 0) || xf_is(camera->lens.of[LENS_FY], 0);
}

static const Diagnostic *uncalibrated(const Import *import, const Camera *camera) {
    return xf_obstacle(import, camera->numbers_span, "import-uncalibrated",
                       "the focal length in `%s` is 0: this camera was never calibrated",
                       camera->key);
}

Camera xf_camera_in_projection(Import *import, const Entry *entry, Pose *offset) {
    Camera camera = xf_camera_at(entry);
    Numbers matrix;
    *offset = xf_pose_at(entry);
    offset->broken = camera.broken = !xf_numbers_in(import, entry, &matrix) ||
                                     !(xf_has_shape(&matrix, 3, 4) || xf_has_shape(&matrix, 3, 3) ||
                                       xf_refuse_shape(import, entry, &matrix, "3x4"));
    if (camera.broken)
        return camera;
    const char *problem = set_matrix(&camera, &matrix);
    if (problem)
        xf_error(import->diagnostics, matrix.span, "import-shape",
                 "`%s` is no projection of a rectified camera: %s", entry->key, problem);
    offset->broken = camera.broken = problem != NULL;
    offset->obstacle = is_uncalibrated(&camera) ? uncalibrated(import, &camera) : NULL;
    offset->shift_span = matrix.span;
    offset->camera = xf_copy(import->scratch, &camera.lens, 1, sizeof camera.lens);
    for (size_t row = 0; row < 3 && matrix.count == 12; row++)
        offset->shift[row] = matrix.at[4 * row + 3];
    return camera;
}

void xf_refuse_lens(Import *import, Camera *camera, Span span, const char *model) {
    Diagnostic *obstacle =
        xf_obstacle(import, span, "unknown-lens", "xfold does not have the lens model `%s`", model);
    xf_note(obstacle, NOWHERE,
            "it has OpenCV's pinhole and fisheye models, Mei's, EUCM and the double sphere; paths "
            "that end at the camera still work");
    camera->obstacle = obstacle;
}

// The `size` option is for pictures whose size the file leaves out.
static void complete_size(Import *import, Camera *camera) {
    const Options *options = &import->options;
    if (!camera->size.width)
        camera->size = (PictureSize){options->width, options->height};
    if (camera->size.width == options->width && camera->size.height == options->height)
        xf_take_option(options, "size");
}

bool xf_require_picture_size(Import *import, Camera *camera, const char *because) {
    complete_size(import, camera);
    if (camera->size.width)
        return true;
    Diagnostic *obstacle =
        xf_obstacle(import, camera->span, "import-open",
                    "%s, and the file does not give the picture's size", because);
    xf_note_option(obstacle, "give it", "size", "(800, 600)");
    camera->obstacle = obstacle;
    return false;
}

static void check_numbers(Import *import, Camera *camera) {
    if (!camera->obstacle && is_uncalibrated(camera))
        camera->obstacle = uncalibrated(import, camera);
    for (LensNumber which = 0; which < LENS_NUMBER_COUNT && !camera->broken && !camera->obstacle;
         which++) {
        const char *fault = xf_lens_number_fault(&camera->lens, which);
        Span place = camera->places[which].source ? camera->places[which] : camera->span;
        if (fault)
            xf_error(import->diagnostics, place, "import-number", "this lens's `%s` must be %s",
                     xf_lens_number_name(which), fault);
        camera->broken = fault != NULL;
    }
}

// `lens` cannot overrule a file, and must not seem to.
static void check_lens_option(Import *import, const Camera *camera) {
    const Option *option = xf_take_option(&import->options, "lens");
    LensModel named = import->options.fisheye ? LENS_FISHEYE : LENS_PINHOLE;
    bool plain = !xf_lens_distorts(&camera->lens) && !camera->places[LENS_K1].source;
    if (option && (camera->obstacle || (camera->lens.model != named && !plain)) &&
        xf_is_first(import, "another lens"))
        xf_note(xf_warning(import->diagnostics, option->span, "import-option",
                           "the option `lens` does not apply to `%s`, whose model the file settles",
                           camera->key),
                camera->span, "that camera is here");
}

// Some exporters write the height first. The principal point, being near the middle, shows it.
static void check_size(Import *import, const Camera *camera) {
    double width = (double)camera->size.width;
    double height = (double)camera->size.height;
    double u = 2 * xf_double(camera->lens.of[LENS_CX]);
    double v = 2 * xf_double(camera->lens.of[LENS_CY]);
    bool inside = u < 2 * width && v < 2 * height; // or it gets a warning as any lens does
    if (inside && hypot(u - height, v - width) < hypot(u - width, v - height) / 5 &&
        fabs(width - height) > width / 10 && xf_is_first(import, "a size exchanged"))
        xf_warning(
            import->diagnostics, camera->span, "principal-point",
            "the picture is said to be %g by %g, but the principal point is the middle of one "
            "that is %g by %g: its width and height look exchanged",
            width, height, height, width);
}

void xf_add_image(Import *import, const Frame *frame, const char *name, Camera *camera,
                  const char *convention) {
    Frame *image = frame
                       ? xf_add_frame(import, xf_dotted(import, name, "image"),
                                      camera->span.source ? camera->span : frame->span, convention)
                       : NULL;
    if (!image)
        return;
    complete_size(import, camera);
    image->width = camera->size.width;
    image->height = camera->size.height;
    if (camera->first_use) {
        Link link = *camera->first_use;
        link.from = frame;
        link.to = image;
        link.broken = camera->broken;
        xf_add_link(import, link);
        return;
    }
    check_numbers(import, camera);
    check_size(import, camera);
    check_lens_option(import, camera);
    Arena *arena = import->program->arena;
    NumberOrigin *origin = xf_new_origin(import, camera->key);
    origin->camera = xf_copy(arena, camera, 1, sizeof *camera);
    Step step = {
        .span = camera->numbers_span, .working = frame->convention, .target = image->convention};
    xf_set_lens(arena, &step, &camera->lens);
    camera->first_use = xf_add_link(import, (Link){.span = camera->span,
                                                   .from = frame,
                                                   .to = image,
                                                   .steps = {&step, 1},
                                                   .broken = camera->broken,
                                                   .obstacle = camera->obstacle,
                                                   .origin = &origin->origin});
}
