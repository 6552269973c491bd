// There is no grammar for each source. Brackets, line ends and semicolons may end a row; a word
// ends a run of numbers, unless it only wraps them, as `vec4(` does; and anything that would
// change a number's value, such as `cos(` or `/`, is refused rather than passed over.
#include "tools/identify/scan.h"

#include <math.h>
#include <string.h>

#include "tools/identify/numeral.h"
#include "tools/identify/plain.h"

enum { LONGEST_WORD_SHOWN = 40 };

#define NEEDS_WORK "needs working out: paste the numbers themselves"

typedef struct {
    Arena *arena;
    Scan scan;
    const char *text, *at;
    size_t line, depth;
    Run run;
    unsigned breaks;
    double factor;      // MATLAB's, above the rows
    char previous;      // the last character that was not a space: '0' for a number, 'a' for a word
    bool line_has_word; // at the depth that the line started from
    bool latex;
} Scanner;

static void refuse(Scanner *scanner, const char *what, size_t length, const char *why) {
    int shown = length < LONGEST_WORD_SHOWN ? (int)length : LONGEST_WORD_SHOWN;
    bool foreign = strspn(what, "_") >= length;
    scanner->scan.problem =
        foreign
            ? xf_format(scanner->arena, "a symbol on line %zu %s", scanner->line, why)
            : xf_format(scanner->arena, "`%.*s` on line %zu %s", shown, what, scanner->line, why);
}

static void end_run(Scanner *scanner, const char *next_label) {
    if (scanner->run.entries.count)
        APPEND(scanner->arena, scanner->scan.runs, scanner->run);
    scanner->run = (Run){.label = next_label};
}

static bool is_one_of(const char *word, const char *const *words) {
    for (; *words; words++)
        if (strcmp(word, *words) == 0)
            return true;
    return false;
}

static bool starts_number(const char *at) {
    return xf_is_digit(at[0]) || (at[0] == '.' && xf_is_digit(at[1]));
}

static void add_entry(Scanner *scanner, double value) {
    if (scanner->run.entries.count == 0) {
        scanner->run.line = scanner->line;
        scanner->run.bracketed = scanner->depth > 0;
    }
    APPEND(scanner->arena, scanner->run.entries, (Entry){value + 0, scanner->breaks});
    scanner->breaks = 0;
    scanner->previous = '0';
}

// In a title: 2024-05-17, or 12:30.
static bool is_date(const Scanner *scanner, const char *start) {
    const char *end = start + strspn(start, "0123456789");
    return scanner->depth == 0 && *end && strchr(scanner->line_has_word ? "-/:" : "-:", *end) &&
           xf_is_digit(end[1]);
}

// Into a letter, a second point, or a sign of its own, as in "5-".
static bool runs_on(const char *end) {
    return xf_is_letter(*end) || starts_number(end) || (*end == '-' && !starts_number(end + 1));
}

static void scan_number(Scanner *scanner, double sign) {
    const char *start = scanner->at;
    double value = sign * xf_read_magnitude(&scanner->at);
    const char *next = xf_after_spaces(scanner->at);
    if (*scanner->at == 'x' && xf_is_digit(scanner->at[1]) && value > 0) { // "4x4"
        scanner->at += strspn(scanner->at, "x0123456789");
    } else if (*next == '*' && *xf_after_spaces(next + 1) == '\n' && scanner->previous == '\n') {
        scanner->factor = value;
        scanner->at = next + 1;
    } else if (*next == '*' && scanner->depth == 0) {
        refuse(scanner, next, 1, NEEDS_WORK);
    } else if (is_date(scanner, start)) {
        scanner->at += strspn(scanner->at, "0123456789-/:");
    } else if (runs_on(scanner->at)) {
        size_t length = strcspn(start, " \n,;()[]{}");
        scanner->at = start + length;
        if (scanner->depth > 0 || !scanner->line_has_word) // else it is a version in a title, say
            refuse(scanner, start, length, "is not a number");
    } else if (!isfinite(value * scanner->factor)) {
        refuse(scanner, start, (size_t)(scanner->at - start), "is too large or too long");
    } else {
        add_entry(scanner, value * scanner->factor);
    }
}

