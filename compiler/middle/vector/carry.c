#include "middle/vector/carry.h"

enum { MOST_CARRIED = 8 }; // numbers

static bool can_carry(const KernelIr *ir) {
    size_t size = xf_type_size(ir->compute_type);
    bool whole = ir->in_type == ir->compute_type && ir->out_type == ir->compute_type;
    for (size_t i = 0; i < ir->inputs.count; i++)
        whole &= ir->inputs.items[i].place % size == 0;
    for (size_t i = 0; i < ir->copies.count; i++) {
        const IrCopy *copy = &ir->copies.items[i];
        whole &= copy->size % size == 0 && copy->from % size == 0;
    }
    return whole && ir->copies.count > 0 && xf_copied_bytes(ir) <= MOST_CARRIED * size;
}

static void carry(Arena *arena, KernelIr *ir, size_t from, size_t to) {
    uint32_t input = 0;
    const IrInput *known = ir->inputs.items;
    while (input < ir->inputs.count &&
           (known[input].place != from || known[input].type != ir->in_type))
        input++;
    if (input == ir->inputs.count)
        APPEND(arena, ir->inputs, (IrInput){from, ir->in_type, "carried"});
    APPEND(arena, ir->stores, (IrStore){to, (IrRef)ir->values.count});
    APPEND(arena, ir->values, (IrValue){.op = IR_INPUT, .varying = true, .index = input});
}

#define COPY_LIST(arena, list)                                                                     \
    ((list).items = xf_copy(arena, (list).items, (list).count, sizeof *(list).items),              \
     (list).capacity = (list).count)

const KernelIr *xf_carry_copies(Arena *arena, const KernelIr *ir) {
    if (!can_carry(ir))
        return ir;
    KernelIr *carrying = xf_copy(arena, ir, 1, sizeof *ir);
    COPY_LIST(arena, carrying->inputs);
    COPY_LIST(arena, carrying->values);
    COPY_LIST(arena, carrying->stores);
    carrying->copies.count = 0;
    for (size_t i = 0; i < ir->copies.count; i++) {
        const IrCopy *copy = &ir->copies.items[i];
        for (size_t at = 0; at < copy->size; at += xf_type_size(ir->compute_type))
            carry(arena, carrying, copy->from + at, copy->to + at);
    }
    return carrying;
}
