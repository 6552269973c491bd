// Declaring a robot in a program. A joint places its child in its parent: first the joint's own
// motion, then the origin's rotation, then the origin's translation.
#include "front/import/urdf/urdf.h"

#include "core/model/names.h"
#include "front/import/urdf/robot.h"

typedef struct {
    Program *program;
    Arena *scratch;
    const char *prefix; // with its point
    const Convention *ros;
} Importer;

enum { JOINT_STEP_LIMIT = 4 };

// A joint's placement, as it is built.
typedef struct {
    Program *program;
    Link *link;
    Step steps[JOINT_STEP_LIMIT];
    size_t step_count;
} Placement;

static const char *full_name(const Importer *importer, const Attribute *name, const char *suffix) {
    return xf_format(importer->scratch, "%s%s%s", importer->prefix, name->value, suffix);
}

static const Param *declare_param(const Importer *importer, Joint *joint, const char *suffix,
                                  ParamKind kind, const char *unit) {
    Param param = {
        .name = full_name(importer, joint->name, suffix),
        .span = joint->name->span,
        .kind = kind,
        .unit = unit ? xf_unit_named(unit) : NULL,
        .order = ORDER_XYZW,
    };
    const Param *declared = xf_declare_param(importer->program, param);
    joint->broken |= !declared;
    return declared;
}

static void declare_params(const Importer *importer, Joint *joint) {
    if (!joint->name || joint->leader_name)
        return;
    switch (joint->type) {
    case JOINT_REVOLUTE:
    case JOINT_CONTINUOUS:
        joint->turn = declare_param(importer, joint, "", PARAM_SCALAR, "rad");
        break;
    case JOINT_PRISMATIC:
        joint->slide = declare_param(importer, joint, "", PARAM_SCALAR, "m");
        break;
    case JOINT_PLANAR:
        joint->slide = declare_param(importer, joint, ".position", PARAM_VECTOR, "m");
        joint->turn = declare_param(importer, joint, ".angle", PARAM_SCALAR, "rad");
        break;
    case JOINT_FLOATING:
        joint->slide = declare_param(importer, joint, ".position", PARAM_VECTOR, "m");
        joint->turn = declare_param(importer, joint, ".orientation", PARAM_QUATERNION, NULL);
        break;
    default: break;
    }
}

static Step *add_step(Placement *placement, StepKind kind, Span span) {
    Step *step = &placement->steps[placement->step_count++];
    step->kind = kind;
    step->span = span;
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
        Step *step = add_step(placement, STEP_QUATERNION, joint->origin_span);
        step->quaternion.order = ORDER_XYZW;
        for (int i = 0; i < 4; i++)
            step->quaternion.parts[i] = joint->quaternion[i];
    } else if (!xf_vector_is_zero(joint->rpy)) {
        Step *step = add_step(placement, STEP_EULER, joint->origin_span);
        for (int i = 0; i < 3; i++) {
            step->euler.axes[i] = i;
            step->euler.angles[i] = joint->rpy.at[i];
        }
    }
    if (!xf_vector_is_zero(joint->xyz))
        add_step(placement, STEP_TRANSLATE, joint->origin_span)->vector = joint->xyz;
}

static void declare_placement(const Importer *importer, const Joint *joint) {
    Program *program = importer->program;
    if (!joint->child || !joint->child->frame || !joint->parent->frame) {
        program->incomplete = true;
        return;
    }
    Link *link = NEW(program->arena, Link);
    *link = (Link){
        .kind = LINK_PLACEMENT,
        .span = joint->span,
        .from = joint->child->frame,
        .to = joint->parent->frame,
        .source = importer->ros,
        .target = importer->ros,
        .tolerance = {.entry = DEFAULT_TOLERANCE,
                      .length = DEFAULT_TOLERANCE,
                      .angle = DEFAULT_TOLERANCE},
        .broken = joint->broken || (joint->leader && joint->leader->broken),
    };
    if (!link->broken) {
        Placement placement = {.program = program, .link = link};
        add_motion(&placement, joint);
        add_origin(&placement, joint);
        link->steps.count = placement.step_count;
        link->steps.items =
            xf_copy(program->arena, placement.steps, placement.step_count, sizeof(Step));
    }
    xf_declare_link(program, link);
}

static void declare_robot(const Importer *importer, const Robot *robot) {
    for (size_t i = 0; i < robot->bodies.count; i++) {
        Body *body = robot->bodies.items[i];
        body->frame = xf_declare_frame(importer->program, full_name(importer, body->name, ""),
                                       body->name->span, importer->ros);
    }
    // Every param first, since a mimic may come before its leader.
    for (size_t i = 0; i < robot->joints.count; i++)
        declare_params(importer, robot->joints.items[i]);
    for (size_t i = 0; i < robot->joints.count; i++)
        declare_placement(importer, robot->joints.items[i]);
}

void xf_import_urdf(Program *program, const Source *source, const char *prefix) {
    Arena *scratch = xf_scratch_new(program->arena);
    Robot robot = {.diagnostics = &program->diagnostics, .arena = scratch};
    const Element *root = xf_read_xml(robot.diagnostics, scratch, source);
    if (root && xf_read_robot(&robot, root)) {
        xf_connect_robot(&robot);
        Importer importer = {program, scratch, prefix ? xf_format(scratch, "%s.", prefix) : "",
                             xf_builtin_convention(program, "ros")};
        declare_robot(&importer, &robot);
    } else {
        program->incomplete = true;
    }
    xf_scratch_free(scratch);
}
