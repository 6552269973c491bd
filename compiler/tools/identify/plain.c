#include "tools/identify/plain.h"

#include <string.h>

#include "support/unicode.h"

static char plain_character(uint32_t character) {
    static const struct {
        uint32_t first, last;
        char plain;
    } ranges[] = {
        {0x00A0, 0x00A0, ' '}, {0x00B7, 0x00B7, '*'}, {0x00D7, 0x00D7, 'x'},  {0x2010, 0x2015, '-'},
        {0x2018, 0x201F, '"'}, {0x2026, 0x2026, '~'}, {0x2028, 0x2029, '\n'}, {0x2000, 0x200F, ' '},
        {0x202A, 0x202F, ' '}, {0x205F, 0x206F, ' '}, {0x2212, 0x2212, '-'},  {0x239B, 0x23AD, ' '},
        {0x2500, 0x25FF, ' '}, {0x3000, 0x3000, ' '}, {0xFE63, 0xFE63, '-'},  {0xFEFF, 0xFEFF, ' '},
    };
    if (character < ' ')
        return character == '\n' ? '\n' : ' ';
    if (character < 0x7F)
        return (char)character;
    if (character >= 0xFF01 && character <= 0xFF5E) // the full-width forms
        return (char)(character - 0xFF01 + '!');
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (character >= ranges[i].first && character <= ranges[i].last)
            return ranges[i].plain;
    return '_';
}

// A spreadsheet's "#N/A" or an old C library's "1.#INF" stands for a number, and is no comment.
static bool is_error_value(const char *at) {
    static const char *const names[] = {"#DIV", "#N/A",   "#NAME", "#NULL", "#NUM",
                                        "#REF", "#VALUE", "#IND",  "#INF",  "#QNAN"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strncmp(at, names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

void xf_blank_comments(char *text) {
    for (char *at = text; *at; at++) {
        bool block = at[0] == '/' && at[1] == '*';
        bool percentage = at > text && xf_is_digit(at[-1]);
        bool to_line_end = (*at == '#' && !is_error_value(at)) || (*at == '%' && !percentage) ||
                           strncmp(at, "//", 2) == 0;
        if (!block && !to_line_end)
            continue;
        const char *close = block ? strstr(at + 2, "*/") : NULL;
        const char *end = close ? close + 2 : at + strcspn(at, block ? "" : "\n");
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
        at--;
    }
}

// The length of a terminal's colour code; 0 if there is none here.
static size_t colour_code(const char *at) {
    if (strncmp(at, "\033[", 2) != 0)
        return 0;
    size_t length = 2 + strspn(at + 2, "0123456789;");
    return at[length] == 'm' ? length + 1 : 0;
}

// Copied from a browser's console, a property's name, colon and value are on three lines.
static void join_copied_properties(char *text) {
    for (char *at = strstr(text, "\n:"); at; at = strstr(at, "\n:")) {
        char *end = at + 2 + strspn(at + 2, " ");
        *at = ' ';
        if (*end == '\n')
            *end = ' ';
    }
}

char *xf_plain_text(Arena *arena, const char *bytes, size_t size) {
    Text decoded = {.arena = arena};
    xf_put_decoded(&decoded, bytes, size);
    char *plain = xf_alloc(arena, decoded.length + 1, 1);
    size_t length = 0;
    for (size_t i = 0; i < decoded.length;) {
        size_t code = colour_code(xf_string(&decoded) + i);
        if (code) {
            i += code;
            continue;
        }
        uint32_t character = REPLACEMENT_CHARACTER;
        size_t used = xf_utf8_read(decoded.chars + i, decoded.length - i, &character);
        plain[length++] = plain_character(character);
        i += used ? used : 1;
    }
    join_copied_properties(plain);
    return plain;
}

// They are decimal ones if there is no point, and each is alone between two runs of digits.
bool xf_mend_decimal_commas(char *text) {
    bool any = false;
    for (const char *at = text; *at; at++) {
        if (*at == '.' && xf_is_digit(at[1]))
            return false;
        if (*at != ',')
            continue;
        bool between_quotes = at > text && (at[-1] == '"' || at[1] == '"');
        size_t digits = strspn(at + 1, "0123456789");
        if (between_quotes)
            continue;
        if (at == text || !xf_is_digit(at[-1]) || digits == 0 || at[1 + digits] == ',')
            return false;
        any = true;
    }
    for (char *at = text; any && *at; at++)
        if (*at == ',' && at > text && xf_is_digit(at[-1]) && xf_is_digit(at[1]))
            *at = '.';
    return any;
}
