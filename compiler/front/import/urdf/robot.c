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

Diagnostic *xf_disable_joint(const Robot *robot, Joint *joint, Span span, const char *code,
                             const char *format, ...) {
    Text message = {.arena = robot->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&message, format, args);
    va_end(args);
    Diagnostic *warning = xf_warning(robot->diagnostics, span, code,
                                     "%s, so no path can go through it", xf_string(&message));
    joint->obstacle = warning;
    return warning;
}

// The first <robot>, as ROS takes it.
static const Entry *find_root(const Robot *robot, const Entry *document) {
    const Entry *root = document->first;
    while (root && !xf_is_element(root, "robot"))
        root = root->next;
    for (const Entry *other = document->first; root && other; other = other->next)
        if (other != root && xf_is_named(other->key, "robot|link|joint"))
            xf_warning(robot->diagnostics, other->span, "urdf-ignored",
                       "this <%s> is outside the first <robot>, so it is ignored", other->key);
    if (root)
        return root;
    const Entry *first = document->first ? document->first : document;
    Diagnostic *error = xf_error(robot->diagnostics, first->span, "urdf-not-robot",
                                 "a URDF starts with <robot>, not <%s>", first->key);
    if (xf_is_element(first, "sdf") || xf_is_element(first, "mujoco"))
        xf_note(error, NOWHERE, "this is %s: convert it to URDF first",
                xf_is_element(first, "sdf") ? "SDFormat" : "MJCF");
    else
        xf_note(error, NOWHERE, "the only other XML that xfold reads is OpenCV's <opencv_storage>");
    return NULL;
}

// The first child of that name, as ROS takes it.
static const Entry *find_child(const Robot *robot, const Entry *parent, const char *name) {
    const Entry *first = NULL;
    for (const Entry *child = parent->first; child; child = child->next) {
        if (!xf_is_element(child, name))
            continue;
        if (first)
            xf_warning(robot->diagnostics, child->span, "urdf-ignored",
                       "this <%s> already has its <%s>, so this one is ignored", parent->key, name);
        else
            first = child;
    }
    return first;
}

static void report_duplicate(const Robot *robot, const char *kind, const Entry *name,
                             const Entry *earlier) {
    xf_note(xf_error(robot->diagnostics, name->span, "urdf-duplicate",
                     "there is already a %s named `%s`", kind, name->text),
            earlier->span, "the first is here");
}

static void read_body(Robot *robot, const Entry *element) {
    const Entry *name = xf_require_attribute(robot->diagnostics, element, "name");
    if (!name)
        return;
    const Body *earlier = xf_table_get(&robot->body_names, name->text);
    if (earlier) {
        report_duplicate(robot, "link", name, earlier->name);
        return;
    }
    Body *body = NEW(robot->arena, Body);
    body->name = name;
    xf_table_set(robot->arena, &robot->body_names, name->text, body);
    APPEND(robot->arena, robot->bodies, body);
}

