// Loads and stores: whole, in pieces, masked, or past the cache.
#include "back/c/emitter.h"
#include "back/c/vector/printer.h"

static size_t bytes_of(const VectorValue *value) {
    return value->lanes * xf_type_size(value->type);
}

static const char *suffix_of(NumberType type) {
    return type == TYPE_F32 ? "ps" : "pd";
}

static const char *address(const Printer *printer, const VectorValue *value, unsigned piece) {
    const char *base = value->op == VECTOR_LOAD ? "from" : "to";
    size_t offset = value->access.offset + piece * value->access.step;
    if (printer->kernel->scalar->layout == LAYOUT_PLANAR)
        return xf_format(printer->arena, "%s%zu + %s", base, value->access.plane,
                         value->op == VECTOR_STORE && printer->kernel->scalar->visible
                             ? "kept"
                             : "(count - left)");
    return offset ? xf_format(printer->arena, "%s + %zu", base, offset) : base;
}

// A bit for each lane that lies within the records of this turn.
static const char *mask(const Printer *printer, const VectorValue *value) {
    size_t element = xf_type_size(value->type);
    size_t record = value->op == VECTOR_LOAD ? printer->kernel->in_size : printer->kernel->out_size;
    return xf_format(printer->arena, "XF_LANES(%d, %zu * turn, %zu)", value->lanes > 8 ? 16 : 8,
                     record / element, value->access.offset / element);
}

static const char *spell_masked_load(const Printer *printer, const VectorValue *load) {
    const char *prefix = xf_x86_prefix(bytes_of(load));
    const char *suffix = suffix_of(load->type);
    const char *where =
        xf_format(printer->arena, "%s, %s", mask(printer, load), address(printer, load, 0));
    if (load->type == TYPE_U16)
        return xf_format(printer->arena, "(xf_u16x%u)%s_maskz_loadu_epi16(%s)", load->lanes, prefix,
                         where);
    return xf_format(printer->arena, "XF_LOAD_SOME(%s, %s, %s)", prefix, suffix, where);
}

const char *xf_spell_vector_load(const Printer *printer, const VectorValue *load) {
    Arena *arena = printer->arena;
    const char *type = xf_vector_type(arena, load->type, load->lanes);
    unsigned pieces = load->access.pieces;
    bool is_x86_vector = load->lanes > 1 && printer->kernel->isa != VECTOR_SIMD128;
    if (printer->loop->kind == LOOP_MASKED)
        return spell_masked_load(printer, load);
    if (pieces == 1)
        return xf_format(arena, "XF_LOAD%s(%s, %s)",
                         is_x86_vector && bytes_of(load) >= 16 ? "_ONCE" : "", type,
                         address(printer, load, 0));
    if (pieces < load->lanes)
        return xf_format(arena, "(%s)XF_LOAD_%s(%s, %zu)", type,
                         pieces == 2 ? "HALVES" : "QUARTERS", address(printer, load, 0),
                         load->access.step);
    Text lanes = {.arena = arena};
    for (unsigned i = 0; i < pieces; i++)
        xf_print(&lanes, "%sXF_LOAD(%s, %s)", i ? ", " : "", xf_vector_type(arena, load->type, 1),
                 address(printer, load, i));
    return xf_format(arena, "{%s}", xf_string(&lanes));
}

// A masked body has no loners, so all its loads have one type.
void xf_declare_vector_loads(Printer *printer, const VectorLoop *loop) {
    Text names = {.arena = printer->arena};
    const char *type = NULL;
    for (VectorRef ref = loop->first, count = 0; ref < loop->end; ref++) {
        const VectorValue *value = xf_printed_value(printer, ref);
        if (value->op != VECTOR_LOAD)
            continue;
        type = xf_vector_type(printer->arena, value->type, value->lanes);
        printer->names[ref] = xf_format(printer->arena, "in%u", count++);
        printer->needed[ref] = false;
        xf_print(&names, "%s%s", names.length ? ", " : "", printer->names[ref]);
    }
    if (type)
        xf_put_vector_line(printer, "%s %s;", type, xf_string(&names));
}

