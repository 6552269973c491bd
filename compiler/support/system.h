// All that the compiler asks of the operating system. system_posix.c answers on Linux, macOS and
// the BSDs, and system_windows.c on Windows. Paths are UTF-8.
#pragma once

#include <fenv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#include "support/arena.h"

// An errno in words.
const char *xf_describe_error(Arena *arena, int error);

// As vsnprintf in the "C" locale, whichever one the host program has chosen. Negative if it fails.
__attribute__((format(printf, 3, 0))) int xf_print_in_c_locale(char *buffer, size_t size,
                                                               const char *format, va_list args);

typedef struct {
    fenv_t environment;
    unsigned more; // what the C library leaves out of that
} FloatModes;

// Makes this thread round to nearest, with no traps, and returns how it was before.
FloatModes xf_reset_float_modes(void);
void xf_restore_float_modes(const FloatModes *modes);

// ---- Paths. These do not look at the disk ----

bool xf_is_separator(char c);

// Of the "/" or "C:\" that ties a path to no folder; 0 for a relative path.
size_t xf_root_length(const char *path);

// What follows the last separator.
const char *xf_base_name(const char *path);

// Whether the path ends with `extension`, such as ".urdf", in either case.
bool xf_has_extension(const char *path, const char *extension);

// `name`, starting from a folder or from the one that holds a file. An absolute name stays as it
// is.
const char *xf_path_in(Arena *arena, const char *folder, const char *name);
const char *xf_path_beside(Arena *arena, const char *file, const char *name);

// ---- Files and folders. Links are followed ----

typedef enum {
    FILE_MISSING, // or out of reach
    FILE_REGULAR,
    FILE_FOLDER,
    FILE_SPECIAL, // a pipe or a device, which could keep a reader waiting for ever
} FileKind;

typedef struct {
    FileKind kind;
    uint64_t size;        // of a regular file
    const char *identity; // the same for all the paths to one file; "" if it is missing
} FileStatus;

FileStatus xf_file_status(Arena *arena, const char *path);

// For reading bytes, until the arena is cleared. Sets errno where it returns NULL.
FILE *xf_open_file(Arena *arena, const char *path);

typedef LIST(const char *) FileNames;

// The names in a folder, in strcmp's order and without "." and "..". Returns what went wrong, or
// NULL.
const char *xf_list_folder(Arena *arena, const char *path, FileNames *names);

// ---- Threads ----

typedef struct Lock Lock;

// It lasts as long as the arena.
Lock *xf_new_lock(Arena *arena);
void xf_lock(Lock *lock);
bool xf_try_lock(Lock *lock); // false, at once, if it is held
void xf_unlock(Lock *lock);

// Calls `work` on up to `count` threads at once, and waits for them. The caller's is number 0. The
// system may refuse the others, so they should take their work from a common heap.
void xf_run_on_threads(Arena *arena, size_t count, void (*work)(void *context, size_t number),
                       void *context);

// ---- Loading code. Only the JIT needs these, so a system without it may leave them out ----

// The executable or shared library that this code is in, or NULL.
const char *xf_own_file(Arena *arena);

// Whether the file exists and belongs to this user, to the administrator, or to the owner of
// `peer`.
bool xf_has_trusted_owner(const char *path, const char *peer);

// As getenv, but NULL in a program that has more rights than the user who started it.
const char *xf_trusted_variable(const char *name);

// Loads a shared library, which then stays. A name with no folder is looked for wherever the system
// looks. Returns NULL and sets `*problem` if either the library or the symbol is missing.
const void *xf_load_symbol(Arena *arena, const char *library, const char *symbol,
                           const char **problem);
