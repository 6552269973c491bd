// Draws a lidar scan as the rig's camera sees it, coloured by depth.
//
//     draw_scan SCAN.bin OUT.png
//
// All the geometry is in the two kernels that xfold generates from the rig.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "rig.h"
#include "scan.h"

#ifndef SEE_SCAN_WIDTH
#define RIG_HAS_NO_SIZE
#include "unsized_rig.h"
#endif

enum { BORDERS = 3 }; // one pixel before the picture, and two after it

// It has a border, which takes what a dot at the edge spills.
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

static float *depth_at(const Image *image, long x, long y) {
    return &image->depths[(y + 1) * (image->width + BORDERS) + x + 1];
}

// A dot on the four pixels whose centres surround the point.
static void plot(Image *image, Pixel pixel) {
    for (int corner = 0; corner < 4; corner++) {
        float *depth = depth_at(image, lrintf(floorf(pixel.u)) + corner % 2,
                                lrintf(floorf(pixel.v)) + corner / 2);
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
    png_byte *colours = allocate((size_t)(image->width * image->height), 3);
    for (long i = 0; i < image->width * image->height; i++) {
        float depth = *depth_at(image, i % image->width, i / image->width);
        if (depth > 0)
            colour(depth, &colours[3 * i]);
    }
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&png, name, 0, colours, 0, NULL))
        fail(name, png.message);
    free(colours);
}

int main(int argc, char **argv) {
#ifdef RIG_HAS_NO_SIZE
    argc -= take_picture_size(argc, argv);
#endif
    if (argc != 3) {
        (void)fputs("usage: draw_scan SCAN.bin OUT.png\n", stderr);
        return 2;
    }
    Image image = {.width = SEE_SCAN_WIDTH, .height = SEE_SCAN_HEIGHT};
    image.depths = allocate((size_t)((image.width + BORDERS) * (image.height + BORDERS)),
                            sizeof *image.depths);
    size_t count = 0;
    Record *scan = read_scan(argv[1], &count);
    Pixel *pixels = allocate(count, sizeof *pixels);
    size_t *indices = allocate(count, sizeof *indices);

    size_t visible = see_scan(scan, pixels, indices, count);
    rectify_scan(scan, scan, count); // in place

    float nearest = INFINITY;
    for (size_t i = 0; i < visible; i++) {
        Record point = scan[indices[i]];
        nearest = fminf(nearest, hypotf(hypotf(point.x, point.y), point.z));
        plot(&image, pixels[i]);
    }
    write_png(&image, argv[2]);
    printf("%zu of %zu points are in the %ld x %ld image\n", visible, count, image.width,
           image.height);
    if (visible)
        printf("the nearest of them is %.2f m from the camera\n", (double)nearest);
    free(image.depths);
    free(indices);
    free(pixels);
    free(scan);
    return EXIT_SUCCESS;
}
