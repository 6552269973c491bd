// Arranging a scene so that it can be read: the camera, the scale, and which frames share a label.
#include <math.h>

#include "tools/view/scene.h"

// In pixels.
enum { TOGETHER = 2, SHORTEST_AXIS = 20, LONGEST_AXIS = 52 };
enum { SMALLEST_CROWD = 4 }; // in places

static double distance(Point a, Point b) {
    return hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z);
}

static double apart(Pixel a, Pixel b) {
    return hypot(a.x - b.x, a.y - b.y);
}

Places xf_scene_members(Arena *arena, const Tree *tree) {
    Places members = {0};
    for (size_t i = 0; i < tree->count && members.count < SCENE_FRAME_LIMIT; i++)
        if (tree->places[i].has_place || tree->places[i].sight)
            APPEND(arena, members, &tree->places[i]);
    return members;
}

Pixel xf_scene_pixel(const Scene *scene, Point point) {
    Point offset = {point.x - scene->low.x, point.y - scene->low.y, point.z - scene->low.z};
    return xf_project(scene->camera, (Pixel){0, 0}, offset, scene->scale);
}

static void find_bounds(Scene *scene) {
    scene->low = scene->high = scene->members.items[0]->origin;
    for (size_t i = 1; i < scene->members.count; i++) {
        Point p = scene->members.items[i]->origin;
        Point low = scene->low;
        Point high = scene->high;
        scene->low = (Point){fmin(low.x, p.x), fmin(low.y, p.y), fmin(low.z, p.z)};
        scene->high = (Point){fmax(high.x, p.x), fmax(high.y, p.y), fmax(high.z, p.z)};
    }
}

// More frames get more room. Frames that only rounding error parts are not pulled apart.
static void choose_scale(Scene *scene) {
    find_bounds(scene);
    double room = fmin(170 * sqrt((double)scene->members.count), 900);
    double extent = distance(scene->low, scene->high);
    bool one_place = extent < 1e-12 * fmax(distance(scene->low, (Point){0}), 1);
    scene->scale = one_place ? 1 : room * (scene->letter ? 0.7 : 1) / extent;
}

// How clear the frames are of each other on the page, and their axes of the line of sight.
static double clearness(const Scene *scene) {
    double total = 0;
    for (size_t i = 0; i < scene->members.count; i++) {
        const Place *place = scene->members.items[i];
        Pixel at = xf_scene_pixel(scene, place->origin);
        double nearest = 2 * LONGEST_AXIS;
        for (size_t j = 0; j < scene->members.count; j++) {
            Point other = scene->members.items[j]->origin;
            if (distance(place->origin, other) * scene->scale > TOGETHER)
                nearest = fmin(nearest, apart(at, xf_scene_pixel(scene, other)));
        }
        double shortest = 1;
        for (int axis = 0; axis < 3 && place->has_place; axis++)
            shortest =
                fmin(shortest, apart(at, xf_project(scene->camera, at, place->axes[axis], 1)));
        total += sqrt(nearest) * fmin(shortest + 0.5, 1);
    }
    return total;
}

// `bearing` is where the camera stands, in degrees from forward towards the right.
static Camera camera_at(double bearing) {
    double turn = bearing * REAL_PI.hi / 180;
    double tilt = 24 * REAL_PI.hi / 180;
    return (Camera){{-cos(turn), sin(turn), 0},
                    {-sin(turn) * sin(tilt), -cos(turn) * sin(tilt), cos(tilt)}};
}

Camera xf_choose_camera(Arena *arena, const Tree *tree) {
    static const double bearings[] = {56, -56, 32, -32};
    Camera best = camera_at(bearings[0]);
    Scene scene = {.members = xf_scene_members(arena, tree)};
    if (scene.members.count == 0)
        return best;
    choose_scale(&scene);
    double best_clearness = 0;
    for (size_t i = 0; i < COUNT_OF(bearings); i++) {
        Camera camera = camera_at(bearings[i]);
        scene.camera = &camera;
        double clear = clearness(&scene);
        if (clear > 1.01 * best_clearness) { // so that rounding does not settle a tie
            best = camera;
            best_clearness = clear;
        }
    }
    return best;
}

