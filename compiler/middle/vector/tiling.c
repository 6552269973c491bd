#include "middle/vector/tiling.h"

#include <stdlib.h>

enum { COVER_LIMIT = 256 }; // bytes in a record, beyond which the body would be too long

typedef struct {
    size_t place;
    int number;
} Slot;

// The input or the output of a kernel.
typedef struct {
    size_t size, element; // bytes in a record and in a number
    Slot *slots;          // by place
    size_t count;
    size_t pitch, step; // bytes between the records of a group, and between groups
} Side;

static int by_place(const void *a, const void *b) {
    size_t first = ((const Slot *)a)->place;
    size_t second = ((const Slot *)b)->place;
    return (first > second) - (first < second);
}

static size_t count_inputs(const KernelIr *ir) {
    return ir->shape == SHAPE_BATCH ? ir->param_numbers : ir->inputs.count;
}

static Side side_of(const Vectoriser *v, Tiles tiles, bool output) {
    const KernelIr *ir = v->ir;
    size_t numbers = output ? ir->stores.count : count_inputs(ir);
    Side side = {.size = output ? ir->out_size : ir->in_size,
                 .element = xf_type_size(output ? ir->out_type : ir->in_type),
                 .slots = NEW_ARRAY(v->arena, Slot, numbers)};
    for (size_t i = 0; i < numbers; i++) {
        size_t place = output                     ? ir->stores.items[i].place
                       : ir->shape == SHAPE_BATCH ? i * side.element
                                                  : ir->inputs.items[i].place;
        if (output || !xf_is_loner(ir, i))
            side.slots[side.count++] = (Slot){place, (int)i};
    }
    qsort(side.slots, side.count, sizeof(Slot), by_place);

    bool dealt = tiles.cover == COVER_DEALT;
    side.pitch = dealt ? tiles.lanes / tiles.width * side.size : side.size;
    side.step = dealt ? side.size : tiles.records * side.size;
    return side;
}

static Window window_at(Tiles tiles, const Side *side, size_t offset) {
    unsigned groups = tiles.lanes / tiles.width;
    Window window = {.access = {.offset = offset, .pieces = 1}};
    if (groups > 1 && side->step != tiles.width * side->element)
        window.access = (VectorAccess){.offset = offset, .step = side->step, .pieces = groups};
    for (unsigned i = 0; i < tiles.width; i++)
        window.lanes[i].number = BYSTANDER;
    return window;
}

// Says who is in each lane. False if a lane would hold only a part of some number.
static bool find_occupants(Tiles tiles, const Side *side, Window *window) {
    size_t start = window->access.offset;
    size_t end = start + tiles.width * side->element;
    for (size_t record = start / side->pitch; record * side->pitch < end; record++)
        for (size_t i = 0; i < side->count; i++) {
            size_t at = record * side->pitch + side->slots[i].place;
            if (at + side->element <= start || at >= end)
                continue;
            if (at < start || (at - start) % side->element != 0)
                return false;
            window->lanes[(at - start) / side->element] =
                (Occupant){side->slots[i].number, (unsigned)record};
        }
    return true;
}

static bool add_window(Arena *arena, Tiles tiles, const Side *side, size_t offset,
                       Windows *windows) {
    APPEND(arena, *windows, window_at(tiles, side, offset));
    return find_occupants(tiles, side, &windows->items[windows->count - 1]);
}

static bool cover_planes(Arena *arena, Tiles tiles, const Side *side, Windows *windows) {
    for (size_t i = 0; i < side->count; i++) {
        Window window = {.access = {.plane = side->slots[i].place, .pieces = 1}};
        for (unsigned k = 0; k < tiles.width; k++)
            window.lanes[k] = (Occupant){side->slots[i].number, k};
        APPEND(arena, *windows, window);
    }
    return tiles.width == tiles.lanes && tiles.records == tiles.width;
}

static bool cover_bytes(Arena *arena, Tiles tiles, const Side *side, Windows *windows) {
    size_t piece = tiles.width * side->element;
    size_t span = tiles.records * side->size;
    if (side->size > COVER_LIMIT || (tiles.cover == COVER_DEALT ? side->size : span) % piece != 0)
        return false;
    for (size_t at = 0; at < span; at += piece)
        if (!add_window(arena, tiles, side, at / side->size * side->pitch + at % side->size,
                        windows))
            return false;
    return true;
}

