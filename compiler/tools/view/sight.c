// A sight is found by following rays out from the edges of the picture. Where a lens's field ends
// inside the picture, its edge takes the place of the picture's.
#include "tools/view/sight.h"

#include <math.h>

enum { HALVINGS = 12, SEARCH_GRID = 8 };

// Beyond this cosine from the axis, a flat picture would be too large to draw.
#define WIDEST_FLAT 0.34

// In the frame's own coordinates: pixels, or clip space's x and y.
typedef struct {
    double at[2];
} Mark;

typedef struct {
    Graph *graph;
    const Optic *optic;
    Matrix rays;                 // from (x, y, 1) to the world, were there no lens
    Mark top_left, bottom_right; // of the picture
    Mark principal;              // where the camera's axis meets it
} Tracer;

static bool is_clip(const Optic *optic) {
    return optic->frame->convention->kind == CONVENTION_CLIP;
}

static bool has_lens(const Optic *optic) {
    return optic->from_camera.lenses.count > 0;
}

// An image whose size is not stated is taken to be centred on its principal point.
static void find_edges(Tracer *tracer) {
    const Frame *frame = tracer->optic->frame;
    const double *principal = tracer->principal.at;
    double top = frame->convention->y_down ? -1 : 1;
    double first = frame->convention->first_pixel.hi - 0.5;
    if (is_clip(tracer->optic)) {
        tracer->top_left = (Mark){{-1, top}};
        tracer->bottom_right = (Mark){{1, -top}};
    } else if (frame->width) {
        tracer->top_left = (Mark){{first, first}};
        tracer->bottom_right =
            (Mark){{first + (double)frame->width, first + (double)frame->height}};
    } else {
        tracer->bottom_right = (Mark){{2 * principal[0], 2 * principal[1]}};
    }
}

static bool start_tracing(Tracer *tracer) {
    Graph *graph = tracer->graph;
    Matrix projection = xf_without_lenses(graph, &tracer->optic->from_camera).matrix;
    for (int column = 0; column < 4; column++) {
        projection.at[2][column] = projection.at[is_clip(tracer->optic) ? 3 : 2][column];
        projection.at[3][column] = xf_number(column == 3);
    }
    if (!xf_matrix_invert(graph, &projection, &tracer->rays))
        return false;
    tracer->rays = xf_matrix_product(graph, tracer->optic->camera_to_world, &tracer->rays);
    Vector ahead = xf_row(&projection, 2);
    for (int i = 0; i < 2; i++)
        tracer->principal.at[i] = xf_double(xf_dot(graph, xf_row(&projection, i), ahead)) /
                                  xf_double(xf_dot(graph, ahead, ahead));
    find_edges(tracer);
    return xf_is_drawable(&tracer->rays);
}

// Zero where no ray reaches the mark.
static Point ray_through(const Tracer *tracer, Mark mark) {
    Graph *graph = tracer->graph;
    const Optic *optic = tracer->optic;
    Vector at = xf_vector(mark.at[0], mark.at[1], 1);
    if (!has_lens(optic))
        return xf_direction_of(xf_matrix_apply_linear(graph, &tracer->rays, at));
    if (is_clip(optic)) {
        const Convention *clip = optic->frame->convention;
        at.at[2] = xf_number((clip->depth_near.hi + clip->depth_far.hi) / 2);
        at = xf_follow_point(graph, &optic->to_image, at, TYPE_F64).at;
    }
    Vector ray = xf_follow_ray(graph, &optic->image->to_camera, at.at[0], at.at[1], TYPE_F32);
    return xf_direction_of(xf_matrix_apply_linear(graph, optic->camera_to_world, ray));
}

static bool is_ray(Point ray) {
    return xf_point_dot(ray, ray) > 0;
}

// So far across the picture, and so far down it.
static Mark mark_at(const Tracer *tracer, double across, double down) {
    const double *from = tracer->top_left.at;
    const double *to = tracer->bottom_right.at;
    return (Mark){{from[0] + across * (to[0] - from[0]), from[1] + down * (to[1] - from[1])}};
}

// The middle of the picture, or failing that any part of it that a ray reaches.
static bool find_middle(const Tracer *tracer, Mark *middle) {
    *middle = mark_at(tracer, 0.5, 0.5);
    for (int i = 0; !is_ray(ray_through(tracer, *middle)); i++) {
        if (i == SEARCH_GRID * SEARCH_GRID)
            return false;
        int row = i / SEARCH_GRID;
        *middle = mark_at(tracer, (i % SEARCH_GRID + 0.5) / SEARCH_GRID, (row + 0.5) / SEARCH_GRID);
    }
    return true;
}

// The last ray on the way from `inside` to `outside`.
static Point last_ray(const Tracer *tracer, Mark inside, Mark outside) {
    for (int i = 0; i < HALVINGS; i++) {
        Mark half = {{(inside.at[0] + outside.at[0]) / 2, (inside.at[1] + outside.at[1]) / 2}};
        *(is_ray(ray_through(tracer, half)) ? &inside : &outside) = half;
    }
    return ray_through(tracer, inside);
}

static void trace_rim(const Tracer *tracer, Mark middle, Sight *sight) {
    for (size_t i = 0; i < 4 * sight->side; i++) {
        double along = (double)(i % sight->side) / (double)sight->side;
        const double places[4][2] = {{along, 0}, {1, along}, {1 - along, 1}, {0, 1 - along}};
        Mark mark = mark_at(tracer, places[i / sight->side][0], places[i / sight->side][1]);
        sight->rim[i] = ray_through(tracer, mark);
        if (!is_ray(sight->rim[i])) {
            sight->rim[i] = last_ray(tracer, middle, mark);
            sight->cut_by_field = true;
        }
    }
}

// From the middle of one edge to that of the opposite one, by way of the picture's middle, since it
// may be more than half a turn.
static double angle_across(const Sight *sight, size_t edge) {
    size_t first = edge * sight->side + sight->side / 2;
    return xf_point_angle(sight->rim[first], sight->middle) +
           xf_point_angle(sight->middle, sight->rim[first + 2 * sight->side]);
}

// A part of a picture is drawn on the same surface as the whole.
static double choose_distance(const Optic *optic, const Sight *sight, const Sight *whole) {
    double least = 1;
    for (size_t i = 0; i < 4 * sight->side; i++)
        least = fmin(least, xf_point_dot(sight->rim[i], sight->axis));
    if (has_lens(optic) && least < WIDEST_FLAT)
        return 0;
    return whole ? fmin(whole->distance, 2 * least) : least;
}

void xf_find_sight(Arena *arena, Graph *graph, const Optic *optic, size_t side, Place *place) {
    Tracer tracer = {.graph = graph, .optic = optic};
    Mark middle;
    if (!start_tracing(&tracer) || !find_middle(&tracer, &middle))
        return;
    Sight *sight = NEW(arena, Sight);
    sight->side = has_lens(optic) ? side : 2;
    sight->rim = NEW_ARRAY(arena, Point, 4 * sight->side);
    sight->middle = ray_through(&tracer, middle);
    Vector principal = xf_vector(tracer.principal.at[0], tracer.principal.at[1], 1);
    sight->axis = xf_direction_of(xf_matrix_apply_linear(graph, &tracer.rays, principal));
    trace_rim(&tracer, middle, sight);
    sight->across = angle_across(sight, 1);
    sight->high = angle_across(sight, 0);
    sight->distance = choose_distance(optic, sight, place->parent->sight);
    place->sight = sight;
    place->origin = xf_point_of(xf_column(&tracer.rays, 3));
}
