// Writes the scan that a 64-beam spinning lidar would take of a small street: make_scan OUT.bin
//
// Coordinates are the lidar's: x forward, y left, z up, in metres.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scan.h"

enum { BEAMS = 64, FIRINGS = 2048, RANGE = 80 };

static const double degree = 3.14159265358979323846 / 180;
static const double height_above_road = 1.75;

typedef struct {
    double low[3], high[3]; // z is measured from the road
    float reflectance;
} Box;

static const Box street[] = {
    {{-RANGE, -RANGE, -1}, {RANGE, RANGE, 0}, 0.2f}, // the road, and its pavements
    {{-RANGE, 5.5, 0}, {RANGE, 9, 0.15}, 0.3f},
    {{-RANGE, -9, 0}, {RANGE, -5.5, 0.15}, 0.3f},
    {{-20, 9, 0}, {22, 20, 7}, 0.5f}, // houses
    {{28, 9, 0}, {60, 20, 5}, 0.5f},
    {{-20, -20, 0}, {16, -9, 6}, 0.5f},
    {{20, -20, 0}, {48, -10, 8}, 0.5f},
    {{66, -12, 0}, {76, 6, 6}, 0.5f},
    {{8, -4.6, 0.25}, {12.2, -2.8, 0.9}, 0.8f}, // a car parked on the right
    {{8.6, -4.5, 0.9}, {11, -2.9, 1.45}, 0.1f},
    {{19, -0.9, 0.25}, {23.2, 0.9, 0.9}, 0.8f}, // a car ahead
    {{19.6, -0.8, 0.9}, {22, 0.8, 1.45}, 0.1f},
    {{27, 2.2, 0.4}, {34, 4.7, 3.2}, 0.7f},   // a lorry on the left
    {{7.9, 2.3, 0}, {8.1, 2.42, 0.85}, 0.4f}, // someone about to cross from the left
    {{7.9, 2.58, 0}, {8.1, 2.7, 0.85}, 0.4f},
    {{7.85, 2.25, 0.85}, {8.15, 2.75, 1.5}, 0.4f},
    {{7.9, 2.4, 1.5}, {8.1, 2.6, 1.75}, 0.4f},
    {{12, 5.8, 0}, {12.2, 6, 5}, 0.6f}, // posts, one with a sign
    {{15, -6, 0}, {15.15, -5.85, 3}, 0.6f},
    {{14.95, -6.35, 2.2}, {15, -5.5, 3}, 0.95f},
};

// How far a ray from the lidar goes before it enters the box, or infinity.
static double distance_to(const Box *box, const double ray[3]) {
    const double start[3] = {0, 0, height_above_road};
    double enters = 0;
    double leaves = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        double low = (box->low[axis] - start[axis]) / ray[axis];
        double high = (box->high[axis] - start[axis]) / ray[axis];
        enters = fmax(enters, fmin(low, high));
        leaves = fmin(leaves, fmax(low, high));
    }
    return enters <= leaves ? enters : INFINITY;
}

static void fire(double azimuth, double elevation, FILE *file) {
    const double ray[3] = {cos(elevation) * cos(azimuth), cos(elevation) * sin(azimuth),
                           sin(elevation)};
    double nearest = RANGE;
    const Box *hit = NULL;
    for (size_t i = 0; i < sizeof street / sizeof *street; i++) {
        double distance = distance_to(&street[i], ray);
        if (distance < nearest) {
            nearest = distance;
            hit = &street[i];
        }
    }
    if (hit) {
        Record record = {(float)(nearest * ray[0]), (float)(nearest * ray[1]),
                         (float)(nearest * ray[2]), hit->reflectance};
        (void)fwrite(&record, sizeof record, 1, file); // main asks ferror
    }
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fputs("usage: make_scan OUT.bin\n", stderr);
        return 2;
    }
    FILE *file = fopen(argv[1], "wb");
    if (file) {
        for (int beam = 0; beam < BEAMS; beam++)
            for (int firing = 0; firing < FIRINGS; firing++)
                fire(360 * degree * firing / FIRINGS, (9 - 0.42 * beam) * degree, file);
        int failed = ferror(file);
        if (fclose(file) == 0 && !failed)
            return EXIT_SUCCESS;
    }
    perror(argv[1]);
    return EXIT_FAILURE;
}
