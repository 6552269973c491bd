// Writing files so that the old contents stay whole until the new ones are.
#include <errno.h>
#include <string.h>

#include "cli/system.h"

static void abandon(void *resource) {
    Output *output = resource;
    if (output->stream && output->stream != stdout)
        (void)fclose(output->stream);
    if (output->temporary)
        xf_remove_output(output);
}

void xf_output_failed(Invocation *call, const Output *output, int error) {
    bool standard = strcmp(output->name, "-") == 0;
    call->standard_output_failed |= standard;
    xf_fail(call, "cannot-write", "cannot write %s: %s",
            standard ? "standard output" : xf_printed(call, "`%s`", output->name),
            strerror(error ? error : EIO)); // NOLINT(concurrency-mt-unsafe): one thread
}

static bool spares_inputs(Invocation *call, const char *name) {
    const char *input = NULL;
    for (size_t i = 0; (input = xfold_program_name(call->program, XFOLD_FILES, i)); i++) {
        if (xf_name_one_file(name, input)) {
            xf_fail(call, "output-is-input", "the output '%s' would replace the input '%s'", name,
                    input);
            return false;
        }
    }
    return true;
}

Output *xf_output_open(Invocation *call, const char *name) {
    if (strcmp(name, "-") != 0 && !spares_inputs(call, name))
        return NULL;
    Output *output = xf_reserve(call, 1, sizeof *output);
    output->name = name;
    xf_defer(call, abandon, output);
    output->stream = strcmp(name, "-") == 0 ? stdout : xf_start_output(call, output);
    if (output->stream)
        return output;
    xf_output_failed(call, output, errno);
    return NULL;
}

static bool close_stream(Invocation *call, Output *output) {
    FILE *stream = output->stream;
    if (fflush(stream) != 0 || ferror(stream))
        return false;
    if (output->target && !xf_keep_output(call, output))
        return false;
    output->stream = NULL;
    return stream == stdout || fclose(stream) == 0;
}

static bool take_name(Output *output) {
    return !output->temporary || xf_rename_output(output);
}

bool xf_output_commit(Invocation *call, Output *const outputs[], size_t count) {
    size_t closed = 0;
    size_t named = 0;
    while (closed < count && close_stream(call, outputs[closed]))
        closed++;
    while (closed == count && named < count && take_name(outputs[named]))
        named++;
    if (named < count)
        xf_output_failed(call, outputs[closed < count ? closed : named], errno);
    return named == count;
}

bool xf_write_file(Invocation *call, const char *name, const char *chars, size_t length) {
    Output *output = xf_output_open(call, name);
    if (!output)
        return false;
    if (length && fwrite(chars, 1, length, output->stream) != length) {
        xf_output_failed(call, output, errno);
        return false;
    }
    return xf_output_commit(call, &output, 1);
}

bool xf_print_text(Invocation *call, const char *name, char *text) {
    xf_keep_text(call, text);
    xf_flush_diagnostics(call);
    return text && xf_write_file(call, name, text, strlen(text));
}
