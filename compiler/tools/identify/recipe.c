// Steps for a matrix are only worth having if they are right, so each text is compiled and
// compared. That also finds the round numbers behind rounded entries: 30 deg, and not 29.9993.
#include <math.h>
#include <string.h>

#include "middle/fold/fold.h"
#include "pipeline.h"
#include "support/number/number.h"
#include "tools/identify/analysis.h"

enum { FEWEST_ROUNDED_DIGITS = 3, DIGITS_OF_A_ROUND_NUMBER = 4, DIGITS_OF_A_FLOAT = 9 };

#define JUST_UNDER 0.9999

static int exponent_of(double value) {
    return (int)floor(log10(fabs(value)));
}

static int significant_digits(double value) {
    char text[NUMBER_TEXT_SIZE];
    xf_write_double(text, fabs(value));
    int digits = 0;
    int zeros = 0;
    for (const char *at = text; *at && *at != 'e'; at++) {
        if (*at > '0') {
            digits += zeros + 1;
            zeros = 0;
        }
        zeros += *at == '0' && digits > 0;
    }
    return digits;
}

// A printer gives so many decimal places or so many significant digits; allow for either.
typedef struct {
    int digits;
    double finest; // the last decimal place
} Precision;

static double grain_of(Precision precision, double value) {
    if (value == 0)
        return precision.finest;
    double grain = fmax(precision.finest, pow(10, exponent_of(value) + 1 - precision.digits));
    return precision.digits <= DIGITS_OF_A_FLOAT ? fmax(grain, fabs(value) * 0x1p-22) : grain;
}

static Precision precision_of(const double *values, size_t count) {
    Precision precision = {0, INFINITY};
    for (size_t i = 0; i < count; i++) {
        if (values[i] == 0)
            continue;
        int own = significant_digits(values[i]);
        precision.digits = own > precision.digits ? own : precision.digits;
        precision.finest = fmin(precision.finest, pow(10, exponent_of(values[i]) + 1 - own));
    }
    return precision;
}

double xf_grain_of(const double *values, size_t count) {
    Precision precision = precision_of(values, count);
    double grain = 0;
    for (size_t i = 0; i < count && precision.digits >= FEWEST_ROUNDED_DIGITS; i++)
        grain = fmax(grain, grain_of(precision, values[i] * JUST_UNDER));
    return grain;
}

void xf_measure_digits(Analysis *analysis) {
    double linear[9];
    double largest = 0;
    int nonzero = 0;
    for (int i = 0; i < 9; i++) {
        linear[i] = analysis->m[i / 3][i % 3];
        largest = fmax(largest, fabs(linear[i]));
        nonzero += linear[i] != 0;
    }
    Precision precision = precision_of(linear, COUNT_OF(linear));
    analysis->tolerance = DEFAULT_TOLERANCE;
    if (precision.digits < FEWEST_ROUNDED_DIGITS)
        return;
    // A 1 among sines and cosines has as many decimal places as they do.
    for (int i = 0; i < 16; i++)
        analysis->grain[i / 4][i % 4] = grain_of(precision, analysis->m[i / 4][i % 4] * JUST_UNDER);
    double relative = grain_of(precision, largest * JUST_UNDER) / largest;
    if (nonzero > 3 && relative < 2e-3) // with nothing turned, 1.001 is a scale and no rounding
        analysis->tolerance = fmax(DEFAULT_TOLERANCE, relative);
}

const char *xf_spell_number(Arena *arena, double value, int digits) {
    char text[NUMBER_TEXT_SIZE];
    const char *rounded = xf_format(arena, "%.*g", digits, value);
    xf_read_double(rounded, rounded + strlen(rounded), &value);
    return xf_copy_string(arena, text, xf_write_double(text, value + 0));
}

const char *xf_spell_tuple(Arena *arena, const double *values, size_t count, int digits) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        xf_print(&text, "%s%s", i ? ", " : "(", xf_spell_number(arena, values[i], digits));
    xf_put_char(&text, ')');
    return xf_string(&text);
}

