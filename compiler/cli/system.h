// What the command asks of the operating system. Only the files in system/ call that.
#pragma once

#include "cli/command.h"

// Called first. Afterwards the standard streams carry bytes as they are, and no write ends the
// process without a word, but into a closed pipe.
void xf_prepare_process(void);

size_t xf_processor_count(void);

// On a clock that is never set back.
double xf_seconds_now(void);

// ---- Names ----

typedef enum { NAMES_NOTHING, NAMES_A_FILE, NAMES_SOMETHING_ELSE } Named;

// Links are followed. A file is an ordinary one, and not a folder, a device or a pipe.
Named xf_what_is_named(const char *name);

// Whether both exist, and are one ordinary file.
bool xf_name_one_file(const char *a, const char *b);

// The path of a file that may not exist yet, with its folder's links and dots resolved. Where the
// folder does not exist either, it is the name as given. Its separator is "/".
const char *xf_full_path(Invocation *call, const char *name);

// What follows the last separator.
const char *xf_last_part(const char *name);

// ---- Open files, by their descriptors. Whatever fails sets errno ----

// "-" is standard input. Negative if it fails.
int xf_open_input(const char *name);
void xf_close_input(int file);

// An offset for a file that is used in order, as a pipe must be.
#define NEXT_BYTE UINT64_MAX

// As pread(2) and pwrite(2), but never interrupted.
ptrdiff_t xf_read_at(int file, void *bytes, size_t size, uint64_t offset);
ptrdiff_t xf_write_at(int file, const void *bytes, size_t size, uint64_t offset);

// How much of an ordinary file is yet to be read. 0 for anything else.
uint64_t xf_bytes_ahead(int file);

// As xf_name_one_file.
bool xf_are_one_file(int a, int b);
bool xf_names_open_file(const char *name, int file);

bool xf_is_terminal(int file);

// Whether a person is typing the input.
static inline bool xf_input_is_terminal(void) {
    return xf_is_terminal(fileno(stdin));
}

// Only a hint. The file may then be that long, until it is cut.
void xf_reserve_space(int file, uint64_t size);
bool xf_cut_file(int file, uint64_t size);

// Waits until the disk has it.
bool xf_sync_file(int file);

// ---- For output.c: replacing a file, so that the old contents stay until the new are whole ----

// Opens a device or a pipe itself. For anything else it sets `target`, and opens a file that will
// not outlast the process.
FILE *xf_start_output(Invocation *call, Output *output);

// Lets that file survive being closed, under the name `temporary`.
bool xf_keep_output(Invocation *call, Output *output);

// Each ends the use of `temporary`, and clears it.
bool xf_rename_output(Output *output);
void xf_remove_output(Output *output);
