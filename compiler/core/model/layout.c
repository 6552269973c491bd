// Whether a kernel's quantities and options fit together, whatever its path.
#include "core/model/kernel.h"

static const char *field_name(const Field *field) {
    return xf_quantity(field->quantity)->name;
}

// Rasters, matrices and poses each have one signature, and a kernel to themselves.
static void check_shape(Diagnostics *diagnostics, const Kernel *kernel, const Field *field) {
    KernelShape shape = xf_quantity(field->quantity)->shape;
    if (shape == SHAPE_RECORDS)
        return;
    const char *problem = NULL;
    if (kernel->field_count > 1 && !xf_has_two_results(kernel))
        problem = "cannot share a kernel with another quantity";
    else if (field->in_offset != 0 && xf_is_jacobian(field->quantity))
        problem = "has one fixed layout: remove `at`";
    else if (kernel->layout != LAYOUT_PACKED)
        problem = "has one fixed layout: remove `stride` or `layout`";
    else if (kernel->threads && shape == SHAPE_SINGLE)
        problem = "is one result, which leaves nothing for `threads` to share: remove it";
    if (problem)
        xf_error(diagnostics, field->span, "bad-layout", "`%s` %s", field_name(field), problem);
}

// The bytes that a field or a copy takes in the input record, or in the output record.
typedef struct {
    const char *name;
    Span span;
    size_t offset, size;
} Extent;

// The fields are numbered first, and then the copies.
static Extent extent_of(const Kernel *kernel, size_t index, bool output) {
    if (index >= kernel->field_count) {
        const Copy *copy = &kernel->copies.items[index - kernel->field_count];
        return (Extent){"copy", copy->span, output ? copy->out_offset : copy->in_offset,
                        copy->size};
    }
    const Field *field = &kernel->fields[index];
    const QuantityFacts *facts = xf_quantity(field->quantity);
    if (output)
        return (Extent){facts->name, field->span, field->out_offset,
                        facts->out_numbers * xf_type_size(kernel->out_type)};
    return (Extent){facts->name, field->span, field->in_offset,
                    facts->in_numbers * xf_type_size(kernel->in_type)};
}

static bool check_extent(Diagnostics *diagnostics, const Kernel *kernel, size_t index,
                         bool output) {
    Extent own = extent_of(kernel, index, output);
    size_t stride = output ? kernel->out_stride : kernel->in_stride;
    const char *side = !kernel->two_layouts ? "" : output ? " of the output" : " of the input";
    if (own.offset > stride || own.size > stride - own.offset) {
        xf_error(diagnostics, own.span, "bad-layout",
                 "`%s` at %zu%s takes %zu bytes, and runs past the stride of %zu", own.name,
                 own.offset, side, own.size, stride);
        return false;
    }
    if (!output && index >= kernel->field_count)
        return true; // a copy may read what something else reads too
    for (size_t i = 0; i < index; i++) {
        Extent other = extent_of(kernel, i, output);
        if (own.offset < other.offset + other.size && other.offset < own.offset + own.size) {
            Diagnostic *error =
                xf_error(diagnostics, own.span, "bad-layout",
                         "`%s` at %zu%s overlaps `%s`, which takes bytes %zu to %zu", own.name,
                         own.offset, side, other.name, other.offset, other.offset + other.size - 1);
            xf_note(error, NOWHERE, "offsets are in bytes, not numbers");
            return false;
        }
    }
    return true;
}

static void advise_two_layouts(Diagnostic *error, const Kernel *kernel) {
    xf_note(error, NOWHERE,
            "`stride %zu to %zu` gives the output a layout of its own; then `copy` the other bytes "
            "that it needs",
            kernel->in_stride, kernel->in_stride);
}

