// Holds the vector sine, cosine and arc tangent to 2 epsilon of the C library's long double ones,
// relatively, at angles of every size, and closest to each multiple of a quarter turn. Prints the
// worst error.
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
void arcs32(const float *sides, float *out, size_t count);
void arcs64(const double *sides, double *out, size_t count);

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

static double random_side(Random *random) {
    double size = xf_random_below(random, 4) ? 1 : exp2(xf_random_between(random, -40, 40));
    return xf_random_between(random, -1, 1) * (xf_random_below(random, 8) ? size : 0);
}

// A kernel's zeros have no sign, and adding 0 takes it from these too.
static void try_arc_tangents(Random *random, double *worst32, double *worst64) {
    float sides32[BATCH][2];
    double sides64[BATCH][2];
    for (int i = 0; i < 2 * BATCH; i++) {
        sides64[i / 2][i % 2] = random_side(random);
        sides32[i / 2][i % 2] = (float)sides64[i / 2][i % 2];
    }
    float out32[BATCH][16];
    double out64[BATCH][16];
    arcs32((float *)sides32, (float *)out32, BATCH);
    arcs64((double *)sides64, (double *)out64, BATCH);
    for (int i = 0; i < BATCH; i++) {
        long double truth = atan2l(-sides32[i][1] + 0.0L, sides32[i][0] + 0.0L);
        *worst32 = fmax(*worst32, error_in(out32[i][12], truth, FLT_EPSILON));
        truth = atan2l(-sides64[i][1] + 0.0L, sides64[i][0] + 0.0L);
        *worst64 = fmax(*worst64, error_in(out64[i][12], truth, DBL_EPSILON));
    }
}

int main(void) {
    Random random = {1};
    double worst32 = 0;
    double worst64 = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        try_arc_tangents(&random, &worst32, &worst64);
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
