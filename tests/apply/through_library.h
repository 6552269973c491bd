// Converts a file in memory with xfold_apply, as a program that links libxfold would.
#pragma once

#include "library/fixture.h"

// Returns the output, or NULL after a failure. Diagnostics go to test_report(), emptied first.
// `options` has a space between each two.
const Text *apply_to_bytes(const xfold_path *path, const char *name, const void *bytes, size_t size,
                           const char *options);

// The same between two built-in conventions, "FROM TO".
const Text *apply_between(const char *ends, const char *name, const void *bytes, size_t size,
                          const char *options);
