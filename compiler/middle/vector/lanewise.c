#include "middle/vector/lanewise.h"

#include "middle/vector/functions.h"
#include "middle/vector/rows.h"
#include "middle/vector/shuffle.h"

// Translates the kernel's values `first` to `end`: either its set-up, or the rest.
typedef struct {
    Vectoriser *v;
    unsigned lanes;
    const VectorRef *inputs;
    size_t first, end;
    VectorRef *done; // for each value of the kernel
} Translator;

static const IrValue *ir_value(const Translator *t, size_t ref) {
    return &t->v->ir->values.items[ref];
}

static VectorRef operand(const Translator *t, IrRef ref) {
    return ref < t->first ? xf_v_splat(t->v, t->v->uniforms[ref], t->lanes) : t->done[ref];
}

// Sees through negations to a product among the values that are being translated.
static const IrValue *find_product(const Translator *t, IrRef ref, bool *negated) {
    for (; ir_value(t, ref)->op == IR_NEG; ref = ir_value(t, ref)->operands[0])
        *negated = !*negated;
    return ref >= t->first && ir_value(t, ref)->op == IR_MUL ? ir_value(t, ref) : NULL;
}

// A C compiler may fuse a sum with a product in one loop and not in another, so none is left.
static VectorRef translate_sum(const Translator *t, const IrValue *sum) {
    Vectoriser *v = t->v;
    bool subtracts = sum->op == IR_SUB;
    for (int side = 1; side >= 0; side--) {
        bool negated = subtracts && side == 1;
        const IrValue *product = find_product(t, sum->operands[side], &negated);
        if (!product)
            continue;
        VectorRef factor = operand(t, product->operands[0]);
        VectorRef addend = operand(t, sum->operands[!side]);
        return APPLY(v, VECTOR_FMA, negated ? xf_v_neg(v, factor) : factor,
                     operand(t, product->operands[1]),
                     subtracts && side == 0 ? xf_v_neg(v, addend) : addend);
    }
    return APPLY(v, subtracts ? VECTOR_SUB : VECTOR_ADD, operand(t, sum->operands[0]),
                 operand(t, sum->operands[1]));
}

static VectorRef scalar_leaf(Vectoriser *v, VectorOp op, uint32_t index) {
    return xf_v_make(v, &(VectorValue){op, v->type, 1, .index = index});
}

static VectorRef columns(Vectoriser *v, unsigned lanes) {
    VectorRef first = scalar_leaf(v, VECTOR_COLUMN, 0);
    if (lanes == 1)
        return first;
    VectorRef splat = xf_v_splat(v, first, lanes);
    return APPLY(v, VECTOR_ADD, splat, xf_v_lane_numbers(v, lanes));
}

static VectorRef translate(const Translator *t, const IrValue *value) {
    Vectoriser *v = t->v;
    VectorRef operands[4] = {0};
    for (int i = 0; i < xf_ir_op(value->op)->operand_count; i++)
        operands[i] = operand(t, value->operands[i]);
    switch (value->op) {
    case IR_CONSTANT: return xf_v_constant(v, t->lanes, value->constant);
    case IR_PARAM:
    case IR_INPUT:
        return t->inputs ? t->inputs[value->index] : scalar_leaf(v, VECTOR_PARAM, value->index);
    case IR_COLUMN: return columns(v, t->lanes);
    case IR_ROW: return xf_v_splat(v, scalar_leaf(v, VECTOR_ROW, 0), t->lanes);
    case IR_NEG: return xf_v_neg(v, operands[0]);
    case IR_ADD:
    case IR_SUB: return translate_sum(t, value);
    case IR_MUL: return xf_v_apply(v, VECTOR_MUL, operands);
    case IR_FMA: return xf_v_apply(v, VECTOR_FMA, operands);
    case IR_DIV: return xf_v_apply(v, VECTOR_DIV, operands);
    case IR_SQRT: return xf_v_apply(v, VECTOR_SQRT, operands);
    case IR_RSQRT: return xf_v_rsqrt(v, operands[0]);
    case IR_ATAN2: return xf_v_atan2(v, operands[0], operands[1]);
    case IR_SELECT: return xf_v_apply(v, VECTOR_SELECT, operands);
    case IR_SIN:
    case IR_COS:
    case IR_OP_COUNT: break;
    }
    return NO_VALUE;
}

static bool is_wave(const IrValue *value) {
    return value->op == IR_SIN || value->op == IR_COS;
}

