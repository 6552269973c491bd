// COLMAP's sparse models, in their text form: colmap_files.c gives that for binary ones too. Each
// image has a pose from the world to its camera, which rigs and frames say once more.
#include "front/import/formats/colmap.h"

#include <string.h>

#include "front/import/document/decimal.h"
#include "front/import/importers.h"
#include "front/import/rig/camera.h"
#include "front/import/rig/frames.h"

// An id, seven numbers of a pose, a camera's id and a name.
enum { IMAGE_WORDS = 10 };

typedef struct {
    Import *import;
    const Frame *world;
    Table cameras, images; // Camera and Frame, by id
    Table sensors;         // the Pose from its rig to each camera, by the camera's id
} Model;

// The words of a line, from the left.
typedef struct {
    Import *import;
    const Entry *line, *next;
    bool failed;
} Words;

static const Entry *take(Words *words) {
    const Entry *word = words->next;
    if (!word && !words->failed)
        xf_error(words->import->diagnostics, words->line->span, "import-incomplete",
                 "this line ends too soon");
    words->failed |= !word;
    words->next = word ? word->next : NULL;
    return word;
}

static const char *take_text(Words *words) {
    const Entry *word = take(words);
    return word ? word->text : "";
}

static Span take_numbers(Words *words, Number *numbers, size_t count) {
    for (size_t i = 0; i < count && !words->failed; i++)
        words->failed = !xf_number_in(words->import, take(words), &numbers[i]);
    return words->failed ? words->line->span
                         : xf_span_join(numbers[0].span, numbers[count - 1].span);
}

static Pose take_pose(Words *words, const char *key) {
    Pose pose = {.key = key, .span = words->line->span, .form = TURN_WXYZ};
    pose.turn_span = take_numbers(words, pose.turn, 4);
    pose.shift_span = take_numbers(words, pose.shift, 3);
    pose.broken = words->failed;
    return pose;
}

static const ColmapModel *model_named(const char *name) {
    const ColmapModel *model = xf_colmap_models;
    while (model->name && strcmp(model->name, name) != 0)
        model++;
    return model->name ? model : NULL;
}

static void read_parameters(Words *words, Camera *camera, const ColmapModel *model) {
    size_t count = xf_count_parameters(model);
    Number numbers[NUMBERS_LIMIT] = {0};
    if (words->line->count != 4 + count) {
        xf_error(words->import->diagnostics, words->line->span, "import-shape",
                 "a %s camera has %zu parameters, and this one has %u", model->name, count,
                 words->line->count - 4);
        words->failed = true;
    }
    camera->numbers_span = take_numbers(words, numbers, count);
    camera->lens.model = model->lens;
    xf_set_lens_numbers(camera, model->parameters, numbers);
}

static void read_camera(Model *model, const Entry *line) {
    Import *import = model->import;
    Words words = {import, line, line->first, false};
    const char *id = take_text(&words);
    const Entry *word = take(&words);
    const Entry *width = take(&words);
    const Entry *height = take(&words);
    Camera *camera = NEW(import->scratch, Camera);
    *camera = xf_camera_at(line);
    camera->key = xf_format(import->scratch, "camera %s", id);
    if (!words.failed) {
        camera->size = xf_size_in(import, width, height);
        const ColmapModel *known = model_named(word->text);
        if (known && known->lens != LENS_MODEL_COUNT)
            read_parameters(&words, camera, known);
        else
            xf_refuse_lens(import, camera, word->span, word->text);
    }
    camera->broken = words.failed;
    if (xf_table_get(&model->cameras, id))
        xf_error(import->diagnostics, line->span, "import-conflict", "there is already a camera %s",
                 id);
    xf_table_set(import->scratch, &model->cameras, id, camera);
}

static bool is_number(const Entry *word) {
    Scalar unused;
    return !xf_read_decimal(word->text, strlen(word->text), &unused);
}

// Observations come in threes, and are all numbers.
static bool is_image(const Entry *line) {
    const Entry *word = line->first;
    for (size_t i = 1; word && i < IMAGE_WORDS; i++)
        word = word->next;
    return word && !*line->key && (!word->next || !is_number(word));
}

// It runs to the end of the line, spaces and all.
static Span name_from(const Entry *word) {
    Span span = word->span;
    const char *text = span.source->text + span.offset;
    span.length = (uint32_t)strcspn(text, "\n");
    while (strchr(" \t", text[span.length - 1]))
        span.length--;
    return span;
}

static Camera *camera_of(Model *model, const Entry *id) {
    Import *import = model->import;
    Camera *camera = xf_table_get(&model->cameras, id->text);
    if (camera)
        return camera;
    camera = NEW(import->scratch, Camera);
    *camera = xf_camera_at(id);
    if (import->from_folder)
        xf_error(import->diagnostics, id->span, "import-incomplete", "the model has no camera %s",
                 id->text);
    camera->obstacle = xf_obstacle(import, id->span, "import-incomplete",
                                   "the lens of camera %s is in another of the model's files: name "
                                   "their folder, and not this file",
                                   id->text);
    xf_table_set(import->scratch, &model->cameras, id->text, camera);
    return camera;
}

