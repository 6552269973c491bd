// Arranging the frames as trees, depth first and without recursion.
#include "view/survey.h"

typedef struct {
    const Frame *placed_in;
    Route hops; // from each neighbour to this frame
    size_t tree;
} Junction;

typedef struct {
    Arena *arena;
    Junction *junctions; // by the frame's index
    Stance *unused;
    Survey survey;
} Surveyor;

static void add_link(Surveyor *surveyor, const Link *link) {
    Junction *from = &surveyor->junctions[link->from->index];
    Junction *to = &surveyor->junctions[link->to->index];
    APPEND(surveyor->arena, to->hops, (Hop){link, FORWARDS});
    APPEND(surveyor->arena, from->hops, (Hop){link, BACKWARDS});
    if (link->kind == LINK_PLACEMENT)
        from->placed_in = link->to;
}

// Adds the tree that `frame` is in, from the frame in which it is ultimately placed.
static void add_tree(Surveyor *surveyor, const Frame *frame) {
    while (surveyor->junctions[frame->index].placed_in)
        frame = surveyor->junctions[frame->index].placed_in;

    Tree tree = {.stances = surveyor->unused};
    LIST(Stance) waiting = {0};
    APPEND(surveyor->arena, waiting, (Stance){.frame = frame});
    while (waiting.count > 0) {
        Stance *stance = surveyor->unused++;
        *stance = waiting.items[--waiting.count];
        stance->row = tree.count++;
        surveyor->survey.of_frame[stance->frame->index] = stance;

        Junction *junction = &surveyor->junctions[stance->frame->index];
        junction->tree = surveyor->survey.trees.count;
        for (size_t i = junction->hops.count; i-- > 0;) {
            Hop hop = junction->hops.items[i];
            if (hop.link != stance->hop.link)
                APPEND(surveyor->arena, waiting,
                       (Stance){xf_hop_start(hop), stance, hop, .depth = stance->depth + 1});
        }
    }
    APPEND(surveyor->arena, surveyor->survey.trees, tree);
}

static void add_trees(Surveyor *surveyor, const Program *program, bool from_space_only) {
    for (size_t i = 0; i < program->frames.count; i++) {
        const Frame *frame = program->frames.items[i];
        if (!surveyor->survey.of_frame[i] &&
            (!from_space_only || frame->convention->kind == CONVENTION_SPACE))
            add_tree(surveyor, frame);
    }
}

Survey xf_survey(Arena *arena, Program *program, const Real *slots) {
    size_t count = program->frames.count;
    Surveyor surveyor = {arena, NEW_ARRAY(arena, Junction, count), NEW_ARRAY(arena, Stance, count),
                         .survey.of_frame = NEW_ARRAY(arena, const Stance *, count)};
    for (size_t i = 0; i < program->links.count; i++)
        if (!program->links.items[i]->loop)
            add_link(&surveyor, program->links.items[i]);
    add_trees(&surveyor, program, true);
    add_trees(&surveyor, program, false);

    Survey survey = surveyor.survey;
    for (size_t i = 0; survey.trees.count > 0 && i < program->links.count; i++) {
        const Link *link = program->links.items[i];
        Tree *tree = &survey.trees.items[surveyor.junctions[link->from->index].tree];
        if (link->loop)
            APPEND(arena, tree->loops, link);
    }
    for (size_t i = 0; i < survey.trees.count; i++)
        xf_find_stances(arena, &program->graph, &survey.trees.items[i], slots);
    return survey;
}
