// Lenses, as data: a model and its numbers. core/steps/lens.h says what they do to a ray.
#pragma once

#include "core/algebra/scalar.h"

typedef enum {
    LENS_PINHOLE, // OpenCV's radial-tangential
    LENS_FISHEYE, // Kannala-Brandt
    LENS_OMNI,    // Mei's
    LENS_EUCM,
    LENS_DOUBLE_SPHERE,
    LENS_MODEL_COUNT
} LensModel;

// The camera matrix, and then the coefficients. K1 to TAU_Y are in OpenCV's order.
typedef enum {
    LENS_FX,
    LENS_FY,
    LENS_CX,
    LENS_CY,
    LENS_SKEW,
    LENS_K1,
    LENS_K2,
    LENS_P1,
    LENS_P2,
    LENS_K3,
    LENS_K4,
    LENS_K5,
    LENS_K6,
    LENS_S1,
    LENS_S2,
    LENS_S3,
    LENS_S4,
    LENS_TAU_X, // in radians
    LENS_TAU_Y,
    LENS_XI,
    LENS_ALPHA,
    LENS_BETA,
    LENS_NUMBER_COUNT
} LensNumber;

enum { LENS_FIRST_COEFFICIENT = LENS_K1 };

typedef struct {
    LensModel model;
    Scalar of[LENS_NUMBER_COUNT]; // 0 where the model has no such number
} Lens;

const char *xf_lens_model_name(LensModel model);    // its step's word: "double_sphere"
const char *xf_lens_number_name(LensNumber number); // its argument's label: "tau_x"
bool xf_lens_has(LensModel model, LensNumber number);

// False for a pinhole whose coefficients are all 0, which is a matrix.
bool xf_lens_distorts(const Lens *lens);
bool xf_lens_is_constant(const Lens *lens);

// What a constant `number` must be and is not, such as "above 0"; or NULL if it will do.
const char *xf_lens_number_fault(const Lens *lens, LensNumber number);
