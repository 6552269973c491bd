// The scanner's words: labels, names that only wrap numbers, and LaTeX's commands.
#include <string.h>

#include "tools/identify/roles.h"
#include "tools/identify/scanner.h"

static bool is_one_of(const char *word, const char *const *words) {
    for (; *words; words++)
        if (strcmp(word, *words) == 0)
            return true;
    return false;
}

// Passes over the value of `dtype=`, `shape=` and the like.
static void skip_value(Scanner *scanner) {
    size_t depth = 0;
    for (; *scanner->at && *scanner->at != '\n'; scanner->at++) {
        bool closes = strchr(")]}>", *scanner->at);
        if (depth == 0 && (closes || *scanner->at == ','))
            return;
        depth += strchr("([{<", *scanner->at) != NULL;
        depth -= closes;
    }
}

void xf_scan_label(Scanner *scanner, const char *word, const char *value) {
    static const char *const descriptions[] = {
        "dtype", "device", "grad_fn", "requires_grad", "shape",      "dt",     "type_id",
        "rows",  "cols",   "buffer",  "byteLength",    "byteOffset", "length", NULL};
    scanner->at = value;
    bool starts_list = *xf_after_spaces(value) == '[' || *xf_after_spaces(value) == '\n';
    if (strcmp(word, "rows") == 0 && xf_is_digit(*xf_after_spaces(value)))
        scanner->scan.stated_rows = (size_t)(*xf_after_spaces(value) - '0');
    if (is_one_of(word, descriptions) && !(starts_list && strcmp(word, "rows") == 0))
        skip_value(scanner);
    xf_end_run(scanner, word);
    scanner->line_has_word = true;
    scanner->previous = '=';
}

static bool is_arithmetic(const char *word) {
    static const char *const words[] = {
        "sin",     "cos",     "tan",  "sinf",    "cosf",    "tanf",      "sind",      "cosd",
        "sqrt",    "sqrtf",   "frac", "dfrac",   "tfrac",   "pi",        "exp",       "pow",
        "radians", "deg2rad", "inv",  "inverse", "Inverse", "transpose", "Transpose", NULL};
    return is_one_of(word, words);
}

static bool is_not_finite(const char *word) {
    static const char *const words[] = {"nan", "NaN",   "NAN",      "inf",      "Inf",
                                        "INF", "infty", "Infinity", "INFINITY", NULL};
    return is_one_of(word, words);
}

// What follows `m[4][4]`, `Matrix<double, 4, 4>` or `Matrix{Float64}`, from the end of its name.
static const char *after_subscripts(const char *at) {
    while (*at == '[' || (*at == '<' && xf_is_letter(at[1])) || (*at == '{' && at[1] == 'F')) {
        size_t length = *at == '[' ? strspn(at + 1, "0123456789 *") : strcspn(at + 1, ">}\n<{");
        if (!at[1 + length] || !strchr(*at == '[' ? "]" : ">}", at[1 + length]))
            break;
        at += length + 2;
    }
    return at;
}

static const char *read_word(Scanner *scanner) {
    const char *start = scanner->at;
    while (xf_is_letter(*scanner->at) || xf_is_digit(*scanner->at))
        scanner->at++;
    return xf_copy_string(scanner->arena, start, (size_t)(scanner->at - start));
}

static bool refuse_word(Scanner *scanner, const char *word) {
    if (is_not_finite(word))
        xf_refuse_text(scanner, word, strlen(word), "is not a finite number");
    else if (is_arithmetic(word))
        xf_refuse_text(scanner, word, strlen(word), NEEDS_WORK);
    else if (strcmp(word, "Columns") == 0 && xf_starts_number(xf_after_spaces(scanner->at)))
        xf_refuse_text(scanner, word, strlen(word), "splits the rows: print it with mat2str");
    return scanner->scan.problem;
}

// `m[0][1]` is called "m01".
static const char *with_subscripts(Arena *arena, const char *word, const char *at,
                                   const char *end) {
    Text name = {.arena = arena};
    xf_put(&name, word);
    for (; at < end; at++)
        if (xf_is_digit(*at))
            xf_put_char(&name, *at);
    return xf_string(&name);
}

