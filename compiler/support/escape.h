// Writing a user's text where some characters have a meaning, so that it stays text.
#pragma once

#include "support/text.h"

// For a terminal: control and direction-changing characters become <U+001B>, stray bytes <FF>.
void xf_put_printable(Text *text, const char *chars, size_t length);

// A JSON string, with its quotes.
void xf_put_json_string(Text *text, const char *string);
