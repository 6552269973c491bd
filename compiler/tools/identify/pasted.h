// A paste's numbers, sorted into the parts of a transform, before any notation or order is chosen.
#pragma once

#include "tools/identify/choices.h"

enum { PASTE_LIMIT = 1 << 16 };

typedef enum {
    PART_MATRIX, // 9, 12 or 16 numbers
    PART_QUATERNION,
    PART_ANGLES, // three
    PART_POSE,   // a translation, and a quaternion or angles, in one list
    PART_TRANSLATION,
    PART_SCALE,
    PART_COUNT
} PartKind;

typedef struct {
    size_t count;       // 0 where the paste has no such part
    double numbers[16]; // in the order written
    size_t rows;        // of a matrix that is laid out in rows; or 0
    bool named;         // each number had a name, so they are now x, y, z, w or roll, pitch, yaw
    Choice shown;       // what its label or its brackets show; or nothing
    const Run *run;
} Part;

typedef struct {
    const char *problem; // why there is no transform; or NULL
    PlainText text;
    Part parts[PART_COUNT];     // at most one of them has a rotation
    size_t stated_rows;         // by `rows: 3`; or 0
    const char *parent, *child; // the frames that tf's arguments name; or NULL
    LIST(const char *) remarks; // on what was assumed or passed over
} Pasted;

Pasted xf_read_pasted(Arena *arena, const char *bytes, size_t size);

// parts.c. What one run holds, which may be nothing, or both a rotation and a translation.
void xf_find_parts(PlainText text, const Run *run, Part parts[PART_COUNT]);
// Why a run is no matrix.
const char *xf_say_misshapen(Arena *arena, const Run *run);
// "3 numbers after `T` on line 2"
const char *xf_say_run(Arena *arena, const Run *run);

// tf.c. Sets `parent` and `child` if the run is static_transform_publisher's arguments.
void xf_find_tf_frames(Arena *arena, Pasted *pasted, const Run *run);
