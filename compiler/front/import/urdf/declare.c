// Declaring a robot in a program. A joint places its child in its parent: first the joint's own
// motion, then the origin's rotation, then the origin's translation.
#include "core/model/names.h"
#include "front/import/importers.h"
#include "front/import/urdf/respell.h"
#include "front/import/urdf/robot.h"

enum { JOINT_STEP_LIMIT = 4 };

// A joint's placement, as it is built.
typedef struct {
    Program *program;
    Link *link;
    Step steps[JOINT_STEP_LIMIT];
    size_t step_count;
} Placement;

static const Param *declare_param(const Import *import, Joint *joint, const char *suffix,
                                  ParamKind kind, const char *unit) {
    Param param = {
        .name = xf_full_name(import, joint->name->text, suffix),
        .span = joint->name->span,
        .kind = kind,
        .unit = unit ? xf_unit_named(unit) : NULL,
        .order = ORDER_XYZW,
    };
    const Param *declared = xf_declare_param(import->program, param);
    joint->broken |= !declared;
    return declared;
}

static void declare_params(const Import *import, Joint *joint) {
    if (!joint->name || joint->leader_name)
        return;
    switch (joint->type) {
    case JOINT_REVOLUTE:
    case JOINT_CONTINUOUS:
        joint->turn = declare_param(import, joint, "", PARAM_SCALAR, "rad");
        break;
    case JOINT_PRISMATIC: joint->slide = declare_param(import, joint, "", PARAM_SCALAR, "m"); break;
    case JOINT_PLANAR:
        joint->slide = declare_param(import, joint, ".position", PARAM_VECTOR, "m");
        joint->turn = declare_param(import, joint, ".angle", PARAM_SCALAR, "rad");
        break;
    case JOINT_FLOATING:
        joint->slide = declare_param(import, joint, ".position", PARAM_VECTOR, "m");
        joint->turn = declare_param(import, joint, ".orientation", PARAM_QUATERNION, NULL);
        break;
    default: break;
    }
}

static Step *add_step(Placement *placement, StepKind kind, Span span) {
    Step *step = &placement->steps[placement->step_count++];
    step->kind = kind;
    step->span = span;
    step->origin = placement->link->origin;
    step->working = placement->link->target;
    return step;
}

static void use_param(const Placement *placement, const Param *param, Scalar *values) {
    APPEND(placement->program->arena, placement->link->params, param);
    for (size_t i = 0; i < param->slot_count; i++)
        values[i] = xf_param_value(placement->program, param, i);
}

// The angle or distance of a joint with one freedom.
static Scalar joint_value(const Placement *placement, const Joint *joint) {
    const Joint *driver = joint->leader ? joint->leader : joint;
    Scalar value = xf_number(0);
    if (driver->type != JOINT_FIXED)
        use_param(placement, driver->turn ? driver->turn : driver->slide, &value);
    Graph *graph = &placement->program->graph;
    return xf_add(graph, xf_mul(graph, joint->multiplier, value), joint->offset);
}

static Step *add_rotation(Placement *placement, const Joint *joint) {
    Step *step = add_step(placement, STEP_ROTATE, joint->span);
    step->rotate.axis = joint->axis;
    return step;
}

static void add_planar_motion(Placement *placement, const Joint *joint) {
    Graph *graph = &placement->program->graph;
    use_param(placement, joint->turn, &add_rotation(placement, joint)->rotate.angle);
    Vector position;
    use_param(placement, joint->slide, position.at);
    Vector off_plane = xf_vector_scale(graph, joint->axis, xf_dot(graph, joint->axis, position));
    add_step(placement, STEP_TRANSLATE, joint->span)->vector =
        xf_vector_sub(graph, position, off_plane);
}

static void add_floating_motion(Placement *placement, const Joint *joint) {
    Step *rotation = add_step(placement, STEP_QUATERNION, joint->span);
    rotation->quaternion.order = ORDER_XYZW;
    use_param(placement, joint->turn, rotation->quaternion.parts);
    use_param(placement, joint->slide, add_step(placement, STEP_TRANSLATE, joint->span)->vector.at);
}

static void add_motion(Placement *placement, const Joint *joint) {
    switch (joint->type) {
    case JOINT_REVOLUTE:
    case JOINT_CONTINUOUS:
        add_rotation(placement, joint)->rotate.angle = joint_value(placement, joint);
        break;
    case JOINT_PRISMATIC:
        add_step(placement, STEP_TRANSLATE, joint->span)->vector =
            xf_vector_scale(&placement->program->graph, joint->axis, joint_value(placement, joint));
        break;
    case JOINT_PLANAR: add_planar_motion(placement, joint); break;
    case JOINT_FLOATING: add_floating_motion(placement, joint); break;
    default: break;
    }
}

