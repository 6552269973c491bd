#include "middle/vector/shuffle.h"

#include <string.h>

// Each of these says whether the picks can take one form. If so, it fills in each ANY_LANE to suit.

static bool fit_blend(VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    for (int i = 0; i < lanes; i++)
        if (shuffle->picks[i] != ANY_LANE && shuffle->picks[i] % lanes != i)
            return false;
    for (int i = 0; i < lanes; i++)
        if (shuffle->picks[i] == ANY_LANE)
            shuffle->picks[i] = i;
    return true;
}

// Of each 16 bytes, the first half must come from a and the second from b, which may be a again.
static bool fit_local(VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    int span = 16 / (int)xf_type_size(shuffle->type);
    int second = shuffle->operands[0] == shuffle->operands[1] ? 0 : lanes;
    int pattern[4] = {ANY_LANE, ANY_LANE, ANY_LANE, ANY_LANE};
    int bases[MAX_LANES];
    for (int i = 0; i < lanes; i++) {
        bases[i] = i - i % span + (2 * (i % span) < span ? 0 : second);
        if (shuffle->picks[i] == ANY_LANE)
            continue;
        int within = shuffle->picks[i] - bases[i];
        int *known = &pattern[i % span];
        if (within < 0 || within >= span || (*known != ANY_LANE && *known != within))
            return false;
        *known = within;
    }
    for (int i = 0; i < lanes; i++)
        shuffle->picks[i] = bases[i] + (pattern[i % span] == ANY_LANE ? 0 : pattern[i % span]);
    return true;
}

static ShuffleKind fit(VectorValue *shuffle) {
    if (fit_blend(shuffle))
        return SHUFFLE_BLEND;
    if (fit_local(shuffle))
        return SHUFFLE_LOCAL;
    for (unsigned i = 0; i < shuffle->lanes; i++)
        if (shuffle->picks[i] == ANY_LANE)
            shuffle->picks[i] = (int)i;
    return shuffle->operands[0] == shuffle->operands[1] ? SHUFFLE_ONE_SOURCE : SHUFFLE_TWO_SOURCES;
}

ShuffleKind xf_shuffle_kind(const VectorValue *shuffle) {
    VectorValue copy = *shuffle;
    return fit(&copy);
}

static VectorValue with_operands_swapped(VectorValue shuffle) {
    VectorRef a = shuffle.operands[0];
    shuffle.operands[0] = shuffle.operands[1];
    shuffle.operands[1] = a;
    for (unsigned i = 0; i < shuffle.lanes; i++)
        if (shuffle.picks[i] != ANY_LANE)
            shuffle.picks[i] ^= (int)shuffle.lanes;
    return shuffle;
}

// A shuffle that reads one vector has it as both operands, and picks from the first.
static void drop_unused_operand(VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    bool used[2] = {false, false};
    for (int i = 0; i < lanes; i++)
        if (shuffle->picks[i] != ANY_LANE)
            used[shuffle->picks[i] / lanes] = true;
    if (used[0] && used[1] && shuffle->operands[0] != shuffle->operands[1])
        return;
    shuffle->operands[0] = shuffle->operands[1] = shuffle->operands[used[1]];
    for (int i = 0; i < lanes; i++)
        if (shuffle->picks[i] != ANY_LANE)
            shuffle->picks[i] %= lanes;
}

static bool lanes_are_alike(const Vectoriser *v, VectorRef ref) {
    const VectorValue *value = xf_v_value(v, ref);
    return value->op == VECTOR_SPLAT || xf_v_is(v, ref, value->constants[0]);
}

// Where any lane of an operand will do, takes the one that need not move.
static void prefer_nearest_lanes(const Vectoriser *v, VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    for (int side = 0; side < 2; side++) {
        if (!lanes_are_alike(v, shuffle->operands[side]))
            continue;
        for (int i = 0; i < lanes; i++)
            if (shuffle->picks[i] != ANY_LANE && shuffle->picks[i] / lanes == side)
                shuffle->picks[i] = side * lanes + i;
    }
}

static VectorRef fold_constants(Vectoriser *v, const VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    VectorValue folded = {.op = VECTOR_CONSTANT, .type = v->type, .lanes = v->lanes};
    for (int i = 0; i < lanes; i++) {
        const VectorValue *source = xf_v_value(v, shuffle->operands[shuffle->picks[i] / lanes]);
        folded.constants[i] = source->constants[shuffle->picks[i] % lanes];
    }
    return xf_v_make(v, &folded);
}

