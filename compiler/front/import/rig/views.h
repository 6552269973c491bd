// Cameras in the manner of ROS, OpenCV and KITTI: K and D to the raw picture, R to a rectified
// frame, and P from the first camera's rectified frame to the rectified picture.
#pragma once

#include "front/import/rig/camera.h"

typedef struct {
    const char *name;
    const Entry *matrix, *distortion, *rotation, *projection; // each may be NULL
    StatedModel model;
    PictureSize size, rectified_size;

    // What xf_add_view makes of them
    const Frame *raw, *rectified;
    Pose offset;
} View;

// Declares NAME and NAME.image, and where there is an R or a P, NAME.rectified and its image.
void xf_add_view(Import *import, View *view, Span span, const char *convention);
// Only the last two.
void xf_add_rectified(Import *import, View *view, Span span, const char *convention);

// Joins the rectified frames by their P. Returns the frame that every P starts from: the first
// view's, or `stereo` if that too has an offset.
const Frame *xf_join_views(Import *import, const View *views, size_t count, const char *convention);
