// Numbers to and from decimal text: exact, fast, and the same in every locale.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_TEXT_SIZE = 32 };

// The shortest digits that read back the same: "0.1", "-3", "1e-07", "nan", "inf". The text is
// terminated, and these return its length. They may write anywhere in `out`.
size_t xf_write_double(char out[NUMBER_TEXT_SIZE], double value);
size_t xf_write_float(char out[NUMBER_TEXT_SIZE], float value);

// Writing in two steps, which is faster for many numbers: the long chains of arithmetic in the
// first then overlap in the processor.
typedef struct {
    uint64_t middle, last; // with `first`, 17 digits as characters, the first of each word lowest
    int16_t point;         // how many stand before the point
    char first;            // '0', 'i' or 'n' for zero, infinity or NaN
    uint8_t count;         // without the trailing zeros
    bool negative;
} DecimalDigits;

// As the shortest, or else correctly rounded to `most` significant digits, which is 1 or more.
void xf_find_digits(DecimalDigits *digits, const double *values, size_t count, int most);
size_t xf_write_digits(char out[NUMBER_TEXT_SIZE], const DecimalDigits *digits);

// Reads a correctly rounded decimal number, "nan" or "inf", with an optional sign. Returns where it
// ends, or NULL if there is none at `begin`.
const char *xf_read_double(const char *begin, const char *end, double *value);
