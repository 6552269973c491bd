// Drawing scenes: a floor for scale and depth, a bone for each link, and the axes.
#include "tools/view/scene.h"

#include <math.h>

#include "tools/view/labels.h"

enum { GRID_CELL = 36, FEW_SPOTS = 8, LETTERED_AXIS = 30, WIDEST_ROW = 760 };

// How much further than the axes a sight reaches.
#define SIGHT_SCALE 1.5

// The least of 1, 2 or 5 times a power of ten that is at least `least`.
static double round_length(double least) {
    double power = pow(10, floor(log10(least)));
    static const double multiples[] = {1, 2, 5};
    for (size_t i = 0; i < COUNT_OF(multiples); i++)
        if (multiples[i] * power >= least)
            return multiples[i] * power;
    return 10 * power;
}

static const char *length_label(Arena *arena, double metres) {
    if (metres >= 1000)
        return xf_format(arena, "%g km", metres / 1000);
    if (metres < 0.01)
        return xf_format(arena, "%g mm", metres * 1000);
    return metres < 1 ? xf_format(arena, "%g cm", metres * 100) : xf_format(arena, "%g m", metres);
}

// The floor is level with the lowest frame. Returns the size of its squares.
static double draw_floor(Canvas *canvas, const Scene *scene) {
    double cell = round_length(GRID_CELL / scene->scale);
    Point low = {floor(scene->low.x / cell - 0.2), floor(scene->low.y / cell - 0.2), 0};
    int across = (int)(ceil(scene->high.x / cell + 0.2) - low.x);
    int ahead = (int)(ceil(scene->high.y / cell + 0.2) - low.y);
    Pixel corner = xf_scene_pixel(scene, (Point){low.x * cell, low.y * cell, scene->low.z});
    double size = cell * scene->scale;
    for (int i = 0; i <= across; i++)
        xf_draw_line(canvas, "grid", xf_project(scene->camera, corner, (Point){i, 0, 0}, size),
                     xf_project(scene->camera, corner, (Point){i, ahead, 0}, size));
    for (int i = 0; i <= ahead; i++)
        xf_draw_line(canvas, "grid", xf_project(scene->camera, corner, (Point){0, i, 0}, size),
                     xf_project(scene->camera, corner, (Point){across, i, 0}, size));
    return cell;
}

static void draw_plumb_lines(Canvas *canvas, const Scene *scene) {
    for (size_t i = 0; i < scene->spots.count; i++) {
        Point origin = scene->spots.items[i].members.items[0]->origin;
        Pixel foot = xf_scene_pixel(scene, (Point){origin.x, origin.y, scene->low.z});
        xf_draw_line(canvas, "plumb", xf_scene_pixel(scene, origin), foot);
        xf_draw_circle(canvas, "foot", foot, 2);
    }
}

static void draw_bones(Canvas *canvas, const Scene *scene) {
    for (size_t i = 0; i < scene->members.count; i++) {
        const Place *place = scene->members.items[i];
        for (size_t j = 0; j < scene->members.count; j++)
            if (scene->members.items[j] == place->parent)
                xf_draw_line(canvas, "bone", xf_scene_pixel(scene, place->parent->origin),
                             xf_scene_pixel(scene, place->origin));
    }
}

static bool turned_alike(const Place *a, const Place *b) {
    double agreement = 0;
    for (int i = 0; i < 3; i++)
        agreement +=
            a->axes[i].x * b->axes[i].x + a->axes[i].y * b->axes[i].y + a->axes[i].z * b->axes[i].z;
    return agreement > 2.999;
}

// Where frames stand together, each that is turned a new way has shorter axes than the one before.
static void draw_spot(Canvas *canvas, const Scene *scene, const Spot *spot) {
    double size = scene->axis_size;
    bool lettered = size >= LETTERED_AXIS && spot->clearance > 1.7 * size;
    for (size_t i = 0; i < spot->members.count; i++) // beneath the axes
        if (spot->members.items[i]->sight)
            xf_draw_sight(canvas, scene->camera, spot->members.items[i]->sight, spot->at,
                          SIGHT_SCALE * size);
    for (size_t i = 0; i < spot->members.count; i++) {
        const Place *place = spot->members.items[i];
        size_t alike = 0;
        while (alike < i && !turned_alike(spot->members.items[alike], place))
            alike++;
        if (place->has_place && alike == i) {
            xf_draw_place(canvas, scene->camera, place, spot->at, size, lettered);
            size *= 0.6;
            lettered = false;
        }
    }
    xf_draw_circle(canvas, "origin", spot->at, 2.5);
}

