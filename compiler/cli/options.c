// Reading a command's options. They may come before, between and after its operands.
#include <string.h>

#include "cli/options.h"
#include "support/spelling.h"

static const Option help_option = {.name = "help", .letter = 'h', .help = "print this help"};

OptionList xf_command_options(Arena *arena, const Command *command) {
    OptionList options = {0};
    for (const Option *option = xf_path_options; command->takes_path && option->name; option++)
        APPEND(arena, options, option);
    for (const Option *option = command->options; option && option->name; option++)
        APPEND(arena, options, option);
    APPEND(arena, options, &help_option);
    return options;
}

const char *xf_option(const Invocation *call, const char *name) {
    for (size_t i = 0; i < call->arguments.count; i++)
        if (strcmp(call->arguments.items[i].option->name, name) == 0)
            return call->arguments.items[i].value;
    return NULL;
}

// A pasted matrix may start with a minus sign.
static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0' && !strchr("0123456789. ", word[1]);
}

static const Option *find_named(OptionList options, const char *name) {
    for (size_t i = 0; i < options.count; i++)
        if (strcmp(options.items[i]->name, name) == 0)
            return options.items[i];
    return NULL;
}

// The word up to any `=`, without its dashes.
static const char *name_in(Arena *arena, const char *word) {
    word += word[1] == '-' ? 2 : 1;
    return xf_copy_string(arena, word, strcspn(word, "="));
}

// Sets `*value` where the word holds one, as --output=FILE and -oFILE do.
static const Option *find_option(Arena *arena, OptionList options, const char *word,
                                 const char **value) {
    const Option *named = find_named(options, name_in(arena, word));
    if (word[1] == '-') {
        const char *equals = strchr(word, '=');
        *value = equals ? equals + 1 : NULL;
        return named;
    }
    *value = word[2] ? word + 2 : NULL;
    // -output is a slip, and must not write a file called "utput".
    for (size_t i = 0; !named && i < options.count; i++)
        if (options.items[i]->letter == word[1] && (options.items[i]->value || !*value))
            return options.items[i];
    return NULL;
}

static Status unknown_option(Invocation *call, OptionList options, const char *word) {
    Suggestion suggestion = {.word = name_in(call->arena, word)};
    for (size_t i = 0; i < options.count; i++)
        xf_consider(&suggestion, options.items[i]->name);
    const char *best = suggestion.best;
    size_t length = strlen(suggestion.word);
    for (size_t i = 0; length > 1 && i < options.count; i++)
        if (strncmp(options.items[i]->name, suggestion.word, length) == 0)
            best = options.items[i]->name;
    return xf_usage_error(call, "`%s` has no option `%.*s`%s", call->command->name,
                          (int)strcspn(word, "="), word,
                          best ? xf_format(call->arena, "; did you mean `--%s`?", best) : "");
}

// Where an option's value is written "a|b|c" in lower case, it must be one of those.
static Status check_choice(Invocation *call, const Option *option, const char *value) {
    const char *choices = option->value;
    if (!strchr(choices, '|') || strpbrk(choices, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        return STATUS_OK;
    LIST(const char *) words = {0};
    while (*choices) {
        size_t length = strcspn(choices, "|");
        APPEND(call->arena, words, xf_copy_string(call->arena, choices, length));
        choices += length + (choices[length] == '|');
    }
    Text all = {.arena = call->arena};
    for (size_t i = 0; i < words.count; i++) {
        if (strcmp(words.items[i], value) == 0)
            return STATUS_OK;
        xf_put_separator(&all, i, words.count, "or");
        xf_print(&all, "`%s`", words.items[i]);
    }
    return xf_usage_error(call, "--%s takes %s, not `%s`", option->name, xf_string(&all), value);
}

static Status add_argument(Invocation *call, const Option *option, const char *value) {
    if (!option->value && value)
        return xf_usage_error(call, "--%s takes no value", option->name);
    if (option->value && (!value || !*value))
        return xf_usage_error(call, "--%s needs a value: %s", option->name, option->value);
    if (option->value && !option->repeatable && xf_option(call, option->name))
        return xf_usage_error(call, "--%s is given twice", option->name);
    APPEND(call->arena, call->arguments, (Argument){option, value ? value : ""});
    return option->value ? check_choice(call, option, value) : STATUS_OK;
}

static Status check_complete(Invocation *call, OptionList options) {
    const Command *command = call->command;
    if (call->operands.count < command->min_operands)
        return xf_usage_error(call, "%s is missing", command->operand);
    if (call->operands.count > command->max_operands)
        return xf_usage_error(call, "`%s` is one argument too many%s",
                              call->operands.items[command->max_operands],
                              command->takes_path ? "; a path is given as --from A --to B" : "");
    for (size_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        if (!option->required || xf_option(call, option->name))
            continue;
        if (option->letter)
            return xf_usage_error(call, "-%c %s is missing", option->letter, option->value);
        return xf_usage_error(call, "--%s %s is missing", option->name, option->value);
    }
    return STATUS_OK;
}

Status xf_parse_arguments(Invocation *call, int count, char **words) {
    OptionList options = xf_command_options(call->arena, call->command);
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (only_operands || !is_option(word)) {
            APPEND(call->arena, call->operands, word);
            continue;
        }
        only_operands = strcmp(word, "--") == 0;
        if (only_operands)
            continue;
        const char *value = NULL;
        const Option *option = find_option(call->arena, options, word, &value);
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
