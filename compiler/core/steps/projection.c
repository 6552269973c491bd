// The projections, derived from the conventions at both ends.
//
// Each is worked out in view coordinates: right, up and forward, in the source's unit. There it is
// three lines, one for each of x, y and depth, whose inverses are lines again.
#include <math.h>

#include "core/steps/product.h"

// out = gain * in + bias * (forward or 1)
typedef struct {
    Scalar gain, bias;
} Line;

static Line line_through(Graph *graph, Scalar from, Scalar to, Real from_value, Real to_value) {
    Scalar rise = xf_constant(xf_real_sub(to_value, from_value));
    Scalar gain = xf_div(graph, rise, xf_sub(graph, to, from));
    return (Line){gain, xf_sub(graph, xf_constant(from_value), xf_mul(graph, gain, from))};
}

static Line inverse_line(Graph *graph, Line line) {
    Scalar gain = xf_div(graph, xf_number(1), line.gain);
    return (Line){gain, xf_neg(xf_mul(graph, gain, line.bias))};
}

static Scalar in_source_unit(const Step *step, Scalar metres) {
    return xf_times(metres, xf_real_div(xf_real(1), step->working->unit));
}

// A box's sides go to -1 and 1, and its top to whichever of them is up.
static void box_lines(Graph *graph, const Step *step, Line lines[2]) {
    Real top = xf_real(step->target->y_down ? -1 : 1);
    lines[0] = line_through(graph, in_source_unit(step, step->box.left),
                            in_source_unit(step, step->box.right), xf_real(-1), xf_real(1));
    lines[1] = line_through(graph, in_source_unit(step, step->box.bottom),
                            in_source_unit(step, step->box.top), xf_real_neg(top), top);
}

// After the divide, depth is a line in 1 / forward.
static Line perspective_depth(Graph *graph, const Step *step, Scalar near, Scalar far) {
    Scalar one = xf_number(1);
    Scalar farthest =
        xf_is(far, INFINITY) ? xf_number(0) : xf_div(graph, one, in_source_unit(step, far));
    return line_through(graph, farthest, xf_div(graph, one, in_source_unit(step, near)),
                        step->target->depth_far, step->target->depth_near);
}

static void perspective_lines(Graph *graph, const Step *step, Line lines[3]) {
    Scalar half = xf_times(step->perspective.fovy, xf_real(0.5));
    Scalar focal = xf_div(graph, xf_cos(graph, half), xf_sin(graph, half));
    lines[0] = (Line){.gain = xf_div(graph, focal, step->perspective.aspect)};
    lines[1] = (Line){.gain = step->target->y_down ? xf_neg(focal) : focal};
    lines[2] = perspective_depth(graph, step, step->perspective.near, step->perspective.far);
}

static void frustum_lines(Graph *graph, const Step *step, Line lines[3]) {
    box_lines(graph, step, lines);
    for (int i = 0; i < 2; i++) // the box is drawn on the near plane
        lines[i].gain = xf_mul(graph, lines[i].gain, in_source_unit(step, step->box.near));
    lines[2] = perspective_depth(graph, step, step->box.near, step->box.far);
}

// w is the distance forward. Depth's line takes the 1 of (x, y, z, 1), as 1 / forward times w.
static Matrix perspective_of(Graph *graph, const Line lines[3], Sense sense) {
    Matrix m = {0};
    for (int i = 0; i < 3; i++) {
        int input = i < 2 ? i : 3;
        if (sense == FORWARDS) {
            m.at[i][input] = lines[i].gain;
            m.at[i][2] = lines[i].bias;
        } else {
            Line back = inverse_line(graph, lines[i]);
            m.at[input][i] = back.gain;
            m.at[input][3] = back.bias;
        }
    }
    *(sense == FORWARDS ? &m.at[3][2] : &m.at[2][3]) = xf_number(1);
    return m;
}

static Matrix central(Graph *graph, const Step *step, Sense sense) {
    Line lines[3];
    (step->kind == STEP_PERSPECTIVE ? perspective_lines : frustum_lines)(graph, step, lines);
    return perspective_of(graph, lines, sense);
}

static Matrix orthographic(Graph *graph, const Step *step, Sense sense) {
    Line lines[3];
    box_lines(graph, step, lines);
    lines[2] = line_through(graph, in_source_unit(step, step->box.near),
                            in_source_unit(step, step->box.far), step->target->depth_near,
                            step->target->depth_far);
    Matrix m = xf_matrix_identity();
    for (int i = 0; i < 3; i++) {
        Line line = sense == FORWARDS ? lines[i] : inverse_line(graph, lines[i]);
        m.at[i][i] = line.gain;
        m.at[i][3] = line.bias;
    }
    return m;
}

// Pixels are held times their depth, so a line's bias takes the depth.
static Matrix pixel_lines(Graph *graph, const Line lines[2], Sense sense) {
    Matrix m = xf_matrix_identity();
    for (int i = 0; i < 2; i++) {
        Line line = sense == FORWARDS ? lines[i] : inverse_line(graph, lines[i]);
        m.at[i][i] = line.gain;
        m.at[i][2] = line.bias;
    }
    return m;
}

