// Reading a robot's links and joints from its XML. Only the root's own children count: <gazebo> and
// <transmission> hold elements of the same names that mean something else.
#include "front/import/urdf/robot.h"

#include <math.h>
#include <string.h>

#include "front/import/urdf/attribute.h"
#include "support/spelling.h"

static const char *const joint_types[JOINT_TYPE_COUNT] = {
    [JOINT_FIXED] = "fixed",           [JOINT_REVOLUTE] = "revolute",
    [JOINT_CONTINUOUS] = "continuous", [JOINT_PRISMATIC] = "prismatic",
    [JOINT_PLANAR] = "planar",         [JOINT_FLOATING] = "floating",
};

static bool is(const Element *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

static bool is_xacro_element(const Element *element) {
    return strncmp(element->name, "xacro:", strlen("xacro:")) == 0;
}

// Sets `span` to the element, or one of its values, if that is for xacro to expand.
static bool holds_xacro(const Element *element, bool values_matter, Span *span) {
    *span = element->span;
    if (is_xacro_element(element))
        return true;
    for (size_t i = 0; values_matter && i < element->attribute_count; i++) {
        const Attribute *attribute = &element->attributes[i];
        *span = attribute->span;
        if (strstr(attribute->value, "${") || strstr(attribute->value, "$("))
            return true;
    }
    return false;
}

// A `$(find ...)` in a mesh or plug-in is harmless, and is left in many an expanded file.
static bool find_xacro(const Element *root, Span *span) {
    for (const Element *part = root->first_child; part; part = part->next) {
        bool needs_no_prefix = is(part, "macro") || is(part, "include"); // in early xacro
        if (holds_xacro(part, is(part, "link") || is(part, "joint"), span) || needs_no_prefix)
            return true;
        for (const Element *detail = part->first_child; detail; detail = detail->next)
            if (holds_xacro(detail, is(part, "joint"), span))
                return true;
    }
    return false;
}

static bool check_root(const Robot *robot, const Element *root) {
    if (!is(root, "robot")) {
        Diagnostic *error = xf_error(robot->diagnostics, root->span, "urdf-not-robot",
                                     "a URDF starts with <robot>, not <%s>", root->name);
        if (is(root, "sdf") || is(root, "mujoco"))
            xf_note(error, NOWHERE, "this is %s: convert it to URDF first",
                    is(root, "sdf") ? "SDFormat" : "MJCF");
        return false;
    }
    Span span;
    if (find_xacro(root, &span)) {
        xf_note(xf_error(robot->diagnostics, span, "urdf-xacro",
                         "this is unexpanded xacro, not plain URDF"),
                NOWHERE, "expand it first: xacro FILE -o robot.urdf");
        return false;
    }
    return true;
}

// The first child of that name, as ROS takes it.
static const Element *find_child(const Robot *robot, const Element *parent, const char *name) {
    const Element *first = NULL;
    for (const Element *child = parent->first_child; child; child = child->next) {
        if (!is(child, name))
            continue;
        if (first)
            xf_warning(robot->diagnostics, child->span, "urdf-ignored",
                       "this <%s> already has its <%s>, so this one is ignored", parent->name,
                       name);
        else
            first = child;
    }
    return first;
}

static void report_duplicate(const Robot *robot, const char *kind, const Attribute *name,
                             const Attribute *earlier) {
    xf_note(xf_error(robot->diagnostics, name->span, "urdf-duplicate",
                     "there is already a %s named `%s`", kind, name->value),
            earlier->span, "the first is here");
}

static void read_body(Robot *robot, const Element *element) {
    const Attribute *name = xf_require_attribute(robot->diagnostics, element, "name");
    if (!name)
        return;
    const Body *earlier = xf_table_get(&robot->body_names, name->value);
    if (earlier) {
        report_duplicate(robot, "link", name, earlier->name);
        return;
    }
    Body *body = NEW(robot->arena, Body);
    body->name = name;
    xf_table_set(robot->arena, &robot->body_names, name->value, body);
    APPEND(robot->arena, robot->bodies, body);
}

static void read_type(const Robot *robot, const Element *element, Joint *joint) {
    const Attribute *type = xf_require_attribute(robot->diagnostics, element, "type");
    if (!type)
        return;
    Suggestion suggestion = {.word = type->value};
    for (size_t i = 0; i < JOINT_TYPE_COUNT; i++) {
        if (strcmp(type->value, joint_types[i]) == 0) {
            joint->type = (JointType)i;
            return;
        }
        xf_consider(&suggestion, joint_types[i]);
    }
    Diagnostic *error = xf_error(robot->diagnostics, type->span, "urdf-joint-type",
                                 "`%s` is not a type of joint", type->value);
    if (xf_note_suggestion(error, &suggestion))
        return;
    Text types = {.arena = robot->arena};
    for (size_t i = 0; i < JOINT_TYPE_COUNT; i++) {
        xf_put_separator(&types, i, JOINT_TYPE_COUNT, "or");
        xf_put(&types, joint_types[i]);
    }
    xf_note(error, NOWHERE, "a joint is %s", xf_string(&types));
}

// `end` is "parent" or "child".
static const Attribute *read_end(const Robot *robot, const Element *joint, const char *end) {
    const Element *element = find_child(robot, joint, end);
    if (element)
        return xf_require_attribute(robot->diagnostics, element, "link");
    xf_note(
        xf_error(robot->diagnostics, joint->span, "urdf-incomplete", "this joint has no %s", end),
        NOWHERE, "add <%s link=\"NAME\"/>", end);
    return NULL;
}

static void read_quaternion(const Robot *robot, const Element *origin, Joint *joint) {
    const Attribute *attribute = xf_attribute(origin, "quat_xyzw");
    if (!attribute ||
        !xf_read_numbers(robot->diagnostics, origin, attribute->name, joint->quaternion, 4))
        return;
    joint->has_quaternion = true;
    double length = 0;
    for (size_t i = 0; i < 4; i++)
        length = hypot(length, xf_double(joint->quaternion[i]));
    if (xf_attribute(origin, "rpy"))
        xf_error(robot->diagnostics, origin->span, "urdf-number",
                 "this origin has both rpy and quat_xyzw: keep one");
    else if (fabs(length - 1) > 0.01)
        xf_error(robot->diagnostics, attribute->span, "urdf-number",
                 "this quaternion has length %.4g, where a rotation's is 1", length);
}

static void read_origin(const Robot *robot, const Element *element, Joint *joint) {
    const Element *origin = find_child(robot, element, "origin");
    if (!origin)
        return;
    joint->origin_span = origin->span;
    xf_check_attribute_names(robot->diagnostics, origin,
                             (const char *const[]){"xyz", "rpy", "quat_xyzw", NULL});
    xf_read_numbers(robot->diagnostics, origin, "xyz", joint->xyz.at, 3);
    xf_read_numbers(robot->diagnostics, origin, "rpy", joint->rpy.at, 3);
    read_quaternion(robot, origin, joint);
}

static void read_axis(const Robot *robot, const Element *element, Joint *joint) {
    const Element *axis = find_child(robot, element, "axis");
    xf_check_attribute_names(robot->diagnostics, axis, (const char *const[]){"xyz", NULL});
    if (!axis || !xf_read_numbers(robot->diagnostics, axis, "xyz", joint->axis.at, 3))
        return;
    Graph constants = {.arena = robot->arena};
    if (isnormal(xf_double(xf_dot(&constants, joint->axis, joint->axis))))
        joint->axis = xf_normalise(&constants, joint->axis);
    else
        xf_note(xf_error(robot->diagnostics, axis->span, "urdf-axis",
                         "the axis of this %s joint has no direction", joint_types[joint->type]),
                NOWHERE, "give it one, such as xyz=\"0 0 1\", or make the joint fixed");
}

static void read_mimic(const Robot *robot, const Element *element, Joint *joint) {
    const Element *mimic = find_child(robot, element, "mimic");
    if (!mimic)
        return;
    if (!xf_has_one_freedom(joint)) {
        xf_error(robot->diagnostics, mimic->span, "urdf-mimic",
                 "a %s joint has several values, so it cannot mimic", joint_types[joint->type]);
        return;
    }
    xf_check_attribute_names(robot->diagnostics, mimic,
                             (const char *const[]){"joint", "multiplier", "offset", NULL});
    joint->leader_name = xf_require_attribute(robot->diagnostics, mimic, "joint");
    xf_read_numbers(robot->diagnostics, mimic, "multiplier", &joint->multiplier, 1);
    xf_read_numbers(robot->diagnostics, mimic, "offset", &joint->offset, 1);
}

static void read_name(Robot *robot, const Element *element, Joint *joint) {
    joint->name = xf_require_attribute(robot->diagnostics, element, "name");
    if (!joint->name)
        return;
    const Joint *earlier = xf_table_get(&robot->joint_names, joint->name->value);
    if (earlier) {
        report_duplicate(robot, "joint", joint->name, earlier->name);
        joint->name = NULL;
    } else {
        xf_table_set(robot->arena, &robot->joint_names, joint->name->value, joint);
    }
}

static void read_joint(Robot *robot, const Element *element) {
    size_t earlier_errors = robot->diagnostics->error_count;
    Joint *joint = NEW(robot->arena, Joint);
    joint->span = joint->origin_span = element->span;
    joint->axis = xf_vector(1, 0, 0);
    joint->multiplier = xf_number(1);

    read_name(robot, element, joint);
    read_type(robot, element, joint);
    joint->parent_name = read_end(robot, element, "parent");
    joint->child_name = read_end(robot, element, "child");
    read_origin(robot, element, joint);
    // Exporters leave an axis of 0 0 0, or a mimic, on joints that have no use for it.
    if (joint->type != JOINT_FIXED && joint->type != JOINT_FLOATING)
        read_axis(robot, element, joint);
    if (joint->type != JOINT_FIXED)
        read_mimic(robot, element, joint);

    joint->broken = robot->diagnostics->error_count > earlier_errors;
    APPEND(robot->arena, robot->joints, joint);
}

bool xf_read_robot(Robot *robot, const Element *root) {
    if (!check_root(robot, root))
        return false;
    bool has_links = false;
    for (const Element *part = root->first_child; part; part = part->next) {
        has_links |= is(part, "link");
        if (is(part, "link"))
            read_body(robot, part);
        else if (is(part, "joint"))
            read_joint(robot, part);
    }
    if (!has_links)
        xf_error(robot->diagnostics, root->span, "urdf-incomplete", "this robot has no links");
    return has_links;
}
