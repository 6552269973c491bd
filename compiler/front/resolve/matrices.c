// The `matrix` step: a param, rows as they are printed, or numbers as they lie in memory.
#include <math.h>

#include "core/steps/mistyped.h"
#include "core/steps/steps.h"
#include "front/resolve/steps.h"

static bool read_matrix_param(Site *site, const StepSyntax *syntax, Step *step, Matrix *matrix) {
    Name name = syntax->word;
    const Param *param = xf_mention_param(site->resolver, name);
    if (!param)
        return false;
    step->matrix.rigid = param->kind == PARAM_RIGID_MATRIX;
    if (!step->matrix.rigid && param->kind != PARAM_AFFINE_MATRIX)
        return xf_refuse_step(site, name.span, "`%s` is not declared as a matrix", name.text);
    if (!xf_is_word(syntax->keyword, "matrix") &&
        !xf_is_word(syntax->keyword, step->matrix.rigid ? "rigid" : "affine"))
        return xf_refuse_step(site, syntax->keyword.span,
                              "the declaration of `%s` says what it is: remove `%s`", name.text,
                              syntax->keyword.text);
    step->matrix.stretches = !step->matrix.rigid;
    step->matrix.written_for = param->notation->vectors;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            matrix->at[row][column] =
                xf_param_value(site->resolver->program, param,
                               (size_t)xf_storage_index(param->notation, row, column));
    return true;
}

static const char *notation_name(bool rows) {
    return xf_notation_name(rows ? VECTORS_ROW : VECTORS_COLUMN);
}

static bool has_matrix_shape(const Site *site, const Expr *printed, bool rows) {
    size_t height = printed->operands.count;
    size_t width = printed->operands.first->operands.count;
    for (const Expr *row = printed->operands.first; row; row = row->next)
        if (row->operands.count != width)
            return xf_refuse_step(site, row->span,
                                  "this row has %zu numbers, and the first has %zu",
                                  row->operands.count, width);
    if (height < 3 || height > 4 || width < 3 || width > 4)
        return xf_refuse_step(site, printed->span,
                              "a matrix is 3x3, %s or 4x4, and this is %zux%zu",
                              rows ? "4x3" : "3x4", height, width);
    if (rows ? height >= width : width >= height)
        return true;
    xf_error(site->resolver->diagnostics, printed->span, "wrong-notation",
             "a %zux%zu matrix has its translation in the last %s, which is `%s`", height, width,
             rows ? "column" : "row", notation_name(!rows));
    return false;
}

static bool read_printed_matrix(Site *site, const StepSyntax *syntax, bool rows, Matrix *written) {
    const Expr *printed = syntax->a;
    if (syntax->storage.text)
        return xf_refuse_step(
            site, syntax->storage.span,
            "rows in brackets are read as they are printed, whatever the storage: "
            "remove `%s`, or list the numbers in one pair of brackets",
            syntax->storage.text);
    if (!has_matrix_shape(site, printed, rows))
        return false;
    site->spelling->rows = (int)printed->operands.count;
    site->spelling->columns = (int)printed->operands.first->operands.count;
    int i = 0;
    for (const Expr *row = printed->operands.first; row; row = row->next, i++) {
        int j = 0;
        for (const Expr *entry = row->operands.first; entry; entry = entry->next, j++)
            if (!xf_resolve_scalar(site->resolver, entry, A_NUMBER, &written->at[i][j]))
                return false;
    }
    return true;
}

static bool read_flat_matrix(Site *site, const StepSyntax *syntax, bool rows, Matrix *written) {
    ExprList numbers = syntax->a->operands;
    if (numbers.first->kind == EXPR_TUPLE)
        return xf_refuse_step(site, numbers.first->span, "a row goes in square brackets");
    if (numbers.count != 9 && numbers.count != 12 && numbers.count != 16)
        return xf_refuse_step(site, syntax->a->span, "a matrix has 9, 12 or 16 numbers, not %zu",
                              numbers.count);
    if (!syntax->storage.text)
        return xf_refuse_default(site, syntax->span,
                                 "say whether these numbers are `row_major` or `column_major`",
                                 "OpenCV, ROS, KITTI and DirectXMath list a matrix row by row; "
                                 "OpenGL, glTF and Eigen's memory, column by column");
    Spelling *shape = site->spelling;
    shape->flat = true;
    shape->column_major = xf_is_word(syntax->storage, "column_major");
    shape->rows = numbers.count == 16 || (numbers.count == 12 && rows) ? 4 : 3;
    shape->columns = (int)numbers.count / shape->rows;
    int i = 0;
    for (const Expr *entry = numbers.first; entry; entry = entry->next, i++)
        if (!xf_resolve_scalar(site->resolver, entry, A_NUMBER,
                               shape->column_major
                                   ? &written->at[i % shape->rows][i / shape->rows]
                                   : &written->at[i / shape->columns][i % shape->columns]))
            return false;
    return true;
}

// Numbers from another program may have rounding noise where an affine matrix has 0, 0, 0, 1.
static bool looks_affine(const Matrix *matrix) {
    for (int column = 0; column < 4; column++) {
        Scalar entry = matrix->at[3][column];
        if (!xf_is_constant(entry) || fabs(xf_double(entry) - (column == 3)) > DEFAULT_TOLERANCE)
            return false;
    }
    return true;
}

