// Pictures of a program's frames.
#pragma once

#include "core/model/program.h"

// The frame graph, for Graphviz.
void xf_put_dot(Text *text, const Program *program);

// A value for each slot, for a picture that is given no other: 0 for a length or an angle, 1 for a
// plain number, and no rotation.
Real *xf_resting_values(Arena *arena, const Program *program);

// The frame graph, and each frame's axes where it stands with the params at `slots`. It
// leaves the program as it was.
void xf_put_svg(Text *text, const Program *program, const Real *slots);
