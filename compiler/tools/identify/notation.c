// Which side of the matrix the vectors go on. Printed rows for row vectors, and the memory of a
// column-major matrix for column vectors, are the same numbers in the same order: one reading.
#include <math.h>

#include "middle/verify/gap.h"
#include "tools/identify/analysis.h"

typedef struct {
    bool possible;
    Matrix matrix;
} Reading;

static Reading read_for(const Pasted *pasted, Vectors vectors) {
    size_t rows = pasted->count == 12 ? (vectors == VECTORS_ROW ? 4 : 3) : pasted->rows;
    size_t columns = pasted->count / rows;
    Reading reading = {pasted->rows == 0 || pasted->rows == rows, xf_matrix_identity()};
    for (size_t i = 0; i < pasted->count; i++)
        reading.matrix.at[i / columns][i % columns] = xf_number(pasted->numbers[i]);
    if (vectors == VECTORS_ROW)
        reading.matrix = xf_matrix_transpose(&reading.matrix);
    return reading;
}

// The length of the part of w that varies. It is 1 in a perspective, whatever view precedes it.
static double w_slope(const Matrix *m) {
    double slope[3];
    xf_vector_to_doubles(xf_row(m, 3), slope);
    return xf_norm(slope);
}

static bool is_affine(const Matrix *m) {
    return w_slope(m) < 1e-9 && fabs(xf_double(m->at[3][3])) > 1e-9;
}

static bool has_unit_slope(const Matrix *m) {
    return fabs(w_slope(m) - 1) < 1e-3;
}

static bool is_camera(const Matrix *m) {
    return is_affine(m) && xf_looks_like_camera(m);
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

// Each is evidence where it holds for just one of the two readings. The strongest is first.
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

typedef struct {
    Vectors vectors;
    const char *reason; // NULL where there is nothing to go on
    bool certain;
} Choice;

static Choice choose(Arena *arena, const Pasted *pasted, const Reading readings[2]) {
    if (readings[VECTORS_COLUMN].possible != readings[VECTORS_ROW].possible)
        return readings[VECTORS_ROW].possible ? (Choice){VECTORS_ROW, clues[0].reasons[1], true}
                                              : (Choice){VECTORS_COLUMN, clues[0].reasons[0], true};
    if (xf_matrix_same(&readings[0].matrix, &readings[1].matrix))
        return (Choice){VECTORS_COLUMN, "it is symmetric, so row vectors give the same", true};
    for (size_t i = 0; i < COUNT_OF(clues); i++) {
        if (!clues[i].certain && pasted->columns_first)
            break;
        bool for_rows = clues[i].holds(&readings[VECTORS_ROW].matrix);
        if (for_rows != clues[i].holds(&readings[VECTORS_COLUMN].matrix))
            return (Choice){for_rows ? VECTORS_ROW : VECTORS_COLUMN, clues[i].reasons[for_rows],
                            clues[i].certain};
    }
    if (pasted->columns_first)
        return (Choice){VECTORS_ROW,
                        xf_format(arena, "`%s` lists a column at a time", pasted->columns_first),
                        true};
    return (Choice){VECTORS_COLUMN, NULL, false};
}

static void describe_choice(Analysis *analysis, const Pasted *pasted, Choice choice) {
    bool for_rows = choice.vectors == VECTORS_ROW;
    const char *other = xf_notation_name(for_rows ? VECTORS_COLUMN : VECTORS_ROW);
    if (choice.reason)
        xf_add_fact(analysis, "notation", "%s%s: %s", choice.certain ? "" : "probably ",
                    xf_notation_name(choice.vectors), choice.reason);
    else
        xf_add_fact(analysis, "notation", "ambiguous: taken as %s, though nothing in it says so",
                    xf_notation_name(choice.vectors));
    if (for_rows)
        xf_add_fact(analysis, "",
                    "as in Direct3D; column_major storage, as in OpenGL, GLM and glTF, "
                    "lists the same numbers");
    if (choice.certain)
        return;
    bool rotation = pasted->count != 12 && is_affine(&analysis->identity->matrix) &&
                    xf_leftover_of(&analysis->identity->matrix).amount < 0.01;
    xf_add_fact(analysis, "", "for %s it %s: see --notation %s", other,
                rotation ? "is the opposite rotation" : "is another transform", other);
}

bool xf_choose_notation(Analysis *analysis, Pasted *pasted, const Vectors *stated) {
    const Reading readings[2] = {[VECTORS_COLUMN] = read_for(pasted, VECTORS_COLUMN),
                                 [VECTORS_ROW] = read_for(pasted, VECTORS_ROW)};
    Choice choice =
        stated ? (Choice){*stated, "as stated", true} : choose(analysis->arena, pasted, readings);
    if (!readings[choice.vectors].possible) {
        pasted->problem =
            xf_format(analysis->arena, "a %zux%zu matrix cannot be for %s", pasted->rows,
                      pasted->count / pasted->rows, xf_notation_name(choice.vectors));
        return false;
    }
    analysis->identity->vectors = choice.vectors;
    analysis->identity->matrix = readings[choice.vectors].matrix;
    xf_matrix_to_doubles(&analysis->identity->matrix, analysis->m);
    describe_choice(analysis, pasted, choice);
    return true;
}
