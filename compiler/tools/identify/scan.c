// There is no grammar for each source. Brackets, line ends and semicolons may end a row; a word
// ends a run of numbers, unless it only wraps them, as `vec4(` does; and anything that would
// change a number's value, such as `cos(` or `/`, is refused rather than passed over.
#include <math.h>
#include <string.h>

#include "tools/identify/numeral.h"
#include "tools/identify/scanner.h"

enum { LONGEST_WORD_SHOWN = 40 };

void xf_refuse_text(Scanner *scanner, const char *what, size_t length, const char *why) {
    int shown = length < LONGEST_WORD_SHOWN ? (int)length : LONGEST_WORD_SHOWN;
    bool foreign = strspn(what, "_") >= length;
    scanner->scan.problem =
        foreign
            ? xf_format(scanner->arena, "a symbol on line %zu %s", scanner->line, why)
            : xf_format(scanner->arena, "`%.*s` on line %zu %s", shown, what, scanner->line, why);
}

void xf_end_run(Scanner *scanner, const char *next_label) {
    if (scanner->run.entries.count)
        APPEND(scanner->arena, scanner->scan.runs, scanner->run);
    scanner->run = (Run){.label = next_label};
}

static void add_entry(Scanner *scanner, const char *start, double value, const char *name) {
    Run *run = &scanner->run;
    if (run->entries.count == 0) {
        run->line = scanner->line;
        run->bracketed = scanner->depth > 0;
        run->heading = scanner->last_number_end;
        run->start = (size_t)(start - scanner->text);
    }
    APPEND(scanner->arena, run->entries, (Entry){value + 0, scanner->breaks, name});
    run->end = scanner->last_number_end = (size_t)(scanner->at - scanner->text);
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
    return xf_is_letter(*end) || xf_starts_number(end) ||
           (*end == '-' && !xf_starts_number(end + 1));
}

// The i, j or k after a quaternion's part; or NULL.
static const char *imaginary_unit(const char *end) {
    static const char *const units[] = {"i", "j", "k"};
    bool found = *end >= 'i' && *end <= 'k' && !xf_is_letter(end[1]) && !xf_is_digit(end[1]);
    return found ? units[*end - 'i'] : NULL;
}

// The `0:` of a browser's array, the `"0":` of its JSON and the `[0] =` of a debugger are labels.
static bool scan_index(Scanner *scanner) {
    const char *at = scanner->at;
    size_t length = strspn(at, "0123456789");
    const char *mark = xf_after_spaces(at + length + (at[length] == '"' || at[length] == ']'));
    if (length == 0 || length > 2 || *mark != (at[length] == ']' ? '=' : ':') ||
        is_date(scanner, at))
        return false;
    scanner->depth -= at[length] == ']' && scanner->depth > 0;
    xf_scan_label(scanner, xf_copy_string(scanner->arena, at, length), mark + 1);
    return true;
}

// In a title it is a version, say, and in a label's string an identifier.
static void scan_run_on(Scanner *scanner, const char *start) {
    size_t length = strcspn(start, " \n,;()[]{}");
    scanner->at = start + length;
    bool in_string = scanner->previous == '=' && (start[-1] == '"' || start[-1] == '\'');
    if (!in_string && (scanner->depth > 0 || !scanner->line_has_word))
        xf_refuse_text(scanner, start, length, "is not a number");
}

static void scan_number(Scanner *scanner, double sign) {
    const char *start = scanner->at;
    double value = sign * xf_read_magnitude(&scanner->at);
    const char *unit = imaginary_unit(scanner->at);
    scanner->at += unit != NULL;
    const char *next = xf_after_spaces(scanner->at);
    if (*scanner->at == 'x' && xf_is_digit(scanner->at[1]) && value > 0) { // "4x4"
        scanner->at += strspn(scanner->at, "x0123456789");
    } else if (*next == '*' && *xf_after_spaces(next + 1) == '\n' && scanner->previous == '\n') {
        scanner->factor = value;
        scanner->at = next + 1;
    } else if (*next == '*' && scanner->depth == 0) {
        xf_refuse_text(scanner, next, 1, NEEDS_WORK);
    } else if (is_date(scanner, start)) {
        scanner->at += strspn(scanner->at, "0123456789-/:");
    } else if (runs_on(scanner->at)) {
        scan_run_on(scanner, start);
    } else if (!isfinite(value * scanner->factor)) {
        xf_refuse_text(scanner, start, (size_t)(scanner->at - start), "is too large or too long");
    } else {
        add_entry(scanner, start, value * scanner->factor, unit);
    }
}

// Whether the sign before `number` joins the terms of a quaternion, as in "0.6 + 0i + 0.8j + 0k".
static bool joins_terms(const Scanner *scanner, const char *number) {
    const Run *run = &scanner->run;
    xf_read_magnitude(&number);
    return imaginary_unit(number) ||
           (run->entries.count && run->entries.items[run->entries.count - 1].name);
}

// Godot 3 prints a dash between a basis and an origin.
static bool precedes_origin(const Scanner *scanner, const char *sign) {
    const Run *run = &scanner->run;
    return run->entries.count == 9 && scanner->depth == 0 && scanner->previous == '0' &&
           run->line == scanner->line && strncmp(sign - 1, " - ", 3) == 0 &&
           memchr(scanner->text + run->start, ',', run->end - run->start);
}

