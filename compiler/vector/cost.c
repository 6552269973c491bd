// A rough price for a loop body, to choose between ways of doing the same thing. The figures are
// cycles at full throughput, between what recent AMD and Intel cores manage.
#include "vector/methods.h"
#include "vector/shuffle.h"

static double shuffle_cost(const VectorValue *shuffle) {
    static const double costs[] = {
        [SHUFFLE_BLEND] = 0.25,
        [SHUFFLE_LOCAL] = 0.35,
        [SHUFFLE_ONE_SOURCE] = 0.5,
        [SHUFFLE_TWO_SOURCES] = 0.65,
    };
    return costs[xf_shuffle_kind(shuffle)];
}

static double value_cost(const Vectoriser *v, const Body *body, const VectorValue *value) {
    double extra_pieces = (double)value->access.pieces - 1;
    switch (value->op) {
    case VECTOR_LOAD: return 0.25 + 0.5 * extra_pieces;
    case VECTOR_STORE: return 0.5 + 0.75 * extra_pieces;
    case VECTOR_COPY: return 2 + (double)(body->tiling.turn * v->ir->out_size) / 32;
    case VECTOR_SHUFFLE: return shuffle_cost(value);
    case VECTOR_DIV:
    case VECTOR_SQRT: return 4;
    case VECTOR_ATAN2: return 50;
    default: return 0.4;
    }
}

double xf_body_cost(const Vectoriser *v, const Body *body) {
    const bool *needed = xf_v_needed(v, body->effects.items, body->effects.count);
    double cost = 0;
    for (VectorRef ref = 0; ref < v->pool.count; ref++)
        if (needed[ref] && v->pool.items[ref]->varying)
            cost += value_cost(v, body, xf_v_value(v, ref));
    return cost / (double)body->tiling.turn;
}
