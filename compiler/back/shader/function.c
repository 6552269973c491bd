#include "back/shader/function.h"

#include "back/c/emitter.h"

// A param that each record holds is in the struct again, since there is no record to hold it.
static Kernel without_memory(Arena *arena, const Kernel *declared, Habits habits) {
    Kernel kernel = {.name = declared->name,
                     .span = declared->span,
                     .path = declared->path,
                     .fields =
                         xf_copy(arena, declared->fields, declared->field_count, sizeof(Field)),
                     .field_count = declared->field_count,
                     .in_type = declared->in_type,
                     .out_type = declared->out_type,
                     .visible_span = declared->visible_span,
                     .pixel_type = TYPE_F32,
                     .notation = declared->notation};
    for (size_t i = 0; i < kernel.field_count; i++)
        kernel.fields[i].in_offset = kernel.fields[i].out_offset = 0;
    if (kernel.notation && habits.storage) {
        Convention *notation = xf_copy(arena, kernel.notation, 1, sizeof *notation);
        notation->vectors = VECTORS_COLUMN;
        notation->storage = *habits.storage;
        kernel.notation = notation;
    }
    return kernel;
}

// "NAME_points", with a number if the kernel has points twice.
static const char *function_name(Arena *arena, const RecordKernel *kernel, size_t index) {
    const Field *fields = kernel->declared.fields;
    if (kernel->declared.field_count == 1)
        return kernel->first->name;
    size_t earlier = 0;
    for (size_t i = 0; i < index; i++)
        earlier += fields[i].quantity == fields[index].quantity;
    return xf_format(arena, "%s_%s%s", kernel->first->name,
                     xf_quantity(fields[index].quantity)->name,
                     earlier ? xf_format(arena, "%zu", earlier + 1) : "");
}

static Function start_function(const RecordKernel *kernel, const char *name, const Field *field) {
    const QuantityFacts *facts = xf_quantity(field->quantity);
    Function function = {.name = name,
                         .field = field,
                         .input_count = facts->in_numbers,
                         .in_type = kernel->declared.in_type};
    if (facts->shape == SHAPE_RASTER) {
        function.input_count += 2;
        function.remark = facts->in_numbers
                              ? "It takes a pixel's column and row, from 0, and its depth."
                              : "It takes a pixel's column and row, from 0.";
    }
    return function;
}

static void add_field(Arena *arena, RecordKernel *kernel, size_t index, const KernelIr *ir,
                      Habits habits) {
    Function results = start_function(kernel, function_name(arena, kernel, index),
                                      &kernel->declared.fields[index]);
    Function valid = results;
    xf_derive_results(arena, ir, habits, &results);
    APPEND(arena, kernel->functions, results);
    if (kernel->stages->lenses.count == 0 && !xf_may_give_nan(ir))
        return;
    valid.name = xf_format(arena, "%s_valid", results.name);
    valid.remark = xf_format(arena, "Whether %s has a result. Where it has none, %s.", results.name,
                             habits.has_nan ? "it gives NaN" : "what it gives means nothing");
    xf_derive_validity(arena, ir, habits, &valid);
    APPEND(arena, kernel->functions, valid);
}

static void add_visibility(Arena *arena, RecordKernel *kernel, const Field *field,
                           const KernelIr *ir, Habits habits) {
    Function visible =
        start_function(kernel, xf_format(arena, "%s_visible", kernel->first->name), field);
    visible.remark = kernel->declared.path.to->convention->kind == CONVENTION_IMAGE
                         ? "Whether it lands in the picture."
                         : "Whether it lands in the clip volume.";
    xf_derive_visibility(arena, ir, habits, &visible);
    APPEND(arena, kernel->functions, visible);
}

const RecordKernel *xf_split_kernel(Program *program, Arena *arena, const LoweredKernel *lowered,
                                    Habits habits) {
    RecordKernel *kernel = NEW(arena, RecordKernel);
    *kernel = (RecordKernel){.declared = without_memory(arena, lowered->declared, habits),
                             .stages = &lowered->stages,
                             .params = lowered->params};
    bool to_judge = lowered->declared->visible;
    for (size_t i = 0; i < kernel->declared.field_count; i++) {
        Kernel part = kernel->declared;
        part.fields += i;
        part.field_count = 1;
        part.visible = to_judge && xf_has_position(part.fields->quantity);
        const KernelIr *ir = xf_lower(program, arena, &part, kernel->stages, kernel->params);
        if (!ir)
            return NULL;
        ir = xf_spelt_for_c(arena, ir);
        kernel->first = i == 0 ? ir : kernel->first;
        add_field(arena, kernel, i, ir, habits);
        if (part.visible)
            add_visibility(arena, kernel, part.fields, ir, habits);
        to_judge &= !part.visible;
    }
    return kernel;
}
