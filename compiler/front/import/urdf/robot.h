// A robot on its way from XML to frames: read (robot.c), connected (tree.c), declared (declare.c).
//
// What URDF calls a link is a body here, since a Link is what joins two frames.
#pragma once

#include <string.h>

#include "core/model/program.h"
#include "front/import/document/document.h"

typedef enum {
    JOINT_FIXED,
    JOINT_REVOLUTE,
    JOINT_CONTINUOUS,
    JOINT_PRISMATIC,
    JOINT_PLANAR,
    JOINT_FLOATING,
    JOINT_TYPE_COUNT
} JointType;

// How far a walk along parents or leaders has got.
typedef enum { UNVISITED, ON_WALK, VISITED } Visit;

typedef struct {
    const Entry *name;
    struct Joint *parent_joint;
    Visit visit;
    const Frame *frame;
} Body;

typedef struct Joint {
    Span span;
    const Entry *origin, *axis_element;                         // NULL where missing
    const Entry *name, *parent_name, *child_name, *leader_name; // NULL where missing
    JointType type;
    bool broken;                // it had an error
    const Diagnostic *obstacle; // a warning of why it has no value, which ROS does not mind

    Vector xyz, rpy;
    bool has_quaternion;
    Scalar quaternion[4]; // xyzw, in place of rpy
    Vector axis;          // of unit length

    Body *parent, *child; // NULL unless the joint is part of the tree

    // A mimic joint's value is multiplier * leader + offset. Once the robot is connected, no leader
    // is itself a mimic.
    struct Joint *leader;
    Scalar multiplier, offset;
    Visit visit;

    const Param *slide, *turn; // NULL where it has no such freedom of its own
} Joint;

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena; // scratch
    LIST(Body *) bodies;
    LIST(Joint *) joints;
    Table body_names, joint_names;
    bool takes_quaternions; // it is of version 1.1 or later
} Robot;

// False if the document is no robot at all. Lesser errors leave broken joints.
bool xf_read_robot(Robot *robot, const Entry *document);

// False if xacro hides a part of the robot.
bool xf_check_xacro(const Robot *robot, const Entry *root);

// Warns that a joint has no value, so that a path through it is an error.
PRINTF_LIKE(5)
Diagnostic *xf_disable_joint(const Robot *robot, Joint *joint, Span span, const char *code,
                             const char *format, ...);

// Finds each joint's bodies and leader, and leaves out of the tree any joint that would spoil it.
void xf_connect_robot(Robot *robot);

static inline bool xf_is_element(const Entry *element, const char *name) {
    return strcmp(element->key, name) == 0;
}

static inline bool xf_has_one_freedom(const Joint *joint) {
    return joint->type == JOINT_REVOLUTE || joint->type == JOINT_CONTINUOUS ||
           joint->type == JOINT_PRISMATIC;
}
