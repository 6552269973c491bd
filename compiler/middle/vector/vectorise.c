// From a scalar kernel to a vector one: try each way to tile and compute its records, keep the
// cheapest, and put loops round it for the records before and after.
#include "middle/vector/carry.h"
#include "middle/vector/lanewise.h"
#include "middle/vector/methods.h"
#include "middle/vector/rows.h"
#include "middle/vector/twin.h"

enum {
    LEAST_STORES = 3,           // in a turn, so that the loop's own work counts for little
    ALIGNING_BYTES = 16 << 10,  // of output, from which aligned stores repay a few lone records
    STREAMING_BYTES = 16 << 20, // of output, which with its input outgrows a core's share of cache
    ALIGNING_COST = 12,         // cycles for each record, above which memory is no bottleneck
    MASK_COST = 3,              // cycles to work out a mask and use it
    MOST_COPIED_BYTES = 256,    // of a record, above which the copies are all that counts
    TWIN_LATENCY = 64,          // cycles in a body's longest chain, from which it gets a twin
    MOST_TWIN_WINDOWS = 10,     // with more, two turns do not fit in the registers
    TYPICAL_COUNT = 200,        // records in a call, which share the cost of its tail
};

typedef struct {
    Body body;
    double cost;      // for each record, with a share of the tail's
    bool masks;       // the tail is one masked turn, and not lone records
    double lone_cost; // of a record on its own
} Choice;

// Whether lane i must hold record i of the turn, which blends and dealing do not give.
static bool needs_order(const KernelIr *ir) {
    for (size_t i = 0; i < ir->inputs.count; i++)
        if (xf_is_loner(ir, i))
            return true;
    return ir->visible || xf_is_map(ir);
}

static void consider(const Vectoriser *v, Choice *best, Body body) {
    const Tiling *tiling = &body.tiling;
    double cost = xf_body_cost(v, &body);
    bool whole = tiling->tiles.cover == COVER_DEALT || tiling->tiles.width == v->lanes;
    double lone_tail = best->lone_cost * (double)(tiling->turn - 1) / 2;
    double masked_tail =
        cost * (double)tiling->turn + MASK_COST * (double)(tiling->in.count + tiling->out.count);
    bool masks = v->isa == VECTOR_AVX512 && whole && !needs_order(v->ir) && masked_tail < lone_tail;
    cost += (masks ? masked_tail : lone_tail) / TYPICAL_COUNT;
    if (cost < best->cost)
        *best = (Choice){body, cost, masks, best->lone_cost};
}

static void try_tiles(Vectoriser *v, unsigned width, Cover cover, Choice *best) {
    Tiling tiling;
    for (unsigned records = 1; v->rows && width > 1 && records <= width; records *= 2)
        if (xf_tile(v, (Tiles){v->lanes, width, records, cover}, &tiling) &&
            (tiling.out.count >= LEAST_STORES || records == width)) {
            consider(v, best, xf_interleaved_body(v, &tiling));
            break;
        }
    if (!xf_tile(v, (Tiles){v->lanes, width, width, cover}, &tiling))
        return;
    consider(v, best, xf_transposed_body(v, &tiling, ROUTE_PAIRS));
    if (width == v->lanes && cover == COVER_BYTES && !needs_order(v->ir))
        consider(v, best, xf_transposed_body(v, &tiling, ROUTE_BLENDS));
}

static Choice choose_body(Vectoriser *v, const Body *lone) {
    double lone_cost = xf_body_cost(v, lone);
    Choice best = {*lone, lone_cost, false, lone_cost};
    if (v->ir->shape == SHAPE_SINGLE || xf_copied_bytes(v->ir) > MOST_COPIED_BYTES)
        return best;
    unsigned piece = 16 / (unsigned)xf_type_size(v->type);
    try_tiles(v, v->lanes, COVER_BYTES, &best);
    if (piece < v->lanes && !needs_order(v->ir))
        try_tiles(v, piece, COVER_DEALT, &best);
    if (piece < v->lanes)
        try_tiles(v, piece, COVER_BYTES, &best);
    if (v->ir->layout == LAYOUT_STRIDED || best.body.tiling.tiles.lanes == 1) {
        try_tiles(v, piece, COVER_NUMBERS, &best);
        try_tiles(v, 1, COVER_NUMBERS, &best);
    }
    return best;
}

// Copies what the bodies need out of the pool.
typedef struct {
    const Vectoriser *v;
    Arena *arena;
    VectorKernel *kernel;
    VectorRef *renumbered;
} Packer;

static void pack_value(const Packer *packer, VectorRef ref) {
    VectorValue value = *xf_v_value(packer->v, ref);
    for (int i = 0; i < xf_vector_operand_count(value.op); i++)
        value.operands[i] = packer->renumbered[value.operands[i]];
    packer->renumbered[ref] = (VectorRef)packer->kernel->values.count;
    APPEND(packer->arena, packer->kernel->values, value);
}

