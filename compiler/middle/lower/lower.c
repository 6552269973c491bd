// A kernel's fields in turn: load each one's numbers, apply its quantity's rule, store the results.
#include "middle/lower/lower.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "middle/lower/lowering.h"

enum { MOST_NUMBERS = 9 }; // in a field of an input record

static const struct {
    QuantityRule *lower;
    bool takes_lenses;
} rules[QUANTITY_COUNT] = {
    [QUANTITY_POINTS] = {xf_lower_points, true},
    [QUANTITY_DIRECTIONS] = {xf_lower_directions, false},
    [QUANTITY_NORMALS] = {xf_lower_normals, false},
    [QUANTITY_TANGENTS] = {xf_lower_tangents, false},
    [QUANTITY_HOMOGENEOUS] = {xf_lower_homogeneous, false},
    [QUANTITY_AXIALS] = {xf_lower_axials, false},
    [QUANTITY_PLANES] = {xf_lower_planes, false},
    [QUANTITY_COVARIANCES] = {xf_lower_covariances, false},
    [QUANTITY_RAYS] = {xf_lower_rays, true},
    [QUANTITY_PIXELS] = {xf_lower_pixels, true},
    [QUANTITY_DEPTH_IMAGE] = {xf_lower_depth_image, true},
    [QUANTITY_PIXEL_MAP] = {xf_lower_pixel_map, true},
    [QUANTITY_MATRIX] = {xf_lower_matrix, false},
    [QUANTITY_MATRICES] = {xf_lower_matrix, false},
    [QUANTITY_NORMAL_MATRIX] = {xf_lower_normal_matrix, false},
    [QUANTITY_POSE] = {xf_lower_pose, false},
    [QUANTITY_POSES] = {xf_lower_pose, false},
    [QUANTITY_ORIENTATIONS] = {xf_lower_orientations, false},
    [QUANTITY_JACOBIAN] = {xf_lower_jacobian, false},
    [QUANTITY_JACOBIANS] = {xf_lower_jacobian, false},
};

static size_t out_numbers(const Lowering *lowering, const Field *field) {
    const QuantityFacts *quantity = xf_quantity(field->quantity);
    return quantity->out_numbers * (xf_is_jacobian(field->quantity) ? lowering->params.count : 1);
}

static size_t record_size(const Kernel *kernel, size_t stride, NumberType type, size_t numbers) {
    if (kernel->layout == LAYOUT_STRIDED)
        return stride;
    return xf_type_size(type) * (kernel->layout == LAYOUT_PLANAR ? 1 : numbers);
}

static KernelIr *start_ir(Lowering *lowering, Arena *arena) {
    const Kernel *kernel = lowering->kernel;
    const QuantityFacts *quantity = xf_quantity(kernel->fields[0].quantity);
    KernelIr *ir = NEW(arena, KernelIr);
    *ir = (KernelIr){
        .name = xf_copy_string(arena, kernel->name, strlen(kernel->name)),
        .shape = quantity->shape,
        .layout = kernel->layout,
        .in_type = quantity->detail == DETAIL_PIXEL_TYPE ? kernel->pixel_type : kernel->in_type,
        .out_type = kernel->out_type,
        .compute_type = xf_compute_type(kernel),
        .threads = kernel->threads,
        .visible = kernel->visible,
    };
    if (!xf_place_params(lowering, arena, ir))
        return NULL;
    ir->in_size = record_size(kernel, kernel->in_stride, ir->in_type, quantity->in_numbers);
    ir->out_size = record_size(kernel, kernel->out_stride, ir->out_type,
                               out_numbers(lowering, &kernel->fields[0]));
    if (xf_has_two_results(kernel)) {
        size_t size = xf_type_size(ir->out_type);
        ir->second_start = xf_quantity(QUANTITY_POSE)->out_numbers * size;
        ir->out_size += out_numbers(lowering, &kernel->fields[1]) * size;
    }
    if (ir->shape == SHAPE_BATCH) { // its input records are the params structs
        ir->in_type = ir->compute_type;
        ir->in_size = ir->param_numbers * xf_type_size(ir->compute_type);
    }
    return ir;
}

