// Scans a walled yard from a car in a fast bend, and draws the scan from above: as it was measured
// on the left, and deskewed on the right. The true walls are grey.
//
//     draw_sweep OUT.png
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "sweep.h"

enum { FIRINGS = 3000, SIDE = 480, PIXELS_IN_A_METRE = 14 };

static const double pi = 3.14159265358979323846;
static const double speed = 15, turn_rate = 1.2, duration = 0.1; // in metres, radians and seconds
static const double walls[2][2] = {{-11, 14}, {-8, 10}};         // their x, and their y

typedef struct {
    float x, y, z, reflectance, time;
} Record;

typedef struct {
    double heading, at[2];
} Place;

static png_byte picture[SIDE][2 * SIDE][3];

static Place place_at(double time) {
    double heading = turn_rate * time;
    double radius = speed / turn_rate;
    return (Place){heading, {radius * sin(heading), radius * (1 - cos(heading))}};
}

// The lidar measures in its own frame of that moment.
static Record fire(double time) {
    Place place = place_at(time);
    double azimuth = 2 * pi * time / duration;
    const double ray[2] = {cos(place.heading + azimuth), sin(place.heading + azimuth)};
    double range = INFINITY;
    for (int axis = 0; axis < 2; axis++)
        range = fmin(range, fabs((walls[axis][ray[axis] > 0] - place.at[axis]) / ray[axis]));
    return (Record){(float)(range * cos(azimuth)), (float)(range * sin(azimuth)), 0, 1,
                    (float)time};
}

static double distance_from_wall(double x, double y) {
    return fabs(
        fmin(fmin(x - walls[0][0], walls[0][1] - x), fmin(y - walls[1][0], walls[1][1] - y)));
}

// Forward is up. A point goes from yellow to red as the scan goes on. Returns the worst one's
// error.
static double draw(const Record *scan, int panel) {
    const int middle = SIDE / 2;
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) {
            double gap = distance_from_wall((double)(middle - row) / PIXELS_IN_A_METRE,
                                            (double)(middle - column) / PIXELS_IN_A_METRE);
            for (int i = 0; i < 3; i++)
                picture[row][panel * SIDE + column][i] = gap < 0.2 ? 90 : 16;
        }
    double worst = 0;
    for (const Record *point = scan; point < scan + FIRINGS; point++) {
        png_byte *rgb = picture[middle - lrintf(point->x * PIXELS_IN_A_METRE)]
                               [panel * SIDE + middle - lrintf(point->y * PIXELS_IN_A_METRE)];
        rgb[0] = 255;
        rgb[1] = (png_byte)(240 - 180 * point->time / duration);
        rgb[2] = 40;
        worst = fmax(worst, distance_from_wall(point->x, point->y));
    }
    return worst;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fputs("usage: draw_sweep OUT.png\n", stderr);
        return 2;
    }
    static Record scan[FIRINGS];
    for (int i = 0; i < FIRINGS; i++)
        scan[i] = fire(duration * i / FIRINGS);
    double before = draw(scan, 0);

    Place end = place_at(duration);
    float c = (float)cos(end.heading);
    float s = (float)sin(end.heading);
    deskew_params params = {
        {c, -s, 0, (float)end.at[0], s, c, 0, (float)end.at[1], 0, 0, 1, 0, 0, 0, 0, 1}};
    deskew(&params, scan, scan, FIRINGS);
    double after = draw(scan, 1);
    printf("the worst point is %.2f m from a wall as measured, and %.6f m when deskewed\n", before,
           after);

    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = 2 * SIDE, .height = SIDE, .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&png, argv[1], 0, picture, 0, NULL)) {
        (void)fprintf(stderr, "%s: %s\n", argv[1], png.message);
        return EXIT_FAILURE;
    }
    return after < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