static VectorRef wave_of(const IrValue *value, SineAndCosine both) {
    return value->op == IR_SIN ? both.sine : both.cosine;
}

// Scalar angles share a vector, as many as fit. Returns how many of the waves that does.
static size_t translate_scalar_waves(const Translator *t, const IrRef *waves, size_t count) {
    Vectoriser *v = t->v;
    VectorRef angles[MAX_LANES];
    for (unsigned i = 0; i < MAX_LANES; i++)
        angles[i] = NO_VALUE;
    unsigned lane_of[2 * MAX_LANES];
    unsigned lane = 0;
    size_t taken = 0;
    for (; taken < count; taken++) {
        VectorRef angle = operand(t, ir_value(t, waves[taken])->operands[0]);
        lane += taken > 0 && angle != angles[lane];
        if (lane == v->lanes || taken == COUNT_OF(lane_of))
            break;
        angles[lane] = angle;
        lane_of[taken] = lane;
    }
    SineAndCosine both = xf_v_sincos(v, xf_v_vector_of(v, angles));
    for (size_t i = 0; i < taken; i++)
        t->done[waves[i]] = xf_v_extract(v, wave_of(ir_value(t, waves[i]), both), lane_of[i]);
    return taken;
}

static void translate_waves(const Translator *t, const IrRef *waves, size_t count) {
    for (size_t i = 0; i < count && t->lanes == 1;)
        i += translate_scalar_waves(t, waves + i, count - i);
    for (size_t i = 0; i < count && t->lanes > 1; i++) {
        const IrValue *value = ir_value(t, waves[i]);
        t->done[waves[i]] = wave_of(value, xf_v_sincos(t->v, operand(t, value->operands[0])));
    }
}

// A value's stage is the most sines and cosines that lie in series on the way to it. Those of one
// stage are independent, so they come first in it, together.
static void translate_in_stages(const Translator *t) {
    unsigned *stages = NEW_ARRAY(t->v->arena, unsigned, t->end);
    unsigned last = 0;
    for (size_t i = t->first; i < t->end; i++) {
        const IrValue *value = ir_value(t, i);
        for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++)
            if (stages[value->operands[k]] > stages[i])
                stages[i] = stages[value->operands[k]];
        stages[i] += is_wave(value);
        last = stages[i] > last ? stages[i] : last;
    }
    IrRef *waves = NEW_ARRAY(t->v->arena, IrRef, t->end);
    for (unsigned stage = 0; stage <= last; stage++) {
        size_t count = 0;
        for (size_t i = t->first; i < t->end; i++)
            if (stages[i] == stage && is_wave(ir_value(t, i)))
                waves[count++] = (IrRef)i;
        translate_waves(t, waves, count);
        for (size_t i = t->first; i < t->end; i++)
            if (stages[i] == stage && !is_wave(ir_value(t, i)))
                t->done[i] = translate(t, ir_value(t, i));
    }
}

void xf_compute_uniforms(Vectoriser *v) {
    v->uniforms = NEW_ARRAY(v->arena, VectorRef, v->ir->first_varying);
    translate_in_stages(&(Translator){v, 1, NULL, 0, v->ir->first_varying, v->uniforms});
}

static VectorRef compute_row(Vectoriser *v, const Row *row, unsigned lanes,
                             const VectorRef *inputs) {
    VectorRef sum = xf_v_splat(v, row->start, lanes);
    for (unsigned i = 0; i < row->count; i++) {
        Term term = row->terms[i];
        sum = xf_v_fma(v, xf_v_splat(v, term.coefficient, lanes), inputs[term.input], sum);
    }
    return sum;
}

VectorRef *xf_compute_results(Vectoriser *v, unsigned lanes, const VectorRef *inputs,
                              VectorRef *verdict) {
    const KernelIr *ir = v->ir;
    Translator t = {v,
                    lanes,
                    inputs,
                    ir->first_varying,
                    ir->values.count,
                    NEW_ARRAY(v->arena, VectorRef, ir->values.count)};
    if (!v->rows)
        translate_in_stages(&t);
    VectorRef *results = NEW_ARRAY(v->arena, VectorRef, ir->stores.count);
    for (size_t i = 0; i < ir->stores.count; i++)
        results[i] = v->rows ? compute_row(v, &v->rows[i], lanes, inputs)
                             : operand(&t, ir->stores.items[i].value);
    *verdict = ir->visible ? operand(&t, ir->verdict) : NO_VALUE;
    return results;
}
