#include "middle/vector/reload.h"

// Whether every lane comes straight from a load of neighbouring numbers, and not all from one.
static bool is_scattered_input(const Vectoriser *v, const Tiling *tiling, const Wish *wish) {
    if (tiling->tiles.width != v->lanes || tiling->tiles.cover != COVER_BYTES ||
        v->ir->layout == LAYOUT_PLANAR)
        return false;
    bool scattered = false;
    for (unsigned i = 0; i < v->lanes; i++) {
        if (xf_v_value(v, wish->lanes[i].vector)->op != VECTOR_LOAD)
            return false;
        scattered |= wish->lanes[i].vector != wish->lanes[0].vector;
    }
    return scattered;
}

// Counted in numbers, from the start of the turn.
static int position(const Vectoriser *v, LaneSource source) {
    return (int)(xf_v_value(v, source.vector)->access.offset / xf_type_size(v->type)) + source.lane;
}

// Takes the lane from a load that starts at `first`, unless that would leave the turn's records.
static void reload(Vectoriser *v, const Tiling *tiling, LaneSource *source, int first) {
    size_t size = xf_type_size(v->type);
    if (first < 0 || ((size_t)first + v->lanes) * size > tiling->turn * v->ir->in_size)
        return;
    VectorValue load = *xf_v_value(v, source->vector);
    load.access.offset = (size_t)first * size;
    *source = (LaneSource){xf_v_make(v, &load), position(v, *source) - first};
}

void xf_reload_in_place(Vectoriser *v, const Tiling *tiling, Wish *wish) {
    if (v->isa != VECTOR_AVX2 || !is_scattered_input(v, tiling, wish))
        return;
    for (int i = 0; i < (int)v->lanes; i++)
        reload(v, tiling, &wish->lanes[i], position(v, wish->lanes[i]) - i);
}

void xf_reload_in_pairs(Vectoriser *v, const Tiling *tiling, Wish *wish) {
    if (v->isa != VECTOR_SIMD128 || v->lanes != 4 || !is_scattered_input(v, tiling, wish))
        return;
    for (LaneSource *pair = wish->lanes; pair < wish->lanes + 4; pair += 2) {
        int first = position(v, pair[0]);
        int gap = position(v, pair[1]) - first;
        if (pair[0].vector == pair[1].vector || gap < 0 || gap >= 4)
            continue;
        reload(v, tiling, &pair[0], first);
        reload(v, tiling, &pair[1], first);
    }
}
