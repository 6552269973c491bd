// From the algebra's scalars to IR values. Constants are rounded here, once, to the kernel's type.
#include <float.h>
#include <math.h>

#include "middle/lower/lowering.h"

bool xf_fits(NumberType type, double constant) {
    double size = fabs(constant);
    if (type == TYPE_F32)
        return size == 0 || (size >= FLT_MIN && size <= FLT_MAX);
    return size <= DBL_MAX;
}

static IrRef lower_constant(Lowering *lowering, double value) {
    if (!isnan(value) && !xf_fits(lowering->builder.type, value) && lowering->misfit == 0)
        lowering->misfit = value;
    return xf_ir_constant(&lowering->builder, value);
}

static IrRef lower_slot(Lowering *lowering, size_t slot) {
    size_t low = 0;
    size_t high = lowering->params.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (lowering->params.items[middle]->first_slot <= slot)
            low = middle;
        else
            high = middle;
    }
    ParamHome home = lowering->homes[low];
    if (home.in_record)
        return xf_ir_load(&lowering->builder, IR_INPUT, home.index, true);
    size_t number = home.index + slot - lowering->params.items[low]->first_slot;
    return xf_ir_load(&lowering->builder, IR_PARAM, number, lowering->params_vary);
}

typedef struct {
    const Node *node;
    IrRef ref;
} Lowered;

static const Lowered *find_lowered(const Lowering *lowering, const Node *node) {
    return xf_table_find(&lowering->lowered, &node, sizeof node);
}

static void remember(Lowering *lowering, const Node *node, IrRef ref) {
    Lowered *done = NEW(lowering->scratch, Lowered);
    *done = (Lowered){node, ref};
    xf_table_insert(lowering->scratch, &lowering->lowered, &done->node, sizeof node, done);
}

// It is a slot beyond those of the params, and counts as lowered from the start.
Scalar xf_lift(Lowering *lowering, IrRef value) {
    Scalar slot = xf_slot(lowering->graph, lowering->program->slot_count + value);
    remember(lowering, slot.node, value);
    return slot;
}

// Its node has been lowered.
static IrRef lower_operand(Lowering *lowering, Scalar scalar) {
    IrRef factor = lower_constant(lowering, scalar.factor.hi);
    if (!scalar.node)
        return factor;
    return xf_ir_mul(&lowering->builder, factor, find_lowered(lowering, scalar.node)->ref);
}

static IrRef lower_select(Lowering *lowering, const Node *compared, const Node *choices) {
    IrRef x = lower_operand(lowering, compared->a);
    IrRef y = lower_operand(lowering, compared->b);
    IrRef then = lower_operand(lowering, choices->a);
    return xf_ir_select(&lowering->builder, x, y, then, lower_operand(lowering, choices->b));
}

static IrRef lower_node(Lowering *lowering, const Node *node) {
    Builder *builder = &lowering->builder;
    IrRef a = lower_operand(lowering, node->a);
    IrRef b = lower_operand(lowering, node->b);
    switch (node->op) {
    case NODE_ADD: return xf_ir_add(builder, a, b);
    case NODE_MUL: return xf_ir_mul(builder, a, b);
    case NODE_DIV: return xf_ir_div(builder, a, b);
    case NODE_SQRT: return xf_ir_function(builder, IR_SQRT, a);
    case NODE_SIN: return xf_ir_function(builder, IR_SIN, a);
    case NODE_COS: return xf_ir_function(builder, IR_COS, a);
    case NODE_ATAN2: return xf_ir_atan2(builder, a, b);
    case NODE_PAIR: return xf_ir_constant(builder, 0);
    case NODE_SELECT: return lower_select(lowering, node->a.node, node->b.node);
    case NODE_SLOT: break;
    }
    return lower_slot(lowering, node->slot);
}

static bool is_pending(const Lowering *lowering, Scalar scalar) {
    return scalar.node && !find_lowered(lowering, scalar.node);
}

// Operands first, and without recursion: the graph is as deep as a chain is long.
IrRef xf_lower_scalar(Lowering *lowering, Scalar scalar) {
    LIST(const Node *) stack = {0};
    if (is_pending(lowering, scalar))
        APPEND(lowering->scratch, stack, scalar.node);
    while (stack.count > 0) {
        const Node *node = stack.items[stack.count - 1];
        if (is_pending(lowering, node->a)) {
            APPEND(lowering->scratch, stack, node->a.node);
        } else if (is_pending(lowering, node->b)) {
            APPEND(lowering->scratch, stack, node->b.node);
        } else {
            remember(lowering, node, lower_node(lowering, node));
            stack.count--;
        }
    }
    return lower_operand(lowering, scalar);
}

void xf_lower_row(Lowering *lowering, const Scalar *row, int count, IrRef *out) {
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, fabs(row[i].factor.hi));
    for (int i = 0; i < count; i++) {
        double size = fabs(row[i].factor.hi);
        bool lost = size < 1 && size < largest * FLT_EPSILON;
        if (lost && !xf_fits(lowering->builder.type, size))
            out[i] = xf_ir_constant(&lowering->builder, 0);
        else
            out[i] = xf_lower_scalar(lowering, row[i]);
    }
}

void xf_lower_linear(Lowering *lowering, const Matrix *matrix, IrRef out[3][3]) {
    for (int row = 0; row < 3; row++)
        xf_lower_row(lowering, matrix->at[row], 3, out[row]);
}

void xf_lower_product(Lowering *lowering, IrRef linear[3][3], const IrRef *v, IrRef *out) {
    IrRef zero = xf_ir_constant(&lowering->builder, 0);
    for (int row = 0; row < 3; row++)
        out[row] = xf_ir_dot(&lowering->builder, zero, linear[row], v, 3);
}
