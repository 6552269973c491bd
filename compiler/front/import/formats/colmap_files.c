// COLMAP's files as text without observations, which are nearly all of a model's size. The binary
// layouts are those of its src/colmap/scene/reconstruction_io_binary.cc.
#include <inttypes.h>
#include <string.h>

#include "front/import/formats/colmap.h"
#include "support/number/number.h"
#include "support/system.h"

enum { POSE_NUMBERS = 7, OBSERVATION_BYTES = 24, BLOCK_BYTES = 1 << 16 };

// No image's line starts with this many characters of numbers.
enum { LONG_LINE = 512 };

const ColmapModel xf_colmap_models[] = {
    {"SIMPLE_PINHOLE", LENS_PINHOLE, "f cx cy"},
    {"PINHOLE", LENS_PINHOLE, "fx fy cx cy"},
    {"SIMPLE_RADIAL", LENS_PINHOLE, "f cx cy k1"},
    {"RADIAL", LENS_PINHOLE, "f cx cy k1 k2"},
    {"OPENCV", LENS_PINHOLE, "fx fy cx cy k1 k2 p1 p2"},
    {"OPENCV_FISHEYE", LENS_FISHEYE, "fx fy cx cy k1 k2 k3 k4"},
    {"FULL_OPENCV", LENS_PINHOLE, "fx fy cx cy k1 k2 p1 p2 k3 k4 k5 k6"},
    {"FOV", LENS_MODEL_COUNT, "fx fy cx cy omega"},
    {"SIMPLE_RADIAL_FISHEYE", LENS_FISHEYE, "f cx cy k1"},
    {"RADIAL_FISHEYE", LENS_FISHEYE, "f cx cy k1 k2"},
    {"THIN_PRISM_FISHEYE", LENS_MODEL_COUNT, "fx fy cx cy k1 k2 p1 p2 k3 k4 sx1 sy1"},
    {"RAD_TAN_THIN_PRISM_FISHEYE", LENS_MODEL_COUNT,
     "fx fy cx cy k0 k1 k2 k3 k4 k5 p0 p1 s0 s1 s2 s3"},
    {"SIMPLE_DIVISION", LENS_MODEL_COUNT, "f cx cy k"},
    {"DIVISION", LENS_MODEL_COUNT, "fx fy cx cy k"},
    {"SIMPLE_FISHEYE", LENS_FISHEYE, "f cx cy"},
    {"FISHEYE", LENS_FISHEYE, "fx fy cx cy"},
    {"EUCM", LENS_EUCM, "fx fy cx cy alpha beta"},
    {"EQUIRECTANGULAR", LENS_MODEL_COUNT, "w h"},
    {0},
};

size_t xf_count_parameters(const ColmapModel *model) {
    size_t count = 1;
    for (const char *at = model->parameters; *at; at++)
        count += *at == ' ';
    return count;
}

static uint64_t put_integer(Text *text, Bytes *bytes, size_t size) {
    uint64_t value = xf_take_integer(bytes, size);
    xf_print(text, "%" PRIu64 " ", value);
    return value;
}

static void put_doubles(Text *text, Bytes *bytes, size_t count) {
    while (count-- > 0) {
        uint64_t bits = xf_take_integer(bytes, 8);
        double value;
        memcpy(&value, &bits, sizeof value);
        char digits[NUMBER_TEXT_SIZE];
        xf_put_chars(text, digits, xf_write_double(digits, value));
        xf_put_char(text, ' ');
    }
}

static void put_sensor(Text *text, Bytes *bytes) {
    xf_put(text, xf_take_integer(bytes, 4) == 0 ? "CAMERA " : "IMU ");
    put_integer(text, bytes, 4);
}

static bool can_go_on(const Text *text, const Bytes *bytes) {
    return !bytes->ended && !xf_over_source_limit(text);
}

static const char *put_camera(Text *text, Bytes *bytes) {
    put_integer(text, bytes, 4);
    uint64_t number = xf_take_integer(bytes, 4);
    if (number >= COUNT_OF(xf_colmap_models) - 1)
        return "has a camera model that xfold does not know, and so cannot tell the length of";
    xf_print(text, "%s ", xf_colmap_models[number].name);
    put_integer(text, bytes, 8);
    put_integer(text, bytes, 8);
    put_doubles(text, bytes, xf_count_parameters(&xf_colmap_models[number]));
    return NULL;
}

