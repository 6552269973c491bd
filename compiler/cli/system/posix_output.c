// Replacing files on POSIX systems.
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

FILE *xf_start_output(Invocation *call, Output *output) {
    struct stat old;
    if (stat(output->name, &old) != 0)
        return errno == ENOENT ? open_temporary(call, output, NULL) : NULL;
    if (is_standard_output(output->name, &old))
        return stdout;
    if (!S_ISREG(old.st_mode))
        return fopen(output->name, "wb");
    // A rename would get past a read-only file's protection.
    return access(output->name, W_OK) == 0 ? open_temporary(call, output, &old) : NULL;
}

bool xf_keep_output(Invocation *call, Output *output) {
    return output->temporary || claim_temporary(call, output, fileno(output->stream), 0) >= 0;
}

static void forget_temporary(Output *output) {
    replace_temporary(output->temporary, NULL);
    output->temporary = NULL;
}

bool xf_rename_output(Output *output) {
    if (rename(output->temporary, output->target) != 0)
        return false;
    forget_temporary(output);
    return true;
}

void xf_remove_output(Output *output) {
    unlink(output->temporary);
    forget_temporary(output);
}
