// A kernel in plain C11: its set-up, its loop, and how each layout is read and written.
#include "back/c/emitter.h"
#include "back/c/expression.h"

static bool reads_type(const KernelIr *ir, NumberType type) {
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        if (value->op == IR_INPUT && ir->inputs.items[value->index].type == type)
            return true;
    }
    return false;
}

static bool reads_bytes(const KernelIr *ir) {
    return ir->layout == LAYOUT_STRIDED || (ir->shape == SHAPE_RASTER && !xf_is_map(ir));
}

static void put_load_helper(Text *text, NumberType type) {
    xf_print(text,
             "\nstatic inline %s xf_read_%s(const unsigned char *bytes) {\n"
             "    %s value;\n"
             "    memcpy(&value, bytes, sizeof value);\n"
             "    return value;\n"
             "}\n",
             xf_c_type(type), xf_type_name(type), xf_c_type(type));
}

static void put_store_helper(Text *text, NumberType type) {
    xf_print(text,
             "\nstatic inline void xf_write_%s(unsigned char *bytes, %s value) {\n"
             "    memcpy(bytes, &value, sizeof value);\n"
             "}\n",
             xf_type_name(type), xf_c_type(type));
}

static void put_rsqrt_helper(Text *text, NumberType type) {
    const char *f = type == TYPE_F32 ? "f" : "";
    const char *least = type == TYPE_F32 ? "FLT_MIN" : "DBL_MIN";
    xf_print(text,
             "\n/* Finite at 0, so that a zero vector stays zero. */\n"
             "static inline %s xf_plain_rsqrt%s(%s a) {\n"
             "    return 1.0%s / sqrt%s(a < %s ? %s : a);\n"
             "}\n",
             xf_c_type(type), f, xf_c_type(type), f, f, least, least);
}

// Only those that are used: clang warns of the others.
void xf_put_baseline_helpers(Text *text, const Emitter *emitter) {
    for (NumberType type = TYPE_F32; type <= TYPE_U32; type++) {
        bool loads = false;
        bool stores = false;
        bool rsqrt = false;
        for (size_t i = 0; i < emitter->kernels.count; i++) {
            const KernelIr *ir = emitter->kernels.items[i].ir;
            loads |= reads_bytes(ir) && reads_type(ir, type);
            stores |= ir->out_type == type && ir->layout == LAYOUT_STRIDED;
            rsqrt |= ir->compute_type == type && xf_ir_uses(ir, IR_RSQRT);
        }
        if (loads)
            put_load_helper(text, type);
        if (stores)
            put_store_helper(text, type);
        if (rsqrt)
            put_rsqrt_helper(text, type);
    }
}

static const char *param_reading(Arena *arena, const KernelIr *ir, size_t number) {
    const IrParam *param = ir->params.items;
    for (; number >= param->count; param++)
        number -= param->count;
    const char *member =
        xf_format(arena, ir->shape == SHAPE_BATCH ? "params[i].%s" : "params->%s", param->name);
    return param->count == 1 ? member : xf_format(arena, "%s[%zu]", member, number);
}

static const char *input_reading(Arena *arena, const KernelIr *ir, size_t input) {
    size_t place = ir->inputs.items[input].place;
    NumberType type = ir->inputs.items[input].type;
    const char *cast =
        type == ir->compute_type ? "" : xf_format(arena, "(%s)", xf_c_type(ir->compute_type));
    if (reads_bytes(ir))
        return xf_format(arena, "%sxf_read_%s(from%s)", cast, xf_type_name(type),
                         place ? xf_format(arena, " + %zu", place) : "");
    if (ir->layout == LAYOUT_PLANAR)
        return xf_format(arena, "%sin[%zu][i]", cast, place);
    return xf_format(arena, "%sin[%zu]", cast, place / xf_type_size(ir->in_type));
}

// False for a value that is not read from anywhere.
static bool put_reading(Expressions *code, const CKernel *kernel, IrRef ref) {
    Arena *arena = code->arena;
    const IrValue *value = &kernel->ir->values.items[ref];
    const char *type = xf_c_type(kernel->ir->compute_type);
    if (value->op == IR_PARAM)
        xf_declare_value(code, ref, xf_format(arena, "p%u", (unsigned)value->index),
                         param_reading(arena, kernel->ir, value->index));
    else if (value->op == IR_INPUT)
        xf_declare_value(code, ref, kernel->ir->inputs.items[value->index].name,
                         input_reading(arena, kernel->ir, value->index));
    else if (value->op == IR_COLUMN)
        xf_declare_value(code, ref, "u", xf_format(arena, "(%s)column", type));
    else if (value->op == IR_ROW)
        xf_declare_value(code, ref, "v", xf_format(arena, "(%s)row", type));
    else
        return false;
    return true;
}

// Everything is read first, as the output may lie over the input.
static void put_values(Expressions *code, const CKernel *kernel, size_t first, size_t end) {
    bool *read = NEW_ARRAY(code->arena, bool, end);
    for (size_t ref = first; ref < end; ref++)
        read[ref] = put_reading(code, kernel, (IrRef)ref);
    for (size_t ref = first; ref < end; ref++)
        if (!read[ref])
            xf_express(code, (IrRef)ref);
}

static const char *plus(Arena *arena, const char *pointer, size_t offset) {
    return offset ? xf_format(arena, "%s + %zu", pointer, offset) : pointer;
}

