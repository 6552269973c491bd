// Arranging the frames as trees, depth first and without recursion.
#include "tools/view/trees.h"

typedef struct {
    const Frame *placed_in;
    Route hops; // from each neighbour to this frame
    size_t tree;
} Junction;

typedef struct {
    Arena *arena;
    Junction *junctions; // by the frame's index
    Place *unused;
    FrameTrees trees;
} Arranger;

static void add_link(Arranger *arranger, const Link *link) {
    Junction *from = &arranger->junctions[link->from->index];
    Junction *to = &arranger->junctions[link->to->index];
    APPEND(arranger->arena, to->hops, (Hop){link, FORWARDS});
    APPEND(arranger->arena, from->hops, (Hop){link, BACKWARDS});
    if (link->kind == LINK_PLACEMENT)
        from->placed_in = link->to;
}

// Adds the tree that `frame` is in, from the frame in which it is ultimately placed.
static void add_tree(Arranger *arranger, const Frame *frame) {
    while (arranger->junctions[frame->index].placed_in)
        frame = arranger->junctions[frame->index].placed_in;

    Tree tree = {.places = arranger->unused};
    LIST(Place) waiting = {0};
    APPEND(arranger->arena, waiting, (Place){.frame = frame});
    while (waiting.count > 0) {
        Place *place = arranger->unused++;
        *place = waiting.items[--waiting.count];
        place->row = tree.count++;
        arranger->trees.of_frame[place->frame->index] = place;

        Junction *junction = &arranger->junctions[place->frame->index];
        junction->tree = arranger->trees.all.count;
        for (size_t i = junction->hops.count; i-- > 0;) {
            Hop hop = junction->hops.items[i];
            if (hop.link != place->hop.link)
                APPEND(arranger->arena, waiting,
                       (Place){xf_hop_start(hop), place, hop, .depth = place->depth + 1});
        }
    }
    APPEND(arranger->arena, arranger->trees.all, tree);
}

static void add_trees(Arranger *arranger, const Program *program, bool from_space_only) {
    for (size_t i = 0; i < program->frames.count; i++) {
        const Frame *frame = program->frames.items[i];
        if (!arranger->trees.of_frame[i] &&
            (!from_space_only || frame->convention->kind == CONVENTION_SPACE))
            add_tree(arranger, frame);
    }
}

FrameTrees xf_find_trees(Arena *arena, const Program *program, const Real *slots) {
    size_t count = program->frames.count;
    Arranger arranger = {arena, NEW_ARRAY(arena, Junction, count), NEW_ARRAY(arena, Place, count),
                         .trees.of_frame = NEW_ARRAY(arena, const Place *, count)};
    for (size_t i = 0; i < program->links.count; i++)
        if (!program->links.items[i]->loop)
            add_link(&arranger, program->links.items[i]);
    add_trees(&arranger, program, true);
    add_trees(&arranger, program, false);

    FrameTrees trees = arranger.trees;
    for (size_t i = 0; trees.all.count > 0 && i < program->links.count; i++) {
        const Link *link = program->links.items[i];
        Tree *tree = &trees.all.items[arranger.junctions[link->from->index].tree];
        if (link->loop)
            APPEND(arena, tree->loops, link);
    }
    for (size_t i = 0; i < trees.all.count; i++)
        xf_find_places(arena, &trees.all.items[i], slots);
    return trees;
}
