// The parts of the frame that commands do not call.
#pragma once

#include <stdarg.h>

#include "cli/command.h"

extern const Option xf_path_options[], xf_file_options[];

// Those that go with PATH and FILE, the command's own, and --help. NULL follows the last.
const Option **xf_command_options(Invocation *call);

// Fills in the call's arguments and operands from what follows the command's name.
Status xf_parse_arguments(Invocation *call, int count, char **words);

// Whether `word` is `known` with a slip or two of typing.
bool xf_is_slip_for(const char *word, const char *known);

void xf_print_overview(const Command *const commands[], size_t count);
void xf_print_help(Invocation *call);

__attribute__((format(printf, 2, 0))) const char *xf_vprinted(Invocation *call, const char *format,
                                                              va_list args);
// Releases all that was reserved or deferred, the latest first.
void xf_clean_up(Invocation *call);