// A window starts at each number that the last one missed, or before it, so as not to overrun.
static bool cover_numbers(Arena *arena, Tiles tiles, const Side *side, Windows *windows) {
    size_t piece = tiles.width * side->element;
    size_t span = (tiles.records - 1) * side->pitch + side->size;
    size_t covered = 0;
    for (size_t i = 0; i < tiles.records * side->count; i++) {
        size_t offset = i / side->count * side->pitch + side->slots[i % side->count].place;
        if (offset < covered)
            continue;
        for (; offset + piece > span; offset -= side->element)
            if (offset < side->element)
                return false;
        if (!add_window(arena, tiles, side, offset, windows))
            return false;
        covered = offset + piece;
    }
    return true;
}

static bool cover(const Vectoriser *v, Tiles tiles, const Side *side, Windows *windows) {
    bool in_pieces = tiles.width != 1 && tiles.width != tiles.lanes;
    if (in_pieces && tiles.width * side->element != 16)
        return false;
    if (v->ir->layout == LAYOUT_PLANAR)
        return cover_planes(v->arena, tiles, side, windows);
    return (tiles.cover == COVER_NUMBERS ? cover_numbers : cover_bytes)(v->arena, tiles, side,
                                                                        windows);
}

// Which lane of the turn's whole vectors, counting through them all, is a dealt window's `lane`.
static size_t dealt_lane(const Vectoriser *v, Tiles tiles, const Window *window, unsigned lane) {
    size_t element = xf_type_size(v->type);
    size_t step = window->access.pieces > 1 ? window->access.step : tiles.width * element;
    return (window->access.offset + lane / tiles.width * step) / element + lane % tiles.width;
}

static VectorRef *route_pieces(Vectoriser *v, Tiles tiles, Wish *wishes, size_t count) {
    VectorRef *vectors = NEW_ARRAY(v->arena, VectorRef, count);
    Routing routing = count / tiles.records % 2 ? ROUTE_BLENDS : ROUTE_PAIRS;
    xf_route_lanes(v, v->lanes, routing, wishes, count, vectors);
    return vectors;
}

static VectorAccess whole_vector(const Vectoriser *v, size_t index) {
    return (VectorAccess){.offset = index * xf_vector_isa(v->isa)->bytes, .pieces = 1};
}

static VectorRef load(Vectoriser *v, Tiles tiles, VectorAccess access) {
    VectorValue value = {VECTOR_LOAD, v->ir->in_type, tiles.lanes, .access = access};
    return xf_v_convert(v, xf_v_make(v, &value), v->type);
}

static void load_windows(Vectoriser *v, Tiles tiles, const Windows *windows) {
    if (tiles.cover != COVER_DEALT) {
        for (size_t i = 0; i < windows->count; i++)
            windows->items[i].loaded = load(v, tiles, windows->items[i].access);
        return;
    }
    Wish *wishes = NEW_ARRAY(v->arena, Wish, windows->count);
    for (size_t i = 0; i < windows->count; i++)
        for (unsigned k = 0; k < v->lanes; k++) {
            size_t lane = dealt_lane(v, tiles, &windows->items[i], k);
            wishes[i].lanes[k] = (LaneSource){load(v, tiles, whole_vector(v, lane / v->lanes)),
                                              (int)(lane % v->lanes)};
        }
    const VectorRef *vectors = route_pieces(v, tiles, wishes, windows->count);
    for (size_t i = 0; i < windows->count; i++)
        windows->items[i].loaded = vectors[i];
}

// From a vector for each dealt window, to whole vectors in the order of memory.
static const VectorRef *undeal(Vectoriser *v, const Tiling *tiling, const VectorRef *vectors) {
    Wish *wishes = NEW_ARRAY(v->arena, Wish, tiling->out.count);
    for (size_t i = 0; i < tiling->out.count; i++)
        for (unsigned k = 0; k < v->lanes; k++) {
            size_t lane = dealt_lane(v, tiling->tiles, &tiling->out.items[i], k);
            wishes[lane / v->lanes].lanes[lane % v->lanes] = (LaneSource){vectors[i], (int)k};
        }
    return route_pieces(v, tiling->tiles, wishes, tiling->out.count);
}