static bool within(const Scene *scene, const Spot *a, const Spot *b, double pixels) {
    return distance(a->members.items[0]->origin, b->members.items[0]->origin) * scene->scale <=
           pixels;
}

static void add_to_spot(Arena *arena, Scene *scene, const Place *place) {
    Spot own = {.at = xf_scene_pixel(scene, place->origin)};
    APPEND(arena, own.members, place);
    for (size_t i = 0; i < scene->spots.count; i++) {
        Spot *spot = &scene->spots.items[i];
        if (within(scene, spot, &own, TOGETHER)) {
            APPEND(arena, spot->members, place);
            return;
        }
    }
    APPEND(arena, scene->spots, own);
}

static bool joins_crowd(const Scene *scene, const Spot *centre, const Spot *other) {
    // The more labels there are, the sooner their lines become hard to follow.
    double radius = fmin(24 + (double)scene->members.count / 2, 64);
    return !other->letter && within(scene, centre, other, radius);
}

// How many places are near a spot, counting those that the scale has run together.
static size_t crowd_size(const Scene *scene, const Spot *centre) {
    size_t size = 0;
    for (size_t i = 0; i < scene->spots.count; i++) {
        const Spot *spot = &scene->spots.items[i];
        for (size_t j = 0; joins_crowd(scene, centre, spot) && j < spot->members.count; j++)
            size += j == 0 ||
                    distance(spot->members.items[j]->origin, spot->members.items[j - 1]->origin) *
                            scene->scale >
                        1e-4;
    }
    return size;
}

static void gather_crowd(Arena *arena, Scene *scene, Spot centre, char letter) {
    Spot crowd = {.at = centre.at, .letter = letter};
    size_t kept = 0;
    for (size_t i = 0; i < scene->spots.count; i++) {
        Spot spot = scene->spots.items[i];
        if (!joins_crowd(scene, &centre, &spot)) {
            scene->spots.items[kept++] = spot;
            continue;
        }
        for (size_t j = 0; j < spot.members.count; j++)
            APPEND(arena, crowd.members, spot.members.items[j]);
        crowd.radius = fmax(crowd.radius, apart(crowd.at, spot.at) + 8);
    }
    scene->spots.items[kept] = crowd;
    scene->spots.count = kept + 1;
}

static bool gather_largest_crowd(Arena *arena, Scene *scene, char letter) {
    const Spot *centre = NULL;
    size_t largest = SMALLEST_CROWD - 1;
    for (size_t i = 0; i < scene->spots.count; i++) {
        const Spot *spot = &scene->spots.items[i];
        size_t size = spot->letter ? 0 : crowd_size(scene, spot);
        if (size > largest) {
            centre = spot;
            largest = size;
        }
    }
    if (centre)
        gather_crowd(arena, scene, *centre, letter);
    return centre;
}

// As long as they can be without often reaching the next frame.
static void choose_axis_size(Scene *scene) {
    double total = 0;
    for (size_t i = 0; i < scene->spots.count; i++) {
        double nearest = 2 * LONGEST_AXIS;
        for (size_t j = 0; j < scene->spots.count; j++)
            if (i != j)
                nearest = fmin(nearest, apart(scene->spots.items[i].at, scene->spots.items[j].at));
        scene->spots.items[i].clearance = nearest;
        total += nearest;
    }
    scene->axis_size = fmax(total / (double)scene->spots.count / 2, SHORTEST_AXIS);
}

void xf_arrange_scene(Arena *arena, Scene *scene, char *next_letter) {
    choose_scale(scene);
    for (size_t i = 0; i < scene->members.count; i++)
        add_to_spot(arena, scene, scene->members.items[i]);
    while (*next_letter <= 'Z' && scene->spots.count > 1 &&
           gather_largest_crowd(arena, scene, *next_letter))
        ++*next_letter;
    choose_axis_size(scene);
}
