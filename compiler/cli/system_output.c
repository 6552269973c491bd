// Writing files so that the old contents stay whole until the new ones are.
//
// Where the system allows, a file has no name at all until it is whole, so that not even a kill
// leaves part of one behind. Then, or elsewhere from the start, it has a temporary name, from which
// it is renamed.
#define _GNU_SOURCE // for O_TMPFILE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/system.h"

enum { TEMPORARY_LIMIT = 8, SYMLINK_LIMIT = 40 };

// The temporary files that exist now, for the signal handler.
static const char *_Atomic temporaries[TEMPORARY_LIMIT];

static void remove_temporaries(int signal_number) {
    for (size_t i = 0; i < TEMPORARY_LIMIT; i++) {
        const char *name = temporaries[i];
        if (name)
            unlink(name);
    }
    (void)raise(signal_number); // the handler has been reset, so this ends the process
}

static void catch_signals(void) {
    static const int fatal[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) != 0 || action.sa_handler != SIG_DFL)
            continue; // ignored, as under nohup
        action.sa_handler = remove_temporaries;
        action.sa_flags = (int)SA_RESETHAND;
        sigaction(fatal[i], &action, NULL);
    }
}

static void replace_temporary(const char *old, const char *new) {
    for (size_t i = 0; i < TEMPORARY_LIMIT; i++) {
        if (temporaries[i] == old) {
            temporaries[i] = new;
            return;
        }
    }
}

static void abandon(void *resource) {
    Output *output = resource;
    if (output->stream && output->stream != stdout)
        (void)fclose(output->stream);
    if (output->temporary) {
        unlink(output->temporary);
        replace_temporary(output->temporary, NULL);
    }
}

void xf_output_failed(Invocation *call, const Output *output, int error) {
    bool standard = strcmp(output->name, "-") == 0;
    call->standard_output_failed |= standard;
    xf_fail(call, "cannot-write", "cannot write %s: %s",
            standard ? "standard output" : xf_printed(call, "`%s`", output->name),
            strerror(error ? error : EIO)); // NOLINT(concurrency-mt-unsafe): one thread
}

static int folder_length(const char *name) {
    return (int)(xf_last_part(name) - name);
}

// A link is written through, and not replaced, even if what it names does not exist yet.
static const char *follow_links(Invocation *call, const char *name) {
    char link[PATH_MAX];
    for (int depth = 0; depth < SYMLINK_LIMIT; depth++) {
        ssize_t length = readlink(name, link, sizeof link);
        if (length <= 0)
            break;
        name = xf_printed(call, "%.*s%.*s", link[0] == '/' ? 0 : folder_length(name), name,
                          (int)length, link);
    }
    return name;
}

// Links the unnamed file `descriptor` to a temporary name, or if that is -1 creates a file with
// one. Returns the file's descriptor, or -1 with errno set.
static int claim_temporary(Invocation *call, Output *output, int descriptor, mode_t mode) {
    const char *unnamed = xf_printed(call, "/proc/self/fd/%d", descriptor);
    catch_signals();
    for (unsigned attempt = 0;; attempt++) {
        const char *name = xf_printed(call, "%.*s.xfold-%ld-%u", folder_length(output->target),
                                      output->target, (long)getpid(), attempt);
        int result = descriptor < 0 ? open(name, O_RDWR | O_CREAT | O_EXCL, mode)
                                    : linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
        if (result >= 0) {
            output->temporary = name;
            replace_temporary(NULL, name);
            return descriptor < 0 ? result : descriptor;
        }
        if (errno != EEXIST)
            return -1;
    }
}

// `old` is the file that it will replace, or NULL. Sets errno where it returns NULL.
static FILE *open_temporary(Invocation *call, Output *output, const struct stat *old) {
    output->target = follow_links(call, output->name);
    mode_t mode = old ? 0600 : 0666;
    int descriptor = -1;
#ifdef O_TMPFILE
    if (access("/proc/self/fd", F_OK) == 0)
        descriptor = open(xf_printed(call, "%.*s.", folder_length(output->target), output->target),
                          O_RDWR | O_TMPFILE, mode);
#endif
    if (descriptor < 0)
        descriptor = claim_temporary(call, output, -1, mode);
    if (descriptor < 0)
        return NULL;
    if (old) {
        // Some file systems have no owners or modes, and only root may give a file away.
        if (fchown(descriptor, old->st_uid, old->st_gid) != 0)
            (void)!fchown(descriptor, (uid_t)-1, old->st_gid);
        (void)fchmod(descriptor, old->st_mode & 0777);
    }
    FILE *stream = fdopen(descriptor, "wb");
    if (!stream)
        close(descriptor);
    return stream;
}

// As /dev/stdout is, which a shell may have opened to append.
static bool is_standard_output(const char *name, const struct stat *file) {
    struct stat standard;
    return strncmp(name, "/dev/", 5) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
           standard.st_dev == file->st_dev && standard.st_ino == file->st_ino;
}

static FILE *open_stream(Invocation *call, Output *output) {
    struct stat old;
    if (strcmp(output->name, "-") == 0)
        return stdout;
    if (stat(output->name, &old) != 0)
        return errno == ENOENT ? open_temporary(call, output, NULL) : NULL;
    if (is_standard_output(output->name, &old))
        return stdout;
    if (!S_ISREG(old.st_mode))
        return fopen(output->name, "wb");
    // A rename would get past a read-only file's protection.
    return access(output->name, W_OK) == 0 ? open_temporary(call, output, &old) : NULL;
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
    output->stream = open_stream(call, output);
    if (output->stream)
        return output;
    xf_output_failed(call, output, errno);
    return NULL;
}

static bool close_stream(Invocation *call, Output *output) {
    FILE *stream = output->stream;
    if (fflush(stream) != 0 || ferror(stream))
        return false;
    if (output->target && !output->temporary &&
        claim_temporary(call, output, fileno(stream), 0) < 0)
        return false;
    output->stream = NULL;
    return stream == stdout || fclose(stream) == 0;
}

static bool take_name(Output *output) {
    if (!output->temporary)
        return true;
    if (rename(output->temporary, output->target) != 0)
        return false;
    replace_temporary(output->temporary, NULL);
    output->temporary = NULL;
    return true;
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