void xf_assign_vector_loads(Printer *printer, const VectorLoop *loop) {
    printer->loop = loop;
    for (VectorRef ref = loop->first; ref < loop->end; ref++)
        if (xf_printed_value(printer, ref)->op == VECTOR_LOAD)
            xf_put_vector_line(printer, "%s = %s;", printer->names[ref],
                               xf_spell_vector_load(printer, xf_printed_value(printer, ref)));
}

// A piece of 16 bytes goes as four floats, whatever it holds.
static void put_piece(Printer *printer, const VectorValue *store, unsigned piece) {
    Arena *arena = printer->arena;
    const char *value = printer->names[store->operands[0]];
    unsigned pieces = store->access.pieces;
    VectorValue part = {.type = store->type, .lanes = store->lanes / pieces};
    if (pieces > 1 && part.lanes == 1) {
        value = xf_format(arena, "(%s)[%u]", value, piece);
    } else if (pieces > 1) {
        part = (VectorValue){.type = TYPE_F32, .lanes = 4};
        value = xf_format(arena, "XF_%s(%s, %u)", pieces == 2 ? "HALF" : "QUARTER", value, piece);
    }
    const char *place = address(printer, store, piece);
    if (printer->loop->kind == LOOP_STREAMING)
        xf_put_vector_line(printer, "%s_stream_%s((void *)(%s), %s);",
                           xf_x86_prefix(bytes_of(&part)), suffix_of(part.type), place, value);
    else
        xf_put_vector_line(printer, "XF_STORE(%s, %s, %s);",
                           xf_vector_type(arena, part.type, part.lanes), place, value);
}

void xf_put_vector_store(Printer *printer, const VectorValue *store) {
    const char *value = printer->names[store->operands[0]];
    if (!printer->loop)
        xf_put_vector_line(
            printer, "%s = %s;",
            xf_c_output(printer->arena, printer->kernel->scalar, store->access.offset), value);
    else if (printer->loop->kind == LOOP_MASKED)
        xf_put_vector_line(printer, "%s_mask_storeu_%s(%s, %s, %s);",
                           xf_x86_prefix(bytes_of(store)), suffix_of(store->type),
                           address(printer, store, 0), mask(printer, store), value);
    else
        for (unsigned piece = 0; piece < store->access.pieces; piece++)
            put_piece(printer, store, piece);
}

// gcc makes a memcpy of middling size a string instruction, which takes long to start.
void xf_put_vector_copy(Printer *printer) {
    size_t size = printer->loop->records * printer->kernel->out_size;
    bool middling = printer->kernel->isa != VECTOR_SIMD128 && size > 128 && size <= 8192;
    xf_open_vector_block(printer, "if (from != to) {");
    xf_put_vector_line(printer, "%s(to, from, %zu);", middling ? "xf_copy_bytes" : "memcpy", size);
    xf_close_vector_block(printer);
}

static void put_record_copies(Printer *printer, const char *from, const char *to) {
    CLines lines = xf_c_copies(printer->arena, printer->kernel->scalar, from, to);
    for (size_t i = 0; i < lines.count; i++)
        xf_put_vector_line(printer, "%s", lines.items[i]);
}

void xf_put_vector_copy_parts(Printer *printer, const VectorValue *value) {
    const VectorKernel *kernel = printer->kernel;
    if (printer->loop->records == 1) {
        put_record_copies(printer, "from", "to");
        return;
    }
    const char *step = "";
    if (kernel->scalar->visible) {
        xf_put_vector_line(printer, "unsigned seen = %s;", xf_spell_signs(printer, value));
        step = " * (seen >> i & 1)";
    }
    xf_put_vector_line(printer, "XF_UNROLLED");
    xf_open_vector_block(printer, "for (size_t i = 0, at = 0; i < %zu; at += %zu%s, i++) {",
                         printer->loop->records, kernel->out_size, step);
    put_record_copies(printer, xf_format(printer->arena, "from + %zu * i", kernel->in_size),
                      "to + at");
    xf_close_vector_block(printer);
}
