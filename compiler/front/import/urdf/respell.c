#include "front/import/urdf/respell.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "core/steps/steps.h"
#include "front/import/document/decimal.h"
#include "front/import/rig/edits.h"

typedef struct {
    const JointOrigin *joint;
    Arena *arena;
    Edits *edits;
    Text missing; // the attributes that the origin does not have yet
} Writer;

static const char *spell_numbers(Arena *arena, const double *numbers, size_t count) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        xf_print(&text, "%s%s", i ? " " : "", xf_spell_decimal(arena, numbers[i]));
    return xf_string(&text);
}

static void set_attribute(Writer *writer, const char *name, Span value, const double *numbers,
                          size_t count) {
    const char *text = spell_numbers(writer->arena, numbers, count);
    if (value.source)
        APPEND(writer->arena, *writer->edits, (Edit){value, text});
    else
        xf_print(&writer->missing, " %s=\"%s\"", name, text);
}

static Span end_of(Span span) {
    return (Span){span.source, span.offset + span.length, 0};
}

static void add_missing(Writer *writer) {
    Span tag = writer->joint->origin_tag;
    const char *text = xf_string(&writer->missing);
    Edit edit = {end_of((Span){tag.source, tag.offset, sizeof "<origin" - 1}), text};
    if (!tag.source)
        edit =
            (Edit){end_of(writer->joint->joint_tag), xf_format(writer->arena, "<origin%s/>", text)};
    if (*text)
        APPEND(writer->arena, *writer->edits, edit);
}

// Angles that were only corrected stay as they are, and are not brought into their usual ranges.
static void find_rpy(Steps steps, const Linear *turn, double rpy[3]) {
    const Step *first = steps.items;
    bool alone = steps.count == 1 || (steps.count == 2 && first[1].kind == STEP_TRANSLATE);
    if (alone && first->kind == STEP_EULER && !first->euler.moving && first->euler.axes[0] == 0 &&
        first->euler.axes[1] == 1 && first->euler.axes[2] == 2) {
        for (int i = 0; i < 3; i++)
            rpy[i] = xf_double(first->euler.angles[i]);
        return;
    }
    const double(*m)[3] = turn->at;
    double level = hypot(m[0][0], m[1][0]);
    bool locked = level < 1e-9;
    rpy[0] = locked ? atan2(-m[1][2], m[1][1]) : atan2(m[2][1], m[2][2]);
    rpy[1] = atan2(-m[2][0], level);
    rpy[2] = locked ? 0 : atan2(m[1][0], m[0][0]);
}

static void write_origin(Writer *writer, Steps steps, const Matrix *before, const Matrix *after) {
    const JointOrigin *joint = writer->joint;
    double was[3];
    double numbers[3];
    xf_vector_to_doubles(xf_column(before, 3), was);
    xf_vector_to_doubles(xf_column(after, 3), numbers);
    if (hypot(hypot(was[0] - numbers[0], was[1] - numbers[1]), was[2] - numbers[2]) > 1e-12)
        set_attribute(writer, "xyz", joint->xyz, numbers, 3);
    Linear turn = xf_linear_of(after);
    bool turned = xf_matrix_distance(before, after, 3) > 1e-12;
    if (turned && joint->quaternion.source) {
        Turn parts = xf_turn_of(&turn);
        const double *q = parts.quaternion;
        set_attribute(writer, "quat_xyzw", joint->quaternion, (double[]){q[1], q[2], q[3], q[0]},
                      4);
    } else if (turned) {
        find_rpy(steps, &turn, numbers);
        set_attribute(writer, "rpy", joint->rpy, numbers, 3);
    }
    add_missing(writer);
}

// Some of a link's steps, as a link of their own.
static Link part_of(const Link *link, size_t first, size_t end) {
    Link part = *link;
    part.steps = (Steps){link->steps.items + first, end - first};
    return part;
}

static bool fold_motion(Graph *graph, const Link *link, size_t count, Sense sense, Transform *out) {
    Link motion = part_of(link, 0, count);
    return xf_fold_link(graph, &motion, sense, out);
}

// The joint's own motion can stay as it is, or be reversed.
static bool write_motion(Writer *writer, Graph *graph, const Link *corrected) {
    const JointOrigin *joint = writer->joint;
    Transform wanted;
    Transform stated;
    if (!fold_motion(graph, corrected, joint->motion_steps, FORWARDS, &wanted) ||
        !fold_motion(graph, joint->link, joint->motion_steps, FORWARDS, &stated))
        return false;
    if (xf_matrix_same(&wanted.matrix, &stated.matrix))
        return true;
    if (joint->motion_steps != 1 || !joint->axis.source ||
        !fold_motion(graph, joint->link, 1, BACKWARDS, &stated) ||
        !xf_matrix_same(&wanted.matrix, &stated.matrix))
        return false;
    double axis[3];
    xf_vector_to_doubles(xf_vector_neg(joint->axis_vector), axis);
    set_attribute(writer, "xyz", joint->axis, axis, 3);
    return true;
}

bool xf_respell_joint(const Origin *origin, Arena *arena, const Link *corrected, Edits *edits) {
    const JointOrigin *joint = (const JointOrigin *)origin;
    bool exchanged = corrected->from != joint->link->from;
    if (corrected->steps.count < joint->motion_steps || (exchanged && joint->motion_steps))
        return false;
    Graph graph = xf_side_graph(arena);
    Link stated = part_of(joint->link, joint->motion_steps, joint->link->steps.count);
    Link wanted = part_of(corrected, joint->motion_steps, corrected->steps.count);
    Transform before;
    Transform after;
    size_t earlier = edits->count;
    Writer writer = {joint, arena, edits, {.arena = arena}};
    if (!xf_fold_link(&graph, &stated, FORWARDS, &before) ||
        !xf_fold_link(&graph, &wanted, exchanged ? BACKWARDS : FORWARDS, &after) ||
        !xf_matrix_is_constant(&after.matrix) || !xf_is_rigid(&after) ||
        !write_motion(&writer, &graph, corrected))
        return false;
    write_origin(&writer, exchanged ? (Steps){0} : wanted.steps, &before.matrix, &after.matrix);
    return xf_finish_edits(edits, earlier);
}
