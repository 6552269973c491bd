// The evaluator's loops, written once for both types. The including file defines `Number`, its
// `SMALLEST_NORMAL`, the name `EVALUATE`, and `LIBM` to pick the C library's function for it.
#include <math.h>
#include <string.h>

#include "back/portable/machine.h"

typedef Number Lanes __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef Number Lane __attribute__((may_alias));

enum { LANES = VECTOR_BYTES / sizeof(Number), LARGEST_BLOCK = LARGEST_BLOCK_VECTORS * LANES };

// Some records in a row, on their way through the registers.
typedef struct {
    const PortableKernel *kernel;
    const KernelArguments *arguments;
    Lanes *registers;
    size_t row, first, count;
    size_t vectors; // that those fill
} Block;

// Where one number of each record lies.
typedef struct {
    char *start;
    size_t step;
} Column;

static Column column_at(const Block *block, const void *records, size_t size, size_t place,
                        size_t skipped) {
    char *start = block->kernel->layout == LAYOUT_PLANAR ? ((char *const *)records)[place]
                                                         : (char *)records + place;
    return (Column){start + skipped, size};
}

static inline __attribute__((always_inline)) Number read_number(const char *at, NumberType type) {
    union {
        float f32;
        double f64;
        uint16_t u16;
        uint32_t u32;
    } number;
    switch (type) {
    case TYPE_F32: memcpy(&number, at, sizeof number.f32); return (Number)number.f32;
    case TYPE_F64: memcpy(&number, at, sizeof number.f64); return (Number)number.f64;
    case TYPE_U32: memcpy(&number, at, sizeof number.u32); return (Number)number.u32;
    default: memcpy(&number, at, sizeof number.u16); return (Number)number.u16;
    }
}

// Lanes past the last record repeat it, so they raise no exception that it does not.
static inline __attribute__((always_inline)) void gather_as(const Block *block, Lanes *to,
                                                            Column from, NumberType type) {
    size_t whole = block->count / LANES;
    for (size_t v = 0; v < whole; v++, from.start += LANES * from.step) {
        Lanes lanes = {0};
#pragma GCC unroll 4
        for (size_t i = 0; i < LANES; i++)
            lanes[i] = read_number(from.start + i * from.step, type);
        to[v] = lanes;
    }
    size_t rest = block->count % LANES;
    for (size_t i = 0; rest && i < LANES; i++)
        to[whole][i] = read_number(from.start + (i < rest ? i : rest - 1) * from.step, type);
}

static bool is_a_plain_array(const Block *block, Column column, NumberType type) {
    return type == block->kernel->compute_type && column.step == sizeof(Number);
}

static void gather(const Block *block, Lanes *to, Column from, NumberType type) {
    if (is_a_plain_array(block, from, type) && block->count % LANES == 0) {
        memcpy(to, from.start, block->count * sizeof(Number));
        return;
    }
    switch (type) {
    case TYPE_F32: gather_as(block, to, from, TYPE_F32); break;
    case TYPE_F64: gather_as(block, to, from, TYPE_F64); break;
    case TYPE_U16: gather_as(block, to, from, TYPE_U16); break;
    case TYPE_U32: gather_as(block, to, from, TYPE_U32); break;
    }
}

static inline void write_number(char *at, Number value, NumberType type) {
    if (type == TYPE_F32)
        memcpy(at, &(float){(float)value}, sizeof(float));
    else
        memcpy(at, &(double){value}, sizeof(double));
}

static void scatter(const Block *block, const Lane *from, size_t count, Column to,
                    NumberType type) {
    if (is_a_plain_array(block, to, type)) {
        memcpy(to.start, from, count * sizeof(Number));
    } else if (type == TYPE_F32) {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            write_number(to.start + i * to.step, from[i], TYPE_F32);
    } else {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            write_number(to.start + i * to.step, from[i], TYPE_F64);
    }
}

static void fill(Lanes *to, Number value, size_t vectors) {
    Lanes lanes = {0};
    for (size_t i = 0; i < LANES; i++)
        lanes[i] = value;
    for (size_t v = 0; v < vectors; v++)
        to[v] = lanes;
}

// The operations that bring a value in from outside the registers.
static void load(const Block *block, const Instruction *instruction, Lanes *result) {
    const PortableKernel *kernel = block->kernel;
    const KernelArguments *arguments = block->arguments;
    if (instruction->op == IR_INPUT) {
        Column column =
            column_at(block, arguments->in, kernel->in_size, instruction->place,
                      block->row * arguments->row_bytes + block->first * kernel->in_size);
        gather(block, result, column, instruction->type);
    } else if (instruction->op == IR_PARAM) {
        char *set = (char *)arguments->params + block->first * kernel->params_size;
        gather(block, result, (Column){set + instruction->place, kernel->params_size},
               kernel->compute_type);
    } else if (instruction->op == IR_COLUMN) {
        for (size_t i = 0; i < block->vectors * LANES; i++)
            ((Lane *)result)[i] = (Number)(ptrdiff_t)(block->first + i);
    } else {
        fill(result, instruction->op == IR_ROW ? (Number)block->row : (Number)instruction->constant,
             block->vectors);
    }
}

