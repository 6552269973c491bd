// Fuzzes the .xf front end: from text, through the checks, to diagnostics, pictures and C.
//
// Form feeds cut the input into the main file and two that it may import, "a.xf" and "b.urdf".
// These lie in a scratch folder, and no import is read from anywhere else.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "back/c/emit.h"
#include "input.h"
#include "pipeline.h"
#include "support/system.h"
#include "tools/view/view.h"

static const char *const importable[] = {"a.xf", "b.urdf"};
static char folder[] = "/tmp/xfold-fuzz-XXXXXX";

static void require(bool holds) {
    if (!holds)
        abort();
}

static bool is_in_folder(const char *name) {
    size_t length = strlen(folder);
    return strncmp(name, folder, length) == 0 && name[length] == '/' && !strstr(name, "..");
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names
Source *__real_xf_source_read(Arena *arena, const char *name, const char **problem);
Source *__wrap_xf_source_read(Arena *arena, const char *name, const char **problem);
FileStatus __real_xf_file_status(Arena *arena, const char *path);
FileStatus __wrap_xf_file_status(Arena *arena, const char *path);

FileStatus __wrap_xf_file_status(Arena *arena, const char *path) {
    return is_in_folder(path) ? __real_xf_file_status(arena, path)
                              : (FileStatus){.kind = FILE_MISSING, .identity = ""};
}

Source *__wrap_xf_source_read(Arena *arena, const char *name, const char **problem) {
    if (is_in_folder(name))
        return __real_xf_source_read(arena, name, problem);
    *problem = "it is outside the scratch folder";
    return NULL;
}
// NOLINTEND(bugprone-reserved-identifier)

static void remove_folder(void) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(importable); i++)
        unlink(xf_format(&arena, "%s/%s", folder, importable[i]));
    rmdir(folder);
    xf_arena_clear(&arena);
}

// Takes the next file off the input, and returns its size.
static size_t take_part(Input *input, const char **bytes) {
    const char *end = memchr(input->bytes, '\f', input->size);
    size_t size = end ? (size_t)(end - input->bytes) : input->size;
    *bytes = input->bytes;
    input->bytes += size + (end != NULL);
    input->size -= size + (end != NULL);
    return size;
}

static void write_importable(Input *input, const char *name) {
    const char *path = xf_format(&input->arena, "%s/%s", folder, name);
    const char *bytes = NULL;
    size_t size = take_part(input, &bytes);
    unlink(path);
    if (size > 0) {
        FILE *file = fopen(path, "wb");
        require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    }
}

static void emit(Program *program, bool standalone) {
    Emitted code;
    EmitOptions options = {.header_name = "main.h", .standalone = standalone};
    bool emitted = xf_emit_kernels(program, program->arena, xf_target("c"), &options, &code);
    require(emitted == (program->diagnostics.error_count == 0));
    if (emitted) {
        require(strlen(xf_string(&code.source)) == code.source.length);
        require(strlen(xf_string(&code.header)) == code.header.length);
    }
}

static void compile(void *context) {
    Input *input = context;
    Arena *arena = &input->arena;
    const char *bytes = NULL;
    size_t size = take_part(input, &bytes);
    for (size_t i = 0; i < COUNT_OF(importable); i++)
        write_importable(input, importable[i]);

    Program *program = xf_load_text(arena, xf_format(arena, "%s/main.xf", folder), bytes, size);
    Text text = {.arena = arena};
    bool only_claims_fail = program->diagnostics.error_count == program->tally.failure_errors;
    if (program->frames.count > 0 && only_claims_fail) {
        xf_put_dot(&text, program);
        xf_put_svg(&text, program, xf_resting_values(arena, program));
    }
    if (program->diagnostics.error_count == 0 && xf_emit_depfile(program, "main.c", &text))
        emit(program, size % 2);
    for (size_t i = 0; i < program->diagnostics.all.count; i++)
        xf_put_diagnostic(&text, program->diagnostics.all.items[i]);
    require(!strchr(xf_string(&text), '\033')); // no name may drive the terminal
}

int LLVMFuzzerInitialize(const int *argc, char ***argv);

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    require(mkdtemp(folder) && atexit(remove_folder) == 0);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    return try_input(compile, bytes, size);
}