CLines xf_c_copies(Arena *arena, const KernelIr *ir, const char *from, const char *to) {
    CLines lines = {0};
    APPEND(arena, lines, xf_format(arena, "unsigned char held[%zu];", xf_copied_bytes(ir)));
    for (int writing = 0; writing < 2; writing++)
        for (size_t i = 0, at = 0; i < ir->copies.count; at += ir->copies.items[i++].size) {
            const IrCopy *copy = &ir->copies.items[i];
            const char *held = plus(arena, "held", at);
            APPEND(arena, lines,
                   xf_format(arena, "memcpy(%s, %s, %zu);",
                             writing ? plus(arena, to, copy->to) : held,
                             writing ? held : plus(arena, from, copy->from), copy->size));
        }
    return lines;
}

static void put_copies(Expressions *code, const KernelIr *ir) {
    if (ir->copies_rest && ir->stores.count * xf_type_size(ir->out_type) < ir->out_size) {
        xf_put_line(code, "if (to != from)");
        xf_put_line(code, "    memcpy(to, from, %zu);", ir->out_size);
    }
    if (ir->copies.count == 0)
        return;
    CLines lines = xf_c_copies(code->arena, ir, "from", "to");
    for (size_t i = 0; i < lines.count; i++)
        xf_put_line(code, "%s", lines.items[i]);
}

static void put_stores(Expressions *code, const KernelIr *ir) {
    for (size_t i = 0; i < ir->stores.count; i++) {
        size_t place = ir->stores.items[i].place;
        const char *value = xf_stored_value(code, ir->stores.items[i].value);
        if (ir->layout == LAYOUT_STRIDED)
            xf_put_line(code, "xf_write_%s(%s, %s);", xf_type_name(ir->out_type),
                        plus(code->arena, "to", place), value);
        else if (ir->layout == LAYOUT_PLANAR)
            xf_put_line(code, "out[%zu][%s] = %s;", place, ir->visible ? "kept" : "i", value);
        else
            xf_put_line(code, "%s = %s;", xf_c_output(code->arena, ir, place), value);
    }
}

// How the output moves on by a record, as in "out += 3". Planes are indexed instead.
static const char *output_step(Arena *arena, const KernelIr *ir) {
    return ir->layout == LAYOUT_STRIDED ? xf_format(arena, "to += %zu", ir->out_size)
                                        : xf_format(arena, "out += %zu", ir->stores.count);
}

// Every record is written, and the next one replaces it unless it is seen. So there is no branch.
static void put_keeping(Expressions *code, const KernelIr *ir) {
    xf_put_line(code, "const size_t seen = %s < 0;", xf_value_name(code, ir->verdict));
    xf_put_line(code, "if (indices)");
    xf_put_line(code, "    indices[kept] = i;");
    xf_put_line(code, "kept += seen;");
    if (ir->layout != LAYOUT_PLANAR)
        xf_put_line(code, "%s * seen;", output_step(code->arena, ir));
}

static void open_raster_loops(Expressions *code, const KernelIr *ir) {
    xf_put_line(code, "out += %zu * width * first_row;", ir->stores.count);
    xf_put_line(code, "for (size_t row = first_row; row < height; row++) {");
    code->depth++;
    const char *step = "";
    if (reads_bytes(ir)) {
        xf_put_line(code,
                    "const unsigned char *from = (const unsigned char *)in + row * row_bytes;");
        step = xf_format(code->arena, "from += %zu, ", ir->in_size);
    }
    xf_put_line(code, "for (size_t column = 0; column < width; column++, %s%s) {", step,
                output_step(code->arena, ir));
}

static void open_loop(Expressions *code, const KernelIr *ir) {
    Text steps = {.arena = code->arena};
    if (ir->layout == LAYOUT_STRIDED) {
        xf_put_line(code, "const unsigned char *from = in;");
        xf_put_line(code, "unsigned char *to = out;");
        xf_print(&steps, ", from += %zu", ir->in_size);
    } else if (ir->layout == LAYOUT_PACKED && ir->shape != SHAPE_BATCH) {
        xf_print(&steps, ", in += %zu", ir->inputs.count);
    }
    if (ir->visible)
        xf_put_line(code, "size_t kept = 0;");
    else if (ir->layout != LAYOUT_PLANAR)
        xf_print(&steps, ", %s", output_step(code->arena, ir));
    xf_put_line(code, "for (size_t i = 0; i < count; i++%s) {", xf_string(&steps));
}

void xf_put_baseline_body(Text *text, Arena *scratch, const CKernel *kernel) {
    const KernelIr *ir = kernel->ir;
    Arena *arena = xf_scratch_new(scratch);
    Expressions code = xf_start_expressions(text, arena, ir);
    xf_put(text, " {\n");
    if (ir->params.count > 0 && !xf_ir_uses(ir, IR_PARAM))
        xf_put_line(&code, "(void)params; /* none of them affects this quantity */");
    if (ir->layout == LAYOUT_PLANAR && !xf_ir_uses(ir, IR_INPUT))
        xf_put_line(&code, "(void)in;");
    put_values(&code, kernel, 0, ir->first_varying);
    if (ir->shape != SHAPE_SINGLE) {
        (ir->shape == SHAPE_RASTER ? open_raster_loops : open_loop)(&code, ir);
        code.depth++;
        if (reads_bytes(ir) && !xf_ir_uses(ir, IR_INPUT))
            xf_put_line(&code, "(void)from;");
        put_values(&code, kernel, ir->first_varying, ir->values.count);
    }
    put_copies(&code, ir);
    put_stores(&code, ir);
    if (ir->visible)
        put_keeping(&code, ir);
    while (--code.depth > 0)
        xf_put_line(&code, "}");
    xf_put(text, ir->visible ? "    return kept;\n}\n" : "}\n");
    xf_scratch_free(arena);
}
