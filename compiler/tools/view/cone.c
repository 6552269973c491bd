// Drawing a sight. A narrow one is a pyramid with the picture as its base. A wide one is the part
// of a ball that it sees, which may be more than half.
#include <stdlib.h>

#include "tools/view/canvas.h"

enum { ARC_STEPS = 8, SMALLEST_DETAILED = 16 };

typedef struct {
    Canvas *canvas;
    const Camera *camera;
    const Sight *sight;
    Pixel eye;
    double size;
} Cone;

static Pixel end_of(const Cone *cone, Point ray) {
    const Sight *sight = cone->sight;
    double length = sight->distance > 0 ? sight->distance / xf_point_dot(ray, sight->axis) : 1;
    return xf_project(cone->camera, cone->eye, ray, cone->size * length);
}

// Along the great circle from the picture's middle to `ray`.
static void trace_arc(const Cone *cone, Point ray, Pixel arc[ARC_STEPS + 1]) {
    Point middle = cone->sight->middle;
    double angle = fmax(xf_point_angle(middle, ray), 1e-6);
    for (int i = 0; i <= ARC_STEPS; i++) {
        double share = (double)i / ARC_STEPS;
        Point a = xf_point_scaled(middle, sin((1 - share) * angle));
        Point b = xf_point_scaled(ray, sin(share * angle));
        arc[i] = end_of(cone, xf_direction_of(xf_vector(a.x + b.x, a.y + b.y, a.z + b.z)));
    }
}

static int by_x_then_y(const void *left, const void *right) {
    const Pixel *a = left;
    const Pixel *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static bool turns_left(Pixel a, Pixel b, Pixel c) {
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
}

// Andrew's monotone chain. `hull` needs room for twice `count`.
static size_t convex_hull(Pixel *points, size_t count, Pixel *hull) {
    qsort(points, count, sizeof *points, by_x_then_y);
    size_t size = 0;
    for (int half = 0; half < 2; half++) {
        size_t kept = size + 1;
        for (size_t i = 0; i < count; i++) {
            Pixel next = points[half ? count - 1 - i : i];
            while (size > kept && !turns_left(hull[size - 2], hull[size - 1], next))
                size--;
            hull[size++] = next;
        }
        size--;
    }
    return size;
}

// Its silhouette, and the picture's two middle lines, which show the side that it bulges to.
static void draw_dome(const Cone *cone) {
    Arena *arena = cone->canvas->svg.arena;
    size_t side = cone->sight->side;
    size_t count = 4 * side * (ARC_STEPS + 1);
    Pixel *points = NEW_ARRAY(arena, Pixel, count);
    for (size_t i = 0; i < 4 * side; i++) {
        Pixel *arc = points + i * (ARC_STEPS + 1);
        trace_arc(cone, cone->sight->rim[i], arc);
        if (i % side == side / 2 && cone->size >= SMALLEST_DETAILED)
            xf_draw_path(cone->canvas, "meridian", arc, ARC_STEPS + 1);
    }
    Pixel *hull = NEW_ARRAY(arena, Pixel, 2 * count);
    xf_draw_path(cone->canvas, "dome", hull, convex_hull(points, count, hull));
}

static const Pixel *draw_rim(const Cone *cone, const char *style) {
    size_t count = 4 * cone->sight->side;
    Pixel *rim = NEW_ARRAY(cone->canvas->svg.arena, Pixel, count + 1);
    for (size_t i = 0; i <= count; i++)
        rim[i] = end_of(cone, cone->sight->rim[i < count ? i : 0]);
    xf_draw_path(cone->canvas, style, rim, count + 1);
    return rim;
}

void xf_draw_sight(Canvas *canvas, const Camera *camera, const Sight *sight, Pixel eye,
                   double size) {
    Cone cone = {canvas, camera, sight, eye, size};
    if (sight->distance == 0)
        draw_dome(&cone);
    const Pixel *rim = draw_rim(&cone, sight->distance == 0 ? "ray" : "picture");
    for (size_t i = 0; i < 4; i++)
        xf_draw_line(canvas, "ray", eye, rim[i * sight->side]);
    if (size >= SMALLEST_DETAILED)
        xf_draw_path(canvas, "top", rim, sight->side + 1);
}

void xf_draw_faint_rim(Canvas *canvas, const Camera *camera, const Sight *sight, Pixel eye,
                       double size) {
    draw_rim(&(Cone){canvas, camera, sight, eye, size}, "meridian");
}
