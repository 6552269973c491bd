#include "core/model/step.h"

#include "support/diagnostic.h"

Blocks xf_inner_blocks(const Step *step) {
    if (step->kind == STEP_INTERPOLATE)
        return (Blocks){step->interpolate.ends, 2};
    return (Blocks){&step->inverse, step->kind == STEP_INVERSE};
}

void xf_set_lens(Arena *arena, Step *step, const Lens *lens) {
    step->kind = xf_lens_distorts(lens) ? STEP_LENS : STEP_PINHOLE;
    if (step->kind == STEP_LENS) {
        step->lens = xf_copy(arena, lens, 1, sizeof *lens);
        return;
    }
    step->pinhole.fx = lens->of[LENS_FX];
    step->pinhole.fy = lens->of[LENS_FY];
    step->pinhole.cx = lens->of[LENS_CX];
    step->pinhole.cy = lens->of[LENS_CY];
    step->pinhole.skew = lens->of[LENS_SKEW];
}

bool xf_step_lens(const Step *step, Lens *lens) {
    if (step->kind == STEP_LENS)
        *lens = *step->lens;
    else if (step->kind == STEP_PINHOLE)
        *lens = (Lens){LENS_PINHOLE,
                       {step->pinhole.fx, step->pinhole.fy, step->pinhole.cx, step->pinhole.cy,
                        step->pinhole.skew}};
    return step->kind == STEP_LENS || step->kind == STEP_PINHOLE;
}

const char *xf_step_name(StepKind kind) {
    static const char *const names[STEP_KIND_COUNT] = {
        [STEP_TRANSLATE] = "translate",
        [STEP_ROTATE] = "rotate",
        [STEP_TURN] = "turn",
        [STEP_EULER] = "euler",
        [STEP_QUATERNION] = "quaternion",
        [STEP_ROTVEC] = "rotvec",
        [STEP_SCALE] = "scale",
        [STEP_REFLECT] = "reflect",
        [STEP_BASIS] = "basis",
        [STEP_MATRIX] = "matrix",
        [STEP_LOOK] = "look",
        [STEP_INVERSE] = "inverse",
        [STEP_INTERPOLATE] = "interpolate",
        [STEP_CONVERT] = "convert",
        [STEP_PERSPECTIVE] = "perspective",
        [STEP_FRUSTUM] = "frustum",
        [STEP_ORTHOGRAPHIC] = "orthographic",
        [STEP_PINHOLE] = "pinhole",
        [STEP_LENS] = "lens",
        [STEP_CROP] = "crop",
        [STEP_VIEWPORT] = "viewport",
    };
    return names[kind];
}

Span xf_written_entry(const Step *step, int row, int column) {
    const Spelling *spelling = step->spelling;
    bool transposed = step->matrix.written_for == VECTORS_ROW;
    int i = transposed ? column : row;
    int j = transposed ? row : column;
    if (step->kind != STEP_MATRIX || !spelling || i >= spelling->rows || j >= spelling->columns)
        return NOWHERE;
    return spelling
        ->numbers[spelling->column_major ? j * spelling->rows + i : i * spelling->columns + j];
}
