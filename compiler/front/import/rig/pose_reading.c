// Reading poses out of a document. pose.c turns them into links.
#include <math.h>
#include <string.h>

#include "front/import/rig/pose.h"
#include "front/import/transcript.h"

Pose xf_pose_at(const Entry *entry) {
    return entry ? (Pose){.key = entry->key, .span = xf_place_of(entry)}
                 : (Pose){.key = "", .broken = true};
}

// Whether the four numbers from `first`, at that stride, are 0 0 0 1 but for rounding noise.
static bool ends_affinely(const Number *first, size_t stride) {
    for (size_t i = 0; i < 4; i++)
        if (fabs(xf_double(first[i * stride].value) - (i == 3)) > DEFAULT_TOLERANCE)
            return false;
    return true;
}

static void report_last_row(Import *import, const Pose *pose, const Numbers *matrix) {
    const Number *at = matrix->at;
    Diagnostic *error = xf_error(import->diagnostics, at[12].span, "import-shape",
                                 "the last row of `%s` is not 0, 0, 0, 1", pose->key);
    if (!ends_affinely(at + 3, 4))
        return;
    xf_note(error, NOWHERE, "its last column is, so it looks transposed");
    for (size_t i = 0; i < 16 && !xf_is_transcript(at->span.source); i++)
        if (!xf_same(at[i].value, at[i % 4 * 4 + i / 4].value))
            xf_note_edit(error, at[i].span,
                         xf_span_text(import->scratch, at[i % 4 * 4 + i / 4].span));
}

void xf_set_matrix(Import *import, Pose *pose, const Numbers *matrix) {
    pose->form = TURN_MATRIX;
    pose->one_matrix = true;
    pose->turn_span = pose->shift_span = matrix->span;
    for (size_t row = 0; row < 3; row++) {
        memcpy(&pose->turn[3 * row], &matrix->at[4 * row], 3 * sizeof(Number));
        pose->shift[row] = matrix->at[4 * row + 3];
    }
    if (matrix->count == 16 && !ends_affinely(matrix->at + 12, 1) && !xf_are_zero(matrix->at, 16)) {
        report_last_row(import, pose, matrix);
        pose->broken = true;
    }
}

Pose xf_pose_in_matrix(Import *import, const Entry *entry) {
    Pose pose = xf_pose_at(entry);
    Numbers matrix;
    pose.broken = !xf_numbers_in(import, entry, &matrix) ||
                  !(xf_has_shape(&matrix, 4, 4) || xf_has_shape(&matrix, 3, 4) ||
                    xf_refuse_shape(import, entry, &matrix, "4x4 or 3x4"));
    if (!pose.broken)
        xf_set_matrix(import, &pose, &matrix);
    return pose;
}

void xf_read_turn(Import *import, Pose *pose, const Entry *entry, TurnForm form) {
    Numbers numbers;
    bool sound = form == TURN_MATRIX ? xf_numbers_in(import, entry, &numbers) &&
                                           (xf_has_shape(&numbers, 3, 3) || numbers.count == 3 ||
                                            xf_refuse_shape(import, entry, &numbers, "3x3"))
                                     : xf_matrix_in(import, entry, 1, 4, &numbers);
    pose->broken |= !sound;
    pose->form = numbers.count == 3 ? TURN_ROTVEC : form;
    pose->turn_span = numbers.span;
    memcpy(pose->turn, numbers.at, sizeof pose->turn);
}

void xf_read_shift(Import *import, Pose *pose, const Entry *entry) {
    Numbers numbers;
    pose->broken |= !xf_matrix_in(import, entry, 1, 3, &numbers);
    pose->shift_span = numbers.span;
    memcpy(pose->shift, numbers.at, sizeof pose->shift);
}

Pose xf_pose_in_parts(Import *import, const Entry *rotation, TurnForm form,
                      const Entry *translation) {
    Pose pose = xf_pose_at(rotation);
    xf_read_turn(import, &pose, rotation, form);
    xf_read_shift(import, &pose, translation);
    return pose;
}
