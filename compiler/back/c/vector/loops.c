// A kernel's function: its pointers, its set-up and its loops.
//
// `left` counts the records still to do, and `from` and `to` point at the next one's bytes. With
// `visible`, `kept` counts the records in the output.
#include "back/c/vector/printer.h"

static bool is_planar(const Printer *printer) {
    return printer->kernel->scalar->layout == LAYOUT_PLANAR;
}

static const char *advance(const Printer *printer, const VectorLoop *loop) {
    const VectorKernel *kernel = printer->kernel;
    Text steps = {.arena = printer->arena};
    xf_print(&steps, "left -= %zu", loop->records);
    if (!is_planar(printer) && !xf_is_map(kernel->scalar))
        xf_print(&steps, ", from += %zu", loop->records * kernel->in_size);
    if (!is_planar(printer) && !kernel->scalar->visible)
        xf_print(&steps, ", to += %zu", loop->records * kernel->out_size);
    return xf_string(&steps);
}

static void put_body(Printer *printer, const VectorLoop *loop) {
    printer->loop = loop;
    xf_put_vector_values(printer, loop->first, loop->end);
    xf_close_vector_block(printer);
}

static void put_turns(Printer *printer, const VectorLoop *loop) {
    bool is_tail = loop->records == 1 && printer->kernel->loops.count > 1;
    xf_open_vector_block(printer, "%sfor (; left >= %zu; %s) {", is_tail ? "XF_BRIEF " : "",
                         loop->records, advance(printer, loop));
    put_body(printer, loop);
}

static void put_aligning_loop(Printer *printer, const VectorLoop *loop) {
    xf_put_vector_line(printer, "/* A long run starts with lone records, to align its stores. */");
    xf_open_vector_block(printer, "if (XF_RARELY(left >= %zu)) {", loop->threshold);
    xf_put_vector_line(printer, "size_t least = left - %d;", MAX_LANES);
    xf_open_vector_block(printer, "for (; (uintptr_t)to %% %zu != 0 && left > least; %s) {",
                         printer->kernel->alignment, advance(printer, loop));
    put_body(printer, loop);
    xf_close_vector_block(printer);
}

static void put_streaming_loop(Printer *printer, const VectorLoop *loop) {
    xf_put_vector_line(printer, "/* Output that would not stay in the cache goes past it. */");
    xf_open_vector_block(printer, "if (left >= %zu && (uintptr_t)to %% %zu == 0 && from != to) {",
                         loop->threshold, printer->kernel->alignment);
    put_turns(printer, loop);
    xf_put_vector_line(printer, "_mm_sfence();");
    xf_close_vector_block(printer);
}

static void put_loop(Printer *printer, const VectorLoop *loop) {
    xf_put_char(printer->text, '\n');
    switch (loop->kind) {
    case LOOP_ALIGNING: put_aligning_loop(printer, loop); break;
    case LOOP_STREAMING: put_streaming_loop(printer, loop); break;
    case LOOP_PLAIN:
        if (loop->records > 1)
            xf_put_vector_line(printer, "/* %zu records at a time, %s. */", loop->records,
                               loop->method);
        else
            xf_put_vector_line(printer, "/* A record at a time. */");
        put_turns(printer, loop);
        break;
    case LOOP_MASKED:
        xf_put_vector_line(printer, "/* The rest, with the lanes beyond the end masked off. */");
        xf_open_vector_block(printer, "if (left > 0) {");
        put_body(printer, loop);
        break;
    }
}

static void put_loops(Printer *printer) {
    for (size_t i = 0; i < printer->kernel->loops.count; i++)
        put_loop(printer, &printer->kernel->loops.items[i]);
}

// Copied out of their arrays, which the compiler must assume that any store may change.
static void put_planes(Printer *printer) {
    const VectorLoop *loop = &printer->kernel->loops.items[0];
    for (VectorRef ref = loop->first; ref < loop->end; ref++) {
        const VectorValue *value = xf_printed_value(printer, ref);
        const char *type = xf_vector_type(printer->arena, value->type, 1);
        size_t plane = value->access.plane;
        if (value->op == VECTOR_LOAD)
            xf_put_vector_line(printer, "const %s *from%zu = in[%zu];", type, plane, plane);
        if (value->op == VECTOR_STORE)
            xf_put_vector_line(printer, "%s *to%zu = out[%zu];", type, plane, plane);
    }
    if (!xf_has_vector_op(printer->kernel, VECTOR_LOAD))
        xf_put_vector_line(printer, "(void)in;");
}

static void put_raster(Printer *printer) {
    xf_open_vector_block(printer,
                         "for (size_t row = first_row; row < height && width > 0; row++) {");
    if (!xf_is_map(printer->kernel->scalar))
        xf_put_vector_line(
            printer, "const unsigned char *from = (const unsigned char *)in + row * row_bytes;");
    xf_put_vector_line(printer, "unsigned char *to = (unsigned char *)out + row * width * %zu;",
                       printer->kernel->out_size);
    xf_put_vector_line(printer, "size_t left = width;");
    put_loops(printer);
    xf_close_vector_block(printer);
}

static void put_records(Printer *printer) {
    if (is_planar(printer)) {
        put_planes(printer);
    } else {
        xf_put_vector_line(printer, "const unsigned char *from = (const unsigned char *)%s;",
                           printer->kernel->scalar->shape == SHAPE_BATCH ? "params" : "in");
        xf_put_vector_line(printer, "unsigned char *to = (unsigned char *)out;");
    }
    bool visible = printer->kernel->scalar->visible;
    xf_put_vector_line(printer, "size_t left = count%s;", visible ? ", kept = 0" : "");
    put_loops(printer);
    if (visible)
        xf_put_vector_line(printer, "return kept;");
}

void xf_put_vector_function(Text *text, const VectorKernel *kernel, const char *declarator) {
    const KernelIr *ir = kernel->scalar;
    Arena *scratch = xf_scratch_new(text->arena);
    Printer printer = {text, scratch, kernel,
                       .names = NEW_ARRAY(scratch, const char *, kernel->values.count)};
    xf_put_vector_line(&printer, "%s", xf_target_macro(kernel->isa));
    xf_open_vector_block(&printer, "static %s {", declarator);
    if (ir->params.count > 0 && ir->shape != SHAPE_BATCH && !xf_has_vector_op(kernel, VECTOR_PARAM))
        xf_put_vector_line(&printer, "(void)params;");
    xf_put_vector_values(&printer, 0, kernel->setup_end);
    xf_put_blend_masks(&printer);
    if (ir->shape == SHAPE_SINGLE)
        xf_put_vector_values(&printer, kernel->setup_end, (VectorRef)kernel->values.count);
    else if (ir->shape == SHAPE_RASTER)
        put_raster(&printer);
    else
        put_records(&printer);
    xf_close_vector_block(&printer);
    xf_scratch_free(scratch);
}
