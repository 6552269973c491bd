// Where a kernel finds its params: in its struct, or in each record.
#include <string.h>

#include "middle/lower/lower.h"
#include "middle/lower/lowering.h"

static const char *param_meaning(Arena *arena, const Param *param) {
    const char *unit = param->unit ? param->unit->name : "no unit";
    switch (param->kind) {
    case PARAM_SCALAR: return xf_format(arena, "%s", unit);
    case PARAM_VECTOR: return xf_format(arena, "x, y, z; %s", unit);
    case PARAM_QUATERNION:
        return param->order == ORDER_WXYZ ? "quaternion: w, x, y, z" : "quaternion: x, y, z, w";
    case PARAM_RIGID_MATRIX:
    case PARAM_AFFINE_MATRIX: break;
    }
    return xf_format(arena, "%s matrix %s", param->kind == PARAM_RIGID_MATRIX ? "rigid" : "affine",
                     xf_describe_notation(param->notation));
}

const char *xf_describe_notation(const Convention *notation) {
    bool by_rows = notation->storage == STORAGE_ROW_MAJOR;
    if (notation->vectors == VECTORS_ROW)
        return by_rows ? "for row vectors, row-major" : "for row vectors, column-major";
    return by_rows ? "for column vectors, row-major" : "for column vectors, column-major";
}

static bool check_is_used(Lowering *lowering, const RecordParam *held) {
    for (size_t i = 0; i < lowering->params.count; i++)
        if (lowering->params.items[i] == held->param)
            return true;
    const Path *path = &lowering->kernel->path;
    Diagnostic *error = xf_error(&lowering->program->diagnostics, held->span, "bad-layout",
                                 "each record holds `%s`, but %s -> %s does not depend on it",
                                 held->param->name, path->from->name, path->to->name);
    xf_note(error, NOWHERE, "name a param that a step on the path uses%s",
            held->span.source ? "" : ", and that is not set");
    return false;
}

bool xf_place_params(Lowering *lowering, Arena *arena, KernelIr *ir) {
    const Kernel *kernel = lowering->kernel;
    for (size_t i = 0; i < kernel->record_params.count; i++)
        if (!check_is_used(lowering, &kernel->record_params.items[i]))
            return false;
    ParamHome *homes = NEW_ARRAY(lowering->scratch, ParamHome, lowering->params.count);
    for (size_t i = 0; i < lowering->params.count; i++) {
        const Param *param = lowering->params.items[i];
        const RecordParam *held = xf_record_param(kernel, param);
        homes[i] = (ParamHome){held != NULL, held ? ir->inputs.count : ir->param_numbers};
        if (held) {
            const char *name = xf_format(arena, "param_%zu", homes[i].index + 1);
            APPEND(arena, ir->inputs, (IrInput){held->offset, held->type, name});
            continue;
        }
        APPEND(arena, ir->params,
               (IrParam){xf_copy_string(arena, param->name, strlen(param->name)), param->slot_count,
                         param_meaning(arena, param)});
        ir->param_numbers += param->slot_count;
    }
    lowering->homes = homes;
    return true;
}