// A dash apart from its number is a sign in LaTeX and after a comma, and a bullet in YAML.
static void scan_sign(Scanner *scanner) {
    const char *sign = scanner->at++;
    const char *number = xf_after_spaces(scanner->at);
    bool apart = number > scanner->at;
    if (*sign == '-' && !apart && (*number == '[' || *number == '(' || xf_is_letter(*number)) &&
        strchr("\n=,", scanner->previous) && (sign == scanner->text || sign[-1] != '-')) {
        refuse(scanner, sign, 1, "negates what is not a number: paste the result");
        return;
    }
    if (!starts_number(number) ||
        (apart && scanner->previous == '\n' && !scanner->latex && scanner->depth == 0))
        return;
    if (apart && scanner->previous == '0' && !scanner->line_has_word) {
        refuse(scanner, sign, 1, "stands between two numbers: work out the sum, or join it to one");
        return;
    }
    scanner->at = number;
    scan_number(scanner, *sign == '-' ? -1 : 1);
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

static void note_dialect(Scanner *scanner, const char *word) {
    static const char *const names[] = {"glm",      "mat3",     "mat4",  "mat3x3",  "mat4x3",
                                        "mat4x4",   "dmat3",    "dmat4", "dmat3x3", "dmat4x4",
                                        "matrix3d", "elements", NULL};
    if (is_one_of(word, names) && !scanner->scan.columns_first)
        scanner->scan.columns_first = word;
}

// "m01" or "M23": the name of one entry.
static bool names_an_entry(const char *word) {
    size_t length = strlen(word);
    return length >= 3 && length <= 4 && xf_is_digit(word[length - 1]) &&
           xf_is_digit(word[length - 2]) && !xf_is_digit(word[length - 3]);
}

static void scan_label(Scanner *scanner, const char *word, const char *value) {
    static const char *const descriptions[] = {"dtype", "device", "grad_fn", "requires_grad",
                                               "shape", "dt",     "type_id", "rows",
                                               "cols",  NULL};
    scanner->at = value;
    bool starts_list = *xf_after_spaces(value) == '[' || *xf_after_spaces(value) == '\n';
    if (strcmp(word, "rows") == 0 && xf_is_digit(*xf_after_spaces(value)))
        scanner->scan.stated_rows = (size_t)(*xf_after_spaces(value) - '0');
    if (is_one_of(word, descriptions) && !(starts_list && strcmp(word, "rows") == 0))
        skip_value(scanner);
    bool one_value = starts_number(value + strspn(value, " +-"));
    if (!(names_an_entry(word) && one_value)) {
        end_run(scanner, word);
        scanner->line_has_word = true;
    }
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
        refuse(scanner, word, strlen(word), "is not a finite number");
    else if (is_arithmetic(word))
        refuse(scanner, word, strlen(word), NEEDS_WORK);
    else if (strcmp(word, "Columns") == 0 && starts_number(xf_after_spaces(scanner->at)))
        refuse(scanner, word, strlen(word), "splits the rows: print it with mat2str");
    return scanner->scan.problem;
}

static void scan_word(Scanner *scanner) {
    bool word_follows_point = scanner->at > scanner->text && scanner->at[-1] == '.';
    const char *word = read_word(scanner);
    const char *end = after_subscripts(scanner->at);
    const char *next = end + strspn(end, " \"'");
    bool subscripted = *scanner->at == '[' && end > scanner->at;
    bool qualifies = strncmp(end, "::", 2) == 0 || (*end == '.' && xf_is_letter(end[1]));
    bool listed =
        scanner->previous == ',' && *xf_after_spaces(end) && strchr(",&", *xf_after_spaces(end));
    bool among_numbers = scanner->depth > 0 && (scanner->run.entries.count > 0 || listed);
    note_dialect(scanner, word);
    if (!qualifies && (*next == ':' || *next == '=')) {
        // `m[0][1] = 0.5` is one entry of a run.
        bool entry = subscripted && starts_number(next + 1 + strspn(next + 1, " +-"));
        scan_label(scanner, entry ? "m00" : word, next + 1);
        return;
    }
    if (refuse_word(scanner, word))
        return;
    scanner->at = end;
    if (scanner->previous == ')' && scanner->depth == 0 && word_follows_point) // `.reshape(4, 4)`
        end_run(scanner, word);
    if (qualifies || *next == '(' || *next == '{' || strcmp(word, "new") == 0)
        return;
    if (among_numbers && scanner->previous != 'a' && scanner->previous != '=') {
        refuse(scanner, word, strlen(word), "stands where a number should");
        return;
    }
    end_run(scanner, word);
    scanner->line_has_word = true;
    scanner->previous = 'a';
}

static void scan_backslash(Scanner *scanner) {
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
               !starts_number(scanner->at + 1))
            scanner->at = strchr(scanner->at, '}') + 1;
        scanner->depth += begins;
        scanner->depth -= ends && scanner->depth > 0;
    }
    if (begins)
        end_run(scanner, "");
}

