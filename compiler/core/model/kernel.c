#include "core/model/kernel.h"

const QuantityFacts *xf_quantity(Quantity quantity) {
    static const QuantityFacts facts[QUANTITY_COUNT] = {
        [QUANTITY_POINTS] = {"points", SHAPE_RECORDS, 3, DETAIL_NONE, true},
        [QUANTITY_DIRECTIONS] = {"directions", SHAPE_RECORDS, 3, DETAIL_NONE, false},
        [QUANTITY_NORMALS] = {"normals", SHAPE_RECORDS, 3, DETAIL_NONE, false},
        [QUANTITY_TANGENTS] = {"tangents", SHAPE_RECORDS, 4, DETAIL_NONE, false},
        [QUANTITY_HOMOGENEOUS] = {"homogeneous", SHAPE_RECORDS, 4, DETAIL_NONE, true},
        [QUANTITY_AXIALS] = {"axials", SHAPE_RECORDS, 3, DETAIL_NONE, false},
        [QUANTITY_PLANES] = {"planes", SHAPE_RECORDS, 4, DETAIL_NONE, true},
        [QUANTITY_COVARIANCES] = {"covariances", SHAPE_RECORDS, 9, DETAIL_NONE, false},
        [QUANTITY_DEPTH_IMAGE] = {"depth_image", SHAPE_RASTER, 3, DETAIL_PIXEL_TYPE, true},
        [QUANTITY_MATRIX] = {"matrix", SHAPE_SINGLE, 16, DETAIL_NOTATION, true},
        [QUANTITY_MATRICES] = {"matrices", SHAPE_BATCH, 16, DETAIL_NOTATION, true},
        [QUANTITY_NORMAL_MATRIX] = {"normal_matrix", SHAPE_SINGLE, 16, DETAIL_NOTATION, false},
        [QUANTITY_POSE] = {"pose", SHAPE_SINGLE, 7, DETAIL_ORDER, true},
        [QUANTITY_POSES] = {"poses", SHAPE_BATCH, 7, DETAIL_ORDER, true},
    };
    return &facts[quantity];
}

const char *xf_type_name(NumberType type) {
    return type == TYPE_F32 ? "f32" : type == TYPE_F64 ? "f64" : "u16";
}

size_t xf_type_size(NumberType type) {
    return type == TYPE_F32 ? 4 : type == TYPE_F64 ? 8 : 2;
}

static const char *field_name(const Field *field) {
    return xf_quantity(field->quantity)->name;
}

static size_t field_size(const Kernel *kernel, const Field *field) {
    return (size_t)xf_quantity(field->quantity)->numbers * xf_type_size(kernel->in_type);
}

// Rasters, matrices and poses each have one signature, and a kernel to themselves.
static void check_shape(Diagnostics *diagnostics, const Kernel *kernel, const Field *field) {
    KernelShape shape = xf_quantity(field->quantity)->shape;
    if (shape == SHAPE_RECORDS)
        return;
    const char *problem = NULL;
    if (kernel->field_count > 1)
        problem = "cannot share a kernel with another quantity";
    else if (kernel->layout != LAYOUT_PACKED)
        problem = "has one fixed layout: remove `stride` or `layout`";
    else if (kernel->threads && shape == SHAPE_SINGLE)
        problem = "is one result, which leaves nothing for `threads` to share: remove it";
    if (problem)
        xf_error(diagnostics, field->span, "bad-layout", "`%s` %s", field_name(field), problem);
}

static bool check_field(Diagnostics *diagnostics, const Kernel *kernel, const Field *field) {
    size_t size = field_size(kernel, field);
    if (field->offset > kernel->stride || size > kernel->stride - field->offset) {
        xf_error(diagnostics, field->span, "bad-layout",
                 "`%s` at %zu takes %zu bytes, and runs past the stride of %zu", field_name(field),
                 field->offset, size, kernel->stride);
        return false;
    }
    for (const Field *other = kernel->fields; other < field; other++) {
        size_t other_end = other->offset + field_size(kernel, other);
        if (field->offset < other_end && other->offset < field->offset + size) {
            Diagnostic *error = xf_error(diagnostics, field->span, "bad-layout",
                                         "`%s` at %zu overlaps `%s`, which takes bytes %zu to %zu",
                                         field_name(field), field->offset, field_name(other),
                                         other->offset, other_end - 1);
            xf_note(error, NOWHERE, "offsets are in bytes, not numbers");
            return false;
        }
    }
    return true;
}

static void check_stride(Diagnostics *diagnostics, const Kernel *kernel) {
    if (kernel->in_type != kernel->out_type)
        xf_error(diagnostics, kernel->span, "bad-layout",
                 "a kernel with a `stride` keeps its records' layout, so it cannot turn %s into %s",
                 xf_type_name(kernel->in_type), xf_type_name(kernel->out_type));
    else if (kernel->stride > STRIDE_LIMIT || kernel->field_count > FIELD_LIMIT)
        xf_error(diagnostics, kernel->span, "limit", "a record has at most %d bytes and %d fields",
                 STRIDE_LIMIT, FIELD_LIMIT);
    else
        for (size_t i = 0; i < kernel->field_count; i++)
            if (!check_field(diagnostics, kernel, &kernel->fields[i]))
                return;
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
    } else if (kernel->layout == LAYOUT_STRIDED) {
        check_stride(diagnostics, kernel);
    } else if (kernel->field_count > 1 || kernel->fields[0].offset != 0) {
        Diagnostic *error =
            xf_error(diagnostics, kernel->fields[kernel->field_count > 1].span, "bad-layout",
                     "%s needs a `stride`: the size of a record in bytes",
                     kernel->field_count > 1 ? "a second quantity" : "an offset");
        xf_note(error, NOWHERE, "for example `{ stride 24; points at 0; normals at 12 }`");
    }
    return diagnostics->error_count == earlier_errors;
}
