#include "middle/vector/values.h"

#include <math.h>
#include <string.h>

// What makes two values the same. It has no padding, so its bytes are a table key.
typedef struct {
    uint8_t op, type, lanes, pieces;
    uint32_t index;
    VectorRef operands[4];
    union {
        uint64_t place[3];
        int8_t picks[MAX_LANES];
        double constants[MAX_LANES];
    } details;
} Key;

typedef struct {
    Key key;
    Pooled pooled;
    VectorRef ref;
} Known;

// Returns how many bytes of the key count.
static size_t make_key(const VectorValue *value, Key *key) {
    *key = (Key){(uint8_t)value->op,    (uint8_t)value->type,
                 (uint8_t)value->lanes, (uint8_t)value->access.pieces,
                 value->index,          .details.constants = {0}};
    memcpy(key->operands, value->operands, sizeof key->operands);
    size_t size = offsetof(Key, details);
    switch (value->op) {
    case VECTOR_CONSTANT:
        memcpy(key->details.constants, value->constants, sizeof value->constants);
        return size + value->lanes * sizeof(double);
    case VECTOR_SHUFFLE:
        for (unsigned i = 0; i < value->lanes; i++)
            key->details.picks[i] = (int8_t)value->picks[i];
        return size + value->lanes;
    case VECTOR_LOAD:
    case VECTOR_STORE:
        key->details.place[0] = value->access.plane;
        key->details.place[1] = value->access.offset;
        key->details.place[2] = value->access.step;
        return size + sizeof key->details.place;
    default: return size;
    }
}

static bool varies(const Vectoriser *v, const VectorValue *value) {
    switch (value->op) {
    case VECTOR_COLUMN:
    case VECTOR_ROW:
    case VECTOR_LOAD:
    case VECTOR_STORE:
    case VECTOR_COPY:
    case VECTOR_COPY_PARTS:
    case VECTOR_KEEP: return true;
    default: break;
    }
    for (int i = 0; i < xf_vector_operand_count(value->op); i++)
        if (v->pool.items[value->operands[i]]->varying)
            return true;
    return false;
}

VectorRef xf_v_make(Vectoriser *v, const VectorValue *value) {
    Key key;
    size_t size = make_key(value, &key);
    Known *known = xf_table_find(&v->known, &key, size);
    if (!known) {
        known = NEW(v->arena, Known);
        *known = (Known){key, {*value, varies(v, value)}, (VectorRef)v->pool.count};
        xf_table_insert(v->arena, &v->known, &known->key, size, known);
        APPEND(v->arena, v->pool, &known->pooled);
    }
    return known->ref;
}

VectorRef xf_v_constant(Vectoriser *v, unsigned lanes, double number) {
    VectorValue value = {.op = VECTOR_CONSTANT, .type = v->type, .lanes = lanes};
    for (unsigned i = 0; i < lanes; i++)
        value.constants[i] = number;
    return xf_v_make(v, &value);
}

VectorRef xf_v_lane_numbers(Vectoriser *v, unsigned lanes) {
    VectorValue value = {.op = VECTOR_CONSTANT, .type = v->type, .lanes = lanes};
    for (unsigned i = 0; i < lanes; i++)
        value.constants[i] = i;
    return xf_v_make(v, &value);
}

bool xf_v_is(const Vectoriser *v, VectorRef ref, double number) {
    const VectorValue *value = xf_v_value(v, ref);
    if (value->op != VECTOR_CONSTANT)
        return false;
    for (unsigned i = 0; i < value->lanes; i++)
        if (value->constants[i] != number || !signbit(value->constants[i]) != !signbit(number))
            return false;
    return true;
}

VectorRef xf_v_splat(Vectoriser *v, VectorRef scalar, unsigned lanes) {
    const VectorValue *value = xf_v_value(v, scalar);
    if (lanes == 1)
        return scalar;
    if (value->op == VECTOR_CONSTANT)
        return xf_v_constant(v, lanes, value->constants[0]);
    return xf_v_make(v, &(VectorValue){VECTOR_SPLAT, v->type, lanes, .operands = {scalar}});
}

VectorRef xf_v_extract(Vectoriser *v, VectorRef vector, unsigned lane) {
    return xf_v_make(v, &(VectorValue){VECTOR_EXTRACT, v->type, 1, {vector}, .index = lane});
}

VectorRef xf_v_convert(Vectoriser *v, VectorRef a, NumberType type) {
    const VectorValue *value = xf_v_value(v, a);
    if (value->type == type)
        return a;
    return xf_v_make(v, &(VectorValue){VECTOR_CONVERT, type, value->lanes, .operands = {a}});
}

VectorRef xf_v_apply(Vectoriser *v, VectorOp op, const VectorRef *operands) {
    VectorValue value = {.op = op, .type = v->type, .lanes = xf_v_value(v, operands[0])->lanes};
    memcpy(value.operands, operands, (size_t)xf_vector_operand_count(op) * sizeof *operands);
    return xf_v_make(v, &value);
}

VectorRef xf_v_indexed(Vectoriser *v, VectorOp op, VectorRef a, VectorRef b, uint32_t index) {
    unsigned lanes = xf_v_value(v, a)->lanes;
    return xf_v_make(v, &(VectorValue){op, v->type, lanes, {a, b}, .index = index});
}

VectorRef xf_v_neg(Vectoriser *v, VectorRef a) {
    VectorValue value = *xf_v_value(v, a);
    if (value.op == VECTOR_NEG)
        return value.operands[0];
    if (value.op != VECTOR_CONSTANT)
        return APPLY(v, VECTOR_NEG, a);
    for (unsigned i = 0; i < value.lanes; i++)
        value.constants[i] = -value.constants[i];
    return xf_v_make(v, &value);
}

VectorRef xf_v_fma(Vectoriser *v, VectorRef a, VectorRef b, VectorRef c) {
    bool adds_nothing = xf_v_is(v, c, -0.0);
    if (xf_v_is(v, a, 1))
        return adds_nothing ? b : APPLY(v, VECTOR_ADD, c, b);
    if (xf_v_is(v, a, -1))
        return adds_nothing ? xf_v_neg(v, b) : APPLY(v, VECTOR_SUB, c, b);
    return adds_nothing ? APPLY(v, VECTOR_MUL, a, b) : APPLY(v, VECTOR_FMA, a, b, c);
}

bool *xf_v_needed(const Vectoriser *v, const VectorRef *roots, size_t count) {
    bool *needed = NEW_ARRAY(v->arena, bool, v->pool.count);
    for (size_t i = 0; i < count; i++)
        needed[roots[i]] = true;
    for (VectorRef ref = (VectorRef)v->pool.count; ref-- > 0;) {
        const VectorValue *value = xf_v_value(v, ref);
        for (int k = 0; needed[ref] && k < xf_vector_operand_count(value->op); k++)
            needed[value->operands[k]] = true;
    }
    return needed;
}