static bool has_bystanders(const Tiling *tiling, const Windows *windows) {
    bool marks[MAX_LANES];
    for (size_t i = 0; i < windows->count; i++)
        if (xf_find_bystanders(tiling, &windows->items[i], marks) > 0)
            return true;
    return false;
}

bool xf_tile(Vectoriser *v, Tiles tiles, Tiling *tiling) {
    Side in = side_of(v, tiles, false);
    Side out = side_of(v, tiles, true);
    *tiling = (Tiling){
        .tiles = tiles,
        .turn = (size_t)tiles.records * (tiles.lanes / tiles.width),
        .input_count = count_inputs(v->ir),
        .seats = NEW_ARRAY(v->arena, Seat, tiles.records * count_inputs(v->ir)),
        .copies = v->ir->copies_rest && tiles.cover == COVER_NUMBERS &&
                  out.count * out.element < out.size,
    };
    // Bystanders can pass through a register only if it is not converted on the way.
    bool may_ride = v->ir->copies_rest && v->ir->in_type == v->type;
    if (!cover(v, tiles, &in, &tiling->in) || !cover(v, tiles, &out, &tiling->out) ||
        (!may_ride && has_bystanders(tiling, &tiling->out)))
        return false;
    for (size_t i = tiling->in.count; i-- > 0;)
        for (unsigned k = 0; k < tiles.width; k++) {
            Occupant occupant = tiling->in.items[i].lanes[k];
            if (occupant.number != BYSTANDER)
                tiling->seats[occupant.record * tiling->input_count + (size_t)occupant.number] =
                    (Seat){i, (int)k};
        }
    load_windows(v, tiles, &tiling->in);
    if (may_ride)
        load_windows(v, tiles, &tiling->out);
    return true;
}

VectorRef xf_load_loner(Vectoriser *v, const Tiling *tiling, size_t input) {
    unsigned lanes = tiling->tiles.lanes;
    const IrInput *own = &v->ir->inputs.items[input];
    VectorAccess access = {.offset = own->place, .step = v->ir->in_size, .pieces = lanes};
    VectorValue value = {VECTOR_LOAD, own->type, lanes, .access = access};
    return xf_v_convert(v, xf_v_make(v, &value), v->type);
}

LaneSource xf_find_input(const Tiling *tiling, unsigned record, size_t input) {
    Seat seat = tiling->seats[record * tiling->input_count + input];
    return (LaneSource){tiling->in.items[seat.window].loaded, seat.lane};
}

unsigned xf_find_bystanders(const Tiling *tiling, const Window *window, bool *marks) {
    unsigned count = 0;
    for (unsigned i = 0; i < tiling->tiles.width; i++) {
        marks[i] = window->lanes[i].number == BYSTANDER;
        count += marks[i];
    }
    return count;
}

Body xf_store_windows(Vectoriser *v, const Tiling *tiling, const VectorRef *vectors,
                      VectorRef verdict, const char *method) {
    Body body = {.tiling = *tiling, .method = method};
    if (tiling->copies)
        APPEND(v->arena, body.effects,
               xf_v_make(v, &(VectorValue){.op = VECTOR_COPY, .type = v->type, .lanes = 1}));
    if (v->ir->copies.count > 0) {
        VectorRef all = xf_v_constant(v, tiling->tiles.lanes, -1);
        APPEND(v->arena, body.effects,
               APPLY(v, VECTOR_COPY_PARTS, verdict == NO_VALUE ? all : verdict));
    }
    bool dealt = tiling->tiles.cover == COVER_DEALT;
    if (dealt)
        vectors = undeal(v, tiling, vectors);
    for (size_t i = 0; i < tiling->out.count; i++) {
        VectorRef converted = xf_v_convert(v, vectors[i], v->ir->out_type);
        VectorValue store = {VECTOR_STORE,
                             v->ir->out_type,
                             tiling->tiles.lanes,
                             {converted},
                             .access = dealt ? whole_vector(v, i) : tiling->out.items[i].access};
        APPEND(v->arena, body.effects, xf_v_make(v, &store));
    }
    return body;
}
