// From text to a checked program: the passes, in order.
//
// These always return a program, and its diagnostics say whether it is sound. It lives in `arena`,
// so call them inside xf_arena_try.
#pragma once

#include "core/model/program.h"

// A name that ends in .urdf, or text that starts as XML does, is read as a URDF robot.
Program *xf_load_file(Arena *arena, const char *name);
// Imports are found relative to `name`.
Program *xf_load_text(Arena *arena, const char *name, const char *bytes, size_t size);

// Two frames of built-in conventions, the first placed in the second; `facing` may be NULL. Where
// there is no error they are frames.items[0] and [1], named after their conventions. The second has
// a 2 added to its name if the two are the same.
Program *xf_load_conventions(Arena *arena, const char *from, const char *to, const char *facing);
