// Reading the values of a URDF's attributes.
#pragma once

#include "core/algebra/scalar.h"
#include "front/import/document/document.h"

// Reports one that is absent or empty, and returns NULL.
const Entry *xf_require_attribute(Diagnostics *diagnostics, const Entry *element, const char *name);

// Reads exactly `count` numbers. An absent attribute or element leaves `numbers` as they are.
bool xf_read_numbers(Diagnostics *diagnostics, const Entry *element, const char *name,
                     Scalar *numbers, size_t count);

// Warns of attributes other than `known`, which ends with NULL. The element may be NULL.
void xf_check_attribute_names(Diagnostics *diagnostics, const Entry *element,
                              const char *const *known);
