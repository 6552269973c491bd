// A pasted matrix: which side its vectors go on, and where its translation is.
//
// Printed rows for row vectors, and the memory of a column-major matrix for column vectors, are the
// same numbers in the same order: one reading. Four rows of three are that, or else a matrix for
// column vectors with its translation underneath.
#include <math.h>

#include "tools/identify/analysis.h"

// What arithmetic in floats leaves in the last row of an affine matrix.
#define FLOAT_NOISE 1e-7

static Matrix arrange(const Pasted *pasted, size_t rows, Answer notation) {
    const Part *part = &pasted->parts[PART_MATRIX];
    size_t columns = part->count / rows;
    Matrix m = xf_matrix_identity();
    for (size_t i = 0; i < part->count; i++) {
        size_t row = i / columns;
        size_t column = i % columns;
        bool transposed = notation == AS_ROW_VECTORS || (row == 3 && columns == 3);
        *(transposed ? &m.at[column][row] : &m.at[row][column]) = xf_number(part->numbers[i]);
    }
    for (size_t i = 0; i < pasted->parts[PART_TRANSLATION].count; i++)
        m.at[i][3] = xf_number(pasted->parts[PART_TRANSLATION].numbers[i]);
    return m;
}

// The length of the part of w that varies. It is 1 in a perspective, whatever view precedes it.
static double w_slope(const Matrix *m) {
    double slope[3];
    xf_vector_to_doubles(xf_row(m, 3), slope);
    return xf_norm(slope);
}

static bool is_affine(const Matrix *m) {
    return w_slope(m) < FLOAT_NOISE && fabs(xf_double(m->at[3][3])) > 1e-9;
}

static bool has_unit_slope(const Matrix *m) {
    return fabs(w_slope(m) - 1) < 1e-3;
}

static bool is_camera(const Matrix *m) {
    return is_affine(m) && xf_camera_likeness(m) != UNLIKE_CAMERA;
}

static bool has_square_axes(const Matrix *m) {
    double columns[3][3];
    for (int i = 0; i < 3; i++)
        xf_vector_to_doubles(xf_column(m, i), columns[i]);
    for (int i = 0; i < 3; i++)
        if (!(fabs(xf_angle_between(columns[i], columns[(i + 1) % 3]) - M_PI / 2) < 0.01))
            return false;
    return true;
}

// Each is evidence where it holds for just one of two readings. The strongest is first.
static const struct {
    bool (*holds)(const Matrix *m);
    bool certain;
    const char *reasons[2]; // for column vectors, and for row vectors
} clues[] = {
    {is_affine,
     true,
     {"the translation is in the last column", "the translation is in the last row"}},
    {is_camera, true, {"read so, it is a camera matrix", "read so, it is a camera matrix"}},
    {has_unit_slope, true, {"the last row makes w the depth", "the last column makes w the depth"}},
    {has_square_axes,
     false,
     {"read so, it keeps the axes perpendicular", "read so, it keeps the axes perpendicular"}},
};

// The first clue that tells two readings apart. A clue that is only likely yields to the text.
static Choice weigh(const Matrix readings[2], const Answer answers[2], Choice said) {
    for (size_t i = 0; i < COUNT_OF(clues) && (clues[i].certain || !said.certain); i++) {
        bool second = clues[i].holds(&readings[1]);
        if (second != clues[i].holds(&readings[0]))
            return (Choice){answers[second], clues[i].reasons[second], clues[i].certain};
    }
    return said;
}

// Of 12 numbers in one list.
static size_t choose_rows(Reading *reading) {
    const Pasted *pasted = reading->pasted;
    const Answer shapes[2] = {AS_3X4, AS_4X3};
    Choice said = xf_evidence_of_text(reading, &pasted->parts[PART_MATRIX], QUESTION_SHAPE);
    Matrix readings[2] = {arrange(pasted, 3, AS_COLUMN_VECTORS),
                          arrange(pasted, 4, AS_ROW_VECTORS)};
    Choice choice = weigh(readings, shapes, said);
    if (!choice.answer) {
        readings[1] = arrange(pasted, 4, AS_COLUMN_VECTORS);
        choice = weigh(readings, shapes, said);
    }
    if (reading->stated.to[QUESTION_NOTATION] == AS_ROW_VECTORS)
        choice = (Choice){AS_4X3, NULL, true};
    return xf_settle(reading, choice.answer ? choice : (Choice){.answer = AS_3X4}) == AS_3X4 ? 3
                                                                                             : 4;
}

