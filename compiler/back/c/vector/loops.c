// A kernel's function: its pointers, its set-up and its loops.
//
// `left` counts the records still to do, and `from` and `to` point at the next one's bytes. With
// `visible`, `kept` counts the records in the output.
//
// The vector IR may list one body in several loops. Here it is written once where that is possible,
// since a C compiler's time goes by the text.
#include <string.h>

#include "back/c/vector/printer.h"

// A short body is written twice, as it would notice the cost of being written once.
enum {
    LONGEST_SECOND_BODY = 64, // values; padding costs a few nanoseconds for each call
    LONGEST_MASKED_COPY = 32, // values; sharing a loop costs six scalar instructions for each turn
    LARGEST_PADDED_RECORD = 1024,
};

static bool is_planar(const Printer *printer) {
    return printer->kernel->scalar->layout == LAYOUT_PLANAR;
}

// `records` is a number, or a variable.
static const char *advance(const Printer *printer, const char *records) {
    const VectorKernel *kernel = printer->kernel;
    Text steps = {.arena = printer->arena};
    const char *times = strcmp(records, "1") == 0 ? "" : xf_format(steps.arena, "%s * ", records);
    xf_print(&steps, "left -= %s", records);
    if (!is_planar(printer) && !xf_is_map(kernel->scalar))
        xf_print(&steps, ", from += %s%zu", times, kernel->in_size);
    if (!is_planar(printer) && !kernel->scalar->visible)
        xf_print(&steps, ", to += %s%zu", times, kernel->out_size);
    return xf_string(&steps);
}

// The kernel's loops by their parts. Any but `bulk` may be NULL.
typedef struct {
    const VectorLoop *aligning, *streaming, *bulk;
    const VectorLoop *few; // for less than a turn of the bulk: lone records, or a masked turn
    bool pads;             // instead of that, the bulk takes one more turn on a padded copy
    bool shares;           // the masked turn is a branch of the bulk's loop
} Plan;

// The copy of the output must be wholly written, and be all that a turn writes.
static bool can_pad(const VectorKernel *kernel) {
    const KernelIr *ir = kernel->scalar;
    size_t written = ir->stores.count * xf_type_size(ir->out_type) + xf_copied_bytes(ir);
    return ir->layout != LAYOUT_PLANAR && ir->shape != SHAPE_RASTER && !ir->visible &&
           (ir->copies_rest || written == ir->out_size) &&
           ir->in_size + ir->out_size <= LARGEST_PADDED_RECORD;
}

static Plan plan_loops(const VectorKernel *kernel) {
    const VectorLoop *loop = kernel->loops.items;
    Plan plan = {0};
    plan.aligning = loop->kind == LOOP_ALIGNING ? loop++ : NULL;
    plan.streaming = loop->kind == LOOP_STREAMING ? loop++ : NULL;
    plan.bulk = loop++;
    plan.few = loop < kernel->loops.items + kernel->loops.count ? loop : NULL;
    size_t length = plan.few ? plan.few->end - plan.few->first : 0;
    plan.shares = length > LONGEST_MASKED_COPY && plan.few->kind == LOOP_MASKED;
    if (length > LONGEST_SECOND_BODY && !plan.shares && !plan.aligning && can_pad(kernel))
        return (Plan){.bulk = plan.bulk, .pads = true};
    return plan;
}

static void mark_body(bool *needed, const VectorLoop *loop) {
    for (VectorRef ref = loop ? loop->first : 0; loop && ref < loop->end; ref++)
        needed[ref] = true;
}

static bool *find_needed(Arena *arena, const VectorKernel *kernel, const Plan *plan) {
    bool *needed = NEW_ARRAY(arena, bool, kernel->values.count);
    mark_body(needed, plan->bulk);
    mark_body(needed, plan->few);
    for (size_t ref = kernel->values.count; ref-- > 0;) {
        const VectorValue *value = &kernel->values.items[ref];
        for (int i = 0; needed[ref] && i < xf_vector_operand_count(value->op); i++)
            needed[value->operands[i]] = true;
    }
    return needed;
}

