// Connecting a robot: joints must make a tree of its bodies, and each mimic must lead to a joint
// that moves by itself. Both are walks in a loop, as a robot may be a million links deep.
#include "front/import/urdf/robot.h"
#include "support/spelling.h"

// A suggestion looks at every name, so only the first errors get one.
enum { SUGGESTION_LIMIT = 20, CYCLE_NAME_LIMIT = 8 };

static bool worth_suggesting(const Robot *robot) {
    return robot->diagnostics->all.count <= SUGGESTION_LIMIT;
}

static Body *require_body(const Robot *robot, const Entry *name) {
    Body *body = name ? xf_table_get(&robot->body_names, name->text) : NULL;
    if (body || !name)
        return body;
    Diagnostic *error = xf_error(robot->diagnostics, name->span, "urdf-missing-link",
                                 "this robot has no link named `%s`", name->text);
    Suggestion suggestion = {.word = name->text};
    for (size_t i = 0; worth_suggesting(robot) && i < robot->bodies.count; i++)
        xf_consider(&suggestion, robot->bodies.items[i]->name->text);
    if (!xf_note_suggestion(error, &suggestion))
        xf_note(error, NOWHERE, "add <link name=\"%s\"/>", name->text);
    return NULL;
}

// ROS goes through the joints in the order of their names, and the last to claim a child has it.
static bool takes_over(const Robot *robot, const Joint *joint, const Body *parent, Body *child) {
    Joint *earlier = child->parent_joint;
    bool later = joint->name && earlier->name && strcmp(joint->name->text, earlier->name->text) > 0;
    Diagnostic *warning =
        xf_warning(robot->diagnostics, joint->child_name->span, "urdf-two-parents",
                   "link `%s` has two parents, `%s` and `%s`; as in ROS, only `%s` counts",
                   child->name->text, earlier->parent->name->text, parent->name->text,
                   (later ? parent : earlier->parent)->name->text);
    xf_note(warning, earlier->child_name->span, "it is already a child here");
    xf_note(warning, NOWHERE, "a URDF is a tree: close a loop with `transform` in an .xf file");
    if (later)
        earlier->parent = earlier->child = NULL;
    return later;
}

static void attach(const Robot *robot, Joint *joint) {
    Body *parent = require_body(robot, joint->parent_name);
    Body *child = require_body(robot, joint->child_name);
    joint->broken |= !parent || !child;
    if (!parent || !child || (child->parent_joint && !takes_over(robot, joint, parent, child)))
        return;
    joint->parent = parent;
    joint->child = child;
    child->parent_joint = joint;
}

static Body *parent_of(const Body *body) {
    return body->parent_joint ? body->parent_joint->parent : NULL;
}

// Reports the cycle through `member` at the joint that closes it, the last in the file. ROS
// minds a cycle only where it leaves the robot with no root.
static void break_cycle(const Robot *robot, Body *member, bool rooted) {
    Body *child = member;
    for (Body *body = parent_of(member); body != member; body = parent_of(body))
        if (body->parent_joint->span.offset > child->parent_joint->span.offset)
            child = body;
    Joint *last = child->parent_joint;

    Text names = {.arena = robot->arena};
    size_t count = 0;
    for (const Body *body = last->parent; body != child; body = parent_of(body))
        if (++count <= CYCLE_NAME_LIMIT)
            xf_print(&names, "%s -> ", body->name->text);
    const char *name = child->name->text;
    xf_note((rooted ? xf_warning : xf_error)(
                robot->diagnostics, last->span, "urdf-cycle",
                "this joint closes a cycle, in which link `%s` is its own ancestor%s", name,
                rooted ? ", so it is ignored" : ""),
            NOWHERE, "from child to parent: %s -> %s%s%s", name, xf_string(&names),
            count > CYCLE_NAME_LIMIT ? "... -> " : "", name);
    child->parent_joint = NULL;
    last->parent = last->child = NULL;
}

static void check_ancestors(const Robot *robot, Body *start, bool rooted) {
    Body *end = start;
    for (; end && end->visit == UNVISITED; end = parent_of(end))
        end->visit = ON_WALK;
    bool cycle = end && end->visit == ON_WALK;
    for (Body *body = start; body && body->visit == ON_WALK; body = parent_of(body))
        body->visit = VISITED;
    if (cycle)
        break_cycle(robot, end, rooted);
}

