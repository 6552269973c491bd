#include "middle/lower/builder.h"

#include <math.h>
#include <string.h>

enum { ABSORBING_DEPTH = 4 };

// What makes two values the same. It has no padding, so its bytes are a table key.
typedef struct {
    uint64_t constant_bits;
    uint32_t op, index;
    IrRef operands[4];
} Key;

typedef struct {
    Key key;
    IrRef ref;
} Known;

static IrValue value_of(const Builder *builder, IrRef ref) {
    return builder->values.items[ref];
}

static bool is_op(const Builder *builder, IrRef ref, IrOp op) {
    return value_of(builder, ref).op == op;
}

static bool varies(const Builder *builder, IrRef ref) {
    return value_of(builder, ref).varying;
}

static bool both_constant(const Builder *builder, IrRef a, IrRef b) {
    return is_op(builder, a, IR_CONSTANT) && is_op(builder, b, IR_CONSTANT);
}

static double constant_of(const Builder *builder, IrRef ref) {
    return value_of(builder, ref).constant;
}

static IrRef first_operand(const Builder *builder, IrRef ref) {
    return value_of(builder, ref).operands[0];
}

bool xf_ir_is(const Builder *builder, IrRef ref, double constant) {
    return is_op(builder, ref, IR_CONSTANT) && constant_of(builder, ref) == constant;
}

IrRef xf_ir_intern(Builder *builder, IrValue value) {
    Key key = {.op = value.op, .index = value.index};
    memcpy(&key.constant_bits, &value.constant, sizeof key.constant_bits);
    memcpy(key.operands, value.operands, sizeof key.operands);
    Known *known = xf_table_find(&builder->known, &key, sizeof key);
    if (known)
        return known->ref;

    for (int i = 0; i < xf_ir_op(value.op)->operand_count; i++)
        value.varying |= varies(builder, value.operands[i]);
    known = NEW(builder->arena, Known);
    *known = (Known){key, (IrRef)builder->values.count};
    xf_table_insert(builder->arena, &builder->known, &known->key, sizeof key, known);
    APPEND(builder->arena, builder->values, value);
    return known->ref;
}

static IrRef operation(Builder *builder, IrOp op, IrRef a, IrRef b) {
    return xf_ir_intern(builder, (IrValue){.op = op, .operands = {a, b}});
}

IrRef xf_ir_constant(Builder *builder, double value) {
    double rounded = builder->type == TYPE_F32 ? (float)value : value;
    return xf_ir_intern(builder,
                        (IrValue){.op = IR_CONSTANT, .constant = rounded == 0 ? 0 : rounded});
}

IrRef xf_ir_load(Builder *builder, IrOp op, size_t index, bool varying) {
    return xf_ir_intern(builder, (IrValue){.op = op, .index = (uint32_t)index, .varying = varying});
}

// Constants, then the rest of the set-up, then what varies.
static int rank(const Builder *builder, IrRef ref) {
    return is_op(builder, ref, IR_CONSTANT) ? 0 : 1 + varies(builder, ref);
}

// Puts the operands of a sum or product in one order, so that a b and b a are one value.
static void order(const Builder *builder, IrRef *a, IrRef *b) {
    int lead = rank(builder, *a) - rank(builder, *b);
    if (lead > 0 || (lead == 0 && *a > *b)) {
        IrRef first = *b;
        *b = *a;
        *a = first;
    }
}

// Whether a product's sign can change at no cost for each record.
static bool sign_is_free(const Builder *builder, IrRef product) {
    return rank(builder, first_operand(builder, product)) < rank(builder, product);
}

// Whether it is a short sum of terms whose coefficients come from params. A constant factor can
// then join those in the set-up, and costs nothing for each record.
static bool absorbs_factors(const Builder *builder, IrRef ref, int depth) {
    IrValue value = value_of(builder, ref);
    if (!value.varying || depth == 0 || (value.op != IR_MUL && value.op != IR_FMA) ||
        rank(builder, value.operands[0]) != 1)
        return false;
    return value.op == IR_MUL || !varies(builder, value.operands[2]) ||
           absorbs_factors(builder, value.operands[2], depth - 1);
}

static IrRef with_factor(Builder *builder, IrRef factor, IrRef ref) {
    IrValue value = value_of(builder, ref);
    value.operands[0] = xf_ir_mul(builder, factor, value.operands[0]);
    if (value.op == IR_FMA)
        value.operands[2] = varies(builder, value.operands[2])
                                ? with_factor(builder, factor, value.operands[2])
                                : xf_ir_mul(builder, factor, value.operands[2]);
    return xf_ir_intern(builder, value);
}

