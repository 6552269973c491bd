// What the parts of `identify` share.
#pragma once

#include "core/algebra/decompose.h"
#include "tools/identify/identify.h"

enum { ALL_DIGITS = 17, SHOWN_DIGITS = 7 };

// A stretch this much smaller than another is what writing 0.1 in binary leaves of none at all.
#define FLAT 1e-15

typedef struct {
    Arena *arena;
    Program *builtins; // an empty program, for its conventions and its graph
    Identity *identity;
    double m[4][4];     // the reading's matrix
    double grain[4][4]; // what each entry's last digit is worth; 0 where the numbers look exact
    double tolerance;   // of its class, relative to its scale
} Analysis;

PRINTF_LIKE(3) void xf_add_fact(Analysis *analysis, const char *label, const char *format, ...);

// doubts.c. Says what was read and how, and what each other way of reading it would give.
void xf_describe_reading(Analysis *analysis);

// recipe.c

// Sets `grain` and `tolerance`.
void xf_measure_digits(Analysis *analysis);

// What the last digit of some numbers is worth, or 0 if they look exact.
double xf_grain_of(const double *values, size_t count);

// "steps pasted { STEPS }"
const char *xf_steps_recipe(Arena *arena, const char *steps);
// Compiles a recipe's source. False if that fails.
bool xf_fold_recipe(Arena *arena, const char *source, Matrix *matrix);

// Writes .xf text for `parts`, with that many significant digits in what is not exact.
typedef void RecipeWriter(Text *text, const void *parts, int digits);

// With the fewest digits that do justice to those given. None if it does not reproduce the matrix.
Recipe xf_tidy_recipe(Analysis *analysis, RecipeWriter *write, const void *parts, int *digits);

// With ALL_DIGITS, the shortest that read back the same.
const char *xf_spell_number(Arena *arena, double value, int digits);
const char *xf_spell_tuple(Arena *arena, const double *values, size_t count, int digits);

// motion.c

typedef struct {
    Linear rotation;
    Turn turn; // the same
    double translation[3];
} Motion;

// To the rotation that is nearest to `axes`.
void xf_set_rotation(Motion *motion, const Linear *axes);

// Writes what goes before the next step of a block.
void xf_start_step(Text *text);
// Continues a block with the steps that are needed, if any.
void xf_put_motion(Text *text, const Motion *motion, int turn_digits, int translation_digits);
// To about one decimal place more than `error` leaves sure.
double xf_rounded_to(double value, double error);
// "-x", or a tuple.
const char *xf_spell_axis(Arena *arena, const double axis[3], int digits);
// "30 deg about z"
const char *xf_spell_turn(Arena *arena, const Turn *turn, int digits);
void xf_describe_rotation(Analysis *analysis, const Motion *motion, int digits);

// affine.c
void xf_analyse_affine(Analysis *analysis);

// conversions.c. Names the built-in conventions that the matrix converts between, and
// says whether there are any.
bool xf_analyse_conversions(Analysis *analysis);

// camera.c and clip.c

// False if the matrix is no perspective.
bool xf_analyse_perspective(Analysis *analysis);
void xf_analyse_camera(Analysis *analysis);
void xf_analyse_orthographic(Analysis *analysis);

typedef enum { UNLIKE_CAMERA, CAMERA_IN_PIXELS, CAMERA_NORMALISED } CameraLikeness;

// Whether the rows are those of a pinhole camera's matrix, K or K [R | t].
CameraLikeness xf_camera_likeness(const Matrix *m);
