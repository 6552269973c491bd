// What the suites here share.
#pragma once

#include <math.h>
#include <string.h>

#include "support/suite.h"
#include "tools/identify/identify.h"

static inline Reading read_bytes(const char *bytes, size_t size, const char *as) {
    Answers stated = {0};
    CU_ASSERT_PTR_NULL(xf_read_answers(test_arena(), as, &stated));
    Pasted *pasted = NEW(test_arena(), Pasted);
    *pasted = xf_read_pasted(test_arena(), bytes, size);
    return xf_read_as(test_arena(), pasted, stated);
}

static inline Reading read_paste(const char *text, const char *as) {
    return read_bytes(text, strlen(text), as);
}

// What the command would print, or the problem.
static inline const char *output_of(Reading reading) {
    Text text = {.arena = test_arena()};
    if (!reading.problem)
        xf_put_identity(&text, xf_identify(&reading));
    return reading.problem ? reading.problem : xf_string(&text);
}

static inline bool is_near(const Reading *reading, const double wanted[3][4], double tolerance) {
    if (reading->problem || !xf_matrix_is_affine(&reading->matrix))
        return false;
    bool near = true;
    for (int i = 0; i < 12; i++)
        near &=
            fabs(xf_double(reading->matrix.at[i / 4][i % 4]) - wanted[i / 4][i % 4]) <= tolerance;
    return near;
}

#define CHECK_SAYS(output, words) CHECK(strstr(output, words), "no `%s` in:\n%s", words, output)
