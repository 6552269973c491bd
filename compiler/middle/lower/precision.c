// The warning `precision-lost`: an offset so large that f32 cannot tell millimetres apart beside
// it.
#include <float.h>
#include <math.h>

#include "core/algebra/evaluate.h"
#include "middle/lower/lower.h"
#include "middle/lower/lowering.h"

#define MILLIMETRE 1e-3

typedef struct {
    double size;
    const Convention *space; // whose unit it is in
} Offset;

// With every angle and length 0 and every pose the identity, only the constant offsets remain.
static Matrix at_rest(Arena *arena, const Program *program, const Matrix *matrix,
                      ParamList params) {
    if (params.count == 0)
        return *matrix;
    Real *slots = NEW_ARRAY(arena, Real, program->slot_count);
    for (size_t i = 0; i < params.count; i++) {
        const Param *param = params.items[i];
        if (param->kind == PARAM_QUATERNION)
            slots[param->first_slot + (param->order == ORDER_WXYZ ? 0 : 3)] = xf_real(1);
        for (size_t k = 0; param->slot_count == 16 && k < 16; k += 5)
            slots[param->first_slot + k] = xf_real(1);
    }
    return xf_bind_matrix(&(Binding){.arena = arena, .slots = slots}, matrix);
}

// A picture has no unit of length, so there the offset is measured in the source: as the distance
// from its origin to the planes where u and v are 0, which pass through the camera.
static Offset largest_offset(const Matrix *matrix, const Convention *from, const Convention *to) {
    double m[4][4];
    xf_matrix_to_doubles(matrix, m);
    bool in_target = to->kind == CONVENTION_SPACE;
    Offset offset = {0, in_target ? to : from};
    for (int row = 0; row < (in_target ? 3 : 2); row++) {
        double per_unit = in_target ? m[3][3] : hypot(hypot(m[row][0], m[row][1]), m[row][2]);
        double size = fabs(m[row][3] / per_unit);
        if (isfinite(size))
            offset.size = fmax(offset.size, size);
    }
    return offset;
}

static bool moves_positions(const Kernel *kernel) {
    for (size_t i = 0; i < kernel->field_count; i++)
        if (xf_quantity(kernel->fields[i].quantity)->translated)
            return true;
    return false;
}

// A kernel with f64 at either end computes in it, and only its user knows which end is the far one.
void xf_check_precision(Program *program, const Kernel *kernel, const Stages *stages,
                        ParamList params) {
    if (kernel->in_type == TYPE_F64 || kernel->out_type == TYPE_F64 || !moves_positions(kernel))
        return;
    Arena *scratch = xf_scratch_new(program->arena);
    Graph graph = xf_lowering_graph(scratch);
    Transform whole = xf_without_lenses(&graph, stages);
    Matrix matrix = at_rest(scratch, program, &whole.matrix, params);
    xf_scratch_free(scratch);
    Offset offset =
        largest_offset(&matrix, kernel->path.from->convention, kernel->path.to->convention);
    if (offset.space->kind != CONVENTION_SPACE || offset.size == 0)
        return;
    double metres = offset.space->unit.hi;
    double spacing = ldexp(FLT_EPSILON, ilogb(offset.size)) * metres;
    if (spacing <= MILLIMETRE)
        return;
    Diagnostic *warning =
        xf_warning(&program->diagnostics, kernel->span, "precision-lost",
                   "this kernel has an offset of %.7g m, where f32 numbers lie %.2g m apart",
                   offset.size * metres, spacing);
    xf_note(warning, NOWHERE, "give it `type f64`, or use a frame whose origin is nearer");
}
