// For a rig whose image has no size: it has `project_scan`, and this makes `see_scan` from that.
// Its picture is taken to run from 0 to the width and the height.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "rig.h"
#include "scan.h"

enum { LARGEST_SIDE = 16384 };

static long picture_size[2] = {1224, 370};

#define SEE_SCAN_WIDTH picture_size[0]
#define SEE_SCAN_HEIGHT picture_size[1]

// Reads WIDTH HEIGHT after the two files, and returns how many arguments that took.
static int take_picture_size(int argc, char **argv) {
    for (int i = 0; argc == 5 && i < 2; i++) {
        char *end = NULL;
        picture_size[i] = strtol(argv[3 + i], &end, 10);
        if (*end || picture_size[i] < 1 || picture_size[i] > LARGEST_SIDE) {
            (void)fprintf(stderr, "%s: a width or height is from 1 to %d pixels\n", argv[3 + i],
                          LARGEST_SIDE);
            _Exit(EXIT_FAILURE);
        }
    }
    return argc == 5 ? 2 : 0;
}

static size_t see_scan(const Record *scan, Pixel *pixels, size_t *indices, size_t count) {
    size_t seen = 0;
    for (size_t i = 0; i < count; i++) {
        Record at; // u, v and depth
        project_scan(&scan[i], &at, 1);
        if (at.z > 0 && at.x >= 0 && at.x < (float)SEE_SCAN_WIDTH && at.y >= 0 &&
            at.y < (float)SEE_SCAN_HEIGHT) {
            pixels[seen] = (Pixel){at.x, at.y, at.z};
            indices[seen++] = i;
        }
    }
    return seen;
}
