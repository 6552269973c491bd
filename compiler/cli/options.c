// Reading a command's options. They may come before, between and after its operands.
#include <ctype.h>
#include <string.h>

#include "cli/frame.h"

static const Option help_option = {.name = "help", .letter = 'h', .help = "print this help"};

static size_t count_options(const Option *options) {
    size_t count = 0;
    while (options && options[count].name)
        count++;
    return count;
}

const Option **xf_command_options(Invocation *call) {
    const Command *command = call->command;
    const Option *groups[] = {command->takes_path ? xf_path_options : NULL, command->options,
                              command->takes_path || command->takes_file ? xf_file_options : NULL};
    size_t count = count_options(groups[0]) + count_options(groups[1]) + count_options(groups[2]);
    const Option **options = xf_reserve(call, count + 2, sizeof(const Option *));
    const Option **next = options;
    for (size_t group = 0; group < COUNT_OF(groups); group++)
        for (size_t i = 0; i < count_options(groups[group]); i++)
            *next++ = &groups[group][i];
    *next = &help_option;
    return options;
}

const char *xf_option(const Invocation *call, const char *name) {
    for (size_t i = 0; i < call->arguments.count; i++)
        if (strcmp(call->arguments.items[i].option->name, name) == 0)
            return call->arguments.items[i].value;
    return NULL;
}

const char **xf_option_values(Invocation *call, const char *name) {
    const char **values = xf_reserve(call, call->arguments.count + 1, sizeof(const char *));
    for (size_t i = 0, found = 0; i < call->arguments.count; i++)
        if (strcmp(call->arguments.items[i].option->name, name) == 0)
            values[found++] = call->arguments.items[i].value;
    return values;
}

// A slip adds, drops or changes a letter, or swaps two. Case is free.
static bool within_slips(const char *a, const char *b, size_t slips) {
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a++;
        b++;
    }
    if (!*a || !*b)
        return strlen(a) + strlen(b) <= slips;
    return slips > 0 && (within_slips(a + 1, b, slips - 1) || within_slips(a, b + 1, slips - 1) ||
                         within_slips(a + 1, b + 1, slips - 1) ||
                         (a[0] == b[1] && a[1] == b[0] && within_slips(a + 2, b + 2, slips - 1)));
}

bool xf_is_slip_for(const char *word, const char *known) {
    size_t length = strlen(word);
    return within_slips(word, known, length < 3 ? 0 : length < 6 ? 1 : 2);
}

// A pasted matrix may start with a minus sign.
static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0' && !strchr("0123456789. ", word[1]);
}

// The word up to any `=`, without its dashes.
static const char *name_in(Invocation *call, const char *word) {
    word += word[1] == '-' ? 2 : 1;
    return xf_printed(call, "%.*s", (int)strcspn(word, "="), word);
}

// Sets `*value` where the word holds one, as --output=FILE and -oFILE do.
static const Option *find_option(Invocation *call, const Option **options, const char *word,
                                 const char **value) {
    const char *name = name_in(call, word);
    const Option **named = options;
    while (*named && strcmp((*named)->name, name) != 0)
        named++;
    if (word[1] == '-') {
        const char *equals = strchr(word, '=');
        *value = equals ? equals + 1 : NULL;
        return *named;
    }
    *value = word[2] ? word + 2 : NULL;
    // -output is a slip, and must not write a file called "utput".
    for (; !*named && *options; options++)
        if ((*options)->letter == word[1] && ((*options)->value || !*value))
            return *options;
    return NULL;
}

static Status unknown_option(Invocation *call, const Option **options, const char *word) {
    const char *name = name_in(call, word);
    const char *best = NULL;
    for (; *options; options++) {
        const char *known = (*options)->name;
        bool starts_it = strlen(name) > 1 && strncmp(known, name, strlen(name)) == 0;
        if (starts_it || (!best && xf_is_slip_for(name, known)))
            best = known;
    }
    return xf_usage_error(call, "`%s` has no option `%.*s`%s", call->command->name,
                          (int)strcspn(word, "="), word,
                          best ? xf_printed(call, "; did you mean `--%s`?", best) : "");
}

// Where an option's value is written "a|b|c" in lower case, it must be one of those.
static Status check_choice(Invocation *call, const Option *option, const char *value) {
    const char *choices = option->value;
    if (!strchr(choices, '|') || strpbrk(choices, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        return STATUS_OK;
    const char *all = "";
    while (*choices) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(value) && strncmp(choices, value, length) == 0)
            return STATUS_OK;
        const char *separator = !*all ? "" : choices[length] ? ", " : " or ";
        all = xf_printed(call, "%s%s`%.*s`", all, separator, (int)length, choices);
        choices += length + (choices[length] == '|');
    }
    return xf_usage_error(call, "--%s takes %s, not `%s`", option->name, all, value);
}

static Status add_argument(Invocation *call, const Option *option, const char *value) {
    if (!option->value && value)
        return xf_usage_error(call, "--%s takes no value", option->name);
    if (option->value && (!value || !*value))
        return xf_usage_error(call, "--%s needs a value: %s", option->name, option->value);
    if (option->value && !option->repeatable && xf_option(call, option->name))
        return xf_usage_error(call, "--%s is given twice", option->name);
    call->arguments.items[call->arguments.count++] = (Argument){option, value ? value : ""};
    return option->value ? check_choice(call, option, value) : STATUS_OK;
}

static Status check_complete(Invocation *call, const Option **options) {
    const Command *command = call->command;
    if (call->operands.count < command->min_operands)
        return xf_usage_error(call, "%s is missing", command->operand);
    if (call->operands.count > command->max_operands)
        return xf_usage_error(call, "`%s` is one argument too many%s",
                              call->operands.items[command->max_operands],
                              command->takes_path ? "; a path is given as --from A --to B" : "");
    for (; *options; options++) {
        const Option *option = *options;
        if (!option->required || xf_option(call, option->name))
            continue;
        if (option->letter)
            return xf_usage_error(call, "-%c %s is missing", option->letter, option->value);
        return xf_usage_error(call, "--%s %s is missing", option->name, option->value);
    }
    return STATUS_OK;
}

Status xf_parse_arguments(Invocation *call, int count, char **words) {
    const Option **options = xf_command_options(call);
    call->arguments.items = xf_reserve(call, (size_t)count, sizeof(Argument));
    call->operands.items = xf_reserve(call, (size_t)count, sizeof(const char *));
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (only_operands || !is_option(word)) {
            call->operands.items[call->operands.count++] = word;
            continue;
        }
        only_operands = strcmp(word, "--") == 0;
        if (only_operands)
            continue;
        const char *value = NULL;
        const Option *option = find_option(call, options, word, &value);
        if (!option)
            return unknown_option(call, options, word);
        // In `--from --to b`, a value was left out. Write --from=--to if it was not.
        if (option->value && !value && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        Status status = add_argument(call, option, value);
        if (status != STATUS_OK || option == &help_option)
            return status;
    }
    return check_complete(call, options);
}
