#include "support/escape.h"

#include <string.h>

#include "support/unicode.h"

static bool is_control(uint32_t c) {
    bool changes_direction = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029 || changes_direction;
}

void xf_put_printable(Text *text, const char *chars, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        size_t size = xf_utf8_read(chars + at, length - at, &character);
        if (size == 0)
            xf_print(text, "<%02X>", (unsigned char)chars[at]);
        else if (is_control(character))
            xf_print(text, "<U+%04X>", character);
        else
            xf_put_chars(text, chars + at, size);
        at += size ? size : 1;
    }
}

void xf_put_json_string(Text *text, const char *string) {
    xf_put_char(text, '"');
    for (size_t at = 0, length = strlen(string); at < length;) {
        uint32_t character = 0;
        size_t size = xf_utf8_read(string + at, length - at, &character);
        if (size == 0)
            xf_put_utf8(text, REPLACEMENT_CHARACTER);
        else if (character == '"' || character == '\\')
            xf_print(text, "\\%c", string[at]);
        else if (character == '\n')
            xf_put(text, "\\n");
        else if (is_control(character))
            xf_print(text, "\\u%04x", character);
        else
            xf_put_chars(text, string + at, size);
        at += size ? size : 1;
    }
    xf_put_char(text, '"');
}
