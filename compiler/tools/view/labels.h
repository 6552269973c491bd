// The words in a picture, the same in DOT as in SVG. They are printable, but not yet escaped.
#pragma once

#include "core/model/program.h"

// A very long name loses its middle.
const char *xf_name_label(Arena *arena, const char *name);

// "ros, m", or "opencv_image, m, 640 x 480".
const char *xf_convention_label(Arena *arena, const Frame *frame);

// "placed facing east", "transform, mirrored", "loop within 2 mm".
const char *xf_link_label(Arena *arena, const Link *link);

// "yaw (deg), offset (vector m)", or "".
const char *xf_params_label(Arena *arena, const Link *link);