static void warn_of_second_root(const Robot *robot) {
    const Body *root = NULL;
    for (size_t i = 0; i < robot->bodies.count; i++) {
        const Body *body = robot->bodies.items[i];
        if (body->parent_joint)
            continue;
        if (root) {
            xf_warning(robot->diagnostics, body->name->span, "urdf-two-roots",
                       "no joints connect link `%s` to link `%s`", body->name->text,
                       root->name->text);
            return;
        }
        root = body;
    }
}

static void report_missing_leader(const Robot *robot, Joint *joint) {
    const Entry *name = joint->leader_name;
    Diagnostic *warning =
        xf_disable_joint(robot, joint, name->span, "urdf-mimic",
                         "this joint mimics `%s`, which the robot does not have", name->text);
    Suggestion suggestion = {.word = name->text};
    for (size_t i = 0; worth_suggesting(robot) && i < robot->joints.count; i++)
        if (robot->joints.items[i]->name)
            xf_consider(&suggestion, robot->joints.items[i]->name->text);
    xf_note_suggestion(warning, &suggestion);
}

static void find_leader(const Robot *robot, Joint *joint) {
    const Entry *name = joint->leader_name;
    Joint *leader = xf_table_get(&robot->joint_names, name->text);
    if (!leader) {
        report_missing_leader(robot, joint);
    } else if (leader->type == JOINT_PLANAR || leader->type == JOINT_FLOATING) {
        xf_disable_joint(robot, joint, name->span, "urdf-mimic",
                         "this joint mimics `%s`, which has several values", name->text);
    } else {
        if (leader->type == JOINT_FIXED && !leader->broken)
            xf_warning(robot->diagnostics, name->span, "urdf-mimic",
                       "joint `%s` is fixed, so its mimic stays at its offset", name->text);
        joint->leader = leader;
    }
}

// Has the joint follow its leader's leader directly.
static void skip_leader(const Robot *robot, Joint *joint) {
    const Joint *leader = joint->leader;
    joint->broken |= leader->broken;
    if (leader->leader_name && !joint->obstacle)
        joint->obstacle = leader->obstacle;
    if (joint->broken || joint->obstacle || !leader->leader)
        return;
    Graph constants = {.arena = robot->arena};
    joint->offset =
        xf_add(&constants, joint->offset, xf_mul(&constants, joint->multiplier, leader->offset));
    joint->multiplier = xf_mul(&constants, joint->multiplier, leader->multiplier);
    joint->leader = leader->leader;
}

static void shorten_mimic_chain(const Robot *robot, Joint *start) {
    LIST(Joint *) chain = {0};
    Joint *end = start;
    for (; end->leader && end->visit == UNVISITED; end = end->leader) {
        end->visit = ON_WALK;
        APPEND(robot->arena, chain, end);
    }
    if (end->leader_name && end->visit == ON_WALK)
        xf_disable_joint(robot, end, end->leader_name->span, "urdf-mimic",
                         "this is a cycle: joint `%s` ends up mimicking itself", end->name->text);
    while (chain.count > 0) {
        Joint *joint = chain.items[--chain.count];
        skip_leader(robot, joint);
        joint->visit = VISITED;
    }
}

void xf_connect_robot(Robot *robot) {
    for (size_t i = 0; i < robot->joints.count; i++) {
        attach(robot, robot->joints.items[i]);
        if (robot->joints.items[i]->leader_name)
            find_leader(robot, robot->joints.items[i]);
    }
    if (robot->diagnostics->error_count == 0)
        warn_of_second_root(robot);
    bool rooted = false;
    for (size_t i = 0; i < robot->bodies.count; i++)
        rooted |= !robot->bodies.items[i]->parent_joint;
    for (size_t i = 0; i < robot->bodies.count; i++)
        check_ancestors(robot, robot->bodies.items[i], rooted);
    for (size_t i = 0; i < robot->joints.count; i++)
        shorten_mimic_chain(robot, robot->joints.items[i]);
}
