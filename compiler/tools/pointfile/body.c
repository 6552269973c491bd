// The attributes that --body moves: quaternions, velocities and tangents. Each is a family of
// fields whose names differ only in a last w, x, y or z, which also says which part is which.
#include "tools/pointfile/attribute.h"
#include "tools/pointfile/names.h"
#include "tools/pointfile/turning.h"
#include "tools/pointfile/words.h"

typedef struct {
    SpareField *parts[4]; // w, x, y and z, or NULL
    const SpareField *x;
} Family;

static Chars prefix_of(const SpareField *field) {
    return (Chars){field->name.begin, field->name.end - 1};
}

static Family family_of(Job *job, SpareFields fields, const SpareField *x) {
    Family family = {.x = x};
    for (size_t i = 0; i < fields.count; i++) {
        SpareField *field = &fields.items[i];
        int part = xf_length(field->name) > 1 ? xf_lower_case(field->name.end[-1]) - 'w' : -1;
        if (part < 0 || part > 3 || !xf_same_word(prefix_of(field), prefix_of(x)))
            continue;
        if (family.parts[part])
            xf_refuse(job, field->place, "ambiguous", "two fields are both '%s'",
                      xf_excerpt(job, field->name));
        family.parts[part] = field;
    }
    return family;
}

_Noreturn static void refuse_path(Job *job, const Family *family, const char *need) {
    xf_refuse(job, family->x->place, "cannot-turn",
              "'%s' and its like have no meaning after this path, which is not %s\n"
              "without --body, they are left as they are",
              xf_excerpt(job, family->x->name), need);
}

_Noreturn static void refuse_mirror(Job *job, const Family *family, bool path_mirrors) {
    const PointMotion *motion = job->motion;
    bool ends_will_do = xf_is_mirror(motion->axis_change) == path_mirrors;
    xf_refuse(job, family->x->place, "cannot-turn",
              "the path %s and the body's axes %s, so each orientation would become a mirror, "
              "which no quaternion can be\n"
              "give --body FROM,TO with the body's own convention before and after, of %s "
              "handedness%s",
              path_mirrors ? "mirrors" : "does not mirror", path_mirrors ? "do not" : "do",
              path_mirrors ? "opposite" : "the same",
              ends_will_do ? xf_format(job->arena, ", as in --body %s,%s", motion->from->name,
                                       motion->to->name)
                           : "");
}

static void add_quaternion(Job *job, Geometry *geometry, const Family *family) {
    Orthogonal world;
    Orthogonal body;
    double scale = 0;
    if (!xf_turn_of_motion(job->motion, &world, &scale) ||
        !xf_split_similarity(job->motion->body_change, &body, &scale))
        refuse_path(job, family, "a similarity");
    if (world.mirrors != body.mirrors)
        refuse_mirror(job, family, world.mirrors);
    Attribute attribute = xf_turn_quaternions(&world.rotation, &body.rotation);
    xf_add_attribute(job, geometry, family->parts, &attribute);
}

static void add_vector(Job *job, Geometry *geometry, const Family *family, bool keeps_length) {
    if (!job->motion->affine)
        refuse_path(job, family, "affine");
    Attribute attribute = {.size = 3, .keeps_length = keeps_length};
    for (int row = 0; row < 3; row++)
        memcpy(attribute.matrix[row], job->motion->linear[row], sizeof job->motion->linear[row]);
    xf_add_attribute(job, geometry, family->parts + 1, &attribute);
}

// A tangent's w is the sign of its bitangent, which a mirror changes.
static void add_tangent(Job *job, Geometry *geometry, const Family *family) {
    add_vector(job, geometry, family, true);
    Attribute sign = {.size = 1, .matrix = {{xf_is_mirror(job->motion->linear) ? -1 : 1}}};
    if (family->parts[0])
        xf_add_attribute(job, geometry, family->parts, &sign);
}

static void add_family(Job *job, Geometry *geometry, const Family *family, BodyPart kind) {
    for (int part = kind == BODY_QUATERNION ? 0 : 1; part < 4; part++)
        if (!family->parts[part])
            return; // such as the angles rot_x, rot_y and rot_z
    job->bodies_found = true;
    if (kind == BODY_QUATERNION)
        add_quaternion(job, geometry, family);
    else if (kind == BODY_TANGENT)
        add_tangent(job, geometry, family);
    else
        add_vector(job, geometry, family, false);
}

void xf_find_bodies(Job *job, Geometry *geometry, SpareFields fields) {
    size_t families = 0;
    for (size_t i = 0; i < fields.count; i++) {
        const SpareField *field = &fields.items[i];
        if (xf_spells_one_of(field->name, "q0 quat0 quaternion0 q4"))
            xf_refuse(job, field->place, "ambiguous",
                      "'%s' does not say whether the quaternion's w comes first or last\n"
                      "call its parts qw, qx, qy and qz, in the header or in --columns",
                      xf_excerpt(job, field->name));
        BodyPart kind = xf_body_part_named(field->name);
        if (kind == BODY_NONE || xf_lower_case(field->name.end[-1]) != 'x' ||
            families == MOST_SLOTS)
            continue;
        Family family = family_of(job, fields, field);
        add_family(job, geometry, &family, kind);
        families++;
    }
}
