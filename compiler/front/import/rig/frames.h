// Declaring an imported file's frames and links. A frame is NULL after an error, and whatever is
// then declared with it is left out.
#pragma once

#include "front/import/import.h"

// A frame whose axes the format lays down, as those of a built-in convention. `name` has no prefix.
Frame *xf_add_frame(Import *import, const char *name, Span span, const char *convention);

// A frame whose convention an option may name. Without one it has the `usual` convention, or if
// that is NULL, no direction words.
Frame *xf_add_open_frame(Import *import, const char *name, Span span, const char *usual);

// Declares a copy of `link` as a transform, with copies of its steps.
Link *xf_add_link(Import *import, Link link);

// "LEFT.RIGHT".
const char *xf_dotted(const Import *import, const char *left, const char *right);
