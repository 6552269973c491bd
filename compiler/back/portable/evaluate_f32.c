// The evaluator for kernels that compute in f32.
#include <float.h>

typedef float Number;
#define SMALLEST_NORMAL FLT_MIN
#define EVALUATE xf_evaluate_f32
#define LIBM(name) name##f

#include "back/portable/evaluate.h"
