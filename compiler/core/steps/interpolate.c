// The pose part of the way from one to another, turning the shorter way round.
//
// The turn between them is taken apart into an axis and an angle, which depend on the ends alone.
// The result is then a sum of four matrices, with weights that depend on how far along it is. So a
// kernel with a time in each record does little more than one sine and cosine for each.
#include "core/algebra/quaternion.h"
#include "core/steps/product.h"

// The motion from the first end to the second, in the first's own axes.
typedef struct {
    Vector axis; // of unit length, or 0 where there is no turn
    Scalar half_angle, cotangent;
    Vector offset;
} Motion;

// Pasted numbers are snapped, as those of a `rigid matrix` are.
static bool fold_end(Graph *graph, Steps steps, Transform *out) {
    Product product = {.graph = graph};
    if (!xf_multiply_steps(&product, steps, FORWARDS) || !xf_finish_product(&product, out))
        return false;
    Matrix rigid = out->matrix;
    if (!xf_is_rigid(out) && xf_linear_is_constant(&rigid) &&
        !xf_nearest_orthogonal(graph, &out->matrix, &rigid))
        return false;
    *out = xf_transform_rigid(&rigid);
    return true;
}

static Motion motion_between(Graph *graph, const Transform ends[2]) {
    Matrix transpose = xf_matrix_transpose(&ends[0].matrix);
    Matrix back = xf_linear_scaled(graph, &transpose, xf_number(1));
    Matrix turn = xf_matrix_product(graph, &back, &ends[1].matrix);
    Quaternion q = xf_quaternion_of(graph, &turn);
    Vector v = xf_vector_part(q);
    Scalar sine = xf_length_with_speck(graph, v);
    Vector offset =
        xf_vector_sub(graph, xf_column(&ends[1].matrix, 3), xf_column(&ends[0].matrix, 3));
    return (Motion){xf_vector_scale(graph, v, xf_div(graph, xf_number(1), sine)),
                    xf_atan2(graph, sine, q.at[0]), xf_div(graph, q.at[0], sine),
                    xf_matrix_apply_linear(graph, &back, offset)};
}

// A vector goes round the axis as v + sin(angle) first + (1 - cos(angle)) second.
typedef struct {
    Vector first, second;
} Circle;

static Circle circle_from(Graph *graph, const Matrix *start, Vector axis, Vector tangent) {
    return (Circle){xf_matrix_apply_linear(graph, start, tangent),
                    xf_matrix_apply_linear(graph, start, xf_cross(graph, axis, tangent))};
}

// The angle is given by its half, which keeps 1 - cos accurate down to no turn at all.
static Vector go_round(Graph *graph, Vector v, Circle circle, Scalar half_angle) {
    Scalar sine = xf_sin(graph, half_angle);
    Scalar twice = xf_times(sine, xf_real(2));
    v = xf_vector_add(
        graph, v,
        xf_vector_scale(graph, circle.first, xf_mul(graph, twice, xf_cos(graph, half_angle))));
    return xf_vector_add(graph, v,
                         xf_vector_scale(graph, circle.second, xf_mul(graph, twice, sine)));
}

// A screw slides evenly along its axis, and goes round it on the circle through both origins.
static Vector screw_origin(Graph *graph, const Matrix *start, const Motion *motion, Scalar at) {
    Vector slide =
        xf_vector_scale(graph, motion->axis, xf_dot(graph, motion->axis, motion->offset));
    Vector chord = xf_vector_sub(graph, motion->offset, slide);
    Vector tangent = xf_vector_sub(graph, xf_vector_scale(graph, chord, motion->cotangent),
                                   xf_cross(graph, motion->axis, chord));
    tangent = xf_vector_scale(graph, tangent, xf_number(0.5));
    Vector slid =
        xf_vector_add(graph, xf_column(start, 3),
                      xf_vector_scale(graph, xf_matrix_apply_linear(graph, start, slide), at));
    return go_round(graph, slid, circle_from(graph, start, motion->axis, tangent),
                    xf_mul(graph, at, motion->half_angle));
}

static Vector straight_origin(Graph *graph, const Transform ends[2], Scalar at) {
    Vector first = xf_column(&ends[0].matrix, 3);
    Vector way = xf_vector_sub(graph, xf_column(&ends[1].matrix, 3), first);
    return xf_vector_add(graph, first, xf_vector_scale(graph, way, at));
}

bool xf_fold_interpolate(Graph *graph, const Step *step, Sense sense, Transform *out) {
    Transform ends[2];
    if (!fold_end(graph, step->interpolate.ends[0], &ends[0]) ||
        !fold_end(graph, step->interpolate.ends[1], &ends[1]))
        return false;
    const Matrix *start = &ends[0].matrix;
    Scalar at = step->interpolate.at;
    Motion motion = motion_between(graph, ends);
    bool turns = !xf_vector_is_zero(motion.axis);
    Vector axes[3];
    for (int i = 0; i < 3; i++) {
        Vector tangent = xf_cross(graph, motion.axis, xf_vector(i == 0, i == 1, i == 2));
        axes[i] =
            go_round(graph, xf_column(start, i), circle_from(graph, start, motion.axis, tangent),
                     xf_mul(graph, at, motion.half_angle));
    }
    Matrix pose = xf_matrix_from_columns(axes[0], axes[1], axes[2],
                                         step->interpolate.screw && turns
                                             ? screw_origin(graph, start, &motion, at)
                                             : straight_origin(graph, ends, at));
    *out = xf_transform_rigid(&pose);
    return sense == FORWARDS || xf_transform_invert(graph, out, out);
}
