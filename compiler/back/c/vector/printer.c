#include "back/c/vector/printer.h"

#include <string.h>

#include "back/c/emitter.h"

enum { LINE_LIMIT = 100, INDENT = 4 };

const char *xf_vector_type(Arena *arena, NumberType type, unsigned lanes) {
    return lanes == 1 ? xf_c_type(type) : xf_format(arena, "xf_%sx%u", xf_type_name(type), lanes);
}

const char *xf_x86_prefix(size_t bytes) {
    if (bytes == 64)
        return "_mm512";
    return bytes == 32 ? "_mm256" : "_mm";
}

// How much of `line` to put in `room` columns: up to its outermost comma that fits, or all of it.
static size_t break_point(const char *line, size_t room) {
    size_t length = strlen(line);
    size_t best = length;
    int best_depth = 0;
    int depth = 0;
    for (size_t i = 0; length > room && i < room; i++) {
        depth += (line[i] == '(') - (line[i] == ')');
        if (line[i] == ',' && (best == length || depth <= best_depth)) {
            best = i + 1;
            best_depth = depth;
        }
    }
    return best;
}

__attribute__((format(printf, 2, 0))) static void put_line(Printer *printer, const char *format,
                                                           va_list args) {
    Text whole = {.arena = printer->arena};
    xf_vprint(&whole, format, args);
    size_t indent = (size_t)INDENT * printer->depth;
    for (const char *rest = xf_string(&whole); *rest; rest += strspn(rest, " ")) {
        size_t length = break_point(rest, LINE_LIMIT - indent);
        xf_print(printer->text, "%*s%.*s\n", (int)indent, "", (int)length, rest);
        rest += length;
        indent = (size_t)INDENT * (printer->depth + 2);
    }
}

void xf_put_vector_line(Printer *printer, const char *format, ...) {
    va_list args;
    va_start(args, format);
    put_line(printer, format, args);
    va_end(args);
}

void xf_open_vector_block(Printer *printer, const char *format, ...) {
    va_list args;
    va_start(args, format);
    put_line(printer, format, args);
    va_end(args);
    printer->depth++;
}

void xf_close_vector_block(Printer *printer) {
    printer->depth--;
    xf_put_vector_line(printer, "}");
}