static void read_image(Model *model, const Entry *line) {
    Import *import = model->import;
    Words words = {import, line, line->first, false};
    const char *id = take_text(&words);
    Pose pose = take_pose(&words, xf_format(import->scratch, "image %s", id));
    if (pose.broken)
        return;
    Camera *camera = camera_of(model, take(&words));
    Span span = name_from(take(&words));
    const char *name = xf_span_text(import->scratch, span);
    Frame *frame = xf_add_frame(import, name, span, "colmap");
    xf_table_set(import->scratch, &model->images, id, frame);
    xf_add_pose(import, model->world, frame, &pose);
    xf_add_image(import, frame, name, camera, "colmap_image");
}

static void read_images(Model *model, const Entry *root) {
    Import *import = model->import;
    model->world = xf_add_open_frame(import, "world", root->span, NULL);
    size_t observations = 0; // the line that holds those of the last image
    for (const Entry *line = root->first; line && !xf_has_given_up(import); line = line->next) {
        size_t number = xf_position(line->span).line;
        if (is_image(line)) {
            read_image(model, line);
            observations = number + 1;
        } else if (number != observations || (line->count % 3 != 0 && !*line->key)) {
            xf_error(import->diagnostics, line->span, "import-shape",
                     "an image's line has an id, seven numbers of a pose, a camera and a name, and "
                     "this has %u word%s",
                     line->count, xf_plural(line->count));
        }
    }
}

// The id of a sensor, or NULL if it is no camera.
static const char *take_camera(Words *words) {
    bool camera = strcmp(take_text(words), "CAMERA") == 0;
    const char *id = take_text(words);
    return camera ? id : NULL;
}

static void read_rig(Model *model, const Entry *line) {
    Arena *scratch = model->import->scratch;
    Words words = {model->import, line, line->first, false};
    const char *key = xf_format(scratch, "rig %s", take_text(&words));
    take(&words); // the count
    for (bool reference = true; words.next && !words.failed; reference = false) {
        const char *camera = take_camera(&words);
        bool posed = !reference && xf_is_set(take(&words));
        Pose pose = posed ? take_pose(&words, key) : xf_pose_at(line);
        if (camera && (reference || posed))
            xf_table_set(scratch, &model->sensors, camera, xf_copy(scratch, &pose, 1, sizeof pose));
    }
}

static void read_frame(Model *model, const Entry *line) {
    Words words = {model->import, line, line->first, false};
    const char *key = xf_format(model->import->scratch, "frame %s", take_text(&words));
    take(&words); // the rig
    Pose pose = take_pose(&words, key);
    take(&words); // the count
    while (words.next && !words.failed) {
        const char *camera = take_camera(&words);
        const Frame *image = xf_table_get(&model->images, take_text(&words));
        const Pose *sensor = camera ? xf_table_get(&model->sensors, camera) : NULL;
        if (sensor)
            xf_add_poses(model->import, model->world, image, &pose, sensor);
    }
}

static bool lists_cameras(const Entry *root) {
    const Entry *line = root->first;
    return line && !*line->key && line->count > 1 && model_named(line->first->next->text);
}

bool xf_is_colmap(const Entry *root) {
    return lists_cameras(root) || (root->first && is_image(root->first));
}

static const Entry *member(const Import *import, const char *stem) {
    for (size_t i = 0; i < import->documents.count; i++)
        if (strncmp(import->documents.items[i].name, stem, strlen(stem)) == 0)
            return import->documents.items[i].root;
    return NULL;
}

static void read_each(Model *model, const Entry *root, void (*read)(Model *, const Entry *line)) {
    for (const Entry *line = root ? root->first : NULL; line && !xf_has_given_up(model->import);
         line = line->next)
        read(model, line);
}

void xf_declare_colmap(Import *import) {
    Model model = {.import = import};
    const Entry *first = import->documents.items[0].root;
    Span start = first->span;
    const Entry *images = import->from_folder ? member(import, "images") : first;
    if (!images || lists_cameras(images) || (import->from_folder && !member(import, "cameras"))) {
        xf_note(xf_error(import->diagnostics, start, "import-incomplete",
                         "this is only a part of a COLMAP model"),
                NOWHERE, "name a folder that holds both its cameras and its images");
        return;
    }
    if (import->from_folder)
        read_each(&model, member(import, "cameras"), read_camera);
    read_images(&model, images);
    if (import->from_folder) {
        read_each(&model, member(import, "rigs"), read_rig);
        read_each(&model, member(import, "frames"), read_frame);
    }
}
