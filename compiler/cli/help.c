// What --help prints, made from the commands' own descriptions.
#include <string.h>

#include "cli/frame.h"

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

void xf_print_overview(const Command *const commands[], size_t count) {
    printf("xfold checks coordinate frames and conventions, folds each chain of them into\n"
           "one matrix, and compiles that to fast code.\n\n"
           "usage: xfold COMMAND [ARGUMENT...]\n"
           "       xfold COMMAND --help\n"
           "       xfold --version\n\n"
           "Commands:\n");
    for (size_t i = 0; i < count; i++)
        printf("  %-13s%s\n", commands[i]->name, commands[i]->summary);
    printf("\nExamples:\n");
    for (size_t i = 0; i < count; i++)
        printf("  %.*s\n", (int)strcspn(commands[i]->example, "\n"), commands[i]->example);
    printf("\nExit status: 0 on success, 1 for bad input or a failed check, 2 for bad usage.\n");
}

// Prints words from HELP_COLUMN onwards, with the cursor now at `column`.
static void print_wrapped(const char *words, int column) {
    bool starts_line = true;
    while (*words) {
        int length = (int)strcspn(words, " \n");
        if (starts_line ? column + 2 > HELP_COLUMN : column + 1 + length > LINE_WIDTH) {
            printf("\n");
            column = 0;
            starts_line = true;
        }
        column += printf("%*s%.*s", starts_line ? HELP_COLUMN - column : 1, "", length, words);
        starts_line = false;
        words += length + (words[length] != '\0');
    }
    printf("\n");
}

static void print_option(const Option *option) {
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->value)
        column += printf(" %s", option->value);
    print_wrapped(option->help, column);
}

static void print_lines(const char *indent, const char *lines) {
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        printf("%s%.*s\n", indent, length, lines);
        lines += length + (lines[length] != '\0');
    }
}

void xf_print_help(Invocation *call) {
    const Command *command = call->command;
    printf("xfold %s: %s\n\nusage: xfold %s %s\n\n", command->name, command->summary, command->name,
           command->usage);
    if (command->details) {
        print_lines("", command->details);
        printf("\n");
    }
    if (command->takes_file || command->takes_path)
        printf("FILE is an .xf file, or whatever one can import: a URDF robot, a calibration or a\n"
               "scene, as a file or a folder.\n\n");
    if (command->takes_path)
        printf("PATH is --from A --to B, or --chain NAME. Without FILE, A and B are built-in\n"
               "conventions: see `xfold conventions`.\n\n");
    printf("Options:\n");
    for (const Option **option = xf_command_options(call); *option; option++)
        print_option(*option);
    printf("\nExamples:\n");
    print_lines("  ", command->example);
}