static void put_body(Printer *printer, const VectorLoop *loop, VectorRef first, VectorRef end) {
    printer->loop = loop;
    xf_put_vector_values(printer, first, end);
}

static VectorRef first_store(const Printer *printer, const VectorLoop *loop) {
    VectorRef first = loop->end;
    while (xf_printed_value(printer, first - 1)->op == VECTOR_STORE)
        first--;
    return first;
}

// The stores of a turn that is one of `loop`'s when the condition holds.
static void put_rare_stores(Printer *printer, const VectorLoop *loop, const char *condition) {
    xf_open_vector_block(printer, "if (XF_RARELY(%s)) {", condition);
    if (loop->kind == LOOP_STREAMING)
        xf_put_vector_line(printer, "XF_FETCH_AHEAD(%zu * %zu);", loop->records,
                           printer->kernel->in_size);
    put_body(printer, loop, first_store(printer, loop), loop->end);
    xf_put_vector_line(printer, "continue;");
    xf_close_vector_block(printer);
}

static void put_usual_stores(Printer *printer, const Plan *plan) {
    if (plan->streaming)
        put_rare_stores(printer, plan->streaming, "streams");
    put_body(printer, plan->bulk, first_store(printer, plan->bulk), plan->bulk->end);
}

// `start` is where the whole turns will begin to write.
static void put_streams(Printer *printer, const Plan *plan, const char *start) {
    if (plan->streaming)
        xf_put_vector_line(printer, "const int streams = XF_STREAMS(%zu, %s, %zu);",
                           plan->streaming->threshold, start, printer->kernel->alignment);
}

static void put_few_to_align(Printer *printer, const Plan *plan) {
    xf_put_vector_line(printer, "size_t few = XF_UNTIL_ALIGNED(%zu, %zu, %zu);",
                       plan->aligning->threshold, printer->kernel->out_size,
                       printer->kernel->alignment);
}

static void put_bulk(Printer *printer, const Plan *plan) {
    const VectorLoop *loop = plan->bulk;
    put_streams(printer, plan, "to");
    const char *records = xf_format(printer->arena, "%zu", loop->records);
    if (loop->records > 1)
        xf_put_vector_line(printer, "/* %s records at a time, %s. */", records, loop->method);
    xf_open_vector_block(printer, "for (; left >= %s; %s) {", records, advance(printer, records));
    put_body(printer, loop, loop->first, first_store(printer, loop));
    put_usual_stores(printer, plan);
    xf_close_vector_block(printer);
    if (plan->streaming)
        xf_put_vector_line(printer, "XF_FENCE(streams);");
}

// Does `few` records, or without an aligning loop all that are left.
static void put_few(Printer *printer, const Plan *plan) {
    const VectorLoop *loop = plan->few;
    const char *count = plan->aligning ? "few" : "left";
    if (loop->kind == LOOP_MASKED) {
        xf_open_vector_block(printer, "for (size_t turn; %s > 0; %s%s) {", count,
                             plan->aligning ? "few -= turn, " : "", advance(printer, "turn"));
        xf_put_vector_line(printer, "turn = %s < %zu ? %s : %zu; /* the other lanes are masked */",
                           count, loop->records, count, loop->records);
    } else {
        xf_open_vector_block(printer, "XF_BRIEF for (; %s > 0; %s%s) {", count,
                             plan->aligning ? "few--, " : "", advance(printer, "1"));
    }
    put_body(printer, loop, loop->first, loop->end);
    xf_close_vector_block(printer);
}

// Whole turns keep the alignment, so the records that reach it are fewer than a turn.
static void put_turn_loads(Printer *printer, const Plan *plan) {
    size_t records = plan->bulk->records;
    xf_declare_vector_loads(printer, plan->bulk);
    xf_open_vector_block(printer, "if (XF_RARELY(%sleft < %zu)) {",
                         plan->aligning ? "few > 0 || " : "", records);
    xf_put_vector_line(printer,
                       plan->aligning ? "turn = few ? few : left, few = 0;" : "turn = left;");
    xf_assign_vector_loads(printer, plan->few);
    printer->depth--;
    xf_open_vector_block(printer, "} else {");
    xf_put_vector_line(printer, "turn = %zu;", records);
    xf_assign_vector_loads(printer, plan->bulk);
    xf_close_vector_block(printer);
}

