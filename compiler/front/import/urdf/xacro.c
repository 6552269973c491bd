// Xacro that was never expanded. ROS passes over its elements, and real robots have some left in
// them, so it is an error only where it hides a link or a joint, or a part of one.
#include <string.h>

#include "front/import/document/mend.h"
#include "front/import/urdf/robot.h"

static const char prefix[] = "xacro:";

static bool is_xacro(const Entry *element) {
    return xf_starts_with(element->key, prefix) || xf_is_element(element, "macro") ||
           xf_is_element(element, "include"); // early xacro had no prefix
}

static const char *bare_name(const char *name) {
    return name + (xf_starts_with(name, prefix) ? strlen(prefix) : 0);
}

static const Entry *find_expression(const Entry *element) {
    const Entry *attribute = element->attributes;
    while (attribute && !strstr(attribute->text, "${") && !strstr(attribute->text, "$("))
        attribute = attribute->next;
    return attribute;
}

// A `$(find ...)` in a mesh or plug-in is harmless, and is left in many an expanded file.
static const Entry *find_in_joint(const Entry *joint) {
    const Entry *found = find_expression(joint);
    for (const Entry *part = joint->first; part && !found; part = part->next) {
        if (xf_starts_with(part->key, prefix))
            found = part;
        else if (xf_is_named(part->key, "parent|child|origin|axis|mimic"))
            found = find_expression(part);
    }
    return found;
}

static bool holds_kinematics(const Entry *element) {
    for (const Entry *part = element->first; part; part = part->next)
        if (xf_is_element(part, "link") || xf_is_element(part, "joint") ||
            (is_xacro(part) && holds_kinematics(part)))
            return true;
    return false;
}

// Notes the name of every element outside the macros, as any of them may be a call.
static void gather_calls(Arena *arena, const Entry *element, Table *calls) {
    for (const Entry *part = element->first; part; part = part->next) {
        xf_table_set(arena, calls, bare_name(part->key), calls);
        if (is_xacro(part))
            gather_calls(arena, part, calls);
    }
}

static const Entry *find_hider(const Entry *part, const Table *calls) {
    if (xf_is_element(part, "link"))
        return find_expression(part);
    if (xf_is_element(part, "joint"))
        return find_in_joint(part);
    const Entry *name = xf_attribute(part, "name");
    bool idle = strcmp(bare_name(part->key), "macro") == 0 && name &&
                !xf_table_get(calls, bare_name(name->text));
    return is_xacro(part) && !idle && holds_kinematics(part) ? part : NULL;
}

static const Entry *find_leftover(const Entry *part) {
    if (is_xacro(part))
        return part;
    for (const Entry *detail = part->first; detail; detail = detail->next)
        if (xf_starts_with(detail->key, prefix))
            return detail;
    return NULL;
}

// Whether the robot has links, and all those that its joints name.
static bool is_whole(Arena *arena, const Entry *root) {
    Table links = {0};
    for (const Entry *part = root->first; part; part = part->next)
        if (xf_is_element(part, "link") && xf_attribute(part, "name"))
            xf_table_set(arena, &links, xf_attribute(part, "name")->text, arena);
    for (const Entry *part = root->first; part; part = part->next)
        for (const Entry *end = part->first; end && xf_is_element(part, "joint"); end = end->next)
            if (xf_attribute(end, "link") && !xf_table_get(&links, xf_attribute(end, "link")->text))
                return false;
    return links.count > 0;
}

bool xf_check_xacro(const Robot *robot, const Entry *root) {
    static const char advice[] = "expand it first: xacro FILE -o robot.urdf";
    Table calls = {0};
    gather_calls(robot->arena, root, &calls);
    const Entry *hider = NULL;
    const Entry *leftover = NULL;
    for (const Entry *part = root->first; part && !hider; part = part->next) {
        hider = find_hider(part, &calls);
        leftover = leftover ? leftover : find_leftover(part);
    }
    if (!hider && leftover && !is_whole(robot->arena, root))
        hider = leftover;
    if (hider)
        xf_note(xf_error(robot->diagnostics, hider->span, "urdf-xacro",
                         "this is unexpanded xacro, not plain URDF"),
                NOWHERE, advice);
    else if (leftover)
        xf_note(xf_warning(robot->diagnostics, leftover->span, "urdf-xacro",
                           "this is unexpanded xacro, which is passed over as ROS does"),
                NOWHERE, "if it stands for links or joints, %s", advice);
    return !hider;
}
