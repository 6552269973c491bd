// Writing names and numbers, so that a name stays text and a number reads back exactly.
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"

typedef struct {
    enum { PLAIN, CONTROL, STRAY_BYTE } kind;
    unsigned code;
    size_t size;
} Character;

// Those that change the direction of text count too.
static bool controls_a_terminal(unsigned code) {
    return code < ' ' || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

static Character first_character(const char *string) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)*string;
    size_t size = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    unsigned code = size == 1 ? lead : lead & 0x7FU >> size;
    bool valid = lead < 0x80 || (lead >= 0xC0 && lead < 0xF8);
    for (size_t i = 1; valid && i < size; i++) {
        valid = (string[i] & 0xC0) == 0x80;
        code = code << 6 | ((unsigned)string[i] & 0x3F);
    }
    if (!valid || code < least[size] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return (Character){STRAY_BYTE, lead, 1};
    return (Character){controls_a_terminal(code) ? CONTROL : PLAIN, code, size};
}

void xf_write_printable(FILE *stream, const char *string) {
    while (*string) {
        Character next = first_character(string);
        if (next.kind == PLAIN)
            (void)fwrite(string, 1, next.size, stream);
        else
            (void)fprintf(stream, next.kind == CONTROL ? "<U+%04X>" : "<%02X>", next.code);
        string += next.size;
    }
}

void xf_write_json_string(FILE *stream, const char *string) {
    (void)fputc('"', stream);
    while (*string) {
        Character next = first_character(string);
        if (strchr("\"\\\n", *string))
            (void)fprintf(stream, "\\%c", *string == '\n' ? 'n' : *string);
        else if (next.kind == PLAIN)
            (void)fwrite(string, 1, next.size, stream);
        else
            (void)fprintf(stream, "\\u%04x", next.kind == CONTROL ? next.code : 0xFFFD);
        string += next.size;
    }
    (void)fputc('"', stream);
}

const char *xf_shell_word(Invocation *call, const char *word) {
    if (*word && !strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]`{|}~"))
        return word;
    const char *quoted = "'";
    for (const char *quote = NULL; (quote = strchr(word, '\'')); word = quote + 1)
        quoted = xf_printed(call, "%s%.*s'\\''", quoted, (int)(quote - word), word);
    return xf_printed(call, "%s%s'", quoted, word);
}

void xf_print_json_ends(const xfold_path *path) {
    printf("{\n  \"from\": ");
    xf_write_json_string(stdout, xfold_path_describe(path)->from->name);
    printf(",\n  \"to\": ");
    xf_write_json_string(stdout, xfold_path_describe(path)->to->name);
}

const char *xf_numeral(Invocation *call, double value) {
    value += 0; // no -0
    int digits = 1;
    const char *text = xf_printed(call, "%.0e", value);
    while (digits < DBL_DECIMAL_DIG && strtod(text, NULL) != value)
        text = xf_printed(call, "%.*e", digits++, value);
    long exponent = isfinite(value) ? strtol(strchr(text, 'e') + 1, NULL, 10) : 0;
    if (exponent < -4 || exponent > DBL_DIG)
        return text;
    return xf_printed(call, "%.*f", digits > exponent ? digits - 1 - (int)exponent : 0, value);
}
