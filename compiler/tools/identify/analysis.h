// What the parts of `identify` share.
#pragma once

#include "core/algebra/decompose.h"
#include "tools/identify/identify.h"

enum { ALL_DIGITS = 17 };

// A stretch this much smaller than another is what writing 0.1 in binary leaves of none at all.
#define FLAT 1e-15

typedef struct {
    Arena *arena;
    Program *builtins; // an empty program, for its conventions and its graph
    Identity *identity;
    double m[4][4];     // identity->matrix
    double grain[4][4]; // what each entry's last digit is worth; 0 where the numbers look exact
    double tolerance;   // of its class, relative to its scale
} Analysis;

PRINTF_LIKE(3) void xf_add_fact(Analysis *analysis, const char *label, const char *format, ...);

// notation.c. Sets the identity's notation and matrix, and says how they were chosen.
bool xf_choose_notation(Analysis *analysis, Pasted *pasted, const Vectors *stated);

// recipe.c

// Sets `grain` and `tolerance`.
void xf_measure_digits(Analysis *analysis);

// Writes .xf text for `parts`, with that many significant digits in what is not exact.
typedef void RecipeWriter(Text *text, const void *parts, int digits);

// With the fewest digits that do justice to those given. None if it does not reproduce the matrix.
Recipe xf_tidy_recipe(Analysis *analysis, RecipeWriter *write, const void *parts, int *digits);

// With ALL_DIGITS, the shortest that read back the same.
const char *xf_spell_number(Arena *arena, double value, int digits);
const char *xf_spell_tuple(Arena *arena, const double *values, size_t count, int digits);

// affine.c

typedef struct {
    Turn turn;
    double translation[3];
} Motion;

// Continues a block with the steps that are needed, if any.
void xf_put_motion(Text *text, const Motion *motion, int turn_digits, int translation_digits);
void xf_describe_rotation(Analysis *analysis, const Turn *turn, int digits);

void xf_analyse_affine(Analysis *analysis);

// conversions.c. Names the built-in conventions that the matrix converts between, and
// says whether there are any.
bool xf_analyse_conversions(Analysis *analysis);

// lens.c. These return false if the matrix is no such thing.
bool xf_analyse_perspective(Analysis *analysis);
bool xf_analyse_camera(Analysis *analysis);
void xf_analyse_orthographic(Analysis *analysis);

// Whether the rows are those of a pinhole camera's matrix, K or K [R | t].
bool xf_looks_like_camera(const Matrix *m);
