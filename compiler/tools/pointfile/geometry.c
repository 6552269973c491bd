#include "tools/pointfile/geometry.h"

#include <float.h>

#include "tools/pointfile/names.h"
#include "tools/pointfile/words.h"

static const struct {
    FieldType type;
    const char *names;
} number_types[] = {
    {{'f', 4}, "float32 float f32"}, {{'f', 8}, "float64 double f64"},
    {{'i', 1}, "int8 char i8"},      {{'u', 1}, "uint8 uchar u8"},
    {{'i', 2}, "int16 short i16"},   {{'u', 2}, "uint16 ushort u16"},
    {{'i', 4}, "int32 int i32"},     {{'u', 4}, "uint32 uint u32"},
    {{'i', 8}, "int64 i64"},         {{'u', 8}, "uint64 u64"},
};

bool xf_number_type_named(Chars name, FieldType *type) {
    for (size_t i = 0; i < COUNT_OF(number_types); i++) {
        if (xf_is_one_of(name, number_types[i].names)) {
            *type = number_types[i].type;
            return true;
        }
    }
    return false;
}

const char *xf_number_type_name(Job *job, FieldType type) {
    const char *integer = type.kind == 'u' ? "uint" : "int";
    return xf_format(job->arena, "%s%zu", type.kind == 'f' ? "float" : integer, 8 * type.size);
}

double xf_largest_integer(FieldType type) {
    size_t bits = 8 * type.size - (type.kind == 'i');
    return (double)((UINT64_C(1) << (bits < DBL_MANT_DIG ? bits : DBL_MANT_DIG)) - 1);
}

const char *xf_slot_name(int slot) {
    static const char *const names[SLOT_COUNT] = {"x",  "y",    "z",    "nx",  "ny",
                                                  "nz", "vp_x", "vp_y", "vp_z"};
    return slot < SLOT_COUNT ? names[slot] : "an attribute";
}

int xf_slot_named(Chars name) {
    static const char *const long_names[] = {"normal_x normalx", "normal_y normaly",
                                             "normal_z normalz"};
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (xf_is_one_of(name, xf_slot_name(slot)) ||
            (slot / 3 == TRIPLE_NORMAL && xf_is_one_of(name, long_names[slot % 3])))
            return slot;
    return NO_SLOT;
}

void xf_add_coordinate(Job *job, PointPlace place, Geometry *geometry, int slot,
                       Coordinate coordinate) {
    if (slot == NO_SLOT)
        return;
    if (geometry->slots[slot].present)
        xf_refuse(job, place, "malformed", "two fields are both %s", xf_slot_name(slot));
    coordinate.present = true;
    geometry->slots[slot] = coordinate;
}

const char *xf_kind_of_path(const PointMotion *motion) {
    if (motion->has_lens)
        return "a path through a lens";
    return motion->affine ? "a flattening path" : "a projective path";
}

bool xf_normals_move(Job *job, PointPlace place) {
    if (!job->options->keep_normals && !job->motion->move_normals)
        xf_refuse(job, place, "cannot-move-normals",
                  "the file has normals, which have no meaning on %s\n"
                  "--normals keep leaves them as they are",
                  xf_kind_of_path(job->motion));
    return !job->options->keep_normals;
}

void xf_complete_geometry(Job *job, PointPlace place, Geometry *geometry) {
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        Coordinate *coordinate = &geometry->slots[slot];
        bool normal = slot / 3 == TRIPLE_NORMAL;
        if (coordinate->present && normal)
            coordinate->present = xf_normals_move(job, place);
        if (!coordinate->present)
            continue;
        int next = slot - slot % 3 + (slot + 1) % 3;
        if (!geometry->slots[next].present)
            xf_refuse(job, place, "missing-field", "there is a field %s, but no %s%s",
                      xf_slot_name(slot), xf_slot_name(next),
                      normal ? "\n--normals keep leaves it as it is" : "");
        if (normal && coordinate->type.kind == 'u')
            xf_refuse(job, place, "cannot-move-normals",
                      "the normals are unsigned, so they are packed in some way\n"
                      "--normals keep leaves them as they are");
    }
}

void xf_note_unconverted(Job *job, PointPlace place, Chars name) {
    bool body_would_do = job->takes_body && !job->options->body && xf_body_part_named(name);
    if (xf_depends_on_frame(name) || xf_body_part_named(name) == BODY_QUATERNION)
        xf_caution(
            job, place, "not-converted",
            "'%s' and its like are left as they are, in the old frame%s", xf_excerpt(job, name),
            body_would_do ? "\nquaternions, velocities and tangents move with --body keep, or "
                            "with --body FROM,TO where the body's own axes change too"
                          : "");
}

bool xf_faces_reverse(Job *job, PointPlace place) {
    if (job->motion->faces == FACES_UNDECIDED && job->motion->has_lens)
        xf_refuse(job, place, "cannot-move-faces",
                  "the file has faces, whose edges a lens would bend\n"
                  "to move only their corners, give --winding keep or --winding reverse");
    if (job->motion->faces == FACES_UNDECIDED)
        xf_caution(job, place, "winding-unknown",
                   "this path does not say which way faces should wind, so they are kept\n"
                   "choose with --winding keep or --winding reverse");
    return job->motion->faces == FACES_REVERSE;
}