// A line such as "Run 3" or "size: 4 4" has numbers that are no part of what follows it.
static void scan_line_end(Scanner *scanner) {
    if (scanner->line_has_word && !scanner->run.bracketed && scanner->run.line == scanner->line &&
        (scanner->run.entries.count < 3 || scanner->breaks == 0) &&
        scanner->run.entries.count != 3 && scanner->run.entries.count != 4)
        end_run(scanner, scanner->run.entries.count ? "" : scanner->run.label);
    scanner->line++;
    scanner->line_has_word = false;
    scanner->breaks |= BREAK_LINE;
    scanner->previous = '\n';
}

// R prints "[,1]" above each column and "[1,]" before each row.
static bool skip_r_heading(Scanner *scanner) {
    const char *at = scanner->at;
    bool heading = (at[1] == ',' && xf_is_digit(at[2]) && at[3] == ']') ||
                   (xf_is_digit(at[1]) && at[2] == ',' && at[3] == ']');
    scanner->at += heading ? 3 : 0;
    return heading;
}

static void scan_punctuation(Scanner *scanner) {
    char c = *scanner->at;
    bool after_number = scanner->previous == '0' && (scanner->depth > 0 || !scanner->line_has_word);
    if (c == '\n') {
        scan_line_end(scanner);
    } else if (strchr("([{", c) && !(c == '[' && skip_r_heading(scanner))) {
        scanner->depth++;
        scanner->previous = ',';
    } else if (strchr(")]}", c)) {
        scanner->depth -= scanner->depth > 0;
        scanner->breaks |= BREAK_BRACKET;
        scanner->previous = ')';
    } else if (c == '#') {
        refuse(scanner, scanner->at, strcspn(scanner->at, " \n,;"), "is not a number");
    } else if (strchr(",;", c) && scanner->previous == '0' && scanner->at[1] == c &&
               starts_number(scanner->at + strspn(scanner->at, ",; -"))) {
        refuse(scanner, scanner->at, 2, "leaves out a number");
    } else if (strchr(",;&|", c)) {
        scanner->breaks |= c == ';' ? BREAK_SEMICOLON : 0;
        scanner->previous = ',';
    } else if (strchr("*/^%", c) && after_number) {
        refuse(scanner, scanner->at, 1, NEEDS_WORK);
    } else if (c == '=' || (c == '<' && scanner->at[1] == '<')) {
        end_run(scanner, scanner->run.entries.count ? "" : scanner->run.label);
        scanner->previous = '=';
    }
    scanner->at++;
}

// Whether what follows the closing bracket changes the matrix: `'`, `.T`, `^{-1}` or `/ 2`.
static bool is_operated_on(const Scanner *scanner) {
    const char *at = scanner->at;
    if (scanner->run.entries.count < 9 || scanner->depth > 0 || scanner->previous != ')')
        return false;
    if (*at == '.')
        return at[1] == '\'' || (at[1] && strchr("TtI", at[1]) && !xf_is_letter(at[2]));
    return strchr("*/^@", *at) || (*at == '\'' && strchr(scanner->text, '\'') == at);
}

Scan xf_scan_numbers(Arena *arena, const char *text) {
    Scanner scanner = {.arena = arena,
                       .text = text,
                       .at = text,
                       .line = 1,
                       .run = {.label = ""},
                       .factor = 1,
                       .previous = '\n'};
    while (*scanner.at && !scanner.scan.problem) {
        if (is_operated_on(&scanner))
            refuse(&scanner, scanner.at, strcspn(scanner.at, " ;\n"),
                   "changes the matrix before it: paste the result");
        else if (starts_number(scanner.at))
            scan_number(&scanner, 1);
        else if (*scanner.at == '-' || *scanner.at == '+')
            scan_sign(&scanner);
        else if (xf_is_letter(*scanner.at))
            scan_word(&scanner);
        else if (*scanner.at == '\\')
            scan_backslash(&scanner);
        else
            scan_punctuation(&scanner);
    }
    end_run(&scanner, "");
    return scanner.scan;
}
