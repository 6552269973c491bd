// Where each frame of a tree stands, for some values of the params.
#include <math.h>

#include "core/algebra/evaluate.h"
#include "middle/fold/fold.h"
#include "tools/view/trees.h"
#include "tools/view/view.h"

// Beyond this many metres, the arithmetic of drawing would overflow.
static const double furthest = 1e100;

Real *xf_resting_values(Arena *arena, const Program *program) {
    Real *slots = NEW_ARRAY(arena, Real, program->slot_count);
    for (size_t i = 0; i < program->params.count; i++) {
        const Param *param = program->params.items[i];
        for (size_t j = 0; j < param->slot_count; j++) {
            bool is_one = !param->unit;
            if (param->kind == PARAM_QUATERNION)
                is_one = j == (param->order == ORDER_WXYZ ? 0 : 3);
            else if (param->slot_count == 16)
                is_one = j % 5 == 0; // the diagonal, in any storage
            slots[param->first_slot + j] = xf_real(is_one);
        }
    }
    return slots;
}

static Point as_point(Vector v) {
    return (Point){xf_double(v.at[0]), xf_double(v.at[1]), xf_double(v.at[2])};
}

static double size_of(Point p) {
    return hypot(hypot(p.x, p.y), p.z);
}

// Zero stays zero: an axis that a scale has flattened.
static Point direction_of(Vector v) {
    Point p = as_point(v);
    double size = size_of(p);
    return isnormal(size) ? (Point){p.x / size, p.y / size, p.z / size} : (Point){0};
}

static Matrix root_to_world(const Convention *root) {
    static const Direction words[2][3] = {{DIRECTION_RIGHT, DIRECTION_FORWARD, DIRECTION_UP},
                                          {DIRECTION_EAST, DIRECTION_NORTH, DIRECTION_UP}};
    Matrix matrix = xf_matrix_identity();
    for (int row = 0; row < 3; row++) {
        Vector word;
        if (!xf_direction_vector(root, words[root->compass][row], DIRECTION_NONE, &word))
            break;
        for (int column = 0; column < 3; column++)
            matrix.at[row][column] = xf_times(word.at[column], root->unit);
    }
    return matrix;
}

static bool bind_link(Graph *graph, Binding *binding, const Link *link, Sense sense, Matrix *out) {
    Transform folded;
    if (!xf_fold_link(graph, link, sense, &folded))
        return false;
    *out = xf_bind_transform(binding, &folded).matrix;
    return xf_matrix_is_finite(out);
}

static bool is_drawable(const Matrix *to_world) {
    return xf_matrix_is_finite(to_world) && xf_matrix_is_affine(to_world) &&
           size_of(as_point(xf_column(to_world, 3))) < furthest;
}

static void find_place(Place *place, const Matrix *to_world) {
    place->has_place = is_drawable(to_world);
    place->origin = as_point(xf_column(to_world, 3));
    for (int i = 0; i < 3; i++)
        place->axes[i] = direction_of(xf_column(to_world, i));
}

// An image's size is not declared, so it is taken to be centred on the principal point.
static void find_view(Graph *graph, Place *place, Matrix projection,
                      const Matrix *parent_to_world) {
    bool is_clip = place->frame->convention->kind == CONVENTION_CLIP;
    for (int column = 0; column < 4; column++) {
        projection.at[2][column] = projection.at[is_clip ? 3 : 2][column];
        projection.at[3][column] = xf_number(column == 3);
    }
    Matrix rays;
    if (!xf_matrix_invert(graph, &projection, &rays))
        return; // it is orthographic
    rays = xf_matrix_product(graph, parent_to_world, &rays);
    place->has_view = is_drawable(&rays);
    place->origin = as_point(xf_column(&rays, 3));

    Vector ahead = xf_row(&projection, 2);
    double low = is_clip ? -1 : 0;
    double high[2] = {1, 1};
    for (int i = 0; i < 2 && !is_clip; i++)
        high[i] = 2 * xf_double(xf_dot(graph, xf_row(&projection, i), ahead)) /
                  xf_double(xf_dot(graph, ahead, ahead));
    for (int i = 0; i < 4; i++) {
        Vector corner = xf_vector(i == 1 || i == 2 ? high[0] : low, i >= 2 ? high[1] : low, 1);
        place->corners[i] = direction_of(xf_matrix_apply_linear(graph, &rays, corner));
    }
}

void xf_find_places(Arena *arena, Graph *graph, Tree *tree, const Real *slots) {
    const Convention *root = tree->places[0].frame->convention;
    if (root->kind != CONVENTION_SPACE)
        return;
    Arena *scratch = xf_scratch_new(arena);
    Binding binding = {.arena = scratch, .slots = slots};
    Matrix *to_world = NEW_ARRAY(scratch, Matrix, tree->count); // all zero where there is no way
    to_world[0] = root_to_world(root);
    find_place(&tree->places[0], &to_world[0]);

    for (size_t i = 1; i < tree->count; i++) {
        Place *place = &tree->places[i];
        const Matrix *parent_to_world = &to_world[place->parent->row];
        Hop hop = place->hop;
        Matrix link;
        if (bind_link(graph, &binding, hop.link, hop.sense, &link))
            to_world[i] = xf_matrix_product(graph, parent_to_world, &link);
        if (place->frame->convention->kind == CONVENTION_SPACE)
            find_place(place, &to_world[i]);
        else if (place->parent->has_place &&
                 bind_link(graph, &binding, hop.link, hop.sense == FORWARDS ? BACKWARDS : FORWARDS,
                           &link))
            find_view(graph, place, link, parent_to_world);
    }
    xf_scratch_free(scratch);
}