static void add_origin(Placement *placement, const Joint *joint) {
    if (joint->has_quaternion) {
        Step *step = add_step(placement, STEP_QUATERNION, joint->origin->span);
        step->quaternion.order = ORDER_XYZW;
        for (int i = 0; i < 4; i++)
            step->quaternion.parts[i] = joint->quaternion[i];
    } else if (!xf_vector_is_zero(joint->rpy)) {
        Step *step = add_step(placement, STEP_EULER, joint->origin->span);
        for (int i = 0; i < 3; i++) {
            step->euler.axes[i] = i;
            step->euler.angles[i] = joint->rpy.at[i];
        }
    }
    if (!xf_vector_is_zero(joint->xyz))
        add_step(placement, STEP_TRANSLATE, joint->origin->span)->vector = joint->xyz;
}

static Span value_span(const Entry *element, const char *name) {
    const Entry *attribute = element ? xf_attribute(element, name) : NULL;
    return attribute ? attribute->span : NOWHERE;
}

static void add_steps(const Import *import, Link *link, const Joint *joint) {
    Program *program = import->program;
    JointOrigin *places = NEW(program->arena, JointOrigin);
    link->origin = &places->origin;
    Placement placement = {.program = program, .link = link};
    add_motion(&placement, joint);
    *places = (JointOrigin){
        .origin = {"origin", import->importer->respell},
        .link = link,
        .motion_steps = placement.step_count,
        .joint_tag = joint->span,
        .origin_tag = joint->origin ? joint->origin->span : NOWHERE,
        .xyz = value_span(joint->origin, "xyz"),
        .rpy = value_span(joint->origin, "rpy"),
        .quaternion = joint->has_quaternion ? value_span(joint->origin, "quat_xyzw") : NOWHERE,
        .axis = value_span(joint->axis_element, "xyz"),
        .axis_vector = joint->axis,
    };
    if (joint->origin)
        add_origin(&placement, joint);
    link->steps.count = placement.step_count;
    link->steps.items =
        xf_copy(program->arena, placement.steps, placement.step_count, sizeof(Step));
}

static void declare_placement(const Import *import, const Joint *joint) {
    Program *program = import->program;
    if (!joint->child || !joint->child->frame || !joint->parent->frame)
        return;
    const Convention *ros = joint->child->frame->convention;
    Link *link = NEW(program->arena, Link);
    *link = (Link){
        .kind = LINK_PLACEMENT,
        .span = joint->span,
        .from = joint->child->frame,
        .to = joint->parent->frame,
        .source = ros,
        .target = ros,
        .tolerance = {.entry = DEFAULT_TOLERANCE,
                      .length = DEFAULT_TOLERANCE,
                      .angle = DEFAULT_TOLERANCE},
        .broken = joint->broken || (joint->leader && joint->leader->broken),
    };
    link->obstacle = link->broken ? NULL : joint->obstacle;
    link->broken |= joint->obstacle != NULL;
    if (!link->broken)
        add_steps(import, link, joint);
    xf_declare_link(program, link);
}

static void declare_robot(const Import *import, const Robot *robot) {
    const Convention *ros = xf_builtin_convention(import->program, "ros");
    for (size_t i = 0; i < robot->bodies.count; i++) {
        Body *body = robot->bodies.items[i];
        body->frame = xf_declare_frame(import->program, xf_full_name(import, body->name->text, ""),
                                       body->name->span, ros);
    }
    // Every param first, since a mimic may come before its leader.
    for (size_t i = 0; i < robot->joints.count; i++)
        declare_params(import, robot->joints.items[i]);
    for (size_t i = 0; i < robot->joints.count; i++)
        declare_placement(import, robot->joints.items[i]);
}

// Other XML is refused with the reason why it is no robot.
bool xf_is_urdf(const Entry *root) {
    return !xf_child(root, "opencv_storage");
}

void xf_declare_urdf(Import *import) {
    Robot robot = {.diagnostics = import->diagnostics, .arena = import->scratch};
    if (xf_read_robot(&robot, import->documents.items[0].root)) {
        xf_connect_robot(&robot);
        declare_robot(import, &robot);
    }
}
