// Which fields of a record are geometry, and what types they have.
#pragma once

#include "tools/pointfile/job.h"

typedef struct {
    char kind;   // 'f', 'i' or 'u'
    size_t size; // in bytes
} FieldType;

#define FLOAT32 ((FieldType){'f', 4})
#define FLOAT64 ((FieldType){'f', 8})

// By any name that PLY or --type has for it: "uchar", "uint8" or "u8". False if there is none.
bool xf_number_type_named(Chars name, FieldType *type);
const char *xf_number_type_name(Job *job, FieldType type);
// Of an integer type; at most what a double counts to.
double xf_largest_integer(FieldType type);

typedef enum { TRIPLE_POSITION, TRIPLE_NORMAL, TRIPLE_VIEWPOINT, TRIPLE_COUNT } Triple;

// A slot is one coordinate: three times its Triple, plus its axis. Those from SLOT_COUNT on are the
// fields of attributes (attribute.h).
enum { NO_SLOT = -1, SLOT_COUNT = 3 * TRIPLE_COUNT, MOST_SLOTS = 96 };

typedef struct {
    bool present;
    FieldType type;
    size_t at;     // in text, its column; in binary data, its offset in the first record
    size_t stride; // in binary data
} Coordinate;

typedef struct {
    Coordinate slots[MOST_SLOTS];
    LIST(const struct Attribute *) attributes;
    int attribute_slots;
    bool big_endian;
} Geometry;

// The slot of "x", "NX" or "normal_x", or NO_SLOT.
int xf_slot_named(Chars name);
const char *xf_slot_name(int slot);

static inline bool xf_moves(const Geometry *geometry, int slot) {
    return slot != NO_SLOT && geometry->slots[slot].present;
}

static inline bool xf_all_are_floats(const Coordinate *axes, size_t size) {
    for (int axis = 0; axis < 3; axis++)
        if (axes[axis].type.kind != 'f' || axes[axis].type.size != size)
            return false;
    return true;
}

// Refuses a slot that is taken, and ignores NO_SLOT.
void xf_add_coordinate(Job *job, PointPlace place, Geometry *geometry, int slot,
                       Coordinate coordinate);
// After the last: refuses incomplete triples, and takes out normals that are to stay.
void xf_complete_geometry(Job *job, PointPlace place, Geometry *geometry);
// For one that normals cannot follow: "a projective path".
const char *xf_kind_of_path(const PointMotion *motion);
// Refuses normals that can be neither moved nor kept.
bool xf_normals_move(Job *job, PointPlace place);
// Warns if a field that stays as it is has the name of something that depends on the frame.
void xf_note_unconverted(Job *job, PointPlace place, Chars name);

// Whether to reverse faces. Warns if nobody knows, or through a lens refuses.
bool xf_faces_reverse(Job *job, PointPlace place);