// From right, down and forward to an image. `k` is the start of a Lens's numbers.
static Matrix camera_matrix(Graph *graph, const Step *step, const Scalar *k, Sense sense) {
    Line lines[2] = {{k[LENS_FX], k[LENS_CX]}, {k[LENS_FY], k[LENS_CY]}};
    Matrix m = pixel_lines(graph, lines, sense);
    if (sense == FORWARDS) {
        m.at[0][1] = k[LENS_SKEW];
    } else {
        Scalar unskew = xf_neg(xf_mul(graph, k[LENS_SKEW], m.at[0][0]));
        for (int column = 1; column < 3; column++)
            m.at[0][column] = xf_mul_add(graph, unskew, m.at[1][column], m.at[0][column]);
    }
    Real units = sense == FORWARDS ? xf_real_div(step->working->unit, step->target->unit)
                                   : xf_real_div(step->target->unit, step->working->unit);
    return xf_linear_scaled(graph, &m, xf_constant(units));
}

static Matrix pinhole(Graph *graph, const Step *step, Sense sense) {
    const Scalar k[] = {[LENS_FX] = step->pinhole.fx,
                        [LENS_FY] = step->pinhole.fy,
                        [LENS_CX] = step->pinhole.cx,
                        [LENS_CY] = step->pinhole.cy,
                        [LENS_SKEW] = step->pinhole.skew};
    return camera_matrix(graph, step, k, sense);
}

// To right, `vertical` and forward from the working convention, or back.
static bool view_axes(const Step *step, Direction vertical, Sense sense, Matrix *out) {
    const Direction words[3] = {DIRECTION_RIGHT, vertical, DIRECTION_FORWARD};
    Vector axes[3];
    for (int i = 0; i < 3; i++)
        if (!xf_direction_vector(step->working, words[i], DIRECTION_NONE, &axes[i]))
            return false;
    *out = xf_matrix_from_columns(axes[0], axes[1], axes[2], xf_vector(0, 0, 0));
    if (sense == FORWARDS)
        *out = xf_matrix_transpose(out);
    return true;
}

// `first` and then `second` going forwards; each is already for `sense`.
static Transform in_turn(Graph *graph, const Matrix *first, const Matrix *second, Sense sense) {
    Matrix both = sense == FORWARDS ? xf_matrix_product(graph, second, first)
                                    : xf_matrix_product(graph, first, second);
    return xf_transform_of(graph, &both);
}

bool xf_fold_projection(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Matrix axes;
    if (!view_axes(step, step->kind == STEP_PINHOLE ? DIRECTION_DOWN : DIRECTION_UP, sense, &axes))
        return false;
    Matrix m = step->kind == STEP_PINHOLE        ? pinhole(graph, step, sense)
               : step->kind == STEP_ORTHOGRAPHIC ? orthographic(graph, step, sense)
                                                 : central(graph, step, sense);
    *out = in_turn(graph, &axes, &m, sense);
    return true;
}

bool xf_fold_lens_sides(Graph *graph, const Step *step, Sense sense, Transform sides[2]) {
    Matrix axes;
    if (!view_axes(step, DIRECTION_DOWN, sense, &axes))
        return false;
    Matrix camera = camera_matrix(graph, step, step->lens->of, sense);
    sides[sense == BACKWARDS] = xf_transform_of(graph, &axes);
    sides[sense == FORWARDS] = xf_transform_of(graph, &camera);
    return true;
}

// Where a picture starts: half a pixel before the centre of its first.
static Scalar first_edge(const Step *step) {
    return xf_constant(xf_real_sub(step->working->first_pixel, xf_real(0.5)));
}

// The line that takes a picture `size` pixels across onto `length`, from `start`.
static Line picture_onto(Graph *graph, const Step *step, double size, Scalar start, Scalar length) {
    Scalar gain = xf_div(graph, length, xf_number(size));
    return (Line){gain, xf_mul_add(graph, xf_neg(gain), first_edge(step), start)};
}

bool xf_fold_crop(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Scalar left = xf_add(graph, step->crop.left, first_edge(step));
    Scalar top = xf_add(graph, step->crop.top, first_edge(step));
    Line lines[2] = {picture_onto(graph, step, step->crop.size[0], left, step->crop.width),
                     picture_onto(graph, step, step->crop.size[1], top, step->crop.height)};
    Matrix m = pixel_lines(graph, lines, sense);
    *out = xf_transform_of(graph, &m);
    return true;
}

// An image's coordinates are view coordinates already, but for the lines of x and y.
bool xf_fold_viewport(Graph *graph, const Step *step, Sense sense, Transform *out) {
    double top = step->target->y_down ? -1 : 1;
    Line lines[3] = {
        picture_onto(graph, step, step->viewport.size[0], xf_number(-1), xf_number(2)),
        picture_onto(graph, step, step->viewport.size[1], xf_number(top), xf_number(-2 * top)),
        perspective_depth(graph, step, step->viewport.near, step->viewport.far),
    };
    Matrix m = perspective_of(graph, lines, sense);
    *out = xf_transform_of(graph, &m);
    return true;
}
