// Finding the one mistyped number in a pasted rotation. The other eight say what it should be.
#include <math.h>

#include "core/algebra/decompose.h"
#include "middle/fold/checks/advice.h"

// As near to a rotation as numbers of three digits come.
#define ROUNDING 0.003

static double unevenness(const Linear *linear) {
    Decomposition parts = xf_decompose(linear);
    return parts.stretch[0] / fabs(parts.stretch[2]);
}

double xf_unevenness(const Matrix *matrix) {
    Linear linear = xf_linear_of(matrix);
    return unevenness(&linear);
}

static double cofactor(const Linear *m, int row, int column) {
    const double *next = m->at[(row + 1) % 3];
    const double *last = m->at[(row + 2) % 3];
    return next[(column + 1) % 3] * last[(column + 2) % 3] -
           next[(column + 2) % 3] * last[(column + 1) % 3];
}

typedef struct {
    int row, column;
    double value;
    double miss; // of the matrix with that value, from a rotation
} Repair;

// In a rotation each entry is its own cofactor. A uniform scale is taken from another row.
static Repair repair_at(Linear m, int row, int column, int orientation) {
    double value = orientation * cofactor(&m, row, column) / xf_norm(m.at[(row + 1) % 3]);
    m.at[row][column] = value;
    double determinant = 0;
    for (int j = 0; j < 3; j++)
        determinant += m.at[0][j] * cofactor(&m, 0, j);
    bool fits = isfinite(value) && determinant * orientation > 0;
    return (Repair){row, column, value, fits ? unevenness(&m) - 1 : INFINITY};
}

// Only the entry's own text can be negated by one sign: not a sum or a name that stands for it.
static const char *mended_entry(Arena *arena, Span span, double written, double value) {
    const char *text = xf_span_text(arena, span);
    char first = text[*text == '-'];
    bool numeral = first == '.' || (first >= '0' && first <= '9');
    for (const char *c = text + 1; *c; c++)
        numeral = numeral && ((*c != '-' && *c != '+') || c[-1] == 'e' || c[-1] == 'E');
    if (numeral && fabs(written + value) <= ROUNDING * fabs(value))
        return *text == '-' ? text + 1 : xf_format(arena, "-%s", text);
    return xf_format(arena, "%.6g", value + 0);
}

bool xf_note_slip(Diagnostic *diagnostic, const Step *step, int orientation) {
    Linear linear = xf_linear_of(step->matrix.entries);
    Repair best = {.miss = INFINITY};
    double runner_up = INFINITY;
    for (int i = 0; i < 9; i++) {
        Repair repair = repair_at(linear, i / 3, i % 3, orientation);
        runner_up = fmin(runner_up, fmax(repair.miss, best.miss));
        if (repair.miss < best.miss)
            best = repair;
    }
    Span span = xf_written_entry(step, best.row, best.column);
    // It must do far better than any other, and than the numbers as they are.
    if (!span.source || best.miss > ROUNDING ||
        fmin(runner_up, unevenness(&linear) - 1 - ROUNDING) <= 4 * best.miss + DEFAULT_TOLERANCE)
        return false;
    const char *mended =
        mended_entry(diagnostic->arena, span, linear.at[best.row][best.column], best.value);
    xf_note(diagnostic, span, "this number looks mistyped: the other eight call for `%s`", mended);
    xf_note_edit(diagnostic, span, mended);
    return true;
}