static size_t place_of(const KernelIr *ir, size_t offset, NumberType type, size_t number) {
    if (ir->layout == LAYOUT_PLANAR)
        return number;
    return offset + number * xf_type_size(type);
}

// x, y, z and w, with the field's number where there are several.
static const char *input_name(const Lowering *lowering, Arena *arena, size_t number) {
    static const char *const pixel[] = {"u", "v", "depth"};
    const Kernel *kernel = lowering->kernel;
    Quantity quantity = lowering->field->quantity;
    if (quantity == QUANTITY_DEPTH_IMAGE)
        return "depth";
    Text name = {.arena = arena};
    if (quantity == QUANTITY_COVARIANCES)
        xf_print(&name, "%c%c", "xyz"[number / 3], "xyz"[number % 3]);
    else if (xf_quantity(quantity)->in_numbers < 4 && lowering->from->kind == CONVENTION_IMAGE)
        xf_put(&name, pixel[number]);
    else if (quantity == QUANTITY_ORIENTATIONS)
        xf_print(&name, "q%c", (lowering->field->order == ORDER_WXYZ ? "wxyz" : "xyzw")[number]);
    else
        xf_put_char(&name, (quantity == QUANTITY_PLANES ? "abcd" : "xyzw")[number]);
    if (kernel->field_count > 1)
        xf_print(&name, "_%td", lowering->field - kernel->fields + 1);
    return xf_string(&name);
}

static bool check_lenses(Lowering *lowering) {
    const Field *field = lowering->field;
    if (lowering->stages->lenses.count == 0 || rules[field->quantity].takes_lenses)
        return true;
    xf_report_lens(&lowering->program->diagnostics, field->span,
                   xf_format(lowering->scratch, "`%s`", xf_quantity(field->quantity)->name),
                   lowering->stages);
    return false;
}

static bool lower_field(Lowering *lowering, Arena *arena, KernelIr *ir) {
    const Field *field = lowering->field;
    const QuantityFacts *quantity = xf_quantity(field->quantity);
    IrRef in[MOST_NUMBERS] = {0};
    size_t count = out_numbers(lowering, field);
    IrRef *out = NEW_ARRAY(lowering->scratch, IrRef, count);
    size_t offset = xf_is_jacobian(field->quantity) ? ir->second_start : field->out_offset;
    for (size_t i = 0; i < quantity->in_numbers; i++) {
        in[i] = xf_ir_load(&lowering->builder, IR_INPUT, ir->inputs.count, true);
        APPEND(arena, ir->inputs,
               (IrInput){place_of(ir, field->in_offset, ir->in_type, i), ir->in_type,
                         input_name(lowering, arena, i)});
    }
    if (!check_lenses(lowering) || !rules[field->quantity].lower(lowering, in, out))
        return false;
    if (ir->visible && xf_has_position(field->quantity) &&
        !xf_lower_verdict(lowering, out, &ir->verdict))
        return false;
    for (size_t i = 0; i < count; i++) {
        APPEND(arena, ir->stores, (IrStore){place_of(ir, offset, ir->out_type, i), out[i]});
        double constant = lowering->builder.values.items[out[i]].constant;
        if (fabs(constant) > 1 && !xf_fits(ir->out_type, constant))
            lowering->misfit = constant;
    }
    return true;
}

static bool check_batch(Lowering *lowering, const KernelIr *ir) {
    const Field *field = &lowering->kernel->fields[0];
    if (ir->shape != SHAPE_BATCH || lowering->params.count > 0 || xf_is_jacobian(field->quantity))
        return true;
    Diagnostic *error =
        xf_error(&lowering->program->diagnostics, field->span, "no-meaning",
                 "`%s` gives a result for each set of params, but this path has no params",
                 xf_quantity(field->quantity)->name);
    xf_note(error, NOWHERE, "use `%s` for the one result",
            field->quantity == QUANTITY_POSES ? "pose" : "matrix");
    return false;
}

