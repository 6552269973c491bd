// Lengths, angles, directions and routes, as a person would say them. The strings live in `arena`.
#pragma once

#include "middle/fold/route.h"

// "2.3 m" or "0.4 mm", and "60 deg": four digits at most.
const char *xf_say_length(Arena *arena, double metres);
const char *xf_say_angle(Arena *arena, double radians);

// "(1, -2, 0.5)", with so many significant digits.
const char *xf_say_tuple(Arena *arena, const double *values, size_t count, int digits);

// A constant vector, with nine.
const char *xf_say_point(Arena *arena, Vector point);

// "left", or "10 deg off left, towards down". A tuple outside space.
const char *xf_say_heading(Arena *arena, const Convention *convention, const double direction[3]);

// "x forward, y left, z up", where the separator is ", ".
const char *xf_say_axes(Arena *arena, const Convention *convention, const char *separator);

// "lidar -> base".
const char *xf_say_ends(Arena *arena, const Frame *from, const Frame *to);
// "lidar -> imu -> base", without the middle of a long one. It has at least one hop.
const char *xf_say_route(Arena *arena, Route route);
// "the placement of lidar", "the transform lidar -> base" or "the block".
const char *xf_say_link(Arena *arena, const Link *link);

// Source text without its comments, and with one space for each run of white space.
const char *xf_on_one_line(Arena *arena, const char *chars, size_t length);
// A step as it stands in its .xf file, on one line. NULL for one that was imported.
const char *xf_step_text(Arena *arena, const Step *step);
// The same for several: "a; b".
const char *xf_steps_text(Arena *arena, const Step *steps, size_t count);

// What a step's text says. These give NULL or no place where it does not, or has no text.
const Unit *xf_written_unit(const Step *step, Measure measure); // the first of that measure
Span xf_direction_word_in(const Step *step);                    // the first
Direction xf_direction_at(Span word);
