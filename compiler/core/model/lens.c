#include "core/model/lens.h"

#include <math.h>

#define BIT(number) (1UL << (number))
#define UP_TO(last) (BIT((last) + 1) - 1)

static const struct {
    const char *name;
    unsigned long numbers;
} models[LENS_MODEL_COUNT] = {
    [LENS_PINHOLE] = {"pinhole", UP_TO(LENS_TAU_Y)},
    [LENS_FISHEYE] = {"fisheye", UP_TO(LENS_K2) | BIT(LENS_K3) | BIT(LENS_K4)},
    [LENS_OMNI] = {"omni", UP_TO(LENS_P2) | BIT(LENS_XI)},
    [LENS_EUCM] = {"eucm", UP_TO(LENS_SKEW) | BIT(LENS_ALPHA) | BIT(LENS_BETA)},
    [LENS_DOUBLE_SPHERE] = {"double_sphere", UP_TO(LENS_SKEW) | BIT(LENS_XI) | BIT(LENS_ALPHA)},
};

const char *xf_lens_model_name(LensModel model) {
    return models[model].name;
}

const char *xf_lens_number_name(LensNumber number) {
    static const char *const names[LENS_NUMBER_COUNT] = {
        "fx", "fy", "cx", "cy", "skew", "k1", "k2",    "p1",    "p2", "k3",    "k4",
        "k5", "k6", "s1", "s2", "s3",   "s4", "tau_x", "tau_y", "xi", "alpha", "beta",
    };
    return names[number];
}

bool xf_lens_has(LensModel model, LensNumber number) {
    return models[model].numbers & BIT(number);
}

bool xf_lens_distorts(const Lens *lens) {
    for (int i = LENS_FIRST_COEFFICIENT; i < LENS_NUMBER_COUNT; i++)
        if (!xf_is(lens->of[i], 0))
            return true;
    return lens->model != LENS_PINHOLE;
}

bool xf_lens_is_constant(const Lens *lens) {
    for (int i = 0; i < LENS_NUMBER_COUNT; i++)
        if (!xf_is_constant(lens->of[i]))
            return false;
    return true;
}

static const char *unless(bool holds, const char *need) {
    return holds ? NULL : need;
}

const char *xf_lens_number_fault(const Lens *lens, LensNumber number) {
    if (!xf_lens_has(lens->model, number) || !xf_is_constant(lens->of[number]))
        return NULL;
    double value = xf_double(lens->of[number]);
    if (!isfinite(value))
        return "finite";
    switch (number) {
    case LENS_FX:
    case LENS_FY: return unless(value != 0, "other than 0");
    case LENS_TAU_X:
    case LENS_TAU_Y: return unless(fabs(value) < REAL_PI.hi / 2, "less than 90 deg either way");
    case LENS_XI:
        return lens->model == LENS_OMNI
                   ? unless(value > -1, "above -1")
                   : unless(value > -1 && value <= 1, "above -1, and at most 1");
    case LENS_ALPHA: return unless(value >= 0 && value <= 1, "from 0 to 1");
    case LENS_BETA: return unless(value > 0, "above 0");
    default: return NULL;
    }
}