static void draw_crowd(Canvas *canvas, const Scene *scene, const Spot *crowd) {
    xf_draw_circle(canvas, "crowd", crowd->at, crowd->radius);
    for (size_t i = 0; i < crowd->members.count; i++) {
        const Place *place = crowd->members.items[i];
        xf_draw_place(canvas, scene->camera, place, xf_scene_pixel(scene, place->origin), 7, false);
    }
}

static const char *view_label(Arena *arena, const Camera *camera, const Convention *root) {
    static const char *const sides[2][2] = {{"front left", "front right"},
                                            {"north-west", "north-east"}};
    if (root->axes[0] == DIRECTION_NONE)
        return "z is drawn upwards";
    return xf_format(arena, "seen from the %s", sides[root->compass][camera->right.y > 0]);
}

// Frames that differ only in their axes, as in a file that converts between programs.
static void draw_side_by_side(Canvas *canvas, const Scene *scene) {
    Arena *arena = canvas->svg.arena;
    double size = 0.8 * scene->axis_size;
    double reach = size;
    for (size_t i = 0; i < scene->members.count; i++)
        if (scene->members.items[i]->sight)
            reach = SIGHT_SCALE * size;
    Pixel corner = {0, 0};
    for (size_t i = 0; i < scene->members.count; i++) {
        const Place *place = scene->members.items[i];
        const char *name = xf_name_label(arena, place->frame->name);
        double width = fmax(xf_text_width(name), 2 * reach) + 2 * LINE_HEIGHT;
        if (corner.x + width > WIDEST_ROW)
            corner = (Pixel){0, corner.y + 2 * reach + 4 * LINE_HEIGHT};
        Pixel origin = {corner.x + width / 2, corner.y};
        if (place->sight && place->parent->sight) // to show which part of that it is
            xf_draw_faint_rim(canvas, scene->camera, place->parent->sight, origin, reach);
        xf_draw_place(canvas, scene->camera, place, origin, place->sight ? reach : size, true);
        xf_draw_circle(canvas, "origin", origin, 2.5);
        xf_draw_text(canvas, "name", (Pixel){origin.x, origin.y + reach + 1.5 * LINE_HEIGHT},
                     ALIGN_CENTRE, name);
        corner.x += width;
    }
}

// Returns the size of the floor's squares.
static double draw_in_place(Canvas *canvas, const Scene *scene) {
    double cell = draw_floor(canvas, scene);
    if (scene->spots.count <= FEW_SPOTS)
        draw_plumb_lines(canvas, scene);
    draw_bones(canvas, scene);
    for (size_t i = 0; i < scene->spots.count; i++) {
        const Spot *spot = &scene->spots.items[i];
        (spot->letter ? draw_crowd : draw_spot)(canvas, scene, spot);
    }
    xf_draw_callouts(canvas, scene);
    return cell;
}

static Canvas draw_scene(Arena *arena, const Scene *scene, const Tree *tree) {
    Canvas canvas = xf_canvas(arena);
    Text caption = {.arena = arena};
    if (scene->letter)
        xf_print(&caption, "%c, enlarged", scene->letter);
    else
        xf_put(&caption, view_label(arena, scene->camera, tree->places[0].frame->convention));
    if (scene->spots.count > 1) {
        xf_print(&caption, "; squares of %s", length_label(arena, draw_in_place(&canvas, scene)));
    } else {
        draw_side_by_side(&canvas, scene);
        xf_put(&caption, "; all at one origin");
    }
    if (!scene->letter && scene->members.count == SCENE_FRAME_LIMIT &&
        tree->count > SCENE_FRAME_LIMIT)
        xf_print(&caption, "; only the first %d frames", SCENE_FRAME_LIMIT);
    double middle = (canvas.low.x + canvas.high.x) / 2;
    xf_draw_text(&canvas, scene->letter ? "heading" : "quiet",
                 (Pixel){middle, canvas.high.y + LINE_HEIGHT}, ALIGN_CENTRE, xf_string(&caption));
    return canvas;
}

Canvases xf_draw_scenes(Arena *arena, const Tree *tree, const Camera *camera) {
    Canvases canvases = {0};
    Places everyone = xf_scene_members(arena, tree);
    if (everyone.count < 2)
        return canvases;
    LIST(Scene) scenes = {0};
    APPEND(arena, scenes, (Scene){camera, .members = everyone});
    char next_letter = 'A';
    for (size_t i = 0; i < scenes.count; i++) {
        Scene scene = scenes.items[i];
        xf_arrange_scene(arena, &scene, &next_letter);
        APPEND(arena, canvases, draw_scene(arena, &scene, tree));
        for (size_t j = 0; j < scene.spots.count; j++) {
            const Spot *spot = &scene.spots.items[j];
            if (spot->letter)
                APPEND(arena, scenes, (Scene){camera, spot->members, .letter = spot->letter});
        }
    }
    return canvases;
}
