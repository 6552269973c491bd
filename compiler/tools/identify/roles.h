// What the words near some numbers say that they are.
#pragma once

#include "tools/identify/scan.h"

typedef enum {
    ROLE_NONE,
    ROLE_TRANSLATION,
    ROLE_SCALE,
    ROLE_ROTATION, // in a form that the words do not give
    ROLE_RPY,
    ROLE_YPR,
    ROLE_ROTVEC,
} Role;

// By the last telling word between a run and the one before it.
Role xf_role_of(PlainText text, const Run *run);

// Whether its label says that it is something else, of a size that a transform may have too.
bool xf_is_bystander(const Run *run);

// Each kind is in the order x, y, z.
typedef enum {
    COMPONENT_NONE,
    COMPONENT_X, // of whatever the run is
    COMPONENT_TX = COMPONENT_X + 3,
    COMPONENT_ROLL = COMPONENT_TX + 3,
    COMPONENT_QX = COMPONENT_ROLL + 3,
    COMPONENT_W = COMPONENT_QX + 3,
    COMPONENT_TIME,
    COMPONENT_COUNT
} Component;

Component xf_component_named(const char *name);
