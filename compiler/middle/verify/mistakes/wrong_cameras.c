// Mistakes in a projection: a figure that means something else, or a matrix for another clip space.
#include "core/steps/steps.h"
#include "middle/verify/mistakes/mistakes.h"

static void exchange(Scalar *a, Scalar *b) {
    Scalar first = *a;
    *a = *b;
    *b = first;
}

static bool undo_field_of_view(Attempt *attempt, Step *step) {
    Graph *graph = attempt->graph;
    Scalar *fovy = &step->perspective.fovy;
    Scalar *aspect = &step->perspective.aspect;
    Scalar half = xf_times(*fovy, xf_real(0.5));
    if (attempt->variant == 0) {
        Scalar run = xf_mul(graph, xf_cos(graph, half), *aspect);
        *fovy = xf_times(xf_atan2(graph, xf_sin(graph, half), run), xf_real(2));
    } else if (attempt->variant == 1) {
        *fovy = xf_times(*fovy, xf_real(2));
    } else {
        *aspect = xf_div(graph, xf_number(1), *aspect);
    }
    return true;
}

static const char *say_field_of_view(const Attempt *attempt, const Step *written,
                                     const Step *corrected) {
    (void)written, (void)corrected;
    static const char *const causes[] = {
        "this looks like the horizontal field of view, and fovy is the vertical one",
        "this looks like half the field of view, and fovy is the whole",
        "this aspect looks like height over width, and should be width over height",
    };
    return causes[attempt->variant];
}

// Two sides of a box in each other's place.
static bool undo_sides(Attempt *attempt, Step *step) {
    Numbers sides = xf_numbers_of(attempt->arena, step, MEASURE_LENGTH);
    Scalar *low = sides.at[2 * attempt->variant];
    Scalar *high = sides.at[2 * attempt->variant + 1];
    exchange(low, high);
    if (xf_is_constant(*low) && xf_is_constant(*high))
        attempt->doubt += xf_double(*low) < xf_double(*high) ? -1 : 1.5;
    return true;
}

static const char *say_sides(const Attempt *attempt, const Step *written, const Step *corrected) {
    (void)written, (void)corrected;
    static const char *const causes[] = {"left and right look exchanged",
                                         "top and bottom look exchanged",
                                         "near and far look exchanged"};
    return causes[attempt->variant];
}

// The convention that a step gives.
static const Convention *given_by(const Step *step) {
    return step->target ? step->target : step->working;
}

// A matrix that was made for another clip space. Each range of depths has y both ways.

static const double depth_ranges[][2] = {{-1, 1}, {0, 1}, {1, 0}, {1, -1}};

static Convention clip_space_meant(const Attempt *attempt, const Step *step) {
    Convention meant = *given_by(step);
    meant.y_down ^= attempt->variant % 2;
    meant.depth_near = xf_real(depth_ranges[attempt->variant / 2][0]);
    meant.depth_far = xf_real(depth_ranges[attempt->variant / 2][1]);
    return meant;
}

static bool same_depths(const Convention *a, const Convention *b) {
    return xf_real_same(a->depth_near, b->depth_near) && xf_real_same(a->depth_far, b->depth_far);
}

static bool undo_clip_space(Attempt *attempt, Step *step) {
    const Convention *stated = given_by(step);
    Convention meant = clip_space_meant(attempt, step);
    if (stated->kind != CONVENTION_CLIP ||
        (same_depths(&meant, stated) && meant.y_down == stated->y_down))
        return false;
    Transform change = xf_change_of_convention(attempt->graph, &meant, stated, DIRECTION_NONE);
    xf_move_pixels(attempt->arena, attempt->graph, step, &change.matrix);
    return true;
}

