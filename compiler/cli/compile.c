// xfold compile: a file's kernels as C. Either every output is replaced, or none is.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "back/c/emit.h"
#include "cli/command.h"
#include "pipeline.h"

enum { SOURCE, HEADER, DEPFILE, OUTPUT_COUNT };

static const char *const roles[OUTPUT_COUNT] = {"C file", "header", "depfile"};

static bool is_standard_output(const char *name) {
    return strcmp(name, "-") == 0;
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *header_beside(Arena *arena, const char *source) {
    const char *base = base_name(source);
    const char *dot = strrchr(base, '.');
    size_t length = dot && dot > base ? (size_t)(dot - source) : strlen(source);
    return xf_format(arena, "%s.h", xf_copy_string(arena, source, length));
}

// The path of a file that may not exist yet, with its folder's links and dots resolved. Where the
// folder does not exist either, opening the file will say so.
static const char *full_path(Arena *arena, const char *path) {
    const char *base = base_name(path);
    char *folder =
        realpath(base == path ? "." : xf_copy_string(arena, path, (size_t)(base - path)), NULL);
    if (!folder)
        return path;
    xf_arena_defer(arena, free, folder);
    return xf_format(arena, "%s/%s", folder[1] ? folder : "", base);
}

// The way from the C file's folder to the header, so that it compiles without -I.
static const char *include_name(Arena *arena, const char *source, const char *header) {
    struct stat status;
    if (is_standard_output(source) || (stat(source, &status) == 0 && !S_ISREG(status.st_mode)))
        return base_name(header);
    const char *from = full_path(arena, source);
    const char *to = full_path(arena, header);
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/')
            shared = i + 1;
    Text name = {.arena = arena};
    for (const char *c = from + shared; *c; c++)
        if (*c == '/')
            xf_put(&name, "../");
    xf_put(&name, to + shared);
    return xf_string(&name);
}

// A device, such as /dev/null, may take any number of outputs.
static bool same_file(Arena *arena, const char *a, const char *b) {
    struct stat first;
    struct stat second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(full_path(arena, a), full_path(arena, b)) == 0;
    return xf_is_same_file(&first, &second) && S_ISREG(first.st_mode);
}

static Status check_names(Invocation *call, const char *const names[OUTPUT_COUNT]) {
    if (is_standard_output(names[SOURCE]) && !xf_option(call, "header"))
        return xf_usage_error(call, "with the C on standard output, --header must name the header");
    if (is_standard_output(names[SOURCE]) && names[DEPFILE])
        return xf_usage_error(call, "a depfile needs a named C file as its target");
    if (is_standard_output(names[HEADER]))
        return xf_usage_error(call, "the header needs a name, for the C file to include it by");
    for (int i = 0; i < OUTPUT_COUNT; i++)
        for (int k = 0; k < i && names[i]; k++)
            if (same_file(call->arena, names[i], names[k]))
                return xf_usage_error(call, "'%s' would be both the %s and the %s", names[i],
                                      roles[k], roles[i]);
    return STATUS_OK;
}

static bool spares_inputs(Invocation *call, const Program *program,
                          const char *const names[OUTPUT_COUNT]) {
    for (int i = 0; i < OUTPUT_COUNT; i++)
        if (names[i] && !xf_spares_inputs(call, program, roles[i], names[i]))
            return false;
    return true;
}

// The header is written first, so that the C file, which is what a build waits for, is never older.
static bool write_outputs(Invocation *call, const char *const names[OUTPUT_COUNT],
                          const Text *const texts[OUTPUT_COUNT]) {
    Output *outputs[OUTPUT_COUNT];
    size_t count = 0;
    for (int i = OUTPUT_COUNT; i-- > 0;) {
        if (!names[i])
            continue;
        Output *output = xf_output_open(call, names[i]);
        if (!output)
            return false;
        if (fputs(xf_string(texts[i]), output->stream) == EOF || fflush(output->stream) != 0) {
            xf_output_failed(call, output, errno);
            return false;
        }
        outputs[count++] = output;
    }
    return xf_output_commit(call, outputs, count);
}

static Status run_compile(Invocation *call) {
    const char *names[OUTPUT_COUNT] = {xf_option(call, "output"), xf_option(call, "header"),
                                       xf_option(call, "depfile")};
    if (!names[HEADER])
        names[HEADER] = header_beside(call->arena, names[SOURCE]);
    Status status = check_names(call, names);
    if (status != STATUS_OK)
        return status;

    Program *program = xf_load_file(call->arena, call->operands.items[0]);
    EmitOptions options = {include_name(call->arena, names[SOURCE], names[HEADER]),
                           xf_option(call, "standalone") != NULL};
    EmittedC code;
    Text depfile = {.arena = call->arena};
    bool sound = program->diagnostics.error_count == 0 &&
                 xf_emit_c(program, call->arena, &options, &code) &&
                 (!names[DEPFILE] || xf_emit_depfile(program, names[SOURCE], &depfile));
    xf_print_diagnostics(call, &program->diagnostics);
    if (!sound || !spares_inputs(call, program, names))
        return STATUS_FAILED;
    if (program->kernels.count == 0)
        xf_note(xf_warning(&call->diagnostics, NOWHERE, "no-kernels",
                           "'%s' declares no kernel, so the C has no functions",
                           call->operands.items[0]),
                NOWHERE, "ask for one with `kernel NAME : FROM -> TO { points }`");
    const Text *texts[OUTPUT_COUNT] = {&code.source, &code.header, &depfile};
    return write_outputs(call, names, texts) ? STATUS_OK : STATUS_FAILED;
}

static const Option options[] = {
    {"output", 'o', "OUT.c", "the C file to write", .required = true},
    {"header", 0, "OUT.h", "the header to write, if not beside the C file", .required = false},
    {"depfile", 0, "OUT.d", "also write a Make rule that names every file read", .required = false},
    {"standalone", 0, NULL, "need no libxfold-rt, and build freestanding too", .required = false},
    {0},
};

const Command xf_compile_command = {
    .name = "compile",
    .usage = "FILE -o OUT.c [--header OUT.h] [--depfile OUT.d] [--standalone]",
    .summary = "write a file's kernels as C",
    .details = "Checks the file as `xfold check` does, then writes one C file and its header.\n"
               "If anything fails, earlier outputs stay as they were.",
    .example = "xfold compile rig.xf -o rig.c\n"
               "cc -O2 app.c rig.c $(pkg-config --cflags --libs xfold-rt)",
    .options = options,
    .operand = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .run = run_compile,
};