static size_t count_rows(Reading *reading) {
    const Pasted *pasted = reading->pasted;
    const Part *part = &pasted->parts[PART_MATRIX];
    if (part->count != 12)
        return part->count == 9 ? 3 : 4;
    if (part->rows)
        return part->rows;
    return pasted->stated_rows == 3 || pasted->stated_rows == 4 ? pasted->stated_rows
                                                                : choose_rows(reading);
}

static Choice likely_notation(const Reading *reading, size_t rows) {
    const Pasted *pasted = reading->pasted;
    const Part *part = &pasted->parts[PART_MATRIX];
    if (part->count == 12 && rows == 3)
        return (Choice){AS_COLUMN_VECTORS, clues[0].reasons[0], true};
    const Answer notations[2] = {AS_COLUMN_VECTORS, AS_ROW_VECTORS};
    const Matrix readings[2] = {arrange(pasted, rows, notations[0]),
                                arrange(pasted, rows, notations[1])};
    Choice choice =
        weigh(readings, notations, xf_evidence_of_text(reading, part, QUESTION_NOTATION));
    if (!choice.certain && xf_matrix_same(&readings[0], &readings[1]))
        return part->count == 12 ? (Choice){AS_ROW_VECTORS, clues[0].reasons[1], true}
                                 : (Choice){AS_COLUMN_VECTORS,
                                            "it is symmetric, so row vectors give the same", true};
    if (choice.answer)
        return choice;
    if (pasted->parts[PART_TRANSLATION].count)
        return (Choice){AS_COLUMN_VECTORS, "a separate translation usually means R p + t", false};
    return (Choice){.answer = part->count == 12 ? AS_ROW_VECTORS : AS_COLUMN_VECTORS};
}

static void round_corner(Reading *reading) {
    Matrix *m = &reading->matrix;
    reading->corner_rounded = !xf_matrix_is_affine(m) && w_slope(m) < FLOAT_NOISE &&
                              fabs(xf_double(m->at[3][3]) - 1) < 10 * FLOAT_NOISE;
    for (int i = 0; i < 4 && reading->corner_rounded; i++)
        m->at[3][i] = xf_number(i == 3);
}

static void choose_kind(Reading *reading) {
    CameraLikeness likeness = xf_camera_likeness(&reading->matrix);
    if (!xf_matrix_is_affine(&reading->matrix) || likeness == UNLIKE_CAMERA)
        return;
    bool pixels = likeness == CAMERA_IN_PIXELS;
    xf_settle(reading,
              (Choice){AS_CAMERA, pixels ? NULL : "it has the form of a normalised camera matrix",
                       pixels});
}

static const char *literal_step(const Reading *reading, Answer notation) {
    const Part *parts = reading->pasted->parts;
    size_t count = parts[PART_MATRIX].count + parts[PART_TRANSLATION].count;
    bool for_rows = notation == AS_ROW_VECTORS;
    size_t columns = count == 9 || (count == 12 && for_rows) ? 3 : 4;
    Matrix written = for_rows ? xf_matrix_transpose(&reading->matrix) : reading->matrix;
    double m[4][4];
    xf_matrix_to_doubles(&written, m);
    Text text = {.arena = reading->arena};
    xf_print(&text, "%smatrix %s [", xf_matrix_is_affine(&reading->matrix) ? "" : "projective ",
             xf_answer_name(notation));
    for (size_t i = 0; i < count; i++)
        xf_print(&text, "%s%s",
                 i == 0        ? "["
                 : i % columns ? ", "
                               : "], [",
                 xf_spell_number(reading->arena, m[i / columns][i % columns], ALL_DIGITS));
    xf_put(&text, "]]");
    return xf_string(&text);
}

void xf_read_matrix(Reading *reading) {
    size_t rows = count_rows(reading);
    Answer notation = xf_settle(reading, likely_notation(reading, rows));
    if (reading->pasted->parts[PART_MATRIX].count == 12 && rows == 3 &&
        notation == AS_ROW_VECTORS) {
        reading->problem = "a 3x4 matrix cannot be for row_vectors";
        return;
    }
    reading->matrix = arrange(reading->pasted, rows, notation);
    round_corner(reading);
    choose_kind(reading);
    reading->literal = literal_step(reading, notation);
}