// The operations that have no vector form in portable C, and the set-up's division.
static inline Number call_function(IrOp op, Number a, Number b) {
    if (op == IR_SIN || op == IR_COS)
        return op == IR_SIN ? LIBM(sin)(a) : LIBM(cos)(a);
    if (op == IR_SQRT || op == IR_RSQRT)
        return op == IR_SQRT ? LIBM(sqrt)(a)
                             : 1 / LIBM(sqrt)(a < SMALLEST_NORMAL ? SMALLEST_NORMAL : a);
    return op == IR_DIV ? a / b : LIBM(atan2)(a, b);
}

static void execute_by_lane(const Block *block, const Instruction *instruction, Lane *result) {
    const Lane *a = (const Lane *)(block->registers + instruction->operands[0]);
    const Lane *b = (const Lane *)(block->registers + instruction->operands[1]);
    size_t count = block->count;
    for (size_t i = 0; i < count; i++)
        result[i] = call_function(instruction->op, a[i], b[i]);
    for (size_t i = count; i % LANES; i++)
        result[i] = result[i - 1];
}

// Does an arithmetic instruction on `count` vectors of any width. Returns false for any other.
#define EACH(expression)                                                                           \
    _Pragma("GCC unroll 4") for (size_t v = 0; v < count; v++) result[v] = (expression);           \
    return true
#define DEFINE_ARITHMETIC(name, Vector, attribute)                                                 \
    __attribute__((attribute)) static bool name(Lanes *registers, const Instruction *instruction,  \
                                                size_t count) {                                    \
        typedef Vector Wide;                                                                       \
        Wide *result = (Wide *)(registers + instruction->result);                                  \
        const Wide *a = (const Wide *)(registers + instruction->operands[0]);                      \
        const Wide *b = (const Wide *)(registers + instruction->operands[1]);                      \
        const Wide *c = (const Wide *)(registers + instruction->operands[2]);                      \
        const Wide *d = (const Wide *)(registers + instruction->operands[3]);                      \
        typedef __typeof__(*a < *b) Bits;                                                          \
        switch (instruction->op) {                                                                 \
        case IR_NEG: EACH(-a[v]);                                                                  \
        case IR_ADD: EACH(a[v] + b[v]);                                                            \
        case IR_SUB: EACH(a[v] - b[v]);                                                            \
        case IR_MUL: EACH(a[v] * b[v]);                                                            \
        case IR_FMA: EACH(a[v] * b[v] + c[v]);                                                     \
        case IR_DIV: EACH(a[v] / b[v]);                                                            \
        case IR_SELECT: EACH((Wide)((Bits)d[v] ^ ((a[v] < b[v]) & ((Bits)c[v] ^ (Bits)d[v]))));    \
        default: return false;                                                                     \
        }                                                                                          \
    }

DEFINE_ARITHMETIC(arithmetic, Lanes, hot)

// Two vectors at once, to the same bits.
#ifdef __x86_64__
typedef Number Pair
    __attribute__((vector_size(2 * VECTOR_BYTES), aligned(VECTOR_BYTES), may_alias));
DEFINE_ARITHMETIC(arithmetic_in_pairs, Pair, target("avx2"))
#endif

static bool execute_arithmetic(const Block *block, const Instruction *instruction) {
#ifdef __x86_64__
    if (block->kernel->has_avx2 && block->vectors % 2 == 0)
        return arithmetic_in_pairs(block->registers, instruction, block->vectors / 2);
#endif
    return arithmetic(block->registers, instruction, block->vectors);
}

static void execute(const Block *block, const Instruction *instruction) {
    Lanes *result = block->registers + instruction->result;
    switch (instruction->op) {
    case IR_CONSTANT:
    case IR_PARAM:
    case IR_INPUT:
    case IR_COLUMN:
    case IR_ROW: load(block, instruction, result); break;
    default:
        if (!execute_arithmetic(block, instruction))
            execute_by_lane(block, instruction, (Lane *)result);
    }
}

static size_t vectors_for(const PortableKernel *kernel, size_t records) {
    size_t vectors = records / LANES + (records % LANES != 0);
    return vectors < kernel->block_vectors ? vectors : kernel->block_vectors;
}

// The set-up works on one number, so it needs none of the loops: only each register's first lane.
static void run_setup(const PortableKernel *kernel, const char *params, Lanes *registers) {
    const Instruction *end = kernel->setup.items + kernel->setup.count;
    for (const Instruction *next = kernel->setup.items; next < end; next++) {
        const Register *at = next->operands;
        if (next->op == IR_FMA) { // as nearly all are
            registers[next->result][0] =
                registers[at[0]][0] * registers[at[1]][0] + registers[at[2]][0];
            continue;
        }
        if (next->op == IR_SIN && next + 1 < end && next[1].op == IR_COS &&
            next[1].operands[0] == at[0] && next->result != at[0]) {
            Number angle = registers[at[0]][0]; // a compiler makes one call of these two
            registers[next->result][0] = LIBM(sin)(angle);
            registers[(++next)->result][0] = LIBM(cos)(angle);
            continue;
        }
        Number result = (Number)next->constant;
        if (next->op == IR_PARAM)
            memcpy(&result, params + next->place, sizeof result);
        else if (next->op == IR_SELECT)
            result = registers[at[registers[at[0]][0] < registers[at[1]][0] ? 2 : 3]][0];
        else if (next->op != IR_CONSTANT)
            result = call_function(next->op, registers[at[0]][0], registers[at[1]][0]);
        registers[next->result][0] = result;
    }
}

