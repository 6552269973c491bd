// The parts of system.h that are the same on every system.
#include <stdlib.h>
#include <string.h>

#include "support/system_port.h"
#include "support/text.h"

const char *xf_base_name(const char *path) {
    const char *name = path + xf_root_length(path);
    for (const char *c = name; *c; c++)
        if (xf_is_separator(*c))
            name = c + 1;
    return name;
}

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool xf_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path);
    size_t wanted = strlen(extension);
    for (size_t i = 1; i <= wanted; i++)
        if (i > length || lower_case(path[length - i]) != lower_case(extension[wanted - i]))
            return false;
    return true;
}

const char *xf_path_in(Arena *arena, const char *folder, const char *name) {
    return xf_path_beside(arena, *xf_base_name(folder) ? xf_format(arena, "%s/", folder) : folder,
                          name);
}

const char *xf_path_beside(Arena *arena, const char *file, const char *name) {
    int folder_length = xf_root_length(name) ? 0 : (int)(xf_base_name(file) - file);
    return xf_format(arena, "%.*s%s", folder_length, file, name);
}

static void close_file(void *file) {
    (void)fclose(file);
}

FILE *xf_open_file(Arena *arena, const char *path) {
    FILE *file = xf_port_open(arena, path);
    if (file)
        xf_arena_defer(arena, close_file, file);
    return file;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *xf_list_folder(Arena *arena, const char *path, FileNames *names) {
    *names = (FileNames){0};
    Arena *scratch = xf_scratch_new(arena);
    int error = xf_port_list(arena, scratch, path, names);
    xf_scratch_free(scratch);
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], ".") != 0 && strcmp(names->items[i], "..") != 0)
            names->items[kept++] = names->items[i];
    names->count = kept;
    if (kept)
        qsort(names->items, kept, sizeof *names->items, compare_names);
    return error ? xf_describe_error(arena, error) : NULL;
}

void xf_run_on_threads(Arena *arena, size_t count, void (*work)(void *context, size_t number),
                       void *context) {
    Task *tasks = NEW_ARRAY(arena, Task, count);
    size_t started = 1;
    for (; started < count; started++) {
        tasks[started] = (Task){.work = work, .context = context, .number = started};
        if (!xf_port_start(&tasks[started]))
            break;
    }
    work(context, 0);
    for (size_t i = 1; i < started; i++)
        xf_port_join(&tasks[i]);
}