// Whether a word in brackets is a symbol in the place of a number. A string is not, nor a
// legend such as `(xyzw)` or `(x, y, z, w)`.
static bool is_symbol(const Scanner *scanner, const char *word, const char *start,
                      const char *end) {
    if (scanner->depth == 0 || scanner->previous == 'a' || scanner->previous == '=')
        return false;
    char before = start[-1];
    if (before == '"' || before == '\'' || (before == '-' && start[-2] == '-') ||
        (scanner->depth == 1 && before == '(' && *end == ')'))
        return false;
    bool first = scanner->run.entries.count == 0;
    if (xf_component_named(word) &&
        (first || (scanner->depth == 1 && (scanner->breaks & BREAK_BRACKET))))
        return false;
    const char *next = xf_after_spaces(end);
    return !first || (scanner->previous == ',' && *next && strchr(",&", *next));
}

// Passes over a log's `[node-4]`.
static bool skip_tag(Scanner *scanner) {
    const char *end = scanner->at;
    while (xf_is_letter(*end) || xf_is_digit(*end) || *end == '-' || *end == '.')
        end++;
    if (scanner->at == scanner->text || scanner->at[-1] != '[' || *end != ']' ||
        end - scanner->at < 4)
        return false;
    xf_end_run(scanner, "");
    scanner->at = end;
    scanner->line_has_word = true;
    return true;
}

void xf_scan_word(Scanner *scanner) {
    if (skip_tag(scanner))
        return;
    const char *start = scanner->at;
    bool word_follows_point = start > scanner->text && start[-1] == '.';
    const char *word = read_word(scanner);
    const char *end = after_subscripts(scanner->at);
    const char *next = end + (strncmp(end, "() =", 4) == 0 ? 2 : 0); // as in `q.w() = 1`
    next += strspn(next, " \"'");
    bool subscripted = *scanner->at == '[' && end > scanner->at;
    bool qualifies = strncmp(end, "::", 2) == 0 || (*end == '.' && xf_is_letter(end[1]));
    if (!qualifies && (*next == ':' || *next == '=')) {
        bool entry = subscripted && xf_starts_number(next + 1 + strspn(next + 1, " +-"));
        xf_scan_label(scanner,
                      entry ? with_subscripts(scanner->arena, word, scanner->at, end) : word,
                      next + 1);
        return;
    }
    if (refuse_word(scanner, word))
        return;
    scanner->at = end;
    if (scanner->previous == ')' && scanner->depth == 0 && word_follows_point) // `.reshape(4, 4)`
        xf_end_run(scanner, word);
    if (qualifies || *next == '(' || *next == '{' || strcmp(word, "new") == 0)
        return;
    if (is_symbol(scanner, word, start, end)) {
        xf_refuse_text(scanner, word, strlen(word), "stands where a number should");
        return;
    }
    xf_end_run(scanner, word);
    scanner->line_has_word = true;
    scanner->previous = 'a';
}

void xf_scan_backslash(Scanner *scanner) {
    scanner->at++;
    if (*scanner->at == '\\') {
        scanner->at++;
        scanner->breaks |= BREAK_BRACKET;
        scanner->previous = ',';
        if (*scanner->at == '[' && scanner->at[strcspn(scanner->at, "]&\n")] == ']') // "\\[2pt]"
            scanner->at = strchr(scanner->at, ']') + 1;
        return;
    }
    if (*scanner->at == 'n' && !xf_is_letter(scanner->at[1])) { // a line end, in a logged string
        scanner->at++;
        scanner->breaks |= BREAK_LINE;
        return;
    }
    const char *command = read_word(scanner);
    bool begins = strcmp(command, "begin") == 0;
    bool ends = strcmp(command, "end") == 0;
    scanner->latex |= begins;
    if (refuse_word(scanner, command))
        return;
    if (begins || ends || strcmp(command, "phantom") == 0) {
        while (*scanner->at == '{' && scanner->at[strcspn(scanner->at, "}\n")] == '}' &&
               !xf_starts_number(scanner->at + 1))
            scanner->at = strchr(scanner->at, '}') + 1;
        scanner->depth += begins;
        scanner->depth -= ends && scanner->depth > 0;
    }
    if (begins)
        xf_end_run(scanner, "");
}
