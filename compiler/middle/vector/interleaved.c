// Matrix rows, computed where they are to be stored.
//
// For packed x y z, an output vector x y z x y z ... starts as the translations in that pattern.
// Each term then adds a like pattern of coefficients, times the inputs shuffled to match. So the
// results need no shuffle at all, and terms that the matrix lacks need none either.
#include "middle/vector/methods.h"
#include "middle/vector/reload.h"
#include "middle/vector/rows.h"
#include "middle/vector/shuffle.h"

typedef struct {
    Vectoriser *v;
    const Tiling *tiling;
    const Window *window;
    unsigned width;
    const Row *rows[MAX_LANES]; // NULL for a bystander
} Output;

// The same scalars in every group.
static VectorRef pattern_of(const Output *output, VectorRef *scalars) {
    for (unsigned i = output->width; i < output->v->lanes; i++)
        scalars[i] = scalars[i - output->width];
    return xf_v_vector_of(output->v, scalars);
}

static LaneSource term_source(const Output *output, unsigned lane, unsigned term) {
    return xf_find_input(output->tiling, output->window->lanes[lane].record,
                         output->rows[lane]->terms[term].input);
}

// An axis swap is exact: the lanes move, bystanders with them, and signs flip.
static VectorRef move_lanes(const Output *output) {
    Vectoriser *v = output->v;
    Wish wish;
    VectorRef signs[MAX_LANES] = {0};
    for (unsigned i = 0; i < output->width; i++) {
        const Row *row = output->rows[i];
        wish.lanes[i] =
            row ? term_source(output, i, 0) : (LaneSource){output->window->loaded, (int)i};
        signs[i] = xf_v_constant(v, 1, row && xf_v_is(v, row->terms[0].coefficient, -1) ? -0.0 : 0);
    }
    xf_reload_in_place(v, output->tiling, &wish);
    VectorRef moved = xf_gather(v, output->width, &wish);
    VectorRef flips = pattern_of(output, signs);
    return xf_v_is(v, flips, 0) ? moved : APPLY(v, VECTOR_XOR, moved, flips);
}

// A bystander's bits may spell a denormal, which is slow to multiply on some processors. So each
// idle lane copies a busy one, the nearest before it if there is any.
static void occupy_idle_lanes(Wish *wish, unsigned width) {
    for (unsigned i = 1; i < width; i++)
        if (wish->lanes[i].vector == NO_VALUE)
            wish->lanes[i] = wish->lanes[i - 1];
    for (unsigned i = width - 1; i-- > 0;)
        if (wish->lanes[i].vector == NO_VALUE)
            wish->lanes[i] = wish->lanes[i + 1];
}

// A row that has run out of terms keeps its sum by a blend: 0 times infinity would spoil it.
static VectorRef add_term(const Output *output, unsigned term, VectorRef sum) {
    Vectoriser *v = output->v;
    Wish wish;
    VectorRef coefficients[MAX_LANES] = {0};
    bool finished[MAX_LANES];
    bool any = false;
    for (unsigned i = 0; i < output->width; i++) {
        const Row *row = output->rows[i];
        bool busy = row && term < row->count;
        wish.lanes[i] = busy ? term_source(output, i, term) : ANY_SOURCE;
        coefficients[i] = busy ? row->terms[term].coefficient : NO_VALUE;
        finished[i] = row && !busy;
        any |= busy;
    }
    if (!any)
        return sum;
    occupy_idle_lanes(&wish, output->width);
    VectorRef inputs = xf_gather(v, output->width, &wish);
    VectorRef next = xf_v_fma(v, pattern_of(output, coefficients), inputs, sum);
    return xf_blend(v, output->width, next, sum, finished);
}

static VectorRef compute_window(Vectoriser *v, const Tiling *tiling, const Window *window) {
    Output output = {v, tiling, window, tiling->tiles.width, {NULL}};
    VectorRef starts[MAX_LANES] = {0};
    bool only_moves = true;
    for (unsigned i = 0; i < output.width; i++) {
        int store = window->lanes[i].number;
        output.rows[i] = store == BYSTANDER ? NULL : &v->rows[store];
        starts[i] = output.rows[i] ? output.rows[i]->start : NO_VALUE;
        only_moves &= !output.rows[i] || xf_row_only_moves(v, output.rows[i]);
    }
    if (only_moves)
        return move_lanes(&output);

    VectorRef sum = pattern_of(&output, starts);
    for (unsigned term = 0; term < MAX_TERMS; term++)
        sum = add_term(&output, term, sum);
    bool bystanders[MAX_LANES];
    if (xf_find_bystanders(tiling, window, bystanders) == 0)
        return sum;
    return xf_blend(v, output.width, sum, window->loaded, bystanders);
}

Body xf_interleaved_body(Vectoriser *v, const Tiling *tiling) {
    VectorRef *vectors = NEW_ARRAY(v->arena, VectorRef, tiling->out.count);
    for (size_t i = 0; i < tiling->out.count; i++)
        vectors[i] = compute_window(v, tiling, &tiling->out.items[i]);
    return xf_store_windows(v, tiling, vectors, NO_VALUE, "interleaved, as they lie in memory");
}
