// Where each frame of a tree stands, for some values of the params.
#include "tools/view/sight.h"
#include "tools/view/view.h"

// Rays along each edge of a picture that a lens bends. Frames that no scene shows are only icons.
enum { FINE_SIDE = 12, COARSE_SIDE = 2 };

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

typedef struct {
    Arena *arena; // for what the places keep
    Graph graph;
    Binding binding;
    Matrix *to_world;     // by row; all zero where there is no way
    const Optic **optics; // by row; NULL in space, and where there is no way
} Placer;

static bool bind_link(Placer *placer, const Link *link, Sense sense, Stages *out) {
    Stages folded;
    if (!xf_fold_link_stages(&placer->graph, link, sense, &folded))
        return false;
    *out = xf_bind_stages(&placer->binding, &folded);
    return xf_matrix_is_finite(&out->last.matrix);
}

static void find_place(Place *place, const Matrix *to_world) {
    place->has_place = xf_is_drawable(to_world);
    place->origin = xf_point_of(xf_column(to_world, 3));
    for (int i = 0; i < 3; i++)
        place->axes[i] = xf_direction_of(xf_column(to_world, i));
}

// `up` goes to the parent, and is NULL if the link cannot be followed that way.
static const Optic *find_optic(Placer *placer, const Place *place, const Stages *up) {
    Graph *graph = &placer->graph;
    const Optic *outer = placer->optics[place->parent->row];
    Stages down;
    if ((!outer && !place->parent->has_place) ||
        !bind_link(placer, place->hop.link, place->hop.sense == FORWARDS ? BACKWARDS : FORWARDS,
                   &down))
        return NULL;
    Optic *optic = NEW(graph->arena, Optic);
    *optic = (Optic){
        .frame = place->frame,
        .camera_to_world = outer ? outer->camera_to_world : &placer->to_world[place->parent->row],
        .from_camera = outer ? xf_stages_then(graph, &outer->from_camera, &down) : down,
        .image = outer ? outer->image : NULL};
    if (optic->from_camera.lenses.count == 0)
        return optic;
    if (!up || (outer && !outer->image))
        return NULL;
    optic->to_camera = outer ? xf_stages_then(graph, up, &outer->to_camera) : *up;
    optic->to_image =
        outer && outer->image != outer ? xf_stages_then(graph, up, &outer->to_image) : *up;
    if (place->frame->convention->kind == CONVENTION_IMAGE)
        optic->image = optic;
    return optic->image ? optic : NULL;
}

static void follow_hop(Placer *placer, Place *place) {
    size_t row = place->row;
    Stages up;
    bool folds = bind_link(placer, place->hop.link, place->hop.sense, &up);
    if (folds && up.lenses.count == 0)
        placer->to_world[row] = xf_matrix_product(
            &placer->graph, &placer->to_world[place->parent->row], &up.last.matrix);
    if (place->frame->convention->kind == CONVENTION_SPACE) {
        find_place(place, &placer->to_world[row]);
        return;
    }
    placer->optics[row] = find_optic(placer, place, folds ? &up : NULL);
    if (placer->optics[row])
        xf_find_sight(placer->arena, &placer->graph, placer->optics[row],
                      row < SCENE_FRAME_LIMIT ? FINE_SIDE : COARSE_SIDE, place);
}

void xf_find_places(Arena *arena, Tree *tree, const Real *slots) {
    const Convention *root = tree->places[0].frame->convention;
    if (root->kind != CONVENTION_SPACE)
        return;
    Arena *scratch = xf_scratch_new(arena);
    Placer placer = {arena,
                     xf_side_graph(scratch),
                     {.arena = scratch, .slots = slots},
                     NEW_ARRAY(scratch, Matrix, tree->count),
                     NEW_ARRAY(scratch, const Optic *, tree->count)};
    placer.to_world[0] = root_to_world(root);
    find_place(&tree->places[0], &placer.to_world[0]);
    for (size_t i = 1; i < tree->count; i++)
        follow_hop(&placer, &tree->places[i]);
    xf_scratch_free(scratch);
}
