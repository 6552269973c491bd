// The two things that xfold_apply prepares for tools/pointfile: the settings, and the path.
#pragma once

#include "api/call.h"
#include "tools/pointfile/pointfile.h"

typedef enum { WINDING_AUTO, WINDING_KEEP, WINDING_REVERSE } WindingChoice;

typedef struct {
    PointOptions file;
    WindingChoice winding;
    xfold_backend backend;
} ApplySettings;

// `options` is NULL, or has each as NAME=VALUE and then NULL. Reports one that is wrong.
bool xf_read_apply_settings(Call *call, const char *const *options, ApplySettings *settings);

typedef struct {
    const xfold_kernel *points, *normals, *visible;
    PointMotion motion; // its context is this
} PathMotion;

// Compiles the path, whose params must all be set. Reports a failure and returns NULL.
const PathMotion *xf_motion_of_path(Call *call, const xfold_path *path,
                                    const ApplySettings *settings);
