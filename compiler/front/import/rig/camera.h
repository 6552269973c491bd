// Cameras as files write them, with the place of each number.
#pragma once

#include "front/import/rig/pose.h"

// What a file says its distortion is.
typedef struct {
    const char *word;   // "" if it says nothing
    Span span;          // no place unless another word could be written there
    const char *radial; // the format's word for OpenCV's usual model
} StatedModel;

typedef struct Camera {
    const char *key;
    Span span, numbers_span;
    Lens lens;
    Span places[LENS_NUMBER_COUNT];
    StatedModel model;
    PictureSize size;

    bool broken;
    const Diagnostic *obstacle;
    const Link *first_use; // many images may share it
} Camera;

// With no numbers yet. It is broken if there is no entry.
Camera xf_camera_at(const Entry *entry);

// `names` are the lens step's labels for the numbers, with spaces between; "f" is fx and fy.
void xf_set_lens_numbers(Camera *camera, const char *names, const Number *numbers);
// Reads one. A missing entry breaks the camera.
void xf_read_lens_number(Import *import, Camera *camera, const char *name, const Entry *entry);

// From a 3x3 camera matrix.
Camera xf_camera_in_matrix(Import *import, const Entry *entry);

// From a 3x4 projection matrix. `offset` is what comes before its camera matrix.
Camera xf_camera_in_projection(Import *import, const Entry *entry, Pose *offset);

// The word under one of those keys.
StatedModel xf_stated_model(Import *import, const Entry *parent, const char *keys,
                            const char *radial);

// Adds a list of coefficients in OpenCV's order. `entry` may be NULL where there are none.
void xf_read_distortion(Import *import, Camera *camera, const Entry *entry, StatedModel model);

// Has a path through the camera fail, because its model is not one of xfold's.
void xf_refuse_lens(Import *import, Camera *camera, Span span, const char *model);

// Has it fail for want of the picture's size, if neither the file nor an option gives that.
bool xf_require_picture_size(Import *import, Camera *camera, const char *because);

// Declares "NAME.image", and the lens that leads to it from `frame`.
void xf_add_image(Import *import, const Frame *frame, const char *name, Camera *camera,
                  const char *convention);
