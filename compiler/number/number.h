// Numbers to and from decimal text: exact, fast, and the same in every locale.
#pragma once

#include <stddef.h>

enum { NUMBER_TEXT_SIZE = 32 };

// The shortest digits that read back the same: "0.1", "-3", "1e-07", "nan", "inf". The text is
// terminated, and these return its length. They may write anywhere in `out`.
size_t xf_write_double(char out[NUMBER_TEXT_SIZE], double value);
size_t xf_write_float(char out[NUMBER_TEXT_SIZE], float value);

// The same with at most `digits` significant digits, which is 1 or more, correctly rounded.
size_t xf_write_rounded(char out[NUMBER_TEXT_SIZE], double value, int digits);

// Reads a correctly rounded decimal number, "nan" or "inf", with an optional sign. Returns where it
// ends, or NULL if there is none at `begin`.
const char *xf_read_double(const char *begin, const char *end, double *value);
