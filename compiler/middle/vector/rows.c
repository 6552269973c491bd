#include "middle/vector/rows.h"

enum { MAX_DEPTH = 4 * MAX_TERMS };

static VectorRef signed_as(Vectoriser *v, VectorRef scalar, bool negated) {
    return negated ? xf_v_neg(v, scalar) : scalar;
}

static bool add_term(Vectoriser *v, Row *row, VectorRef coefficient, IrRef factor, bool negated) {
    const IrValue *value = &v->ir->values.items[factor];
    if (value->op != IR_INPUT || xf_is_loner(v->ir, value->index) || row->count == MAX_TERMS)
        return false;
    row->terms[row->count++] = (Term){signed_as(v, coefficient, negated), value->index};
    return true;
}

static bool add_product(Vectoriser *v, Row *row, const IrValue *product, bool negated) {
    IrRef coefficient = product->operands[0];
    return !v->ir->values.items[coefficient].varying &&
           add_term(v, row, v->uniforms[coefficient], product->operands[1], negated);
}

static bool add_value(Vectoriser *v, Row *row, IrRef ref, bool negated, int depth) {
    const IrValue *value = &v->ir->values.items[ref];
    const IrRef *operands = value->operands;
    if (!value->varying) {
        bool first = xf_v_is(v, row->start, -0.0);
        row->start = signed_as(v, v->uniforms[ref], negated);
        return first;
    }
    if (depth++ == MAX_DEPTH)
        return false;
    switch (value->op) {
    case IR_INPUT: return add_term(v, row, xf_v_constant(v, 1, 1), ref, negated);
    case IR_NEG: return add_value(v, row, operands[0], !negated, depth);
    case IR_ADD:
    case IR_SUB:
        return add_value(v, row, operands[0], negated, depth) &&
               add_value(v, row, operands[1], negated != (value->op == IR_SUB), depth);
    case IR_MUL: return add_product(v, row, value, negated);
    case IR_FMA:
        return add_value(v, row, operands[2], negated, depth) &&
               add_product(v, row, value, negated);
    default: return false;
    }
}

static bool is_unit(const Vectoriser *v, Term term) {
    return xf_v_is(v, term.coefficient, 1) || xf_v_is(v, term.coefficient, -1);
}

static size_t distance(const KernelIr *ir, size_t store, Term term) {
    bool strided = ir->layout == LAYOUT_STRIDED;
    size_t from = strided ? ir->inputs.items[term.input].place : term.input;
    size_t to = strided ? ir->stores.items[store].place : store;
    return from > to ? from - to : to - from;
}

// The input that stands in the output's own place goes first, as it needs no shuffle. The farthest
// goes next, which keeps the inputs that one shuffle wants in different lanes more often.
static bool goes_before(const Vectoriser *v, const Row *row, size_t store, Term a, Term b) {
    // After a lone product, a C compiler would be free to fuse the addition of a bare input.
    if (xf_v_is(v, row->start, -0.0) && is_unit(v, a) != is_unit(v, b))
        return is_unit(v, a);
    size_t from_a = distance(v->ir, store, a);
    size_t from_b = distance(v->ir, store, b);
    if (from_a == from_b)
        return a.input < b.input;
    return from_a == 0 || (from_b != 0 && from_a > from_b);
}

static void order_terms(const Vectoriser *v, Row *row, size_t store) {
    for (unsigned i = 1; i < row->count; i++) {
        Term term = row->terms[i];
        unsigned k = i;
        for (; k > 0 && goes_before(v, row, store, term, row->terms[k - 1]); k--)
            row->terms[k] = row->terms[k - 1];
        row->terms[k] = term;
    }
}

const Row *xf_find_rows(Vectoriser *v) {
    const KernelIr *ir = v->ir;
    if (ir->shape != SHAPE_RECORDS || ir->visible)
        return NULL;
    Row *rows = NEW_ARRAY(v->arena, Row, ir->stores.count);
    for (size_t i = 0; i < ir->stores.count; i++) {
        rows[i].start = xf_v_constant(v, 1, -0.0);
        if (!add_value(v, &rows[i], ir->stores.items[i].value, false, 0))
            return NULL;
        order_terms(v, &rows[i], i);
    }
    return rows;
}

bool xf_row_only_moves(const Vectoriser *v, const Row *row) {
    return row->count == 1 && is_unit(v, row->terms[0]) && xf_v_is(v, row->start, -0.0);
}
