// Writing a corrected joint back into its <origin> and <axis>.
#pragma once

#include "core/model/origin.h"

// An attribute that is absent is no place.
typedef struct {
    Origin origin;
    const Link *link;
    size_t motion_steps; // its first steps; the rest are the origin's
    Span joint_tag, origin_tag;
    Span xyz, rpy, quaternion, axis;
    Vector axis_vector;
} JointOrigin;

Respeller xf_respell_joint;
