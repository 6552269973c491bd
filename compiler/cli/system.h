// What the command asks of the operating system. Only the system*.c files here call that.
#pragma once

#include "cli/command.h"

// Makes a file that passes the size limit a failed write, which is reported and cleaned up.
void xf_prepare_process(void);

typedef enum { NAMES_NOTHING, NAMES_A_FILE, NAMES_SOMETHING_ELSE } Named;

// Links are followed. A file is an ordinary one, and not a folder, a device or a pipe.
Named xf_what_is_named(const char *name);

// Whether both exist, and are one ordinary file.
bool xf_name_one_file(const char *a, const char *b);

// The path of a file that may not exist yet, with its folder's links and dots resolved. Where the
// folder does not exist either, it is the name as given.
const char *xf_full_path(Invocation *call, const char *name);

// What follows the last slash.
const char *xf_last_part(const char *name);

// Whether a person is typing the input.
bool xf_input_is_terminal(void);
