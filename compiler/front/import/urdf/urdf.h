// URDF robots: links become `ros` frames, and joints become placements with params.
#pragma once

#include "core/model/program.h"

// Declares the robot, with "PREFIX." before each name unless `prefix` is NULL.
void xf_import_urdf(Program *program, const Source *source, const char *prefix);