static const char *say_clip_space(const Attempt *attempt, const Step *written,
                                  const Step *corrected) {
    (void)corrected;
    const Convention *stated = given_by(written);
    Convention meant = clip_space_meant(attempt, written);
    const Convention *named = xf_convention_like(attempt->program, stated, &meant);
    Text text = {.arena = attempt->arena};
    xf_put(&text, "this matrix looks made for ");
    if (!same_depths(&meant, stated))
        xf_print(&text, "depths from %g to %g, not from %g to %g%s", meant.depth_near.hi,
                 meant.depth_far.hi, stated->depth_near.hi, stated->depth_far.hi,
                 meant.y_down != stated->y_down ? ", and " : "");
    if (meant.y_down != stated->y_down)
        xf_put(&text, meant.y_down ? "y down, not up" : "y up, not down");
    if (named)
        xf_print(&text, ", as in %s", named->name);
    return xf_string(&text);
}

// The centre is off by half a pixel either way, or by a whole one, as where pixels count from 1.

static const double pixel_shifts[] = {-0.5, 0.5, -1};

static bool undo_pixel_centre(Attempt *attempt, Step *step) {
    Matrix after = xf_matrix_identity();
    after.at[0][2] = after.at[1][2] = xf_number(pixel_shifts[attempt->variant]);
    if (given_by(step)->kind != CONVENTION_IMAGE)
        return false;
    xf_move_pixels(attempt->arena, attempt->graph, step, &after);
    return true;
}

static const char *say_pixel_centre(const Attempt *attempt, const Step *written,
                                    const Step *corrected) {
    (void)written, (void)corrected;
    return pixel_shifts[attempt->variant] == -1
               ? "the centre looks a pixel off, as if pixels were counted from 1, as in MATLAB"
               : "the centre looks half a pixel off, as if it were for another `first_pixel`";
}

// Clip space is 2 wide and high, so half a pixel there is 1 over the picture's size.
static bool undo_clip_centre(Attempt *attempt, Step *step) {
    if (!attempt->picture || given_by(step)->kind != CONVENTION_CLIP)
        return false;
    Matrix after = xf_matrix_identity();
    const size_t sizes[2] = {attempt->picture->width, attempt->picture->height};
    for (size_t i = 0; i < 2; i++)
        after.at[i][3] = xf_constant(
            xf_real_div(xf_real(attempt->variant >> i & 1 ? 1 : -1), xf_real((double)sizes[i])));
    xf_move_pixels(attempt->arena, attempt->graph, step, &after);
    return true;
}

static const char *say_clip_centre(const Attempt *attempt, const Step *written,
                                   const Step *corrected) {
    (void)written, (void)corrected;
    return xf_format(attempt->arena,
                     "the centre looks half a pixel off in a picture of %zu by %zu, as if a "
                     "pixel's centre were taken for its corner",
                     attempt->picture->width, attempt->picture->height);
}

static bool undo_pinhole_order(Attempt *attempt, Step *step) {
    Numbers numbers = xf_numbers_of(attempt->arena, step, MEASURE_NUMBER);
    LensNumber first = attempt->variant ? LENS_FX : LENS_CX;
    exchange(numbers.at[first], numbers.at[first + 1]);
    return true;
}

static const char *say_pinhole_order(const Attempt *attempt, const Step *written,
                                     const Step *corrected) {
    (void)written, (void)corrected;
    return attempt->variant ? "fx and fy look exchanged" : "cx and cy look exchanged";
}

const StepMistake xf_camera_mistakes[] = {
    {KIND(PERSPECTIVE), 3, COMMON, REACH_STEP, undo_field_of_view, say_field_of_view},
    {KIND(FRUSTUM) | KIND(ORTHOGRAPHIC), 3, COMMON, REACH_STEP, undo_sides, say_sides},
    {KIND(MATRIX), 2 * COUNT_OF(depth_ranges), NOTORIOUS, REACH_STEP, undo_clip_space,
     say_clip_space},
    {KIND(PINHOLE) | KIND(LENS) | KIND(MATRIX), COUNT_OF(pixel_shifts), COMMON, REACH_STEP,
     undo_pixel_centre, say_pixel_centre},
    {KIND(MATRIX), 4, COMMON - 0.5, REACH_STEP, undo_clip_centre, say_clip_centre},
    {KIND(PINHOLE) | KIND(LENS), 2, COMMON, REACH_STEP, undo_pinhole_order, say_pinhole_order},
    {0},
};