// A dash apart from its number is a sign in LaTeX and after a comma, and a bullet in YAML.
static void scan_sign(Scanner *scanner) {
    const char *sign = scanner->at++;
    const char *number = xf_after_spaces(scanner->at);
    bool apart = number > scanner->at;
    if (precedes_origin(scanner, sign)) {
        scanner->breaks |= BREAK_BRACKET;
        scanner->previous = ',';
        return;
    }
    if (*sign == '-' && !apart && (*number == '[' || *number == '(' || xf_is_letter(*number)) &&
        strchr("\n=,", scanner->previous) && (sign == scanner->text || sign[-1] != '-')) {
        xf_refuse_text(scanner, sign, 1, "negates what is not a number: paste the result");
        return;
    }
    if (!xf_starts_number(number) ||
        (apart && scanner->previous == '\n' && !scanner->latex && scanner->depth == 0))
        return;
    if (apart && scanner->previous == '0' && !scanner->line_has_word &&
        !joins_terms(scanner, number)) {
        xf_refuse_text(scanner, sign, 1,
                       "stands between two numbers: work out the sum, or join it to one");
        return;
    }
    scanner->at = number;
    scan_number(scanner, *sign == '-' ? -1 : 1);
}

// A line such as "Run 3" or "size: 4 4" has numbers that are no part of what follows it.
static void scan_line_end(Scanner *scanner) {
    if (scanner->line_has_word && !scanner->run.bracketed && scanner->run.line == scanner->line &&
        (scanner->run.entries.count < 3 || scanner->breaks == 0) &&
        scanner->run.entries.count != 3 && scanner->run.entries.count != 4)
        xf_end_run(scanner, scanner->run.entries.count ? "" : scanner->run.label);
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

// The length that a browser prints in `Array(16)` and `(16) [...]`.
static bool skip_length(Scanner *scanner) {
    const char *at = scanner->at;
    size_t digits = strspn(at + 1, "0123456789");
    if (*at != '(' || digits == 0 || at[1 + digits] != ')')
        return false;
    bool of_array = at - scanner->text >= 5 && strncmp(at - 5, "Array", 5) == 0;
    if (!of_array && *xf_after_spaces(at + digits + 2) != '[')
        return false;
    scanner->at += digits + 1;
    return true;
}

// Unlike MATLAB's `...` at the end of a line, this stands for numbers that are not shown.
static bool is_ellipsis(const char *at) {
    return *at == '~' || (strncmp(at, "...", 3) == 0 && *xf_after_spaces(at + 3) != '\n');
}

// As in `/base_link`, after tf's numbers.
static bool starts_frame_name(const char *at) {
    return *at == '/' && at[-1] == ' ' && xf_is_letter(at[1]);
}

static void scan_punctuation(Scanner *scanner) {
    char c = *scanner->at;
    bool after_number = scanner->previous == '0' && (scanner->depth > 0 || !scanner->line_has_word);
    if (c == '\n') {
        scan_line_end(scanner);
    } else if (strchr("([{", c) && !(c == '[' && skip_r_heading(scanner)) &&
               !skip_length(scanner)) {
        if (!scanner->run.bracketed && scanner->run.entries.count < 3) // as in "main.js:42 [...]"
            xf_end_run(scanner, scanner->run.entries.count ? "" : scanner->run.label);
        scanner->depth++;
        scanner->previous = ',';
    } else if (strchr(")]}", c)) {
        scanner->depth -= scanner->depth > 0;
        scanner->breaks |= BREAK_BRACKET;
        scanner->previous = ')';
    } else if (is_ellipsis(scanner->at)) {
        scanner->run.cut_short |= scanner->depth > 0 && scanner->run.entries.count > 0;
    } else if (c == '#') {
        xf_refuse_text(scanner, scanner->at, strcspn(scanner->at, " \n,;"), "is not a number");
    } else if (strchr(",;", c) && scanner->previous == '0' && scanner->at[1] == c &&
               xf_starts_number(scanner->at + strspn(scanner->at, ",; -"))) {
        xf_refuse_text(scanner, scanner->at, 2, "leaves out a number");
    } else if (strchr(",;&|", c)) {
        scanner->breaks |= c == ';' ? BREAK_SEMICOLON : 0;
        scanner->previous = ',';
    } else if (strchr("*/^%", c) && after_number && !starts_frame_name(scanner->at)) {
        xf_refuse_text(scanner, scanner->at, 1, NEEDS_WORK);
    } else if (c == '=' || (c == '<' && scanner->at[1] == '<')) {
        xf_end_run(scanner, scanner->run.entries.count ? "" : scanner->run.label);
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
            xf_refuse_text(&scanner, scanner.at, strcspn(scanner.at, " ;\n"),
                           "changes the matrix before it: paste the result");
        else if (scan_index(&scanner))
            continue;
        else if (xf_starts_number(scanner.at))
            scan_number(&scanner, 1);
        else if (*scanner.at == '-' || *scanner.at == '+')
            scan_sign(&scanner);
        else if (xf_is_letter(*scanner.at))
            xf_scan_word(&scanner);
        else if (*scanner.at == '\\')
            xf_scan_backslash(&scanner);
        else
            scan_punctuation(&scanner);
    }
    xf_end_run(&scanner, "");
    return scanner.scan;
}
