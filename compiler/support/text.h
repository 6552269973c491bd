// Strings built piece by piece. Formatting here ignores the process's locale: %g writes a point.
#pragma once

#include <stdarg.h>

#include "support/arena.h"

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// Start one as `Text text = {.arena = arena}`.
typedef struct {
    Arena *arena;
    char *chars;
    size_t length, capacity;
} Text;

void xf_put(Text *text, const char *string);
void xf_put_chars(Text *text, const char *chars, size_t length);
void xf_put_char(Text *text, char c);
PRINTF_LIKE(2) void xf_print(Text *text, const char *format, ...);
__attribute__((format(printf, 2, 0))) void xf_vprint(Text *text, const char *format, va_list args);

// Writes what goes before item `index` of `count` in "a, b or c", where `last` is "or".
void xf_put_separator(Text *text, size_t index, size_t count, const char *last);

// Terminated, and never NULL.
const char *xf_string(const Text *text);

PRINTF_LIKE(2) const char *xf_format(Arena *arena, const char *format, ...);

// The ending for `count` things: "" or "s".
static inline const char *xf_plural(size_t count) {
    return count == 1 ? "" : "s";
}
