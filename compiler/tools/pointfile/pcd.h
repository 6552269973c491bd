// PCD, the Point Cloud Library's format: a header of fields, then points in one of three forms.
#pragma once

#include "tools/pointfile/geometry.h"

typedef enum { PCD_ASCII, PCD_BINARY, PCD_COMPRESSED } PcdData;

typedef struct {
    FieldType type;
    uint64_t count; // of numbers in it
    int slot;
    bool padding; // it is called "_"
} PcdField;

typedef struct {
    LIST(PcdField) fields;
    uint64_t points;
    uint64_t points_line; // where their number is given
    PcdData data;
} PcdHeader;

// Passes the header, with its VIEWPOINT moved.
PcdHeader xf_read_pcd_header(Job *job);

// Moves a sensor's pose: x, y, z, then a quaternion with w first. False if it stays as it is.
bool xf_move_viewpoint(Job *job, PointPlace place, double pose[7]);
