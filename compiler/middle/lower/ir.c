// The table of operations, and describing a kernel's IR.
#include "middle/lower/ir.h"

#include "support/number/number.h"

static const IrOpFacts operations[IR_OP_COUNT] = {
    [IR_CONSTANT] = {"constant", 0, NULL, NULL},
    [IR_PARAM] = {"param", 0, NULL, NULL},
    [IR_INPUT] = {"input", 0, NULL, NULL},
    [IR_COLUMN] = {"column", 0, NULL, NULL},
    [IR_ROW] = {"row", 0, NULL, NULL},
    [IR_NEG] = {"neg", 1, "sign flip", "sign flips"},
    [IR_ADD] = {"add", 2, "addition", "additions"},
    [IR_SUB] = {"sub", 2, "subtraction", "subtractions"},
    [IR_MUL] = {"mul", 2, "multiply", "multiplies"},
    [IR_FMA] = {"fma", 3, "multiply-add", "multiply-adds"},
    [IR_DIV] = {"div", 2, "divide", "divides"},
    [IR_SQRT] = {"sqrt", 1, "square root", "square roots"},
    [IR_RSQRT] = {"rsqrt", 1, "reciprocal square root", "reciprocal square roots"},
    [IR_SIN] = {"sin", 1, "sine", "sines"},
    [IR_COS] = {"cos", 1, "cosine", "cosines"},
    [IR_ATAN2] = {"atan2", 2, "arctangent", "arctangents"},
    [IR_SELECT] = {"select", 4, "selection", "selections"},
};

const IrOpFacts *xf_ir_op(IrOp op) {
    return &operations[op];
}

bool xf_ir_uses(const KernelIr *ir, IrOp op) {
    for (size_t i = 0; i < ir->values.count; i++)
        if (ir->values.items[i].op == op)
            return true;
    return false;
}

IrCounts xf_ir_count(const KernelIr *ir, bool varying) {
    IrCounts counts = {0};
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        if (value->varying != varying)
            continue;
        counts.of[value->op]++;
        counts.arithmetic += operations[value->op].noun && value->op != IR_NEG;
    }
    return counts;
}

size_t xf_copied_bytes(const KernelIr *ir) {
    size_t bytes = 0;
    for (size_t i = 0; i < ir->copies.count; i++)
        bytes += ir->copies.items[i].size;
    return bytes;
}

size_t xf_ir_cost(const KernelIr *ir) {
    size_t planes = ir->layout == LAYOUT_PLANAR ? ir->stores.count : 1;
    return planes * (ir->in_size + ir->out_size) + xf_ir_count(ir, true).arithmetic;
}

void xf_put_ir_counts(Text *text, const IrCounts *counts) {
    const char *separator = "";
    if (counts->arithmetic == 0) {
        xf_put(text, "no arithmetic");
        separator = ", ";
    }
    for (int op = 0; op < IR_OP_COUNT; op++) {
        size_t count = counts->of[op];
        if (count == 0 || !operations[op].noun)
            continue;
        xf_print(text, "%s%zu %s", separator, count,
                 count == 1 ? operations[op].noun : operations[op].plural);
        separator = ", ";
    }
}

void xf_put_ir_constant(Text *text, NumberType type, double constant) {
    char digits[NUMBER_TEXT_SIZE];
    if (type == TYPE_F32)
        xf_write_float(digits, (float)constant);
    else
        xf_write_double(digits, constant);
    xf_put(text, digits);
}

static void put_value(Text *text, const KernelIr *ir, size_t ref) {
    const IrValue *value = &ir->values.items[ref];
    xf_print(text, "  %%%zu = %s", ref, operations[value->op].name);
    if (value->op == IR_CONSTANT) {
        xf_put_char(text, ' ');
        xf_put_ir_constant(text, ir->compute_type, value->constant);
    } else if (value->op == IR_PARAM || value->op == IR_INPUT) {
        xf_print(text, " %u", (unsigned)value->index);
    }
    for (int i = 0; i < operations[value->op].operand_count; i++)
        xf_print(text, " %%%u", (unsigned)value->operands[i]);
    xf_put_char(text, '\n');
}

void xf_put_ir(Text *text, const KernelIr *ir) {
    xf_print(text, "kernel %s: %zu bytes of %s to %zu bytes of %s, in %s\nset-up:\n", ir->name,
             ir->in_size, xf_type_name(ir->in_type), ir->out_size, xf_type_name(ir->out_type),
             xf_type_name(ir->compute_type));
    for (size_t i = 0; i < ir->first_varying; i++)
        put_value(text, ir, i);
    xf_put(text, "each record:\n");
    for (size_t i = ir->first_varying; i < ir->values.count; i++)
        put_value(text, ir, i);
    for (size_t i = 0; i < ir->stores.count; i++)
        xf_print(text, "  store %%%u at %zu\n", (unsigned)ir->stores.items[i].value,
                 ir->stores.items[i].place);
    for (size_t i = 0; i < ir->copies.count; i++)
        xf_print(text, "  copy %zu at %zu to %zu\n", ir->copies.items[i].size,
                 ir->copies.items[i].from, ir->copies.items[i].to);
    if (ir->copies_rest)
        xf_put(text, "  copy the rest\n");
    if (ir->visible)
        xf_print(text, "  keep if %%%u < 0\n", (unsigned)ir->verdict);
}
