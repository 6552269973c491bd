// The files that a program reads: those stored in its request, and otherwise the disk's.
#pragma once

#include "front/import/request.h"
#include "support/source.h"
#include "support/system.h"
#include "support/table.h"

typedef struct {
    Arena *arena;  // the sources go here
    Table stored;  // StoredFile, by its name made plain
    Table folders; // FileNames, of each folder that holds a stored file
} Files;

Files xf_files_of(Arena *arena, const LoadRequest *request);

FileStatus xf_status_of(const Files *files, const char *path);

// Returns what went wrong, or NULL.
const char *xf_names_in(const Files *files, const char *folder, FileNames *names);

// A file as text: see transcript.h for those that are not. Returns NULL and sets `*problem` if it
// cannot be read.
const Source *xf_source_of(const Files *files, const char *path, const char **problem);
const Source *xf_source_of_bytes(Arena *arena, const StoredFile *file, const char **problem);
