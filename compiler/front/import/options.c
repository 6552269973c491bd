#include "front/import/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "front/import/document/decimal.h"
#include "support/spelling.h"

static const char *const general_keys[] = {"lens", "unit", "size", "record"};

static const char digits[] = "0123456789";

bool xf_is_general_option(const char *key) {
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(general_keys); i++)
        found |= strcmp(key, general_keys[i]) == 0;
    return found;
}

static bool read_size(const char *at, Options *options) {
    size_t *sides[] = {&options->width, &options->height};
    for (int i = 0; i < 2; i++) {
        at += strspn(at, i ? " ,x" : " (");
        *sides[i] = strspn(at, digits) ? strtoul(at, NULL, 10) : 0;
        if (*sides[i] == 0 || *sides[i] > PICTURE_SIDE_LIMIT)
            return false;
        at += strspn(at, digits);
    }
    return at[strspn(at, " )")] == '\0';
}

// "mm", or "25 mm" for a board's square.
static bool read_unit(const char *at, Options *options) {
    size_t length = xf_decimal_length(at);
    const Unit *unit = xf_unit_named(at + length + strspn(at + length, " "));
    if (!unit || unit->measure != MEASURE_LENGTH)
        return false;
    options->unit =
        xf_real_mul(length ? xf_real_parse(at, length) : xf_real(1), xf_unit_size(unit));
    return isnormal(options->unit.hi);
}

// Returns what the value should have been, or NULL.
static const char *read_value(const Option *option, Options *options) {
    if (strcmp(option->key, "size") == 0 && !read_size(option->value, options))
        return "a width and a height in whole pixels";
    if (strcmp(option->key, "unit") == 0 && !read_unit(option->value, options))
        return "a unit of length such as `mm`, or a length";
    if (strcmp(option->key, "lens") != 0)
        return NULL;
    options->fisheye = strcmp(option->value, "fisheye") == 0;
    return options->fisheye || strcmp(option->value, "pinhole") == 0 ? NULL
                                                                     : "`pinhole` or `fisheye`";
}

bool xf_check_option_values(Program *program, Options *options) {
    Diagnostics *diagnostics = &program->diagnostics;
    size_t earlier_errors = diagnostics->error_count;
    options->unit = xf_real(1);
    for (size_t i = 0; i < options->given.count; i++) {
        Option *option = &options->given.items[i];
        if (xf_table_get(&options->by_key, option->key) && strcmp(option->key, "record") != 0)
            xf_error(diagnostics, option->span, "import-option", "the option `%s` is given twice",
                     option->key);
        xf_table_set(program->arena, &options->by_key, option->key, option);
        const char *wanted = read_value(option, options);
        if (wanted)
            xf_error(diagnostics, option->span, "import-option",
                     "the option `%s` takes %s, not `%s`", option->key, wanted, option->value);
    }
    return diagnostics->error_count == earlier_errors;
}

const Option *xf_take_option(const Options *options, const char *key) {
    Option *option = xf_table_get(&options->by_key, key);
    if (option)
        option->used = true;
    return option;
}

static void report_unused(Program *program, const Options *options, const Option *option,
                          const char *format) {
    if (xf_is_general_option(option->key)) {
        xf_warning(&program->diagnostics, option->span, "import-option",
                   "the option `%s` has no effect, as this %s file leaves nothing open for it",
                   option->key, format);
        return;
    }
    Suggestion suggestion = {.word = option->key};
    for (size_t i = 0; i < COUNT_OF(general_keys); i++)
        xf_consider(&suggestion, general_keys[i]);
    for (size_t i = 0; i < options->open_frames.count; i++)
        xf_consider(&suggestion, options->open_frames.items[i]);
    Diagnostic *error = xf_error(
        &program->diagnostics, option->span, "import-option",
        "`%s` is no option, nor a frame whose axes this %s file leaves open", option->key, format);
    if (xf_note_suggestion(error, &suggestion))
        return;
    xf_note(error, NOWHERE, "the options are `lens`, `unit`, `size`, `record` and such frames%s%s",
            options->open_frames.count ? " as " : ", of which it has none",
            options->open_frames.count ? options->open_frames.items[0] : "");
}

void xf_report_unused_options(Program *program, const Options *options, const char *format) {
    for (size_t i = 0; i < options->given.count; i++)
        if (!options->given.items[i].used)
            report_unused(program, options, &options->given.items[i], format);
}

void xf_note_option(Diagnostic *diagnostic, const char *advice, const char *key,
                    const char *value) {
    const char *bare = value + strspn(value, "(\"");
    Text word = {.arena = diagnostic->arena};
    for (; *bare && !strchr(")\"", *bare); bare++)
        if (*bare != ' ')
            xf_put_char(&word, *bare);
    xf_note(diagnostic, NOWHERE, "%s, as in `(%s: %s)` after the import or `--option %s=%s`",
            advice, key, value, key, xf_string(&word));
}