IrRef xf_ir_neg(Builder *builder, IrRef a) {
    IrValue value = value_of(builder, a);
    if (value.op == IR_CONSTANT)
        return xf_ir_constant(builder, -value.constant);
    if (value.op == IR_NEG)
        return value.operands[0];
    if (value.op == IR_MUL && sign_is_free(builder, a))
        return operation(builder, IR_MUL, xf_ir_neg(builder, value.operands[0]), value.operands[1]);
    return operation(builder, IR_NEG, a, 0);
}

IrRef xf_ir_mul(Builder *builder, IrRef a, IrRef b) {
    order(builder, &a, &b);
    if (both_constant(builder, a, b))
        return xf_ir_constant(builder, constant_of(builder, a) * constant_of(builder, b));
    if (xf_ir_is(builder, a, 0))
        return a;
    if (xf_ir_is(builder, a, 1))
        return b;
    if (is_op(builder, a, IR_CONSTANT) && absorbs_factors(builder, b, ABSORBING_DEPTH))
        return with_factor(builder, a, b);
    if (xf_ir_is(builder, a, -1))
        return xf_ir_neg(builder, b);
    // Signs move outwards, where a sum can absorb them; but never from the set-up into the loop.
    if (is_op(builder, b, IR_NEG))
        return xf_ir_neg(builder, xf_ir_mul(builder, a, first_operand(builder, b)));
    if (is_op(builder, a, IR_NEG) && varies(builder, a) == varies(builder, b))
        return xf_ir_neg(builder, xf_ir_mul(builder, first_operand(builder, a), b));
    return operation(builder, IR_MUL, a, b);
}

// A product from the set-up stays there, rather than be done again for each record.
static bool can_fuse(const Builder *builder, IrRef product, IrRef addend) {
    return is_op(builder, product, IR_MUL) &&
           (varies(builder, product) || !varies(builder, addend));
}

static IrRef fuse(Builder *builder, IrRef product, bool negated, IrRef addend) {
    IrValue value = value_of(builder, product);
    IrRef factor = negated ? xf_ir_neg(builder, value.operands[0]) : value.operands[0];
    return xf_ir_intern(builder,
                        (IrValue){.op = IR_FMA, .operands = {factor, value.operands[1], addend}});
}

// a - b, where neither is a negation.
static IrRef difference(Builder *builder, IrRef a, IrRef b) {
    if (can_fuse(builder, b, a))
        return fuse(builder, b, true, a);
    if (can_fuse(builder, a, b) && rank(builder, b) < rank(builder, a))
        return fuse(builder, a, false, xf_ir_neg(builder, b));
    return operation(builder, IR_SUB, a, b);
}

IrRef xf_ir_add(Builder *builder, IrRef a, IrRef b) {
    if (both_constant(builder, a, b))
        return xf_ir_constant(builder, constant_of(builder, a) + constant_of(builder, b));
    if (xf_ir_is(builder, a, 0))
        return b;
    if (xf_ir_is(builder, b, 0))
        return a;
    bool a_negated = is_op(builder, a, IR_NEG);
    bool b_negated = is_op(builder, b, IR_NEG);
    if (a_negated && b_negated && varies(builder, a) == varies(builder, b))
        return xf_ir_neg(builder,
                         xf_ir_add(builder, first_operand(builder, a), first_operand(builder, b)));
    if (b_negated && (varies(builder, b) || !varies(builder, a)))
        return difference(builder, a, first_operand(builder, b));
    if (a_negated && (varies(builder, a) || !varies(builder, b)))
        return difference(builder, b, first_operand(builder, a));
    if (can_fuse(builder, b, a))
        return fuse(builder, b, false, a);
    if (can_fuse(builder, a, b))
        return fuse(builder, a, false, b);
    order(builder, &a, &b);
    return operation(builder, IR_ADD, a, b);
}

IrRef xf_ir_sub(Builder *builder, IrRef a, IrRef b) {
    return xf_ir_add(builder, a, xf_ir_neg(builder, b));
}

IrRef xf_ir_div(Builder *builder, IrRef a, IrRef b) {
    if (xf_ir_is(builder, a, 0) || xf_ir_is(builder, b, 1))
        return a;
    if (xf_ir_is(builder, b, -1))
        return xf_ir_neg(builder, a);
    if (is_op(builder, b, IR_NEG))
        return xf_ir_div(builder, xf_ir_neg(builder, a), first_operand(builder, b));
    return operation(builder, IR_DIV, a, b);
}

