// What a route is for every value of its params, known without multiplying its links. Each stride
// remembers its own facts, so a route of any length takes a logarithmic number of them.
#include "middle/fold/fold.h"
#include "middle/fold/forest.h"

// These hold of a product if they hold of its factors, and of an inverse too.
enum {
    CLOSED_CLASSES = 1U << CLASS_ORTHOGONAL | 1U << CLASS_SIMILARITY | 1U << CLASS_AFFINE |
                     1U << CLASS_INVERTIBLE
};

static unsigned combined(unsigned first, unsigned second) {
    return (first & second & CLOSED_CLASSES) | ((first ^ second) & 1U << CLASS_REFLECTING);
}

static unsigned link_classes(Program *program, const Link *link) {
    Arena *scratch = xf_scratch_new(program->arena);
    Graph graph = xf_side_graph(scratch);
    Transform folded;
    unsigned classes = 0;
    if (xf_fold_link(&graph, link, FORWARDS, &folded) && folded.orientation != 0)
        classes = 1U << CLASS_INVERTIBLE | (unsigned)(folded.orientation < 0) << CLASS_REFLECTING |
                  (unsigned)xf_matrix_is_affine(&folded.matrix) << CLASS_AFFINE |
                  (unsigned)folded.similarity << CLASS_SIMILARITY |
                  (unsigned)xf_is_orthogonal(&folded) << CLASS_ORTHOGONAL;
    xf_scratch_free(scratch);
    return classes;
}

static unsigned classes_of_legs(Program *program, const Leg *legs, size_t count) {
    unsigned classes = CLOSED_CLASSES;
    for (size_t i = 0; i < count; i++) {
        Stride *stride = xf_leg_stride(legs[i]);
        Leg parts[3];
        if (!stride->is_classified)
            stride->classes = xf_split_leg(legs[i], parts)
                                  ? classes_of_legs(program, parts, 3)
                                  : link_classes(program, xf_leg_hop(legs[i]).link);
        stride->is_classified = true;
        classes = combined(classes, stride->classes);
    }
    return classes;
}

unsigned xf_route_classes(Program *program, const Frame *from, const Frame *to) {
    if (!xf_connected(program, from, to))
        return 0;
    Legs legs;
    xf_find_legs(program, from, to, &legs);
    unsigned classes = classes_of_legs(program, legs.items, legs.count);
    if (!(classes & 1U << CLASS_INVERTIBLE))
        return 0;
    if ((classes & 1U << CLASS_ORTHOGONAL) && !(classes & 1U << CLASS_REFLECTING))
        classes |= 1U << CLASS_RIGID;
    return xf_classes_between(from->convention, to->convention, classes);
}

size_t xf_route_work(const Program *program, const Frame *from, const Frame *to) {
    Legs legs = {0};
    if (xf_connected(program, from, to))
        xf_find_legs(program, from, to, &legs);
    size_t work = 0;
    for (size_t i = 0; i < legs.count; i++)
        work += xf_leg_stride(legs.items[i])->work;
    return work;
}
