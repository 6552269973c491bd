// A rough price for a loop body, to choose between ways of doing the same thing. The figures are
// cycles at full throughput, between what recent AMD and Intel cores manage.
#include <math.h>

#include "middle/vector/methods.h"
#include "middle/vector/shuffle.h"

enum { WORKING_REGISTERS = 4 };

static double shuffle_cost(const Vectoriser *v, const VectorValue *shuffle) {
    switch (xf_shuffle_kind(shuffle)) {
    case SHUFFLE_BLEND: return v->isa == VECTOR_SIMD128 ? 0.6 : 0.2; // SSE2 needs two shuffles
    case SHUFFLE_LOCAL: return 0.3;
    case SHUFFLE_ONE_SOURCE: return v->isa == VECTOR_AVX2 && v->type == TYPE_F64 ? 1 : 0.5;
    default: return 0.9;
    }
}

static double value_cost(const Vectoriser *v, const Body *body, const VectorValue *value) {
    double extra_pieces = (double)value->access.pieces - 1;
    switch (value->op) {
    case VECTOR_LOAD: return 0.25 + 0.4 * extra_pieces;
    case VECTOR_STORE: return 0.5 + 1.25 * extra_pieces;
    case VECTOR_COPY: return 2 + (double)(body->tiling.turn * v->ir->out_size) / 32;
    case VECTOR_COPY_PARTS:
        return (double)body->tiling.turn *
               ((double)v->ir->copies.count + (double)xf_copied_bytes(v->ir) / 32);
    case VECTOR_KEEP: return 2;
    case VECTOR_COMPRESS: return 1;
    case VECTOR_SHUFFLE: return shuffle_cost(v, value);
    case VECTOR_DIV:
    case VECTOR_SQRT: return 4;
    default: return 0.4;
    }
}

// The cycles until its result can be used.
static double latency(const VectorValue *value) {
    if (value->op == VECTOR_SHUFFLE)
        return xf_shuffle_kind(value) <= SHUFFLE_LOCAL ? 2 : 5;
    if (value->op == VECTOR_DIV || value->op == VECTOR_SQRT)
        return 12;
    return value->access.pieces > 1 ? 7 : 4;
}

// Values from the set-up, and the indices of shuffles, want a register each for the whole loop.
static double spill_cost(const Vectoriser *v, const bool *needed) {
    bool *counted = NEW_ARRAY(v->arena, bool, v->pool.count);
    int spare = (v->isa == VECTOR_AVX512 ? 32 : 16) - WORKING_REGISTERS;
    for (VectorRef ref = 0; ref < v->pool.count; ref++) {
        if (!needed[ref] || !v->pool.items[ref]->varying)
            continue;
        const VectorValue *value = xf_v_value(v, ref);
        spare -= value->op == VECTOR_SHUFFLE && xf_shuffle_kind(value) > SHUFFLE_LOCAL;
        for (int i = 0; i < xf_vector_operand_count(value->op); i++) {
            VectorRef operand = value->operands[i];
            spare -= !v->pool.items[operand]->varying && !counted[operand];
            counted[operand] = true;
        }
    }
    return spare < 0 ? -0.25 * spare : 0;
}

double xf_body_latency(const Vectoriser *v, const Body *body) {
    const bool *needed = xf_v_needed(v, body->effects.items, body->effects.count);
    double *ready = NEW_ARRAY(v->arena, double, v->pool.count);
    double longest = 0;
    for (VectorRef ref = 0; ref < v->pool.count; ref++) {
        if (!needed[ref] || !v->pool.items[ref]->varying)
            continue;
        const VectorValue *value = xf_v_value(v, ref);
        for (int i = 0; i < xf_vector_operand_count(value->op); i++)
            ready[ref] = fmax(ready[ref], ready[value->operands[i]]);
        ready[ref] += latency(value);
        longest = fmax(longest, ready[ref]);
    }
    return longest;
}

// A processor looks only so far ahead, so a long chain of results also costs a share of its length.
double xf_body_cost(const Vectoriser *v, const Body *body) {
    const bool *needed = xf_v_needed(v, body->effects.items, body->effects.count);
    double work = spill_cost(v, needed);
    for (VectorRef ref = 0; ref < v->pool.count; ref++)
        if (needed[ref] && v->pool.items[ref]->varying)
            work += value_cost(v, body, xf_v_value(v, ref));
    return (work + 0.25 * xf_body_latency(v, body)) / (double)body->tiling.turn;
}
