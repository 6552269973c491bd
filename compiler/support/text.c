#include "support/text.h"

#include <string.h>

#include "support/system.h"

// Makes room for `more` characters and the terminator.
static void reserve(Text *text, size_t more) {
    if (text->length + more < text->capacity)
        return;
    size_t capacity = 2 * text->length + more + 32;
    char *chars = xf_alloc(text->arena, capacity, 1);
    if (text->length)
        memcpy(chars, text->chars, text->length);
    text->chars = chars;
    text->capacity = capacity;
}

void xf_put_chars(Text *text, const char *chars, size_t length) {
    reserve(text, length);
    if (length)
        memcpy(text->chars + text->length, chars, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void xf_put(Text *text, const char *string) {
    xf_put_chars(text, string, strlen(string));
}

void xf_put_char(Text *text, char c) {
    xf_put_chars(text, &c, 1);
}

// Formats into the room that is left, and returns the length that the whole would have.
__attribute__((format(printf, 2, 0))) static size_t try_print(Text *text, const char *format,
                                                              va_list args) {
    int length = xf_print_in_c_locale(text->chars + text->length, text->capacity - text->length,
                                      format, args);
    if (length < 0)
        xf_out_of_memory(text->arena);
    return (size_t)length;
}

void xf_vprint(Text *text, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    reserve(text, strlen(format));
    size_t length = try_print(text, format, args);
    if (text->length + length >= text->capacity) {
        reserve(text, length);
        try_print(text, format, again);
    }
    text->length += length;
    va_end(again);
}

void xf_print(Text *text, const char *format, ...) {
    va_list args;
    va_start(args, format);
    xf_vprint(text, format, args);
    va_end(args);
}

void xf_put_separator(Text *text, size_t index, size_t count, const char *last) {
    if (index == 0)
        return;
    if (index + 1 < count)
        xf_put(text, ", ");
    else
        xf_print(text, " %s ", last);
}

const char *xf_string(const Text *text) {
    return text->chars ? text->chars : "";
}

const char *xf_format(Arena *arena, const char *format, ...) {
    Text text = {.arena = arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&text, format, args);
    va_end(args);
    return xf_string(&text);
}