static void pack_setup(const Packer *packer, const Body *a, const Body *b) {
    const Vectoriser *v = packer->v;
    const bool *for_a = xf_v_needed(v, a->effects.items, a->effects.count);
    const bool *for_b = xf_v_needed(v, b->effects.items, b->effects.count);
    for (VectorRef ref = 0; ref < v->pool.count; ref++)
        if ((for_a[ref] || for_b[ref]) && !v->pool.items[ref]->varying)
            pack_value(packer, ref);
    packer->kernel->setup_end = (VectorRef)packer->kernel->values.count;
}

// Returns a plain loop round it.
static VectorLoop pack_body(const Packer *packer, const Body *body) {
    const Vectoriser *v = packer->v;
    VectorLoop loop = {LOOP_PLAIN, body->tiling.turn, .method = body->method,
                       .first = (VectorRef)packer->kernel->values.count};
    bool *needed = xf_v_needed(v, body->effects.items, body->effects.count);
    for (size_t i = 0; i < body->effects.count; i++)
        needed[body->effects.items[i]] = false;
    for (VectorRef ref = 0; ref < v->pool.count; ref++)
        if (needed[ref] && v->pool.items[ref]->varying)
            pack_value(packer, ref);
    for (size_t i = 0; i < body->effects.count; i++)
        pack_value(packer, body->effects.items[i]);
    loop.end = (VectorRef)packer->kernel->values.count;
    return loop;
}

static void add_loop(const Packer *packer, VectorLoop loop, LoopKind kind, size_t bytes) {
    loop.kind = kind;
    loop.threshold = bytes / packer->kernel->out_size;
    APPEND(packer->arena, packer->kernel->loops, loop);
}

// Not on AVX-512, where the masked turn shares the body.
static bool wants_twin(const Vectoriser *v, const Body *body) {
    const KernelIr *ir = v->ir;
    return v->isa != VECTOR_AVX512 && body->tiling.tiles.lanes > 1 && ir->layout != LAYOUT_PLANAR &&
           !body->tiling.copies && ir->copies.count == 0 &&
           body->tiling.in.count + body->tiling.out.count <= MOST_TWIN_WINDOWS &&
           xf_body_latency(v, body) >= TWIN_LATENCY;
}

static void add_loops(const Packer *packer, const Choice *best, const Body *lone) {
    const Vectoriser *v = packer->v;
    const Tiling *tiling = &best->body.tiling;
    bool aligns = tiling->tiles.cover != COVER_NUMBERS && v->ir->layout != LAYOUT_PLANAR &&
                  !v->ir->visible && tiling->turn > 1 && best->cost < ALIGNING_COST;
    bool masks = best->masks;
    bool needs_lone = aligns || (!masks && tiling->turn > 1);

    pack_setup(packer, &best->body, needs_lone ? lone : &best->body);
    VectorLoop bulk = pack_body(packer, &best->body);
    if (wants_twin(v, &best->body))
        xf_weave_twin(packer->arena, packer->kernel, &bulk);
    VectorLoop one = needs_lone ? pack_body(packer, lone) : bulk;
    if (aligns)
        add_loop(packer, one, LOOP_ALIGNING, ALIGNING_BYTES);
    if (aligns && v->isa != VECTOR_SIMD128 && v->ir->shape != SHAPE_RASTER)
        add_loop(packer, bulk, LOOP_STREAMING, STREAMING_BYTES);
    add_loop(packer, bulk, LOOP_PLAIN, 0);
    if (tiling->turn > 1)
        add_loop(packer, masks ? bulk : one, masks ? LOOP_MASKED : LOOP_PLAIN, 0);
}

const VectorKernel *xf_vectorise(Arena *arena, const KernelIr *scalar, VectorIsa isa) {
    const KernelIr *given = scalar;
    scalar = xf_carry_copies(arena, given);
    Vectoriser v = {
        .arena = xf_scratch_new(arena),
        .ir = scalar,
        .isa = isa,
        .type = scalar->compute_type,
        .lanes = xf_vector_isa(isa)->bytes / (unsigned)xf_type_size(scalar->compute_type),
    };
    xf_compute_uniforms(&v);
    // Rows do arithmetic on all the lanes of a vector, which would change the bits of a copy.
    v.rows = scalar == given ? xf_find_rows(&v) : NULL;

    Tiling one_record;
    xf_tile(&v, (Tiles){.lanes = 1, .width = 1, .records = 1}, &one_record);
    Body lone = xf_transposed_body(&v, &one_record, ROUTE_PAIRS);
    Choice best = choose_body(&v, &lone);

    VectorKernel *kernel = NEW(arena, VectorKernel);
    *kernel = (VectorKernel){scalar, isa, scalar->in_size, scalar->out_size,
                             .alignment = v.lanes * xf_type_size(scalar->out_type)};
    add_loops(&(Packer){&v, arena, kernel, NEW_ARRAY(v.arena, VectorRef, v.pool.count)}, &best,
              &lone);
    xf_scratch_free(v.arena);
    return kernel;
}
