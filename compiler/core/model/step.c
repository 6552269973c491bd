#include "core/model/step.h"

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
        [STEP_CONVERT] = "convert",
        [STEP_PERSPECTIVE] = "perspective",
        [STEP_FRUSTUM] = "frustum",
        [STEP_ORTHOGRAPHIC] = "orthographic",
        [STEP_PINHOLE] = "pinhole",
    };
    return names[kind];
}
