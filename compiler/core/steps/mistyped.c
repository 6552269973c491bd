#include "core/steps/mistyped.h"

#include <math.h>

#include "core/algebra/classes.h"
#include "core/algebra/decompose.h"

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

static bool find_repair(const Linear *linear, int orientation, Repair *best) {
    *best = (Repair){.miss = INFINITY};
    double runner_up = INFINITY;
    for (int i = 0; i < 9; i++) {
        Repair repair = repair_at(*linear, i / 3, i % 3, orientation);
        runner_up = fmin(runner_up, fmax(repair.miss, best->miss));
        if (repair.miss < best->miss)
            *best = repair;
    }
    // It must do far better than any other, and than the numbers as they are.
    double rival = fmin(runner_up, unevenness(linear) - 1 - ROUNDING);
    return best->miss <= ROUNDING && rival > 4 * best->miss + DEFAULT_TOLERANCE;
}

// Only a numeral can be negated by one sign: not a sum or a name that stands for it.
static bool is_numeral(const char *text) {
    char first = text[*text == '-'];
    bool numeral = first == '.' || (first >= '0' && first <= '9');
    for (const char *c = text + 1; *c; c++)
        numeral = numeral && ((*c != '-' && *c != '+') || c[-1] == 'e' || c[-1] == 'E');
    return numeral;
}

// Changes the entry, and returns its new text. One that has only lost its sign keeps its digits.
static const char *mend(Arena *arena, Span span, double *entry, double value) {
    const char *text = xf_span_text(arena, span);
    if (is_numeral(text) && *entry != 0 && fabs(*entry + value) <= ROUNDING * fabs(value)) {
        *entry = -*entry;
        return *text == '-' ? text + 1 : xf_format(arena, "-%s", text);
    }
    *entry = value + 0;
    // YAML 1.1 takes an exponent for a number only after a point.
    return value != 0 && fabs(value) < 1e-4 ? xf_format(arena, "%.5e", value)
                                            : xf_format(arena, "%.6g", *entry);
}

static void note_mended(Diagnostic *diagnostic, Span span, const char *mended) {
    xf_note(diagnostic, span, "this number looks mistyped: the other eight call for `%s`", mended);
    xf_note_edit(diagnostic, span, mended);
}

bool xf_note_slip(Diagnostic *diagnostic, const Step *step, int orientation) {
    Linear linear = xf_linear_of(step->matrix.entries);
    Repair repair;
    if (!find_repair(&linear, orientation, &repair))
        return false;
    Span span = xf_written_entry(step, repair.row, repair.column);
    if (span.source)
        note_mended(
            diagnostic, span,
            mend(diagnostic->arena, span, &linear.at[repair.row][repair.column], repair.value));
    return span.source;
}

bool xf_note_rigid_slip(Diagnostic *diagnostic, const Matrix *matrix, const Span places[9]) {
    Linear linear = xf_linear_of(matrix);
    Repair repair;
    if (!find_repair(&linear, 1, &repair) || !places[3 * repair.row + repair.column].source)
        return false;
    Span span = places[3 * repair.row + repair.column];
    const char *mended =
        mend(diagnostic->arena, span, &linear.at[repair.row][repair.column], repair.value);
    // No entry is further from the nearest rotation than a stretch is from 1.
    Decomposition parts = xf_decompose(&linear);
    if (fmax(parts.stretch[0] - 1, 1 - parts.stretch[2]) > RIGID_SLACK)
        return false;
    note_mended(diagnostic, span, mended);
    return true;
}
