#include "middle/fold/forest.h"

// A link, as one of a frame's list of them.
typedef struct Edge {
    Hop towards; // from the neighbour to this frame
    const struct Edge *next;
} Edge;

static size_t find_set(size_t *leaders, size_t frame) {
    while (leaders[frame] != frame)
        frame = leaders[frame] = leaders[leaders[frame]];
    return frame;
}

// Marks the loops, in order of declaration, and lists the other links of each frame.
static const Edge **list_edges(Program *program, Arena *arena) {
    const Edge **edges = NEW_ARRAY(arena, const Edge *, program->frames.count);
    size_t *leaders = NEW_ARRAY(arena, size_t, program->frames.count);
    for (size_t i = 0; i < program->frames.count; i++)
        leaders[i] = i;
    for (size_t i = 0; i < program->links.count; i++) {
        Link *link = program->links.items[i];
        size_t from = link->from->index;
        size_t to = link->to->index;
        size_t from_set = find_set(leaders, from);
        size_t to_set = find_set(leaders, to);
        link->loop = from_set == to_set;
        if (link->loop)
            continue;
        leaders[from_set] = to_set;
        Edge *pair = NEW_ARRAY(arena, Edge, 2);
        pair[0] = (Edge){{link, BACKWARDS}, edges[from]};
        pair[1] = (Edge){{link, FORWARDS}, edges[to]};
        edges[from] = &pair[0];
        edges[to] = &pair[1];
    }
    return edges;
}

static size_t count_steps(Steps steps, bool *has_lens) {
    size_t count = 0;
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        *has_lens |= step->kind == STEP_LENS;
        count += step->kind != STEP_INVERSE;
        Blocks blocks = xf_inner_blocks(step);
        for (size_t j = 0; j < blocks.count; j++)
            count += count_steps(blocks.items[j], has_lens);
    }
    return count;
}

static size_t work_of(const Link *link) {
    bool has_lens = false;
    size_t count = count_steps(link->steps, &has_lens);
    return has_lens || link->params.count ? count : 0;
}

static void attach(Vertex *child, Vertex *parent, Hop up) {
    Stride step = {.top = parent, .work = work_of(up.link)};
    *child = (Vertex){parent->root, parent->depth + 1, up, step, step};
    const Vertex *far = parent->jump.top;
    if (parent->depth > 0 && parent->depth - far->depth == far->depth - far->jump.top->depth) {
        child->jump.top = far->jump.top;
        child->jump.work += parent->jump.work + far->jump.work;
    }
}

void xf_plant_forest(Program *program) {
    Arena *scratch = xf_scratch_new(program->arena);
    size_t count = program->frames.count;
    const Edge **edges = list_edges(program, scratch);
    Vertex *vertices = NEW_ARRAY(program->arena, Vertex, count);
    size_t *pending = NEW_ARRAY(scratch, size_t, count);
    for (size_t root = 0; root < count; root++) {
        if (vertices[root].root)
            continue;
        vertices[root].root = vertices[root].jump.top = &vertices[root];
        pending[0] = root;
        for (size_t waiting = 1; waiting > 0;) {
            size_t parent = pending[--waiting];
            for (const Edge *edge = edges[parent]; edge; edge = edge->next) {
                size_t child = xf_hop_start(edge->towards)->index;
                if (!vertices[child].root) {
                    attach(&vertices[child], &vertices[parent], edge->towards);
                    pending[waiting++] = child;
                }
            }
        }
    }
    program->forest = NEW(program->arena, Forest);
    program->forest->vertices = vertices;
    xf_scratch_free(scratch);
}

bool xf_connected(const Program *program, const Frame *a, const Frame *b) {
    return program->forest->vertices[a->index].root == program->forest->vertices[b->index].root;
}

static Leg leg_from(Vertex *bottom, bool may_jump, Sense sense) {
    return (Leg){bottom, may_jump && bottom->jump.top != bottom->parent.top, sense};
}

static Vertex *climb(Legs *legs, Vertex *bottom, bool may_jump, Sense sense) {
    Leg leg = legs->items[legs->count++] = leg_from(bottom, may_jump, sense);
    return xf_leg_stride(leg)->top;
}

void xf_find_legs(const Program *program, const Frame *from, const Frame *to, Legs *legs) {
    Vertex *a = &program->forest->vertices[from->index];
    Vertex *b = &program->forest->vertices[to->index];
    Legs down;
    legs->count = down.count = 0;
    while (a->depth > b->depth)
        a = climb(legs, a, a->jump.top->depth >= b->depth, FORWARDS);
    while (b->depth > a->depth)
        b = climb(&down, b, b->jump.top->depth >= a->depth, BACKWARDS);
    while (a != b) {
        bool still_apart = a->jump.top != b->jump.top;
        a = climb(legs, a, still_apart, FORWARDS);
        b = climb(&down, b, still_apart, BACKWARDS);
    }
    while (down.count > 0)
        legs->items[legs->count++] = down.items[--down.count];
}

bool xf_split_leg(Leg leg, Leg parts[3]) {
    if (!leg.jumps)
        return false;
    Vertex *parent = leg.bottom->parent.top;
    parts[leg.sense == FORWARDS ? 0 : 2] = leg_from(leg.bottom, false, leg.sense);
    parts[1] = leg_from(parent, true, leg.sense);
    parts[leg.sense == FORWARDS ? 2 : 0] = leg_from(parent->jump.top, true, leg.sense);
    return true;
}