// One loop, whose short turns differ from whole ones only in their loads and stores.
static void put_shared_loop(Printer *printer, const Plan *plan) {
    const VectorLoop *loop = plan->bulk;
    Arena *arena = printer->arena;
    if (plan->aligning)
        put_few_to_align(printer, plan);
    put_streams(printer, plan, xf_format(arena, "to + few * %zu", printer->kernel->out_size));
    xf_put_vector_line(printer, "/* %zu records at a time, %s. A short turn is masked. */",
                       loop->records, loop->method);
    xf_open_vector_block(printer, "for (size_t turn; left > 0; %s) {", advance(printer, "turn"));
    put_turn_loads(printer, plan);
    put_body(printer, loop, loop->first, first_store(printer, loop));
    put_rare_stores(printer, plan->few, xf_format(arena, "turn < %zu", loop->records));
    put_usual_stores(printer, plan);
    xf_close_vector_block(printer);
    if (plan->streaming)
        xf_put_vector_line(printer, "XF_FENCE(streams);");
}

// A long run goes round twice: first for a few records that align its stores, then for the rest.
static void put_aligned_loops(Printer *printer, const Plan *plan) {
    put_few_to_align(printer, plan);
    xf_open_vector_block(printer, "do {");
    xf_open_vector_block(printer, "if (!XF_RARELY(few > 0)) {");
    put_bulk(printer, plan);
    xf_put_vector_line(printer, "few = left;");
    xf_close_vector_block(printer);
    put_few(printer, plan);
    printer->depth--;
    xf_put_vector_line(printer, "} while (XF_RARELY(left > 0));");
}

// One loop, since compilers give out registers worse in a loop within another.
static void put_padded_loop(Printer *printer, const VectorLoop *loop) {
    const VectorKernel *kernel = printer->kernel;
    size_t records = loop->records;
    xf_put_vector_line(printer,
                       "/* %zu records at a time, %s. The last few are padded in these. */",
                       records, loop->method);
    xf_put_vector_line(printer, "unsigned char spare_in[%zu], spare_out[%zu], *rest = NULL;",
                       records * kernel->in_size, records * kernel->out_size);
    xf_open_vector_block(printer, "for (; left > 0; %s) {",
                         advance(printer, xf_format(printer->arena, "%zu", records)));
    xf_open_vector_block(printer, "if (XF_RARELY(left < %zu)) {", records);
    xf_put_vector_line(printer, "XF_BRIEF for (size_t i = 0; i < %zu; i++)", records);
    xf_put_vector_line(printer,
                       "    memcpy(spare_in + i * %zu, from + (i < left ? i : 0) * %zu, %zu);",
                       kernel->in_size, kernel->in_size, kernel->in_size);
    xf_put_vector_line(printer, "rest = to, from = spare_in, to = spare_out, left = %zu;", records);
    xf_close_vector_block(printer);
    put_body(printer, loop, loop->first, loop->end);
    xf_close_vector_block(printer);
    xf_put_vector_line(printer, "if (rest)");
    xf_put_vector_line(printer, "    memcpy(rest, spare_out, count %% %zu * %zu);", records,
                       kernel->out_size);
}

static void put_loops(Printer *printer) {
    Plan plan = plan_loops(printer->kernel);
    if (plan.pads) {
        put_padded_loop(printer, plan.bulk);
    } else if (plan.shares) {
        put_shared_loop(printer, &plan);
    } else if (plan.aligning && plan.few) {
        put_aligned_loops(printer, &plan);
    } else {
        put_bulk(printer, &plan);
        if (plan.few)
            put_few(printer, &plan);
    }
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
    Plan plan = plan_loops(kernel);
    Printer printer = {text, scratch, kernel, .needed = find_needed(scratch, kernel, &plan),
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
