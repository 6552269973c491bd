// Reading a calibration's keys and numbers out of its document.
//
// These report what is wrong. Given no entry they fail quietly, so a call may take the result of
// xf_require_field as it is.
#pragma once

#include "front/import/import.h"

enum { NUMBERS_LIMIT = 16 };

// Zeroed, it is a 0 that the file does not hold.
typedef struct {
    Scalar value;
    Span span;
} Number;

typedef struct {
    Number at[NUMBERS_LIMIT]; // row by row
    size_t count;             // may be more than it holds
    size_t rows, columns;     // 0 for a plain list
    Span span;
} Numbers;

typedef struct {
    size_t width, height; // 0 where they are not stated
} PictureSize;

// As xf_child, but a key that is there twice with different values is an error.
const Entry *xf_field(Import *import, const Entry *parent, const char *keys);
const Entry *xf_require_field(Import *import, const Entry *parent, const char *keys);

// Whether two values are written alike. Either may be NULL.
bool xf_same_text(const Entry *a, const Entry *b);

bool xf_number_in(Import *import, const Entry *entry, Number *number);

// Takes a list, a list of rows, or OpenCV's and ROS's `rows`, `cols` and `data`.
bool xf_numbers_in(Import *import, const Entry *entry, Numbers *numbers);

// The same, where the shape is known. One row is also taken as a column.
bool xf_matrix_in(Import *import, const Entry *entry, size_t rows, size_t columns,
                  Numbers *numbers);
bool xf_has_shape(const Numbers *numbers, size_t rows, size_t columns);
// Reports that it is not what `wanted` says, and returns false.
bool xf_refuse_shape(Import *import, const Entry *entry, const Numbers *numbers,
                     const char *wanted);

// A whole number below `limit`.
bool xf_index_in(Import *import, const Entry *entry, size_t limit, size_t *index);

// From two entries, or from one that holds both.
PictureSize xf_size_in(Import *import, const Entry *width, const Entry *height);
PictureSize xf_size_in_pair(Import *import, const Entry *pair);

// Whether it is there, and says true or any number but 0.
bool xf_is_set(const Entry *flag);

bool xf_are_zero(const Number *numbers, size_t count);