static bool check_one_layout(Diagnostics *diagnostics, const Kernel *kernel) {
    Diagnostic *error = NULL;
    if (kernel->in_type != kernel->out_type)
        error = xf_error(
            diagnostics, kernel->span, "bad-layout",
            "a kernel with one `stride` keeps its records' layout, so it cannot turn %s into %s",
            xf_type_name(kernel->in_type), xf_type_name(kernel->out_type));
    else if (kernel->copies.count > 0)
        error = xf_error(diagnostics, kernel->copies.items[0].span, "bad-layout",
                         "a kernel with one `stride` copies all its other bytes where they are, so "
                         "it takes no `copy`");
    for (size_t i = 0; i < kernel->field_count && !error; i++)
        if (kernel->fields[i].in_offset != kernel->fields[i].out_offset)
            error = xf_error(diagnostics, kernel->fields[i].span, "bad-layout",
                             "a kernel with one `stride` keeps its records' layout, so it cannot "
                             "move `%s`",
                             field_name(&kernel->fields[i]));
    if (error)
        advise_two_layouts(error, kernel);
    return !error;
}

// Copies are held in registers or on the stack, since the output may lie over the input.
static bool check_limits(Diagnostics *diagnostics, const Kernel *kernel) {
    if (kernel->in_stride > STRIDE_LIMIT || kernel->out_stride > STRIDE_LIMIT ||
        kernel->field_count + kernel->copies.count + kernel->record_params.count > FIELD_LIMIT) {
        xf_error(diagnostics, kernel->span, "limit", "a record has at most %d bytes and %d fields",
                 STRIDE_LIMIT, FIELD_LIMIT);
        return false;
    }
    size_t copied = kernel->visible && !kernel->two_layouts ? kernel->in_stride : 0;
    for (size_t i = 0; i < kernel->copies.count; i++)
        copied += kernel->copies.items[i].size < STRIDE_LIMIT ? kernel->copies.items[i].size
                                                              : STRIDE_LIMIT;
    if (copied > COPY_LIMIT)
        xf_error(diagnostics, kernel->span, "limit",
                 "`copy` and `visible` move at most %d bytes of each record", COPY_LIMIT);
    return copied <= COPY_LIMIT;
}

static void check_stride(Diagnostics *diagnostics, const Kernel *kernel) {
    bool sound = (kernel->two_layouts || check_one_layout(diagnostics, kernel)) &&
                 check_limits(diagnostics, kernel);
    for (size_t i = 0; sound && i < kernel->field_count + kernel->copies.count; i++)
        sound = check_extent(diagnostics, kernel, i, false) &&
                check_extent(diagnostics, kernel, i, true);
}

static void check_no_stride(Diagnostics *diagnostics, const Kernel *kernel) {
    bool several = kernel->field_count > 1 && !xf_has_two_results(kernel);
    const Field *field = &kernel->fields[several];
    if (kernel->copies.count > 0) {
        Diagnostic *error =
            xf_error(diagnostics, kernel->copies.items[0].span, "bad-layout",
                     "`copy` needs `stride IN to OUT`: the sizes of both records in bytes");
        xf_note(error, NOWHERE,
                "for example `{ stride 32 to 16; points at 0; copy 4 at 16 to 12 }`");
    } else if (several || field->in_offset != 0 || field->out_offset != 0) {
        Diagnostic *error = xf_error(diagnostics, field->span, "bad-layout",
                                     "%s needs a `stride`: the size of a record in bytes",
                                     several ? "a second quantity" : "an offset");
        xf_note(error, NOWHERE, "for example `{ stride 24; points at 0; normals at 12 }`");
    }
}

