#include "front/import/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "front/import/transcript.h"

// Without ".", "x/.." or a doubled slash, so that two ways to a stored file come to the same.
static const char *plain_path(Arena *arena, const char *path) {
    Text plain = {.arena = arena};
    xf_put(&plain, *path == '/' ? "/" : "");
    size_t fixed = plain.length; // what ".." cannot take back
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        bool up = length == 2 && strncmp(path, "..", 2) == 0;
        if (up && plain.length > fixed) {
            do
                plain.length--;
            while (plain.length > fixed && plain.chars[plain.length - 1] != '/');
        } else if (length > 1 || (length == 1 && *path != '.')) {
            xf_print(&plain, "%.*s/", (int)length, path);
            fixed = up ? plain.length : fixed;
        }
    }
    return xf_copy_string(arena, xf_string(&plain), plain.length - (plain.length > 1));
}

// Enters a path in the folder that holds it, and that one in its own.
static void enter_in_folders(Files *files, const char *path) {
    for (bool known = false; !known && *xf_base_name(path);) {
        const char *name = xf_base_name(path);
        size_t length = (size_t)(name - path);
        path = xf_copy_string(files->arena, path, length - (length > 1));
        FileNames *names = xf_table_get(&files->folders, path);
        known = names != NULL;
        if (!known) {
            names = NEW(files->arena, FileNames);
            xf_table_set(files->arena, &files->folders, path, names);
        }
        APPEND(files->arena, *names, name);
    }
}

static void store(Files *files, StoredFile file) {
    const char *path = plain_path(files->arena, file.name);
    if (xf_table_get(&files->stored, path))
        return;
    xf_table_set(files->arena, &files->stored, path, xf_copy(files->arena, &file, 1, sizeof file));
    enter_in_folders(files, path);
}

Files xf_files_of(Arena *arena, const LoadRequest *request) {
    Files files = {.arena = arena};
    for (size_t i = 0; i < request->stored_count; i++)
        store(&files, request->stored[i]);
    return files;
}

FileStatus xf_status_of(const Files *files, const char *path) {
    const char *plain = plain_path(files->arena, path);
    const StoredFile *file = xf_table_get(&files->stored, plain);
    if (!file && !xf_table_get(&files->folders, plain))
        return xf_file_status(files->arena, path);
    return (FileStatus){file ? FILE_REGULAR : FILE_FOLDER, file ? file->size : 0,
                        xf_format(files->arena, "stored %s", plain)};
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *xf_names_in(const Files *files, const char *folder, FileNames *names) {
    const FileNames *stored = xf_table_get(&files->folders, plain_path(files->arena, folder));
    if (!stored)
        return xf_list_folder(files->arena, folder, names);
    *names = *stored;
    qsort(names->items, names->count, sizeof *names->items, compare_names);
    return NULL;
}

static const Source *read_from_disk(Arena *arena, const char *path, const char **problem) {
    FileStatus status = xf_file_status(arena, path);
    if (status.kind != FILE_REGULAR) // a pipe can be read only once
        return xf_source_read(arena, path, problem);
    Arena *scratch = xf_scratch_new(arena);
    Bytes bytes = {.file = xf_open_file(scratch, path), .size = status.size};
    Source *source = NULL;
    if (!bytes.file)
        *problem = xf_describe_error(arena, errno);
    else if (!xf_transcribe(arena, path, &bytes, &source, problem))
        source = xf_source_read(arena, path, problem);
    if (source)
        source->on_disk = true;
    xf_scratch_free(scratch);
    return source;
}

const Source *xf_source_of_bytes(Arena *arena, const StoredFile *file, const char **problem) {
    Source *source = NULL;
    Bytes bytes = {.memory = file->bytes, .size = file->size};
    if (xf_transcribe(arena, file->name, &bytes, &source, problem))
        return source;
    if (file->size <= (size_t)SOURCE_LIMIT_MIB << 20)
        return xf_source_from_bytes(arena, file->name, file->bytes, file->size);
    *problem = xf_format(arena, "it is larger than the limit of %d MiB", SOURCE_LIMIT_MIB);
    return NULL;
}

const Source *xf_source_of(const Files *files, const char *path, const char **problem) {
    const StoredFile *file = xf_table_get(&files->stored, plain_path(files->arena, path));
    if (!file)
        return read_from_disk(files->arena, path, problem);
    return xf_source_of_bytes(files->arena, &(StoredFile){path, file->bytes, file->size}, problem);
}
