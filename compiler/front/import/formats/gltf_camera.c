// A glTF camera looks along its node's -z, and its view leaves out the scale that the node has in
// the scene. The node's own frame keeps that scale, so the way to clip space starts by applying it.
#include <math.h>

#include "front/import/formats/gltf.h"
#include "front/import/rig/frames.h"
#include "front/import/rig/respell.h"

static Scalar read_number(Import *import, Link *link, const Entry *map, const char *key) {
    Number number = {0};
    link->broken |= !xf_number_in(import, xf_require_field(import, map, key), &number);
    return number.value;
}

static Scalar read_length(Import *import, Link *link, const Entry *map, const char *key) {
    return xf_times(read_number(import, link, map, key), import->options.unit);
}

static void require(Import *import, Link *link, const Entry *map, bool holds, const char *rule) {
    if (!holds && !link->obstacle)
        link->obstacle =
            xf_obstacle(import, map->span, "import-number", "this camera must have %s", rule);
}

// Without one, a camera takes that of the window.
static Scalar read_aspect(Import *import, Link *link, const Entry *map) {
    if (xf_child(map, "aspectRatio"))
        return read_number(import, link, map, "aspectRatio");
    Camera sized = xf_camera_at(map);
    if (xf_require_picture_size(import, &sized, "this camera has no `aspectRatio`"))
        return xf_div(&import->program->graph, xf_number((double)sized.size.width),
                      xf_number((double)sized.size.height));
    link->obstacle = sized.obstacle;
    return xf_number(1);
}

static void read_perspective(Import *import, Link *link, const Entry *map, Step *step) {
    step->kind = STEP_PERSPECTIVE;
    step->perspective.fovy = read_number(import, link, map, "yfov");
    step->perspective.aspect = read_aspect(import, link, map);
    step->perspective.near = read_length(import, link, map, "znear");
    step->perspective.far =
        xf_child(map, "zfar") ? read_length(import, link, map, "zfar") : xf_number(INFINITY);
    double fovy = xf_double(step->perspective.fovy);
    double near = xf_double(step->perspective.near);
    require(import, link, map, fovy > 0 && fovy < REAL_PI.hi, "a `yfov` between 0 and pi radians");
    require(import, link, map, xf_double(step->perspective.aspect) > 0, "an `aspectRatio` above 0");
    require(import, link, map, near > 0 && xf_double(step->perspective.far) > near,
            "a `znear` above 0, and a `zfar` above that");
}

static void read_orthographic(Import *import, Link *link, const Entry *map, Step *step) {
    step->kind = STEP_ORTHOGRAPHIC;
    step->box.right = read_length(import, link, map, "xmag");
    step->box.top = read_length(import, link, map, "ymag");
    step->box.left = xf_neg(step->box.right);
    step->box.bottom = xf_neg(step->box.top);
    step->box.near = read_length(import, link, map, "znear");
    step->box.far = read_length(import, link, map, "zfar");
    require(import, link, map,
            !xf_is(step->box.right, 0) && !xf_is(step->box.top, 0) &&
                xf_double(step->box.far) > xf_double(step->box.near),
            "an `xmag` and a `ymag` other than 0, and a `zfar` above its `znear`");
}

// Adds what is left of the node's transform without its turn and its place.
static void add_stretch(Import *import, Link *link, const Matrix *to_scene) {
    Graph *graph = &import->program->graph;
    Matrix turn;
    if (!to_scene || !xf_nearest_orthogonal(graph, to_scene, &turn) ||
        xf_double(xf_matrix_determinant(graph, &turn)) < 0) {
        link->obstacle =
            xf_obstacle(import, link->from->span, "not-rigid",
                        "this camera's node is mirrored or flattened, and glTF does not "
                        "say what its view then is");
        return;
    }
    Matrix linear = xf_linear_scaled(graph, to_scene, xf_number(1));
    Matrix back = xf_matrix_from_columns(xf_row(&turn, 0), xf_row(&turn, 1), xf_row(&turn, 2),
                                         xf_vector(0, 0, 0));
    Matrix stretch = xf_matrix_product(graph, &back, &linear);
    Matrix identity = xf_matrix_identity();
    if (xf_matrix_distance(&stretch, &identity, 3) < 1e-15)
        return;
    Step *step = &link->steps.items[link->steps.count++];
    *step =
        (Step){.kind = STEP_MATRIX, .span = link->from->span, .working = link->from->convention};
    step->matrix.entries = xf_copy(import->program->arena, &stretch, 1, sizeof stretch);
    step->matrix.stretches = true;
}

void xf_add_gltf_camera(Import *import, const Frame *frame, const char *name, const Entry *camera,
                        const Matrix *to_scene) {
    const Entry *type = xf_require_field(import, camera, "type");
    bool flat = type && xf_is_named(type->text, "orthographic");
    const Entry *map =
        type ? xf_require_field(import, camera, flat ? "orthographic" : "perspective") : NULL;
    const Frame *clip = frame && map ? xf_add_frame(import, xf_dotted(import, name, "clip"),
                                                    map->key_span, "opengl_clip")
                                     : NULL;
    if (!clip)
        return;
    Step steps[2];
    Link link = {.span = map->key_span,
                 .from = frame,
                 .to = clip,
                 .steps = {steps, 0},
                 .origin = &xf_new_origin(import, map->key)->origin};
    add_stretch(import, &link, to_scene);
    Step *step = &steps[link.steps.count++];
    *step = (Step){.span = map->span, .working = frame->convention, .target = clip->convention};
    (flat ? read_orthographic : read_perspective)(import, &link, map, step);
    xf_add_link(import, link);
}
