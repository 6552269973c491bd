#include "back/jit/scalar.h"

#include <float.h>

typedef struct {
    Arena *arena;
    const KernelIr *ir;
    VectorKernel *kernel;
} Builder;

static VectorRef add(Builder *builder, VectorValue value, NumberType type) {
    value.type = type;
    value.lanes = 1;
    value.access.pieces = 1;
    APPEND(builder->arena, builder->kernel->values, value);
    return (VectorRef)builder->kernel->values.count - 1;
}

static VectorRef compute(Builder *builder, VectorValue value) {
    return add(builder, value, builder->ir->compute_type);
}

static VectorRef apply(Builder *builder, VectorOp op, VectorRef a, VectorRef b) {
    return compute(builder, (VectorValue){.op = op, .operands = {a, b}});
}

static VectorRef constant(Builder *builder, double number) {
    return compute(builder, (VectorValue){.op = VECTOR_CONSTANT, .constants = {number}});
}

static VectorRef convert(Builder *builder, VectorRef a, NumberType from, NumberType to) {
    return from == to ? a : add(builder, (VectorValue){.op = VECTOR_CONVERT, .operands = {a}}, to);
}

static VectorAccess access_at(const KernelIr *ir, size_t place) {
    return ir->layout == LAYOUT_PLANAR ? (VectorAccess){.plane = place}
                                       : (VectorAccess){.offset = place};
}

static VectorRef load(Builder *builder, VectorAccess access, NumberType type) {
    const KernelIr *ir = builder->ir;
    VectorRef loaded = add(builder, (VectorValue){.op = VECTOR_LOAD, .access = access}, type);
    return convert(builder, loaded, type, ir->compute_type);
}

static VectorRef reciprocal_root(Builder *builder, VectorRef a) {
    VectorRef least = constant(builder, builder->ir->compute_type == TYPE_F32 ? FLT_MIN : DBL_MIN);
    VectorRef safe =
        compute(builder, (VectorValue){.op = VECTOR_SELECT, .operands = {a, least, least, a}});
    VectorRef root = apply(builder, VECTOR_SQRT, safe, 0);
    return apply(builder, VECTOR_DIV, constant(builder, 1), root);
}

static VectorRef translate(Builder *builder, const IrValue *value, const VectorRef operands[4]) {
    static const VectorOp same[IR_OP_COUNT] = {
        [IR_PARAM] = VECTOR_PARAM, [IR_COLUMN] = VECTOR_COLUMN, [IR_ROW] = VECTOR_ROW,
        [IR_NEG] = VECTOR_NEG,     [IR_ADD] = VECTOR_ADD,       [IR_SUB] = VECTOR_SUB,
        [IR_MUL] = VECTOR_MUL,     [IR_DIV] = VECTOR_DIV,       [IR_SQRT] = VECTOR_SQRT,
        [IR_ATAN2] = VECTOR_ATAN2, [IR_SELECT] = VECTOR_SELECT, [IR_SIN] = VECTOR_MEND_SIN,
        [IR_COS] = VECTOR_MEND_COS};
    const KernelIr *ir = builder->ir;
    VectorRef a = operands[0];
    VectorRef b = operands[1];
    if (value->op == IR_PARAM && ir->shape == SHAPE_BATCH)
        return load(builder, (VectorAccess){.offset = value->index * xf_type_size(ir->in_type)},
                    ir->in_type);
    switch (value->op) {
    case IR_CONSTANT: return constant(builder, value->constant);
    case IR_INPUT:
        return load(builder, access_at(ir, ir->inputs.items[value->index].place),
                    ir->inputs.items[value->index].type);
    case IR_FMA: return apply(builder, VECTOR_ADD, apply(builder, VECTOR_MUL, a, b), operands[2]);
    case IR_RSQRT: return reciprocal_root(builder, a);
    default:
        return compute(builder, (VectorValue){.op = same[value->op],
                                              .operands = {a, b, operands[2], operands[3]},
                                              .index = value->index});
    }
}

const VectorKernel *xf_one_lane(Arena *arena, const KernelIr *ir) {
    VectorKernel *kernel = NEW(arena, VectorKernel);
    *kernel = (VectorKernel){.scalar = ir, .in_size = ir->in_size, .out_size = ir->out_size};
    Builder builder = {arena, ir, kernel};
    VectorRef *results = NEW_ARRAY(arena, VectorRef, ir->values.count);
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        VectorRef operands[4] = {0};
        for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++)
            operands[k] = results[value->operands[k]];
        results[i] = translate(&builder, value, operands);
        if (i < ir->first_varying)
            kernel->setup_end = (VectorRef)kernel->values.count;
    }
    if (ir->copies_rest)
        compute(&builder, (VectorValue){.op = VECTOR_COPY});
    if (ir->copies.count > 0)
        apply(&builder, VECTOR_COPY_PARTS, results[ir->verdict], 0);
    for (size_t i = 0; i < ir->stores.count; i++) {
        const IrStore *store = &ir->stores.items[i];
        VectorValue value = {
            .op = VECTOR_STORE,
            .operands = {convert(&builder, results[store->value], ir->compute_type, ir->out_type)},
            .access = access_at(ir, store->place)};
        add(&builder, value, ir->out_type);
    }
    if (ir->visible)
        apply(&builder, VECTOR_KEEP, results[ir->verdict], constant(&builder, 0));
    APPEND(arena, kernel->loops,
           (VectorLoop){.kind = LOOP_PLAIN,
                        .records = 1,
                        .first = kernel->setup_end,
                        .end = (VectorRef)kernel->values.count});
    return kernel;
}
