// Mistakes in a camera's calibration: coefficients in another order or of another model, and
// intrinsics for another size of picture.
#include <math.h>

#include "middle/verify/mistakes/mistakes.h"

enum { LONGEST_LIST = 8 };

// A tool prints a list of numbers, which someone gives the names `typed`. They should have been
// given the names `meant`. Each list ends at LENS_FX.
typedef struct {
    LensModel written, model;
    LensNumber typed[LONGEST_LIST + 1], meant[LONGEST_LIST + 1];
    double doubt;
} Misreading;

#define OPENCV_4 LENS_K1, LENS_K2, LENS_P1, LENS_P2
#define RADIAL_3 LENS_K1, LENS_K2, LENS_K3
#define RATIONAL LENS_K4, LENS_K5, LENS_K6

static const Misreading misreadings[] = {
    {LENS_PINHOLE, LENS_PINHOLE, {RADIAL_3, LENS_P1, LENS_P2}, {OPENCV_4, LENS_K3}, 0},
    {LENS_PINHOLE, LENS_PINHOLE, {OPENCV_4, LENS_K3}, {RADIAL_3, LENS_P1, LENS_P2}, 0.2},
    {LENS_PINHOLE,
     LENS_PINHOLE,
     {RADIAL_3, RATIONAL, LENS_P1, LENS_P2},
     {OPENCV_4, LENS_K3, RATIONAL},
     0.3},
    {LENS_PINHOLE,
     LENS_PINHOLE,
     {OPENCV_4, LENS_K3, RATIONAL},
     {RADIAL_3, RATIONAL, LENS_P1, LENS_P2},
     0.3},
    {LENS_PINHOLE, LENS_PINHOLE, {LENS_P1, LENS_P2}, {LENS_P2, LENS_P1}, 0.5},
    {LENS_PINHOLE, LENS_PINHOLE, {LENS_K1, LENS_K2}, {LENS_K2, LENS_K1}, 1.5},
    {LENS_OMNI, LENS_OMNI, {LENS_P1, LENS_P2}, {LENS_P2, LENS_P1}, 0.5},
    {LENS_EUCM, LENS_EUCM, {LENS_ALPHA, LENS_BETA}, {LENS_BETA, LENS_ALPHA}, 0.5},
    {LENS_DOUBLE_SPHERE, LENS_DOUBLE_SPHERE, {LENS_XI, LENS_ALPHA}, {LENS_ALPHA, LENS_XI}, 0.5},
    {LENS_FISHEYE, LENS_FISHEYE, {LENS_K3, LENS_K4}, {LENS_K4, LENS_K3}, 1.5},
    {LENS_FISHEYE, LENS_FISHEYE, {LENS_K1, LENS_K2}, {LENS_K2, LENS_K1}, 1.5},
    {LENS_PINHOLE, LENS_FISHEYE, {OPENCV_4}, {RADIAL_3, LENS_K4}, 0},
    {LENS_PINHOLE, LENS_FISHEYE, {RADIAL_3, LENS_K4}, {RADIAL_3, LENS_K4}, 0.2},
    {LENS_FISHEYE, LENS_PINHOLE, {RADIAL_3, LENS_K4}, {OPENCV_4}, 0},
    {LENS_FISHEYE, LENS_PINHOLE, {RADIAL_3}, {RADIAL_3}, 0.5},
    {LENS_EUCM, LENS_DOUBLE_SPHERE, {LENS_ALPHA, LENS_BETA}, {LENS_XI, LENS_ALPHA}, 0.5},
    {LENS_DOUBLE_SPHERE, LENS_EUCM, {LENS_XI, LENS_ALPHA}, {LENS_ALPHA, LENS_BETA}, 0.5},
};

static bool undo_misreading(Attempt *attempt, Step *step) {
    const Misreading *misreading = &misreadings[attempt->variant];
    Step before = *step;
    Lens written;
    if (!xf_step_lens(step, &written) || written.model != misreading->written)
        return false;
    Lens lens = written;
    lens.model = misreading->model;
    for (int i = 0; misreading->typed[i] != LENS_FX; i++)
        lens.of[misreading->typed[i]] = xf_number(0);
    for (int i = 0; misreading->typed[i] != LENS_FX; i++)
        lens.of[misreading->meant[i]] = written.of[misreading->typed[i]];
    for (LensNumber number = LENS_FX; number < LENS_NUMBER_COUNT; number++)
        if (xf_lens_has(lens.model, number) ? xf_lens_number_fault(&lens, number) != NULL
                                            : !xf_is(lens.of[number], 0))
            return false;
    xf_set_lens(attempt->arena, step, &lens);
    attempt->doubt += misreading->doubt;
    return !xf_same_step(attempt->arena, before, *step);
}

static const char *say_names(Arena *arena, const LensNumber *names) {
    Text text = {.arena = arena};
    for (int i = 0; names[i] != LENS_FX; i++)
        xf_print(&text, "%s%s", i ? ", " : "", xf_lens_number_name(names[i]));
    return xf_string(&text);
}

