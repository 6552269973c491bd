#include "middle/vector/twin.h"

typedef struct {
    Arena *arena;
    VectorKernel *kernel;
    VectorRef first; // of the body
    size_t records;  // in one of the two turns
    VectorRef *renumbered[2];
} Weaver;

static VectorRef add(const Weaver *weaver, VectorValue value) {
    APPEND(weaver->arena, weaver->kernel->values, value);
    return (VectorRef)weaver->kernel->values.count - 1;
}

// A column or an index, as it is one turn later.
static VectorRef a_turn_later(const Weaver *weaver, VectorRef number) {
    const VectorValue *like = &weaver->kernel->values.items[number];
    VectorValue step = {VECTOR_CONSTANT, like->type, like->lanes, .operands = {0}};
    for (unsigned i = 0; i < step.lanes; i++)
        step.constants[i] = (double)weaver->records;
    VectorRef added = add(weaver, step);
    return add(weaver,
               (VectorValue){VECTOR_ADD, step.type, step.lanes, .operands = {number, added}});
}

static VectorRef add_for_turn(const Weaver *weaver, VectorValue value, int turn) {
    const VectorKernel *kernel = weaver->kernel;
    for (int i = 0; i < xf_vector_operand_count(value.op); i++)
        if (value.operands[i] >= weaver->first)
            value.operands[i] = weaver->renumbered[turn][value.operands[i] - weaver->first];
    if (turn == 0)
        return add(weaver, value);
    if (value.op == VECTOR_LOAD)
        value.access.offset += weaver->records * kernel->in_size;
    if (value.op == VECTOR_STORE && !kernel->scalar->visible) // else the output has moved on
        value.access.offset += weaver->records * kernel->out_size;
    if (value.op == VECTOR_KEEP)
        value.operands[1] = a_turn_later(weaver, value.operands[1]);
    VectorRef added = add(weaver, value);
    return value.op == VECTOR_COLUMN ? a_turn_later(weaver, added) : added;
}

void xf_weave_twin(Arena *arena, VectorKernel *kernel, VectorLoop *loop) {
    Arena *scratch = xf_scratch_new(arena);
    size_t count = loop->end - loop->first;
    const VectorValue *body =
        xf_copy(scratch, kernel->values.items + loop->first, count, sizeof *body);
    Weaver weaver = {arena,
                     kernel,
                     loop->first,
                     loop->records,
                     {NEW_ARRAY(scratch, VectorRef, count), NEW_ARRAY(scratch, VectorRef, count)}};
    kernel->values.count = loop->first;
    size_t effects = 0;
    for (; body[effects].op != VECTOR_STORE; effects++)
        for (int turn = 0; turn < 2; turn++)
            weaver.renumbered[turn][effects] = add_for_turn(&weaver, body[effects], turn);
    for (int turn = 0; turn < 2; turn++)
        for (size_t i = effects; i < count; i++)
            add_for_turn(&weaver, body[i], turn);
    loop->end = (VectorRef)kernel->values.count;
    loop->records *= 2;
    xf_scratch_free(scratch);
}
