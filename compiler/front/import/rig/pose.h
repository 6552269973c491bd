// Poses as files write them, with the place of each number: scale, then turn, then shift.
#pragma once

#include "core/model/lens.h"
#include "front/import/rig/fields.h"

typedef enum { TURN_NONE, TURN_MATRIX, TURN_WXYZ, TURN_XYZW, TURN_ROTVEC } TurnForm;

typedef struct {
    const char *key;
    Span span, turn_span, shift_span, scale_span; // a part that it does not have is no place
    TurnForm form;
    Number turn[9]; // a matrix row by row, or the others in the order written
    Number shift[3], scale[3];
    bool one_matrix;    // it holds the turn and the shift
    bool stretches;     // the matrix need not be a rotation
    const Lens *camera; // the shift is this camera matrix times the translation, as in a P

    bool broken;
    const Diagnostic *obstacle;
} Pose;

// With no turn or shift yet. It is broken if there is no entry.
Pose xf_pose_at(const Entry *entry);

// From a 4x4 or 3x4 matrix for column vectors, row by row.
Pose xf_pose_in_matrix(Import *import, const Entry *entry);
// The same, from numbers that have been read.
void xf_set_matrix(Import *import, Pose *pose, const Numbers *matrix);

// From a rotation of that form and a translation. A matrix may also be a rotation vector.
Pose xf_pose_in_parts(Import *import, const Entry *rotation, TurnForm form,
                      const Entry *translation);
void xf_read_turn(Import *import, Pose *pose, const Entry *entry, TurnForm form);
void xf_read_shift(Import *import, Pose *pose, const Entry *entry);

// Declares the link that takes coordinates in `from` to `to`. If they are connected already, it is
// checked as a loop.
Link *xf_add_pose(Import *import, const Frame *from, const Frame *to, const Pose *pose);
// The same for one pose and then another.
void xf_add_poses(Import *import, const Frame *from, const Frame *to, const Pose *first,
                  const Pose *second);

// Once all the links are declared: 1 mm and 0.01 deg, or what the file's digits allow.
void xf_set_loop_tolerances(Import *import);
