// A scan is a file of these records and nothing else, as in the KITTI data set.
#pragma once

typedef struct {
    float x, y, z, reflectance;
} Record;

// Where the camera sees one.
typedef struct {
    float u, v, depth;
} Pixel;
