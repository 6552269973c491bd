// Parsing a command's options, and printing its help.
#pragma once

#include "cli/command.h"

typedef LIST(const Option *) OptionList;

extern const Option xf_path_options[];

// Those that make up PATH, the command's own, and --help.
OptionList xf_command_options(Arena *arena, const Command *command);

// Fills in the call's arguments and operands from what follows the command's name.
Status xf_parse_arguments(Invocation *call, int count, char **words);

void xf_print_overview(const Command *const commands[], size_t count);
void xf_print_help(Arena *arena, const Command *command);
