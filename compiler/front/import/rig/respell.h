// Writing a corrected pose or lens back into a calibration. Its notation does not matter: each
// number that has changed is replaced where it stands.
#pragma once

#include "front/import/rig/camera.h"

// With neither a pose nor a camera, it takes no correction.
typedef struct {
    Origin origin;
    const Camera *camera;
    const Pose *pose;
    const Link *link; // of the pose
    double unit;      // of its lengths, in metres
} NumberOrigin;

NumberOrigin *xf_new_origin(const Import *import, const char *key);
void xf_keep_pose(const Import *import, NumberOrigin *origin, const Pose *pose);

Respeller xf_respell_numbers;
