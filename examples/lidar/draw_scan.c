// Draws a lidar scan as the rig's camera sees it, coloured by depth.
//
//     draw_scan SCAN.bin OUT.png [WIDTH HEIGHT]
//
// All the geometry is in the two kernels that xfold generates from the rig.
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "rig.h"
#include "scan.h"

enum { LARGEST_SIDE = 16384 };

// What project_scan makes of a record.
typedef struct {
    float u, v, depth, reflectance;
} Pixel;

typedef struct {
    long width, height;
    float *depths; // of the nearest point on each pixel, or 0
} Image;

static _Noreturn void fail(const char *subject, const char *problem) {
    if (problem)
        (void)fprintf(stderr, "%s: %s\n", subject, problem);
    else
        perror(subject);
    _Exit(EXIT_FAILURE);
}

static void *allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items)
        fail("draw_scan", "out of memory");
    return items;
}

static Record *read_scan(const char *name, size_t *count) {
    FILE *file = fopen(name, "rb");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (size < 0)
        fail(name, NULL);
    if (size == 0 || (size_t)size % sizeof(Record) != 0)
        fail(name, "a scan is 16-byte records of x, y, z and reflectance, and this is not");
    *count = (size_t)size / sizeof(Record);
    Record *scan = allocate(*count, sizeof *scan);
    rewind(file);
    if (fread(scan, sizeof *scan, *count, file) != *count)
        fail(name, "cannot read it all");
    (void)fclose(file);
    return scan;
}

static bool is_visible(const Image *image, Pixel pixel) {
    return pixel.depth > 0 && pixel.u >= 0 && pixel.u < (float)image->width && pixel.v >= 0 &&
           pixel.v < (float)image->height;
}

// A dot on the four pixels whose centres surround the point.
static void plot(Image *image, Pixel pixel) {
    for (long y = (long)pixel.v; y <= (long)pixel.v + 1 && y < image->height; y++)
        for (long x = (long)pixel.u; x <= (long)pixel.u + 1 && x < image->width; x++) {
            float *depth = &image->depths[y * image->width + x];
            if (*depth == 0 || pixel.depth < *depth)
                *depth = pixel.depth;
        }
}

// Red at 4 m, then yellow, green and cyan at each doubling, and blue from 64 m.
static void colour(float depth, png_byte rgb[3]) {
    static const float stops[][3] = {
        {255, 60, 50}, {255, 220, 40}, {70, 230, 90}, {50, 210, 255}, {110, 100, 255},
    };
    float place = fminf(fmaxf(log2f(depth / 4), 0), 3.999f);
    int stop = (int)place;
    float along = place - (float)stop;
    for (int i = 0; i < 3; i++)
        rgb[i] = (png_byte)(stops[stop][i] + along * (stops[stop + 1][i] - stops[stop][i]));
}

static void write_png(const Image *image, const char *name) {
    size_t count = (size_t)(image->width * image->height);
    png_byte *colours = allocate(count, 3);
    for (size_t i = 0; i < count; i++)
        if (image->depths[i] > 0)
            colour(image->depths[i], &colours[3 * i]);
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&png, name, 0, colours, 0, NULL))
        fail(name, png.message);
    free(colours);
}

static long read_side(const char *text) {
    char *end = NULL;
    long side = strtol(text, &end, 10);
    if (*end || side < 1 || side > LARGEST_SIDE)
        fail(text, "a width or height is from 1 to 16384 pixels");
    return side;
}

int main(int argc, char **argv) {
    if (argc != 3 && argc != 5) {
        (void)fputs("usage: draw_scan SCAN.bin OUT.png [WIDTH HEIGHT]\n", stderr);
        return 2;
    }
    Image image = {.width = argc == 5 ? read_side(argv[3]) : 1224,
                   .height = argc == 5 ? read_side(argv[4]) : 370};
    image.depths = allocate((size_t)(image.width * image.height), sizeof *image.depths);
    size_t count = 0;
    Record *scan = read_scan(argv[1], &count);
    Pixel *pixels = allocate(count, sizeof *pixels);

    project_scan(scan, pixels, count);
    rectify_scan(scan, scan, count); // in place

    size_t visible = 0;
    float nearest = INFINITY;
    for (size_t i = 0; i < count; i++)
        if (is_visible(&image, pixels[i])) {
            visible++;
            nearest = fminf(nearest, hypotf(hypotf(scan[i].x, scan[i].y), scan[i].z));
            plot(&image, pixels[i]);
        }
    write_png(&image, argv[2]);
    printf("%zu of %zu points are in the %ld x %ld image\n", visible, count, image.width,
           image.height);
    if (visible)
        printf("the nearest of them is %.2f m from the camera\n", (double)nearest);
    free(image.depths);
    free(pixels);
    free(scan);
    return EXIT_SUCCESS;
}
