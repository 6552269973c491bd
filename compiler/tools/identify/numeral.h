// One number, as any of the usual languages and papers spell it.
#pragma once

// Reads digits, an exponent and C's suffix, and moves `at` past them. NaN if there are absurdly
// many.
double xf_read_magnitude(const char **at);
