// Any kernel, a record to each lane: gather each input into a vector, do to the vectors what the
// scalar kernel does to numbers, and scatter the results.
#include "middle/vector/lanewise.h"
#include "middle/vector/methods.h"
#include "middle/vector/reload.h"

typedef struct {
    Vectoriser *v;
    const Tiling *tiling;
    Routing routing;
    unsigned width;
    int lane_of[MAX_LANES]; // for each record of a group
} Transposer;

// Records may take lanes in any order. If their first numbers all arrive in different lanes, then
// keeping those lanes saves a shuffle each way.
static void assign_lanes(Transposer *t) {
    const Tiling *tiling = t->tiling;
    bool taken[MAX_LANES] = {false};
    bool distinct = t->routing == ROUTE_BLENDS && tiling->input_count > 0;
    for (unsigned record = 0; distinct && record < t->width; record++) {
        int lane = tiling->seats[record * tiling->input_count].lane;
        distinct = !taken[lane];
        taken[lane] = true;
        t->lane_of[record] = lane;
    }
    for (unsigned record = 0; !distinct && record < t->width; record++)
        t->lane_of[record] = (int)record;
}

// Returns a vector for each input that the kernel reads, by its index.
static VectorRef *gather_inputs(const Transposer *t) {
    Vectoriser *v = t->v;
    size_t count = t->tiling->input_count;
    bool *read = NEW_ARRAY(v->arena, bool, count);
    for (size_t i = v->ir->first_varying; i < v->ir->values.count; i++) {
        const IrValue *value = &v->ir->values.items[i];
        if (value->op == IR_INPUT || value->op == IR_PARAM)
            read[value->index] = !xf_is_loner(v->ir, value->index);
    }

    Wish *wishes = NEW_ARRAY(v->arena, Wish, count);
    for (unsigned record = 0; record < t->width; record++)
        for (size_t i = 0, wish = 0; i < count; i++)
            if (read[i])
                wishes[wish++].lanes[t->lane_of[record]] = xf_find_input(t->tiling, record, i);
    size_t wanted = 0;
    for (size_t i = 0; i < count; i++)
        wanted += read[i];
    for (size_t i = 0; i < wanted; i++)
        xf_reload_in_pairs(v, t->tiling, &wishes[i]);
    VectorRef *inputs = NEW_ARRAY(v->arena, VectorRef, count);
    xf_route_lanes(v, t->width, t->routing, wishes, wanted, inputs);
    for (size_t i = count; i-- > 0;)
        if (read[i])
            inputs[i] = inputs[--wanted];
        else if (xf_is_loner(v->ir, i))
            inputs[i] = xf_load_loner(v, t->tiling, i);
    return inputs;
}

// Within 16 bytes, bystanders can ride in the same shuffles as results. In a wider window they
// would keep those from being shared, so a blend brings them in afterwards.
static Wish wish_for(const Transposer *t, const Window *window, const VectorRef *results,
                     bool *blended) {
    bool ride = xf_find_bystanders(t->tiling, window, blended) == t->width ||
                t->width * xf_type_size(t->v->type) <= 16;
    Wish wish;
    for (unsigned i = 0; i < t->width; i++) {
        Occupant occupant = window->lanes[i];
        if (occupant.number != BYSTANDER)
            wish.lanes[i] = (LaneSource){results[occupant.number], t->lane_of[occupant.record]};
        else
            wish.lanes[i] = ride ? (LaneSource){window->loaded, (int)i} : ANY_SOURCE;
        blended[i] &= !ride;
    }
    return wish;
}

// Returns a vector for each output window.
static VectorRef *scatter_results(const Transposer *t, const VectorRef *results) {
    Vectoriser *v = t->v;
    const Windows *windows = &t->tiling->out;
    Wish *wishes = NEW_ARRAY(v->arena, Wish, windows->count);
    bool *blended = NEW_ARRAY(v->arena, bool, windows->count *MAX_LANES);
    for (size_t i = 0; i < windows->count; i++)
        wishes[i] = wish_for(t, &windows->items[i], results, &blended[i * MAX_LANES]);
    VectorRef *vectors = NEW_ARRAY(v->arena, VectorRef, windows->count);
    xf_route_lanes(v, t->width, t->routing, wishes, windows->count, vectors);
    for (size_t i = 0; i < windows->count; i++)
        vectors[i] =
            xf_blend(v, t->width, vectors[i], windows->items[i].loaded, &blended[i * MAX_LANES]);
    return vectors;
}

static VectorRef compress(Vectoriser *v, VectorRef a, VectorRef verdict) {
    return xf_v_value(v, a)->lanes == 1 ? a : APPLY(v, VECTOR_COMPRESS, a, verdict);
}

// With `visible`, the kept records move to the first lanes and the whole turn is stored. The next
// turn then writes over what follows them, so nothing has to branch.
Body xf_transposed_body(Vectoriser *v, const Tiling *tiling, Routing routing) {
    unsigned lanes = tiling->tiles.lanes;
    Transposer t = {v, tiling, routing, tiling->tiles.width, {0}};
    assign_lanes(&t);
    VectorRef verdict;
    VectorRef *results = xf_compute_results(v, lanes, gather_inputs(&t), &verdict);
    for (size_t i = 0; v->ir->visible && i < v->ir->stores.count; i++)
        results[i] = compress(v, results[i], verdict);
    Body body = xf_store_windows(v, tiling, scatter_results(&t, results), verdict,
                                 lanes > 1 ? "one in each lane" : NULL);
    if (v->ir->visible) {
        VectorRef numbers = compress(v, xf_v_lane_numbers(v, lanes), verdict);
        APPEND(v->arena, body.effects, APPLY(v, VECTOR_KEEP, verdict, numbers));
    }
    return body;
}
