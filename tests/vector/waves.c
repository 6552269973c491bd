// Holds the vector sine and cosine to 2 epsilon of the C library's long double ones, relatively,
// at angles of every size, and closest to each multiple of a quarter turn. Prints the worst error.
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/random.h"

// As waves.xf gives them, where a struct of params is one angle.
void turns32(const float *angles, float *out, size_t count);
void turns64(const double *angles, double *out, size_t count);
void turn32(const float *angle, float *out);
void turn64(const double *angle, double *out);

enum { BATCH = 37, BATCHES = 3000 };

static double random_angle(Random *random) {
    double sign = xf_random_below(random, 2) ? 1 : -1;
    switch (xf_random_below(random, 8)) {
    case 0: return sign * exp2(xf_random_between(random, -100, 100));
    case 1: return sign * exp2(xf_random_between(random, 10, 32));
    case 2: return (double)(sign * roundl(exp2l(xf_random_between(random, 0, 31))) * acosl(0));
    case 3: return xf_random_below(random, 16) ? 0 : sign * HUGE_VAL;
    default: return xf_random_between(random, -8, 8);
    }
}

static double error_in(long double value, long double truth, double epsilon) {
    if (value == truth || (isnan(value) && isnan(truth)))
        return 0;
    return isnan(value - truth) ? HUGE_VAL : (double)fabsl((value - truth) / truth) / epsilon;
}

static double error_at(long double angle, long double cosine, long double sine, double epsilon) {
    return fmax(error_in(cosine, cosl(angle), epsilon), error_in(sine, sinl(angle), epsilon));
}

int main(void) {
    Random random = {1};
    double worst32 = 0;
    double worst64 = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        float angles32[BATCH];
        double angles64[BATCH];
        for (int i = 0; i < BATCH; i++) {
            angles64[i] = random_angle(&random);
            angles32[i] = (float)angles64[i];
        }
        float out32[BATCH][16];
        double out64[BATCH][16];
        turns32(angles32, (float *)out32, BATCH);
        turns64(angles64, (double *)out64, BATCH);
        turn32(angles32, out32[0]);
        turn64(angles64, out64[0]);
        for (int i = 0; i < BATCH; i++) {
            worst32 = fmax(worst32, error_at(angles32[i], out32[i][0], out32[i][1], FLT_EPSILON));
            worst64 = fmax(worst64, error_at(angles64[i], out64[i][0], out64[i][1], DBL_EPSILON));
        }
    }
    printf("worst error: %.2f epsilon in f32, %.2f in f64\n", worst32, worst64);
    return worst32 <= 2 && worst64 <= 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