static bool is_in_stated_notation(const Site *site, const StepSyntax *syntax, bool rows,
                                  const Matrix *matrix) {
    Matrix transpose = xf_matrix_transpose(matrix);
    if (xf_is_word(syntax->keyword, "projective") || looks_affine(matrix) ||
        !looks_affine(&transpose))
        return true;
    Diagnostic *error =
        xf_error(site->resolver->diagnostics, syntax->word.span, "wrong-notation",
                 "this matrix has a translation in its last %s, but `%s` has it in the last %s",
                 rows ? "column" : "row", notation_name(rows), rows ? "row" : "column");
    const char *other = !site->spelling->flat          ? notation_name(!rows)
                        : site->spelling->column_major ? "row_major"
                                                       : "column_major";
    xf_note(error, NOWHERE,
            "write `%s` for `%s`; or `projective matrix`, if it really divides by w", other,
            (site->spelling->flat ? syntax->storage : syntax->word).text);
    return false;
}

static void refuse_as_rigid(const Site *site, Span span, const Step *step, const char *problem) {
    Diagnostic *error =
        xf_error(site->resolver->diagnostics, span, "not-rigid",
                 "this matrix %s: look for a mistyped number or sign, or remove `rigid`", problem);
    Span places[9];
    for (int i = 0; i < 9; i++)
        places[i] = xf_written_entry(step, i / 3, i % 3);
    if (looks_affine(step->matrix.entries))
        xf_note_rigid_slip(error, step->matrix.entries, places);
}

static bool is_nearly_rigid(const Site *site, Span span, const Step *step) {
    const Matrix *matrix = step->matrix.entries;
    Graph *graph = site->resolver->graph;
    Matrix nearest;
    if (!xf_linear_is_constant(matrix))
        return xf_refuse_step(site, span,
                              "only constants can be snapped to a rotation: remove `rigid`, or "
                              "declare a `rigid matrix` param");
    const char *problem = NULL;
    if (!looks_affine(matrix))
        problem = "divides by w";
    else if (!xf_nearest_orthogonal(graph, matrix, &nearest))
        problem = "flattens space";
    else if (xf_double(xf_matrix_determinant(graph, &nearest)) < 0)
        problem = "is a mirror image";
    else if (xf_matrix_distance(matrix, &nearest, 3) > RIGID_SLACK)
        problem = xf_format(site->resolver->arena, "is %.3g from the nearest rotation, over %g",
                            xf_matrix_distance(matrix, &nearest, 3), RIGID_SLACK);
    if (problem)
        refuse_as_rigid(site, span, step, problem);
    return !problem;
}

static bool is_as_affine_as_stated(const Site *site, const StepSyntax *syntax,
                                   const Matrix *matrix) {
    return !xf_is_word(syntax->keyword, "affine") || looks_affine(matrix) ||
           xf_refuse_step(site, syntax->keyword.span,
                          "this matrix divides by w, so it is not `affine`: write `projective`");
}

// Brings the translation from the unit written after the matrix to the working one.
static bool convert_translation(const Site *site, Name name, const Step *step, Matrix *matrix) {
    const Unit *unit = site->spelling->shared_unit;
    const char *problem = NULL;
    if (unit->measure != MEASURE_LENGTH)
        problem = "that is a length";
    else if (site->spelling->count == 9)
        problem = "a 3x3 matrix has none";
    else if (!looks_affine(matrix) || site->words.convention->kind == CONVENTION_CLIP)
        problem = "this matrix has none that is a length";
    if (problem)
        return xf_refuse_step(
            site, name.span,
            "a unit after a matrix is that of its translation, and %s: remove `%s`", problem,
            name.text);
    Real factor = xf_real_div(xf_unit_size(unit), step->working->unit);
    for (int row = 0; row < 3; row++)
        matrix->at[row][3] = xf_times(matrix->at[row][3], factor);
    return true;
}

static bool refuse_missing_notation(const Site *site, const StepSyntax *syntax) {
    const char *advice = "with column_vectors the translation is the last column, as in OpenCV and "
                         "ROS; with row_vectors it is the last row, as in Direct3D";
    if (syntax->storage.text)
        advice = xf_format(
            site->resolver->arena, "`%s` says only how it lies in memory%s; %s",
            syntax->storage.text,
            syntax->a->kind == EXPR_ROWS ? ", and rows in brackets need no such word" : "", advice);
    return xf_refuse_default(site, syntax->span,
                             "say whether the matrix is for `column_vectors` or `row_vectors`",
                             advice);
}

static bool read_written_matrix(Site *site, const StepSyntax *syntax, Step *step, Matrix *matrix) {
    bool rows = xf_is_word(syntax->word, "row_vectors");
    step->matrix.written_for = rows ? VECTORS_ROW : VECTORS_COLUMN;
    step->matrix.rigid = xf_is_word(syntax->keyword, "rigid");
    step->matrix.stretches = !step->matrix.rigid && !xf_is_word(syntax->keyword, "matrix");
    if (!(syntax->a->kind == EXPR_ROWS ? read_printed_matrix : read_flat_matrix)(site, syntax, rows,
                                                                                 matrix))
        return false;
    if (rows)
        *matrix = xf_matrix_transpose(matrix);
    return is_in_stated_notation(site, syntax, rows, matrix) &&
           is_as_affine_as_stated(site, syntax, matrix) &&
           (!step->matrix.rigid || is_nearly_rigid(site, syntax->a->span, step)) &&
           (!syntax->unit.text || convert_translation(site, syntax->unit, step, matrix));
}

bool xf_resolve_matrix(Site *site, const StepSyntax *syntax, Step *step) {
    if (site->matrices_left && --site->matrices_left == 0)
        xf_cross_over(site, step);
    if (!xf_begin_raw_step(site, step, STEP_MATRIX))
        return false;
    Matrix *matrix = NEW(site->resolver->arena, Matrix);
    *matrix = xf_matrix_identity();
    step->matrix.entries = matrix;
    if (!syntax->a)
        return read_matrix_param(site, syntax, step, matrix);
    return syntax->word.text ? read_written_matrix(site, syntax, step, matrix)
                             : refuse_missing_notation(site, syntax);
}
