#include "api/layout.h"

#include <string.h>

#include "core/model/names.h"

// The public numbers are fixed for ever, and the compiler's own are not.
static const Quantity quantities[] = {
    [XFOLD_POINTS] = QUANTITY_POINTS,
    [XFOLD_DIRECTIONS] = QUANTITY_DIRECTIONS,
    [XFOLD_NORMALS] = QUANTITY_NORMALS,
    [XFOLD_TANGENTS] = QUANTITY_TANGENTS,
    [XFOLD_HOMOGENEOUS] = QUANTITY_HOMOGENEOUS,
    [XFOLD_AXIALS] = QUANTITY_AXIALS,
    [XFOLD_PLANES] = QUANTITY_PLANES,
    [XFOLD_COVARIANCES] = QUANTITY_COVARIANCES,
    [XFOLD_DEPTH_IMAGE] = QUANTITY_DEPTH_IMAGE,
    [XFOLD_MATRIX] = QUANTITY_MATRIX,
    [XFOLD_MATRICES] = QUANTITY_MATRICES,
    [XFOLD_NORMAL_MATRIX] = QUANTITY_NORMAL_MATRIX,
    [XFOLD_POSE] = QUANTITY_POSE,
    [XFOLD_POSES] = QUANTITY_POSES,
    [XFOLD_RAYS] = QUANTITY_RAYS,
    [XFOLD_PIXELS] = QUANTITY_PIXELS,
    [XFOLD_PIXEL_MAP] = QUANTITY_PIXEL_MAP,
    [XFOLD_ORIENTATIONS] = QUANTITY_ORIENTATIONS,
    [XFOLD_JACOBIAN] = QUANTITY_JACOBIAN,
    [XFOLD_JACOBIANS] = QUANTITY_JACOBIANS,
};

static const xfold_type types[TYPE_COUNT] = {
    [TYPE_F32] = XFOLD_F32, [TYPE_F64] = XFOLD_F64, [TYPE_U16] = XFOLD_U16, [TYPE_U32] = XFOLD_U32};

xfold_type xf_public_type(NumberType type) {
    return types[type];
}

static bool refuse(Program *program, const char *problem) {
    xf_error(&program->diagnostics, NOWHERE, "bad-argument", "in the layout, %s", problem);
    return false;
}

// A caller built against a later header has a larger struct, and is served if it asks for nothing
// new. When the struct grows, FIRST_SIZE stays, and what an earlier caller lacks reads as zero.
static bool copy_layout(Program *program, const xfold_layout *given, xfold_layout *layout) {
    enum { FIRST_SIZE = offsetof(xfold_layout, as) + sizeof(const char *), LARGEST_SIZE = 4096 };
    if (given->size < FIRST_SIZE || given->size > LARGEST_SIZE)
        return refuse(program, "`size` must be set to sizeof(xfold_layout)");
    for (size_t i = sizeof *layout; i < given->size; i++)
        if (((const char *)given)[i])
            return refuse(program, "a member is set that needs a later libxfold");
    memcpy(layout, given, given->size < sizeof *layout ? given->size : sizeof *layout);
    return true;
}

static bool read_fields(Program *program, const xfold_layout *layout, Kernel *kernel) {
    if (!layout->fields != !layout->field_count)
        return refuse(program, "`fields` and `field_count` must be set together");
    kernel->field_count = layout->fields ? layout->field_count : 1;
    kernel->fields = NEW_ARRAY(program->arena, Field, kernel->field_count);
    kernel->fields[0].quantity = QUANTITY_POINTS;
    for (size_t i = 0; i < layout->field_count; i++) {
        const xfold_field *field = &layout->fields[i];
        if ((size_t)field->quantity >= COUNT_OF(quantities))
            return refuse(program, "a field's `quantity` is not an xfold_quantity");
        if (!layout->stride && field->offset > 0)
            return refuse(program, "an offset needs a `stride`");
        kernel->fields[i].quantity = quantities[field->quantity];
        kernel->fields[i].in_offset = kernel->fields[i].out_offset = field->offset;
    }
    return layout->stride || kernel->field_count == 1 || xf_has_two_results(kernel) ||
           refuse(program, "several fields need a `stride`");
}

static bool read_output(Program *program, const xfold_layout *layout, Kernel *kernel) {
    if (!layout->copies != !layout->copy_count)
        return refuse(program, "`copies` and `copy_count` must be set together");
    if (layout->out_stride && !layout->stride)
        return refuse(program, "`out_stride` needs a `stride`");
    if ((layout->out_offsets || layout->copies) && !layout->out_stride)
        return refuse(program, "`out_offsets` and `copies` need an `out_stride`");
    kernel->two_layouts = layout->out_stride > 0;
    kernel->out_stride = kernel->two_layouts ? layout->out_stride : layout->stride;
    for (size_t i = 0; layout->out_offsets && i < kernel->field_count; i++)
        kernel->fields[i].out_offset = layout->out_offsets[i];
    for (size_t i = 0; i < layout->copy_count; i++) {
        const xfold_copy *copy = &layout->copies[i];
        if (copy->size == 0)
            return refuse(program, "a copy's `size` is 0");
        APPEND(program->arena, kernel->copies,
               (Copy){NOWHERE, copy->size, copy->offset, copy->out_offset});
    }
    return true;
}

