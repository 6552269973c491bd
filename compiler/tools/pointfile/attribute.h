// Attributes: groups of fields, beside positions and normals, that turn with the frame. A
// quaternion, a velocity and a band of harmonics all change by a small constant matrix, so the
// readers treat them alike. body.c and splat.c know their names and find the matrices.
#pragma once

#include "tools/pointfile/geometry.h"

enum { LARGEST_ATTRIBUTE = 7 };

typedef struct Attribute {
    int first_slot, size;
    double matrix[LARGEST_ATTRIBUTE][LARGEST_ATTRIBUTE];
    double addend;
    bool keeps_length;
} Attribute;

// A named field of a record that holds no position or normal.
typedef struct {
    Chars name;
    PointPlace place;
    Coordinate coordinate;
    bool understood; // it is part of an attribute
    int slot;        // NO_SLOT if it stays as it is
} SpareField;

typedef LIST(SpareField) SpareFields;

// Gives slots to `fields`, of which there are attribute->size, unless they would not change.
void xf_add_attribute(Job *job, Geometry *geometry, SpareField *const *fields,
                      const Attribute *attribute);

// `values` are its fields', in order.
void xf_move_attribute(const Attribute *attribute, double *values);

// Each adds the attributes that it knows. The first is for --body: quaternions, velocities and
// tangents. The second is for Gaussian splats.
void xf_find_bodies(Job *job, Geometry *geometry, SpareFields fields);
void xf_find_splats(Job *job, Geometry *geometry, SpareFields fields);

// Warns of the fields that are not understood, but seem to depend on the frame.
void xf_note_spare_fields(Job *job, SpareFields fields);