IrRef xf_ir_function(Builder *builder, IrOp op, IrRef a) {
    if (op != IR_SIN && op != IR_COS)
        return operation(builder, op, a, 0);
    // Made as a pair, so that they are neighbours. One that is not used goes with the dead code.
    IrRef sine = operation(builder, IR_SIN, a, 0);
    IrRef cosine = operation(builder, IR_COS, a, 0);
    return op == IR_SIN ? sine : cosine;
}

// Folding knows no negative zero, and a kernel must agree with it. Adding 0 makes -0 into +0.
static IrRef with_positive_zero(Builder *builder, IrRef a) {
    bool already = is_op(builder, a, IR_CONSTANT);
    return already ? a : operation(builder, IR_ADD, xf_ir_constant(builder, 0), a);
}

IrRef xf_ir_atan2(Builder *builder, IrRef y, IrRef x) {
    y = with_positive_zero(builder, y);
    return operation(builder, IR_ATAN2, y, with_positive_zero(builder, x));
}

IrRef xf_ir_select(Builder *builder, IrRef a, IrRef b, IrRef then, IrRef otherwise) {
    if (both_constant(builder, a, b))
        return constant_of(builder, a) < constant_of(builder, b) ? then : otherwise;
    if (a == b || then == otherwise)
        return otherwise;
    return xf_ir_intern(builder, (IrValue){.op = IR_SELECT, .operands = {a, b, then, otherwise}});
}

IrRef xf_ir_with_sign(Builder *builder, IrRef value, IrRef sign) {
    return xf_ir_select(builder, sign, xf_ir_constant(builder, 0), xf_ir_neg(builder, value),
                        value);
}

// Terms with a coefficient of 1 go first, since one of them can start the chain for nothing, and
// those with -1 go last, since one of them could not.
static int turn_of(const Builder *builder, IrRef coefficient) {
    return xf_ir_is(builder, coefficient, 1) ? 0 : 1 + xf_ir_is(builder, coefficient, -1);
}

IrRef xf_ir_dot(Builder *builder, IrRef start, const IrRef *a, const IrRef *b, int count) {
    IrRef sum = start;
    for (int turn = 0; turn < 3; turn++)
        for (int i = 0; i < count; i++)
            if (turn_of(builder, a[i]) == turn)
                sum = xf_ir_add(builder, sum, xf_ir_mul(builder, a[i], b[i]));
    return sum;
}

void xf_ir_normalise(Builder *builder, IrRef v[3]) {
    IrRef squared = xf_ir_dot(builder, xf_ir_constant(builder, 0), v, v, 3);
    IrRef factor = xf_ir_function(builder, IR_RSQRT, squared);
    for (int i = 0; i < 3; i++)
        v[i] = xf_ir_mul(builder, v[i], factor);
}

static bool *find_live(const Builder *builder, const KernelIr *ir) {
    bool *live = NEW_ARRAY(builder->arena, bool, builder->values.count);
    for (size_t i = 0; i < ir->stores.count; i++)
        live[ir->stores.items[i].value] = true;
    if (ir->visible)
        live[ir->verdict] = true;
    for (size_t i = builder->values.count; i-- > 0;) {
        const IrValue *value = &builder->values.items[i];
        for (int k = 0; live[i] && k < xf_ir_op(value->op)->operand_count; k++)
            live[value->operands[k]] = true;
    }
    return live;
}

void xf_ir_finish(const Builder *builder, Arena *arena, KernelIr *ir) {
    const bool *live = find_live(builder, ir);
    IrRef *renumbered = NEW_ARRAY(builder->arena, IrRef, builder->values.count);
    for (int varying = 0; varying < 2; varying++) {
        ir->first_varying = ir->values.count;
        for (size_t i = 0; i < builder->values.count; i++) {
            IrValue value = builder->values.items[i];
            if (!live[i] || value.varying != varying)
                continue;
            for (int k = 0; k < xf_ir_op(value.op)->operand_count; k++)
                value.operands[k] = renumbered[value.operands[k]];
            renumbered[i] = (IrRef)ir->values.count;
            APPEND(arena, ir->values, value);
        }
    }
    for (size_t i = 0; i < ir->stores.count; i++)
        ir->stores.items[i].value = renumbered[ir->stores.items[i].value];
    ir->verdict = renumbered[ir->verdict];
}