static const char *say_misreading(const Attempt *attempt, const Step *written,
                                  const Step *corrected) {
    (void)written, (void)corrected;
    Arena *arena = attempt->arena;
    const Misreading *misreading = &misreadings[attempt->variant];
    if (misreading->model != misreading->written)
        return xf_format(arena,
                         "these coefficients look like the %s of the `%s` model, not of `%s`",
                         say_names(arena, misreading->meant), xf_lens_model_name(misreading->model),
                         xf_lens_model_name(misreading->written));
    return xf_format(arena, "these coefficients look as if they are in the order %s, not %s",
                     say_names(arena, misreading->meant), say_names(arena, misreading->typed));
}

// The picture that was calibrated is a simple multiple of this one, or of a usual size. Each gives
// two variants: in the second, the half pixel at the edge was left out when it was scaled.

static const double multiples[] = {2, 0.5, 4, 0.25, 1.5, 2.0 / 3, 3, 1.0 / 3, 8, 0.125};
static const double usual_sizes[][2] = {
    {320, 240},   {424, 240},   {640, 360},   {640, 400},   {640, 480},
    {752, 480},   {800, 600},   {848, 480},   {960, 540},   {1024, 768},
    {1280, 720},  {1280, 800},  {1280, 960},  {1280, 1024}, {1440, 1080},
    {1600, 900},  {1600, 1200}, {1920, 1080}, {1920, 1200}, {1920, 1440},
    {2048, 1536}, {2560, 1440}, {2592, 1944}, {3840, 2160}, {4032, 3024},
};

enum { SIZE_VARIANTS = 2 * (COUNT_OF(multiples) + COUNT_OF(usual_sizes)) };

static const Frame *image_of(const Attempt *attempt) {
    const Link *link = attempt->link;
    return link->target->kind == CONVENTION_IMAGE ? link->to : link->from;
}

// How many times as wide and as high the calibrated picture was. False if its principal point would
// then be far from its middle.
static bool calibrated_size(const Attempt *attempt, const Matrix *camera, double times[2]) {
    size_t index = attempt->variant / 2;
    const Frame *image = image_of(attempt);
    const double size[2] = {(double)image->width, (double)image->height};
    bool plausible = index < COUNT_OF(multiples) || image->width;
    for (int i = 0; i < 2 && plausible; i++) {
        times[i] = index < COUNT_OF(multiples)
                       ? multiples[index]
                       : usual_sizes[index - COUNT_OF(multiples)][i] / size[i];
        if (image->width && camera && xf_is_constant(camera->at[i][2]))
            plausible = fabs(xf_double(camera->at[i][2]) / (size[i] * times[i]) - 0.5) < 0.12;
    }
    return plausible && (times[0] != 1 || times[1] != 1);
}

static bool undo_size(Attempt *attempt, Step *step) {
    Lens lens;
    Matrix camera = {0};
    bool is_lens = xf_step_lens(step, &lens);
    double times[2];
    if (is_lens) {
        camera.at[0][2] = lens.of[LENS_CX];
        camera.at[1][2] = lens.of[LENS_CY];
    }
    if (!step->target || step->target->kind != CONVENTION_IMAGE || !image_of(attempt) ||
        !calibrated_size(attempt, is_lens ? &camera : NULL, times))
        return false;
    double edge = attempt->variant % 2 ? 0 : 0.5 - step->target->first_pixel.hi;
    Matrix resize = xf_matrix_identity();
    for (int i = 0; i < 2; i++) {
        resize.at[i][i] = xf_number(1 / times[i]);
        resize.at[i][2] = xf_number(edge / times[i] - edge);
    }
    xf_move_pixels(attempt->arena, attempt->graph, step, &resize);
    attempt->doubt += 0.1 * (double)(attempt->variant % 2) + (times[0] != times[1] ? 0.5 : 0);
    return true;
}

static const char *say_size(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written, (void)corrected;
    const Frame *image = image_of(attempt);
    double times[2] = {1, 1};
    calibrated_size(attempt, NULL, times);
    if (!image->width)
        return xf_format(attempt->arena,
                         "these intrinsics look made for a picture of %.3g times this one's size",
                         times[0]);
    return xf_format(
        attempt->arena,
        "these intrinsics look made for a picture of size %.0f by %.0f, not %zu by %zu",
        times[0] * (double)image->width, times[1] * (double)image->height, image->width,
        image->height);
}

const StepMistake xf_lens_mistakes[] = {
    {KIND(LENS) | KIND(PINHOLE), COUNT_OF(misreadings), NOTORIOUS, REACH_STEP, undo_misreading,
     say_misreading},
    {KIND(LENS) | KIND(PINHOLE) | KIND(MATRIX), SIZE_VARIANTS, COMMON - 0.5, REACH_STEP, undo_size,
     say_size},
    {0},
};