// AVX2 moves lanes freely only within one vector. If the two want no lane in common, they are
// blended first; otherwise each is arranged on its own, and they are blended last.
static VectorRef in_steps(Vectoriser *v, const VectorValue *shuffle) {
    int lanes = (int)shuffle->lanes;
    VectorRef a = shuffle->operands[0];
    VectorRef b = shuffle->operands[1];
    int merge[MAX_LANES];
    int sides[2][MAX_LANES];
    int blend[MAX_LANES];
    for (int i = 0; i < lanes; i++)
        merge[i] = sides[0][i] = sides[1][i] = blend[i] = ANY_LANE;
    bool clash = false;
    for (int i = 0; i < lanes; i++) {
        int pick = shuffle->picks[i];
        if (pick == ANY_LANE)
            continue;
        clash |= merge[pick % lanes] != ANY_LANE && merge[pick % lanes] != pick;
        merge[pick % lanes] = pick;
        sides[pick / lanes][i] = pick % lanes;
        blend[i] = pick - pick % lanes + i;
    }
    if (!clash) {
        VectorRef merged = xf_v_shuffle(v, a, b, merge);
        return xf_v_shuffle(v, merged, merged, shuffle->picks);
    }
    VectorRef arranged_a = xf_v_shuffle(v, a, a, sides[0]);
    VectorRef arranged_b = xf_v_shuffle(v, b, b, sides[1]);
    return xf_v_shuffle(v, arranged_a, arranged_b, blend);
}

VectorRef xf_v_shuffle(Vectoriser *v, VectorRef a, VectorRef b, const int *picks) {
    VectorValue wanted = {VECTOR_SHUFFLE, v->type, v->lanes, .operands = {a, b}};
    memcpy(wanted.picks, picks, v->lanes * sizeof *picks);
    prefer_nearest_lanes(v, &wanted);
    drop_unused_operand(&wanted);

    VectorValue shuffle = wanted;
    ShuffleKind kind = fit(&shuffle);
    if (kind == SHUFFLE_BLEND && shuffle.operands[0] == shuffle.operands[1])
        return shuffle.operands[0];
    if (xf_v_value(v, shuffle.operands[0])->op == VECTOR_CONSTANT &&
        xf_v_value(v, shuffle.operands[1])->op == VECTOR_CONSTANT)
        return fold_constants(v, &shuffle);
    if (kind != SHUFFLE_TWO_SOURCES)
        return xf_v_make(v, &shuffle);
    VectorValue swapped = with_operands_swapped(wanted);
    if (fit_local(&swapped))
        return xf_v_make(v, &swapped);
    return v->isa == VECTOR_AVX2 ? in_steps(v, &wanted) : xf_v_make(v, &shuffle);
}

// The constants among the scalars, with the first of them in every other lane; or NO_VALUE.
static VectorRef constants_of(Vectoriser *v, const VectorRef *scalars) {
    VectorValue vector = {0};
    for (unsigned i = 0; i < v->lanes; i++) {
        if (scalars[i] == NO_VALUE || xf_v_value(v, scalars[i])->op != VECTOR_CONSTANT)
            continue;
        if (vector.lanes == 0)
            vector = *xf_v_value(v, xf_v_splat(v, scalars[i], v->lanes));
        vector.constants[i] = xf_v_value(v, scalars[i])->constants[0];
    }
    return vector.lanes ? xf_v_make(v, &vector) : NO_VALUE;
}

VectorRef xf_v_vector_of(Vectoriser *v, const VectorRef *scalars) {
    VectorRef vector = constants_of(v, scalars);
    bool placed[MAX_LANES] = {false};
    for (unsigned i = 0; i < v->lanes; i++) {
        if (placed[i] || scalars[i] == NO_VALUE || xf_v_value(v, scalars[i])->op == VECTOR_CONSTANT)
            continue;
        int picks[MAX_LANES];
        for (unsigned k = 0; k < v->lanes; k++) {
            placed[k] |= scalars[k] == scalars[i];
            picks[k] = (int)(scalars[k] == scalars[i] ? v->lanes + k : k);
        }
        VectorRef splat = xf_v_splat(v, scalars[i], v->lanes);
        vector = vector == NO_VALUE ? splat : xf_v_shuffle(v, vector, splat, picks);
    }
    return vector == NO_VALUE ? xf_v_constant(v, v->lanes, 0) : vector;
}
