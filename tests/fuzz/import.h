// What the importers' fuzz targets share. An input is the files of a folder, with a line of one
// form feed between them. Both the first file and the folder are loaded.
#pragma once

#include <stdlib.h>
#include <string.h>

#include "front/import/import.h"
#include "input.h"
#include "pipeline.h"

static inline size_t file_length(const char *bytes, size_t size) {
    size_t length = 0;
    while (length < size && (size - length < 3 || memcmp(bytes + length, "\n\f\n", 3) != 0))
        length++;
    return length;
}

static inline void load_and_print(Arena *arena, const LoadRequest *request) {
    Program *program = xf_load(arena, request);
    Text text = {.arena = arena};
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        Span span = program->diagnostics.all.items[i]->span;
        if (span.source && (size_t)span.offset + span.length > span.source->length)
            abort();
        xf_put_diagnostic(&text, program->diagnostics.all.items[i]);
    }
    for (size_t i = 0; i < program->links.count; i++)
        if (program->links.items[i]->obstacle)
            xf_put_diagnostic(&text, program->links.items[i]->obstacle);
}

static inline void import_files(Input *input, const char *const *names, size_t count) {
    static const char *const options[] = {"unit=mm", "size=800,600", "lens=fisheye"};
    StoredFile *files = NEW_ARRAY(&input->arena, StoredFile, count);
    LoadRequest request = {.options = options, .option_count = input->size % 4, .stored = files};
    for (size_t at = 0; at <= input->size && request.stored_count < count; at += 3) {
        StoredFile *file = &files[request.stored_count];
        file->name = xf_format(&input->arena, "folder/%s", names[request.stored_count++]);
        file->bytes = input->bytes + at;
        file->size = file_length(file->bytes, input->size - at);
        at += file->size;
    }
    const char *problem = NULL;
    const Source *first = xf_source_of_bytes(&input->arena, files, &problem);
    request.name = files->name;
    if (!first || xf_is_foreign(&input->arena, first)) // an .xf file could import from the disk
        load_and_print(&input->arena, &request);
    request.name = "folder";
    if (request.stored_count > 1)
        load_and_print(&input->arena, &request);
}

#define FUZZ_FILES(...)                                                                            \
    static void import_input(void *input) {                                                        \
        static const char *const names[] = {__VA_ARGS__};                                          \
        import_files(input, names, COUNT_OF(names));                                               \
    }                                                                                              \
    int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {                                \
        return try_input(import_input, bytes, size);                                               \
    }