static void spread_uniforms(const Block *block, size_t records) {
    const PortableKernel *kernel = block->kernel;
    for (size_t i = 0; i < kernel->uniforms.count; i++) {
        Lanes *uniform = block->registers + kernel->uniforms.items[i];
        fill(uniform, uniform[0][0], vectors_for(kernel, records));
    }
}

// A single result is all set-up.
static void store_single(const PortableKernel *kernel, const Lanes *registers, char *out) {
    for (size_t i = 0; i < kernel->stores.count; i++) {
        const Store *store = &kernel->stores.items[i];
        write_number(out + store->place, registers[store->value][0], kernel->out_type);
    }
}

// Which of a block's records go to the output.
typedef struct {
    size_t count;
    uint8_t lanes[LARGEST_BLOCK];
} Chosen;

static void choose(const Block *block, Chosen *chosen) {
    const Lane *verdicts = (const Lane *)(block->registers + block->kernel->verdict);
    size_t count = 0;
    for (size_t i = 0; i < block->count; i++) {
        chosen->lanes[count] = (uint8_t)i;
        count += verdicts[i] < 0;
    }
    chosen->count = count;
}

static void copy_parts(const PortableKernel *kernel, const char *from, char *to) {
    char held[COPY_LIMIT];
    const IrCopy *copies = kernel->copies.items;
    for (size_t i = 0, at = 0; i < kernel->copies.count; at += copies[i++].size)
        memcpy(held + at, from + copies[i].from, copies[i].size);
    for (size_t i = 0, at = 0; i < kernel->copies.count; at += copies[i++].size)
        memcpy(to + copies[i].to, held + at, copies[i].size);
}

// Writes the block's records, or just the `chosen` ones, from record `place` of the output on.
static void store(const Block *block, const Chosen *chosen, size_t place) {
    const PortableKernel *kernel = block->kernel;
    const char *in = block->arguments->in;
    char *out = block->arguments->out;
    size_t count = chosen ? chosen->count : block->count;
    size_t start = place * kernel->out_size;
    if (kernel->copies_rest && in != out)
        memcpy(out + start, in + start, count * kernel->out_size);
    for (size_t i = 0; kernel->copies.count > 0 && i < count; i++)
        copy_parts(kernel, in + (block->first + (chosen ? chosen->lanes[i] : i)) * kernel->in_size,
                   out + start + i * kernel->out_size);
    for (size_t i = 0; i < kernel->stores.count; i++) {
        const Store *store = &kernel->stores.items[i];
        const Lane *values = (const Lane *)(block->registers + store->value);
        Number packed[LARGEST_BLOCK];
        for (size_t k = 0; chosen && k < count; k++)
            packed[k] = values[chosen->lanes[k]];
        scatter(block, chosen ? packed : values, count,
                column_at(block, out, kernel->out_size, store->place, start), kernel->out_type);
    }
}

// Returns how many records it adds to the `kept` that the output has.
static size_t store_visible(const Block *block, size_t kept) {
    Chosen chosen;
    choose(block, &chosen);
    store(block, &chosen, kept);
    for (size_t i = 0; block->arguments->indices && i < chosen.count; i++)
        block->arguments->indices[kept + i] = block->first + chosen.lanes[i];
    return chosen.count;
}

static size_t run_records(Block block, size_t first, size_t count) {
    const PortableKernel *kernel = block.kernel;
    size_t most = kernel->block_vectors * LANES;
    size_t kept = 0;
    for (block.first = first; count > 0; block.first += block.count, count -= block.count) {
        block.count = count < most ? count : most;
        block.vectors = vectors_for(kernel, block.count);
        for (size_t i = 0; i < kernel->body.count; i++)
            execute(&block, &kernel->body.items[i]);
        if (kernel->visible)
            kept += store_visible(&block, kept);
        else
            store(&block, NULL, block.row * block.arguments->count + block.first);
    }
    return kept;
}

size_t EVALUATE(const PortableKernel *kernel, const KernelArguments *arguments, void *registers,
                size_t first, size_t count) {
    Block block = {.kernel = kernel, .arguments = arguments, .registers = registers};
    run_setup(kernel, arguments->params, registers);
    if (kernel->shape == SHAPE_SINGLE) {
        store_single(kernel, registers, arguments->out);
        return 0;
    }
    spread_uniforms(&block, kernel->shape == SHAPE_RASTER ? arguments->count : count);
    if (kernel->shape != SHAPE_RASTER)
        return run_records(block, first, count);
    for (block.row = first; block.row < first + count; block.row++)
        run_records(block, 0, arguments->count);
    return 0;
}
