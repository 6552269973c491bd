// nuScenes, and the data sets that copy its tables. sensor.json names the channels, and
// calibrated_sensor.json has a record for each time that one was calibrated.
#include <string.h>

#include "front/import/importers.h"
#include "front/import/rig/camera.h"
#include "front/import/rig/frames.h"

typedef struct {
    const Entry *name;
    const Entry *record; // the chosen one, or else the first
    const Option *choice;
    size_t count;
    bool is_camera, differ;
} Channel;

typedef struct {
    Import *import;
    LIST(Channel *) channels;
    Table by_name, by_token;
    Table choices; // the `record` options, by token
} Car;

static void read_sensor(Car *car, const Entry *sensor) {
    Import *import = car->import;
    const Entry *token = xf_require_field(import, sensor, "token");
    const Entry *name = xf_require_field(import, sensor, "channel");
    if (!token || !name)
        return;
    Channel *channel = xf_table_get(&car->by_name, name->text);
    if (!channel) {
        channel = NEW(import->scratch, Channel);
        channel->name = name;
        channel->is_camera = xf_is_named(xf_child_text(sensor, "modality"), "camera");
        xf_table_set(import->scratch, &car->by_name, name->text, channel);
        APPEND(import->scratch, car->channels, channel);
    }
    xf_table_set(import->scratch, &car->by_token, token->text, channel);
}

static bool say_the_same(const Entry *a, const Entry *b) {
    static const char *const keys[] = {"translation", "rotation", "camera_intrinsic",
                                       "camera_distortion"};
    bool same = true;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        same &= xf_same_text(xf_child(a, keys[i]), xf_child(b, keys[i]));
    return same;
}

static void read_record(Car *car, const Entry *record) {
    Import *import = car->import;
    const Entry *sensor = xf_require_field(import, record, "sensor_token");
    Channel *channel = sensor ? xf_table_get(&car->by_token, sensor->text) : NULL;
    if (sensor && !channel)
        xf_error(import->diagnostics, sensor->span, "import-incomplete",
                 "sensor.json has no sensor with this token");
    if (!channel)
        return;
    Option *choice = xf_table_get(&car->choices, xf_child_text(record, "token"));
    if (choice && channel->choice)
        xf_error(import->diagnostics, choice->span, "import-option",
                 "the records `%s` and `%s` are both of %s: keep one", channel->choice->value,
                 choice->value, channel->name->text);
    channel->differ =
        channel->differ || (channel->record && !say_the_same(channel->record, record));
    channel->count++;
    if (choice || !channel->record)
        channel->record = record;
    if (choice) {
        channel->choice = choice;
        choice->used = true;
    }
}

static const Diagnostic *open_choice(const Import *import, const Channel *channel) {
    if (!channel->differ || channel->choice)
        return NULL;
    Diagnostic *obstacle =
        xf_obstacle(import, channel->name->span, "import-open",
                    "%s has %zu calibrations, which differ", channel->name->text, channel->count);
    xf_note_option(obstacle, "choose one by the `calibrated_sensor_token` of your sample", "record",
                   xf_format(import->scratch, "\"%s\"", xf_child_text(channel->record, "token")));
    return obstacle;
}

// nuImages' sixth coefficient multiplies r^8, where OpenCV's is in a divisor.
static void read_coefficients(Import *import, Camera *camera, const Entry *entry) {
    Numbers list;
    if (!entry || entry->count != 6)
        xf_read_distortion(import, camera, entry, (StatedModel){.word = ""});
    else if (!xf_matrix_in(import, entry, 1, 6, &list))
        camera->broken = true;
    else if (xf_are_zero(list.at + 5, 1))
        xf_set_lens_numbers(camera, "k1 k2 p1 p2 k3", list.at);
    else
        xf_refuse_lens(import, camera, list.at[5].span, "pinhole with k4 times r^8");
}

static void add_channel(Import *import, const Channel *channel, const Frame *ego) {
    const Entry *record = channel->record;
    const char *name = channel->name->text;
    const Entry *matrix = xf_field(import, record, "camera_intrinsic");
    bool is_camera = channel->is_camera || (matrix && matrix->count);
    const Frame *frame = is_camera ? xf_add_frame(import, name, channel->name->span, "opencv")
                                   : xf_add_open_frame(import, name, channel->name->span, NULL);
    const Entry *rotation = xf_require_field(import, record, "rotation");
    Pose pose = xf_pose_in_parts(import, rotation, TURN_WXYZ,
                                 xf_require_field(import, record, "translation"));
    pose.obstacle = open_choice(import, channel);
    xf_add_pose(import, frame, ego, &pose);
    if (!matrix || !matrix->count)
        return;
    Camera camera = xf_camera_in_matrix(import, matrix);
    read_coefficients(import, &camera, xf_field(import, record, "camera_distortion"));
    camera.obstacle = pose.obstacle ? pose.obstacle : camera.obstacle;
    xf_add_image(import, frame, name, &camera, "opencv_image");
}

bool xf_is_nuscenes(const Entry *root) {
    return root->kind == ENTRY_LIST && xf_child(root->first, "sensor_token|modality");
}

static void read_tables(Car *car, const Entry *sensors, const Entry *records) {
    Import *import = car->import;
    const Options *options = &import->options;
    for (size_t i = 0; i < options->given.count; i++) {
        Option *option = &options->given.items[i];
        if (strcmp(option->key, "record") == 0)
            xf_table_set(import->scratch, &car->choices, option->value, option);
    }
    for (const Entry *row = sensors->first; row && !xf_has_given_up(import); row = row->next)
        read_sensor(car, row);
    for (const Entry *row = records->first; row && !xf_has_given_up(import); row = row->next)
        read_record(car, row);
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *option = &options->given.items[i];
        if (xf_table_get(&car->choices, option->value) == option && !option->used)
            xf_error(import->diagnostics, option->span, "import-option",
                     "calibrated_sensor.json has no record with the token `%s`", option->value);
    }
}

void xf_declare_nuscenes(Import *import) {
    const Document *tables = import->documents.items;
    Span start = {tables[0].root->span.source, 0, 0};
    if (import->documents.count < 2) {
        xf_note(xf_error(import->diagnostics, start, "import-incomplete",
                         "this is only one of nuScenes' tables"),
                NOWHERE, "name a folder that holds both calibrated_sensor.json and sensor.json");
        return;
    }
    Car car = {.import = import};
    read_tables(&car, tables[1].root, tables[0].root);
    const Frame *ego = xf_add_frame(import, "ego", start, "flu");
    for (size_t i = 0; i < car.channels.count && !xf_has_given_up(import); i++)
        if (car.channels.items[i]->record)
            add_channel(import, car.channels.items[i], ego);
}