typedef struct {
    const char *source;
    double deviation;
    double grains; // the same, counted in last digits; infinite if it does not compile
    bool faithful; // rounding accounts for it
} Trial;

const char *xf_steps_recipe(Arena *arena, const char *steps) {
    return xf_format(arena, "steps pasted { %s }", steps);
}

static bool compile(Arena *arena, const char *source, Matrix *matrix) {
    bool list = strncmp(source, "steps", 5) == 0;
    const char *text =
        xf_format(arena, "%s%s", source, list ? "\nassert { use pasted } == { use pasted }" : "");
    Program *program = xf_load_text(arena, "pasted", text, strlen(text));
    if (program->diagnostics.error_count)
        return false;
    const Link *link = list ? program->assertions.items[0]->subject.block : program->links.items[0];
    Transform folded;
    if (!xf_fold_link(&program->graph, link, FORWARDS, &folded))
        return false;
    *matrix = folded.matrix;
    return xf_matrix_is_finite(matrix);
}

bool xf_fold_recipe(Arena *arena, const char *source, Matrix *matrix) {
    Arena *scratch = xf_scratch_new(arena);
    bool compiled = compile(scratch, source, matrix);
    xf_scratch_free(scratch);
    return compiled;
}

// Taking a matrix apart spreads the rounding of an entry over its row and its column.
static double spread_grain(const Analysis *analysis, int row, int column) {
    double grain = analysis->grain[row][column];
    for (int i = 0; i < 3 && column < 3; i++)
        grain = fmax(grain, fmax(analysis->grain[row][i], analysis->grain[i][column]));
    return grain;
}

static Trial try_digits(Analysis *analysis, RecipeWriter *write, const void *parts, int digits) {
    Text source = {.arena = analysis->arena};
    write(&source, parts, digits);
    Trial trial = {xf_string(&source), 0, 0, true};
    Matrix folded;
    if (!xf_fold_recipe(analysis->arena, trial.source, &folded))
        return (Trial){.grains = INFINITY};
    double m[4][4];
    xf_matrix_to_doubles(&folded, m);
    for (int i = 0; i < 16; i++) {
        const double *row = analysis->m[i / 4];
        double off = fabs(m[i / 4][i % 4] - row[i % 4]);
        double noise = 1e-13 * fmax(xf_norm(row), fabs(row[i % 4]));
        trial.deviation = fmax(trial.deviation, off);
        trial.faithful &= off <= fmax(2 * spread_grain(analysis, i / 4, i % 4), noise) ||
                          off <= DEFAULT_TOLERANCE * fmin(xf_norm(row), 1);
        if (off > 0)
            trial.grains = fmax(trial.grains, off / fmax(analysis->grain[i / 4][i % 4], noise));
    }
    return trial;
}

// Only a round number is worth a difference that an assertion would notice.
static bool is_as_good(Trial trial, Trial best, int digits) {
    bool fits = best.grains > 2 ? trial.deviation <= 1.1 * best.deviation && trial.faithful
                                : trial.grains <= fmax(0.5, 1.1 * best.grains);
    return fits && (digits <= DIGITS_OF_A_ROUND_NUMBER || trial.deviation <= DEFAULT_TOLERANCE ||
                    best.deviation > DEFAULT_TOLERANCE);
}

Recipe xf_tidy_recipe(Analysis *analysis, RecipeWriter *write, const void *parts, int *digits) {
    Trial best = try_digits(analysis, write, parts, ALL_DIGITS);
    *digits = ALL_DIGITS;
    if (!best.faithful)
        return (Recipe){0};
    for (int fewer = 1; fewer < ALL_DIGITS; fewer++) {
        Trial trial = try_digits(analysis, write, parts, fewer);
        if (is_as_good(trial, best, fewer)) {
            *digits = fewer;
            return (Recipe){trial.source, trial.deviation};
        }
    }
    return (Recipe){best.source, best.deviation};
}