static const char *put_image(Text *text, Bytes *bytes) {
    put_integer(text, bytes, 4);
    put_doubles(text, bytes, POSE_NUMBERS);
    put_integer(text, bytes, 4);
    for (char c; (c = (char)xf_take_integer(bytes, 1)) && can_go_on(text, bytes);) {
        if (c == '\n' || c == '\r')
            return "has a line end in its name";
        xf_put_char(text, c);
    }
    uint64_t count = xf_take_integer(bytes, 8);
    xf_skip_bytes(bytes, count < bytes->size ? count * OBSERVATION_BYTES : UINT64_MAX);
    return NULL;
}

static const char *put_rig(Text *text, Bytes *bytes) {
    put_integer(text, bytes, 4);
    uint64_t count = put_integer(text, bytes, 4);
    for (uint64_t i = 0; i < count && can_go_on(text, bytes); i++) {
        put_sensor(text, bytes);
        if (i > 0 && put_integer(text, bytes, 1))
            put_doubles(text, bytes, POSE_NUMBERS);
    }
    return NULL;
}

static const char *put_frame(Text *text, Bytes *bytes) {
    put_integer(text, bytes, 4);
    put_integer(text, bytes, 4);
    put_doubles(text, bytes, POSE_NUMBERS);
    for (uint64_t left = put_integer(text, bytes, 4); left > 0 && can_go_on(text, bytes); left--) {
        put_sensor(text, bytes);
        put_integer(text, bytes, 8);
    }
    return NULL;
}

typedef struct {
    const char *name;
    const char *(*put_record)(Text *text, Bytes *bytes);
} BinaryFile;

static const BinaryFile *binary_file(const char *path) {
    static const BinaryFile files[] = {{"cameras.bin", put_camera},
                                       {"images.bin", put_image},
                                       {"rigs.bin", put_rig},
                                       {"frames.bin", put_frame}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(xf_base_name(path), files[i].name) == 0)
            return &files[i];
    return NULL;
}

bool xf_is_colmap_binary(const char *path) {
    return binary_file(path) != NULL;
}

// Record N is on line N, which is how a diagnostic names it.
const char *xf_transcribe_colmap(Text *text, const char *path, Bytes *bytes) {
    const BinaryFile *file = binary_file(path);
    uint64_t count = xf_take_integer(bytes, 8);
    for (uint64_t i = 0; i < count && can_go_on(text, bytes); i++) {
        const char *problem = file->put_record(text, bytes);
        xf_put_char(text, '\n');
        if (bytes->ended || problem)
            return xf_format(text->arena, "record %" PRIu64 " of %" PRIu64 " %s", i + 1, count,
                             bytes->ended ? "is cut short" : problem);
    }
    return bytes->at < bytes->size ? "it goes on after its last record" : NULL;
}

static size_t line_length(const char *at, size_t most) {
    const char *end = memchr(at, '\n', most);
    most = end ? (size_t)(end - at) : most;
    end = memchr(at, '\r', most);
    return end ? (size_t)(end - at) : most;
}

// Every line keeps its number, so that places in the text are still places in the file.
const char *xf_drop_observations(Text *text, const char *path, Bytes *bytes) {
    (void)path;
    char *block = xf_alloc(text->arena, BLOCK_BYTES, 1);
    size_t line_start = 0;
    bool dropping = false;
    while (bytes->at < bytes->size && can_go_on(text, bytes)) {
        uint64_t left = bytes->size - bytes->at;
        size_t count = left < BLOCK_BYTES ? (size_t)left : BLOCK_BYTES;
        xf_take_bytes(bytes, block, count);
        for (size_t at = 0; at < count; at++) {
            size_t length = line_length(block + at, count - at);
            xf_put_chars(text, block + at, dropping ? 0 : length);
            if (strspn(xf_string(text) + line_start, " \t,+-.0123456789eE") >= LONG_LINE) {
                dropping = true;
                text->length = line_start;
                text->chars[line_start] = '\0';
            }
            at += length;
            if (at < count) {
                xf_put_char(text, block[at]);
                line_start = text->length;
                dropping = false;
            }
        }
    }
    return bytes->ended ? "it could not be read to its end" : NULL;
}