static bool check_range(Lowering *lowering, const KernelIr *ir) {
    if (lowering->misfit == 0)
        return true;
    bool f32_is_to_blame = ir->out_type == TYPE_F32 && xf_fits(TYPE_F64, lowering->misfit);
    Diagnostic *error =
        xf_error(&lowering->program->diagnostics, lowering->kernel->span, "constant-range",
                 "kernel %s needs the factor or offset %.3g, which %s cannot hold", ir->name,
                 lowering->misfit, xf_type_name(f32_is_to_blame ? TYPE_F32 : TYPE_F64));
    if (f32_is_to_blame)
        xf_note(error, NOWHERE, "give it `type f64`, or check the units and scales on its path");
    return false;
}

static int by_place(const void *a, const void *b) {
    size_t first = ((const IrStore *)a)->place;
    size_t second = ((const IrStore *)b)->place;
    return (first > second) - (first < second);
}

// With `visible` a record moves, so even one layout needs copies: of the gaps between its stores.
static void add_copies(const Kernel *kernel, Arena *arena, KernelIr *ir) {
    for (size_t i = 0; i < kernel->copies.count; i++) {
        const Copy *copy = &kernel->copies.items[i];
        APPEND(arena, ir->copies, (IrCopy){copy->size, copy->in_offset, copy->out_offset});
    }
    if (kernel->layout != LAYOUT_STRIDED || kernel->two_layouts)
        return;
    ir->copies_rest = !ir->visible;
    for (size_t i = 0, start = 0; ir->visible && i <= ir->stores.count; i++) {
        size_t end = i < ir->stores.count ? ir->stores.items[i].place : ir->out_size;
        if (start < end)
            APPEND(arena, ir->copies, (IrCopy){end - start, start, start});
        start = end + xf_type_size(ir->out_type);
    }
}

static KernelIr *lower_kernel(Lowering *lowering, Arena *arena) {
    KernelIr *ir = start_ir(lowering, arena);
    if (!ir)
        return NULL;
    lowering->builder = (Builder){.arena = lowering->scratch, .type = ir->compute_type};
    lowering->params_vary = ir->shape == SHAPE_BATCH;
    if (!check_batch(lowering, ir))
        return NULL;
    // Params come first and in order, for whoever reads the result. Unused ones go as dead code.
    for (size_t i = 0; i < ir->param_numbers && !lowering->params_vary; i++)
        xf_ir_load(&lowering->builder, IR_PARAM, i, false);
    bool sound = true;
    for (size_t i = 0; i < lowering->kernel->field_count; i++) {
        lowering->folded = &lowering->stages->last;
        lowering->field = &lowering->kernel->fields[i];
        sound &= lower_field(lowering, arena, ir);
    }
    if (!sound || !check_range(lowering, ir))
        return NULL;
    if (ir->stores.count > 1)
        qsort(ir->stores.items, ir->stores.count, sizeof(IrStore), by_place);
    add_copies(lowering->kernel, arena, ir);
    xf_ir_finish(&lowering->builder, arena, ir);
    return ir;
}

KernelIr *xf_lower(Program *program, Arena *arena, const Kernel *kernel, const Stages *stages,
                   ParamList params) {
    Graph graph = xf_lowering_graph(xf_scratch_new(arena));
    Lowering lowering = {
        .program = program,
        .graph = &graph,
        .scratch = graph.arena,
        .kernel = kernel,
        .stages = stages,
        .from = kernel->path.from->convention,
        .to = kernel->path.to->convention,
        .params = params,
    };
    KernelIr *ir = lower_kernel(&lowering, arena);
    xf_scratch_free(lowering.scratch);
    return ir;
}