// What is wrong with where a record holds a param, or NULL.
static const char *record_param_fault(Arena *arena, const Kernel *kernel, size_t index) {
    const RecordParam *held = &kernel->record_params.items[index];
    size_t size = xf_type_size(held->type);
    if (held->param->kind != PARAM_SCALAR)
        return "is no scalar, and a record can hold only those";
    if (kernel->layout != LAYOUT_STRIDED)
        return "needs a `stride`, as in `{ stride 20; points at 0; param t at 16 f32 }`";
    if (xf_record_param(kernel, held->param) != held)
        return "is in the record twice";
    if (held->offset > kernel->in_stride || size > kernel->in_stride - held->offset)
        return xf_format(arena, "at %zu takes %zu bytes, and runs past the stride of %zu",
                         held->offset, size, kernel->in_stride);
    for (size_t i = 0; i < kernel->field_count + index; i++) {
        const RecordParam *earlier = i < index ? &kernel->record_params.items[i] : NULL;
        Extent other = earlier ? (Extent){earlier->param->name, earlier->span, earlier->offset,
                                          xf_type_size(earlier->type)}
                               : extent_of(kernel, i - index, false);
        if (held->offset < other.offset + other.size && other.offset < held->offset + size)
            return xf_format(arena, "at %zu overlaps `%s`, which takes bytes %zu to %zu",
                             held->offset, other.name, other.offset, other.offset + other.size - 1);
    }
    return NULL;
}

static void check_record_params(Diagnostics *diagnostics, const Kernel *kernel) {
    for (size_t i = 0; i < kernel->record_params.count; i++) {
        const RecordParam *held = &kernel->record_params.items[i];
        const char *fault = record_param_fault(diagnostics->arena, kernel, i);
        if (fault)
            xf_error(diagnostics, held->span, "bad-layout", "param `%s` %s", held->param->name,
                     fault);
    }
}

static void check_body(Diagnostics *diagnostics, const Field *field) {
    const Convention *from = field->body_from;
    const Convention *to = field->body_to;
    if (!from)
        return;
    if (from->kind != CONVENTION_SPACE || to->kind != CONVENTION_SPACE)
        xf_error(diagnostics, field->span, "bad-layout",
                 "a body has three axes in space, and `%s` does not",
                 (from->kind != CONVENTION_SPACE ? from : to)->name);
    else if (from->compass != to->compass)
        xf_error(
            diagnostics, field->span, "bad-layout",
            "`of` names the body's own axes, such as `of frd to flu`, and `%s` is by the compass",
            (from->compass ? from : to)->name);
}

static void check_visible(Diagnostics *diagnostics, const Kernel *kernel) {
    size_t positions = 0;
    for (size_t i = 0; i < kernel->field_count; i++)
        positions += xf_has_position(kernel->fields[i].quantity);
    const char *problem = NULL;
    if (positions == 0)
        problem = "needs `points` or `pixels`, to tell where a record lands";
    else if (positions > 1)
        problem = "judges one point of each record, and this kernel has several";
    else if (kernel->threads)
        problem = "cannot go with `threads`: a record's place depends on all those before it";
    if (problem)
        xf_error(diagnostics, kernel->visible_span, "bad-layout", "`visible` %s", problem);
}

bool xf_check_kernel_layout(Diagnostics *diagnostics, const Kernel *kernel) {
    size_t earlier_errors = diagnostics->error_count;
    for (size_t i = 0; i < kernel->field_count && diagnostics->error_count == earlier_errors; i++)
        check_shape(diagnostics, kernel, &kernel->fields[i]);
    if (diagnostics->error_count > earlier_errors)
        return false;

    if (kernel->field_count == 0) {
        Diagnostic *error = xf_error(diagnostics, kernel->span, "bad-layout",
                                     "this kernel does not say what it transforms");
        xf_note(error, NOWHERE, "name a quantity, such as `points` or `normals`");
        return false;
    }
    (kernel->layout == LAYOUT_STRIDED ? check_stride : check_no_stride)(diagnostics, kernel);
    if (diagnostics->error_count == earlier_errors)
        check_record_params(diagnostics, kernel);
    for (size_t i = 0; i < kernel->field_count; i++)
        check_body(diagnostics, &kernel->fields[i]);
    if (kernel->visible)
        check_visible(diagnostics, kernel);
    return diagnostics->error_count == earlier_errors;
}
