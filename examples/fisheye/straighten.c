// Redraws a camera's picture as a lens with no distortion would have taken it.
//
//     straighten CALIBRATION IN.png OUT.png [FOCAL_LENGTH]
//
// CALIBRATION is any file that has the frames `camera` and `camera.image`: camera.xf here, or one
// from ROS, OpenCV or EuRoC. A shorter FOCAL_LENGTH, in pixels, takes in more of the view.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>
#include <xfold.h>

// The calibration is imported, and gets a second image with a plain pinhole.
static const char program_text[] =
    "import \"%s\"\n"
    "frame straight : opencv_image size (%u, %u)\n"
    "frame raw : opencv_image size (%u, %u) in camera.image\n"
    "transform camera -> straight { pinhole (fx: %f, fy: %f, cx: %.1f, cy: %.1f) }\n"
    "kernel sources : straight -> raw { pixel_map }\n";

typedef struct {
    float u, v;
} Pixel;

static _Noreturn void fail(const char *subject, const char *problem) {
    (void)fprintf(stderr, "%s: %s\n", subject, problem);
    _Exit(EXIT_FAILURE);
}

static void *allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items)
        fail("straighten", "out of memory");
    return items;
}

// For each pixel of the straight picture, where it is in the raw one.
static Pixel *find_sources(const char *calibration, unsigned width, unsigned height, double focal) {
    char text[8192];
    int length = snprintf(text, sizeof text, program_text, calibration, width, height, width,
                          height, focal, focal, (width - 1) / 2.0, (height - 1) / 2.0);
    if (length < 0 || (size_t)length >= sizeof text)
        fail(calibration, "its name is too long");
    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_text("straighten", text, (size_t)length, report);
    xfold_kernel *kernel = xfold_kernel_by_name(program, "sources", XFOLD_BACKEND_AUTO, report);
    (void)fputs(xfold_report_text(report), stderr);
    if (!kernel)
        _Exit(EXIT_FAILURE);
    Pixel *sources = allocate((size_t)width * height, sizeof *sources);
    xfold_kernel_run_image(kernel, NULL, NULL, sources, width, height, 0);
    xfold_kernel_free(kernel);
    xfold_program_free(program);
    xfold_report_free(report);
    return sources;
}

// Between the four pixels round it. A place outside the picture, or NaN, stays black.
static void sample(const png_image *png, const png_byte *raw, Pixel at, png_byte rgb[3]) {
    if (!(at.u >= 0 && at.u < (float)png->width - 1 && at.v >= 0 && at.v < (float)png->height - 1))
        return;
    size_t row_bytes = 3 * (size_t)png->width;
    const png_byte *above = raw + (size_t)at.v * row_bytes + 3 * (size_t)at.u;
    const png_byte *below = above + row_bytes;
    float across = at.u - floorf(at.u);
    float down = at.v - floorf(at.v);
    for (int i = 0; i < 3; i++) {
        float top = (float)above[i] + across * (float)(above[i + 3] - above[i]);
        float bottom = (float)below[i] + across * (float)(below[i + 3] - below[i]);
        rgb[i] = (png_byte)lrintf(top + down * (bottom - top));
    }
}

int main(int argc, char **argv) {
    if (argc != 4 && argc != 5)
        fail("usage", "straighten CALIBRATION IN.png OUT.png [FOCAL_LENGTH]");
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, argv[2]))
        fail(argv[2], png.message);
    png.format = PNG_FORMAT_RGB;
    size_t count = (size_t)png.width * png.height;
    png_byte *raw = allocate(count, 3);
    if (!png_image_finish_read(&png, NULL, raw, 0, NULL))
        fail(argv[2], png.message);

    double focal = argc == 5 ? strtod(argv[4], NULL) : png.width / 3.0;
    Pixel *sources = find_sources(argv[1], png.width, png.height, focal);
    png_byte *straight = allocate(count, 3);
    for (size_t i = 0; i < count; i++)
        sample(&png, raw, sources[i], &straight[3 * i]);
    if (!png_image_write_to_file(&png, argv[3], 0, straight, 0, NULL))
        fail(argv[3], png.message);
    free(straight);
    free(sources);
    free(raw);
    return EXIT_SUCCESS;
}