static bool read_options(Program *program, const xfold_layout *layout, Kernel *kernel) {
    if ((unsigned)layout->in_type > XFOLD_F64 || (unsigned)layout->out_type > XFOLD_F64)
        return refuse(program, "`in_type` and `out_type` must be XFOLD_F32 or XFOLD_F64; "
                               "a depth image's pixels go by `pixel_type`");
    if (layout->flags & ~(unsigned)(XFOLD_PLANAR | XFOLD_THREADS | XFOLD_VISIBLE))
        return refuse(program, "`flags` has a bit that needs a later libxfold");
    bool planar = layout->flags & XFOLD_PLANAR;
    if (planar && layout->stride)
        return refuse(program, "XFOLD_PLANAR cannot go with a `stride`");
    kernel->in_type = layout->in_type == XFOLD_F64 ? TYPE_F64 : TYPE_F32;
    kernel->out_type = layout->out_type == XFOLD_F64 ? TYPE_F64 : TYPE_F32;
    kernel->layout = layout->stride ? LAYOUT_STRIDED : planar ? LAYOUT_PLANAR : LAYOUT_PACKED;
    kernel->in_stride = layout->stride;
    kernel->visible = layout->flags & XFOLD_VISIBLE;
    kernel->threads = layout->flags & XFOLD_THREADS;
    return true;
}

static bool read_record_params(Program *program, const xfold_layout *layout, Kernel *kernel) {
    if (!layout->record_params != !layout->record_param_count)
        return refuse(program, "`record_params` and `record_param_count` must be set together");
    for (size_t i = 0; i < layout->record_param_count; i++) {
        const xfold_record_param *given = &layout->record_params[i];
        int type = 0;
        while (type < TYPE_COUNT && types[type] != given->type)
            type++;
        if (!given->name || type == TYPE_COUNT)
            return refuse(program, "a record's param needs a `name`, and an xfold_type");
        RecordParam held = {xf_find_param(program, given->name), NOWHERE, given->offset,
                            (NumberType)type};
        if (!held.param) {
            xf_error(&program->diagnostics, NOWHERE, "unknown-param", "there is no param `%s`",
                     given->name);
            return false;
        }
        APPEND(program->arena, kernel->record_params, held);
    }
    return true;
}

static bool read_body(Program *program, const xfold_layout *layout, Field *field) {
    if (!layout->body_from != !layout->body_to)
        return refuse(program, "`body_from` and `body_to` must be set together");
    if (!layout->body_from)
        return true;
    field->body_from = xf_require_convention(program, layout->body_from, NOWHERE);
    field->body_to = xf_require_convention(program, layout->body_to, NOWHERE);
    return field->body_from && field->body_to;
}

static bool read_detail(Program *program, const xfold_layout *layout, Kernel *kernel,
                        Field *field) {
    switch (xf_quantity(field->quantity)->detail) {
    case DETAIL_NONE: break;
    case DETAIL_PIXEL_TYPE:
        if (layout->pixel_type != XFOLD_U16 && layout->pixel_type != XFOLD_F32)
            return refuse(program, "`pixel_type` must be XFOLD_U16 or XFOLD_F32");
        kernel->pixel_type = layout->pixel_type == XFOLD_U16 ? TYPE_U16 : TYPE_F32;
        break;
    case DETAIL_NOTATION:
        if (!layout->as)
            return refuse(program, "a matrix needs `as`: the name of a convention");
        kernel->notation = xf_require_convention(program, layout->as, NOWHERE);
        return kernel->notation != NULL;
    case DETAIL_ORDER:
        if (layout->order != XFOLD_WXYZ && layout->order != XFOLD_XYZW)
            return refuse(program, "a quaternion needs `order`: XFOLD_WXYZ or XFOLD_XYZW");
        field->order = layout->order == XFOLD_WXYZ ? ORDER_WXYZ : ORDER_XYZW;
        return field->quantity != QUANTITY_ORIENTATIONS || read_body(program, layout, field);
    }
    return true;
}

const Kernel *xf_kernel_of_layout(Program *program, const Path *path, const xfold_layout *layout) {
    xfold_layout known = {0};
    Kernel *kernel = NEW(program->arena, Kernel);
    kernel->name = "kernel";
    kernel->path = *path;
    bool sound = (!layout || copy_layout(program, layout, &known)) &&
                 read_fields(program, &known, kernel) && read_options(program, &known, kernel) &&
                 read_output(program, &known, kernel) &&
                 read_record_params(program, &known, kernel);
    for (size_t i = 0; sound && i < kernel->field_count; i++)
        sound = read_detail(program, &known, kernel, &kernel->fields[i]);
    return sound && xf_check_kernel_layout(&program->diagnostics, kernel) ? kernel : NULL;
}