static void read_type(const Robot *robot, const Entry *element, Joint *joint) {
    const Entry *type = xf_require_attribute(robot->diagnostics, element, "type");
    if (!type)
        return;
    Suggestion suggestion = {.word = type->text};
    for (size_t i = 0; i < JOINT_TYPE_COUNT; i++) {
        if (strcmp(type->text, joint_types[i]) == 0) {
            joint->type = (JointType)i;
            return;
        }
        xf_consider(&suggestion, joint_types[i]);
    }
    Diagnostic *error = xf_error(robot->diagnostics, type->span, "urdf-joint-type",
                                 "`%s` is not a type of joint", type->text);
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
static const Entry *read_end(const Robot *robot, const Entry *joint, const char *end) {
    const Entry *element = find_child(robot, joint, end);
    if (element)
        return xf_require_attribute(robot->diagnostics, element, "link");
    xf_note(
        xf_error(robot->diagnostics, joint->span, "urdf-incomplete", "this joint has no %s", end),
        NOWHERE, "add <%s link=\"NAME\"/>", end);
    return NULL;
}

// Before version 1.1, urdfdom passes over the attribute. So there it counts only if nothing speaks
// against it, and then with a warning.
static void read_quaternion(const Robot *robot, const Entry *origin, Joint *joint) {
    const Entry *attribute = xf_attribute(origin, "quat_xyzw");
    Diagnostics unheard = {.arena = robot->arena};
    Diagnostics *diagnostics = robot->takes_quaternions ? robot->diagnostics : &unheard;
    if (!attribute)
        return;
    bool sound = xf_read_numbers(diagnostics, origin, attribute->key, joint->quaternion, 4);
    double length = 0;
    for (size_t i = 0; i < 4; i++)
        length = hypot(length, xf_double(joint->quaternion[i]));
    if (sound && xf_attribute(origin, "rpy"))
        xf_error(diagnostics, origin->span, "urdf-number",
                 "this origin has both rpy and quat_xyzw: keep one");
    else if (sound && !isnormal(length * length))
        xf_disable_joint(robot, joint, attribute->span, "urdf-number",
                         "this joint's quaternion is zero");
    else if (sound && fabs(length - 1) > QUATERNION_SLACK)
        xf_warning(robot->diagnostics, attribute->span, "urdf-number",
                   "this quaternion has length %.4g, where a rotation's is 1", length);
    joint->has_quaternion = unheard.error_count == 0;
    if (robot->takes_quaternions)
        return;
    Diagnostic *warning =
        xf_warning(robot->diagnostics, attribute->span, "urdf-version",
                   "ROS ignores `quat_xyzw` in a robot that is not of version 1.1, %s",
                   joint->has_quaternion ? "but xfold turns by it, so the two differ"
                                         : "and so does xfold here");
    xf_note(warning, NOWHERE, "%s",
            joint->has_quaternion ? "write the turn as `rpy`, or add version=\"1.1\" to <robot>"
                                  : unheard.all.items[0]->message);
}

static void read_origin(const Robot *robot, const Entry *element, Joint *joint) {
    const Entry *origin = find_child(robot, element, "origin");
    if (!origin)
        return;
    joint->origin = origin;
    xf_check_attribute_names(robot->diagnostics, origin,
                             (const char *const[]){"xyz", "rpy", "quat_xyzw", NULL});
    xf_read_numbers(robot->diagnostics, origin, "xyz", joint->xyz.at, 3);
    xf_read_numbers(robot->diagnostics, origin, "rpy", joint->rpy.at, 3);
    read_quaternion(robot, origin, joint);
}

static void read_axis(const Robot *robot, const Entry *element, Joint *joint) {
    const Entry *axis = find_child(robot, element, "axis");
    xf_check_attribute_names(robot->diagnostics, axis, (const char *const[]){"xyz", NULL});
    joint->axis_element = axis;
    if (axis && !axis->attributes)
        xf_warning(robot->diagnostics, axis->span, "urdf-axis",
                   "this axis has no xyz, so it is taken as 1 0 0, where ROS has 0 0 0");
    if (!axis || !xf_read_numbers(robot->diagnostics, axis, "xyz", joint->axis.at, 3))
        return;
    Graph constants = {.arena = robot->arena};
    if (isnormal(xf_double(xf_dot(&constants, joint->axis, joint->axis))))
        joint->axis = xf_normalise(&constants, joint->axis);
    else
        xf_note(xf_disable_joint(robot, joint, axis->span, "urdf-axis",
                                 "the axis of this %s joint has no direction",
                                 joint_types[joint->type]),
                NOWHERE, "give it one, such as xyz=\"0 0 1\", or make the joint fixed");
}

static void read_mimic(const Robot *robot, const Entry *element, Joint *joint) {
    const Entry *mimic = find_child(robot, element, "mimic");
    if (!mimic)
        return;
    if (!xf_has_one_freedom(joint)) {
        xf_disable_joint(robot, joint, mimic->span, "urdf-mimic",
                         "this %s joint has several values and cannot mimic",
                         joint_types[joint->type]);
        return;
    }
    xf_check_attribute_names(robot->diagnostics, mimic,
                             (const char *const[]){"joint", "multiplier", "offset", NULL});
    const Entry *leader = xf_attribute(mimic, "joint");
    joint->leader_name = leader ? leader : xf_require_attribute(robot->diagnostics, mimic, "joint");
    xf_read_numbers(robot->diagnostics, mimic, "multiplier", &joint->multiplier, 1);
    xf_read_numbers(robot->diagnostics, mimic, "offset", &joint->offset, 1);
}

static void read_name(Robot *robot, const Entry *element, Joint *joint) {
    const Entry *name = xf_attribute(element, "name");
    joint->name = name ? name : xf_require_attribute(robot->diagnostics, element, "name");
    if (!joint->name)
        return;
    const Joint *earlier = xf_table_get(&robot->joint_names, joint->name->text);
    if (earlier) {
        report_duplicate(robot, "joint", joint->name, earlier->name);
        joint->name = NULL;
    } else {
        xf_table_set(robot->arena, &robot->joint_names, joint->name->text, joint);
    }
}

static void read_joint(Robot *robot, const Entry *element) {
    size_t earlier_errors = robot->diagnostics->error_count;
    Joint *joint = NEW(robot->arena, Joint);
    joint->span = element->span;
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

bool xf_read_robot(Robot *robot, const Entry *document) {
    const Entry *root = find_root(robot, document);
    if (!root || !xf_check_xacro(robot, root))
        return false;
    const Entry *version = xf_attribute(root, "version");
    robot->takes_quaternions = version && strcmp(version->text, "1.1") >= 0;
    bool has_links = false;
    for (const Entry *part = root->first; part; part = part->next) {
        has_links |= xf_is_element(part, "link");
        if (xf_is_element(part, "link"))
            read_body(robot, part);
        else if (xf_is_element(part, "joint"))
            read_joint(robot, part);
    }
    if (!has_links)
        xf_error(robot->diagnostics, root->span, "urdf-incomplete", "this robot has no links");
    return has_links;
}
