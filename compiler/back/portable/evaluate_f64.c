// The evaluator for kernels that compute in f64.
#include <float.h>

typedef double Number;
#define SMALLEST_NORMAL DBL_MIN
#define EVALUATE xf_evaluate_f64
#define LIBM(name) name

#include "back/portable/evaluate.h"
