// The input and the output of xfold apply, and the line that shows how far it has come.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/apply.h"

#define SECONDS_BEFORE_PROGRESS 0.5
#define SECONDS_BETWEEN_UPDATES 0.1

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void show_progress(Transfer *transfer) {
    if (!transfer->wants_progress || seconds_now() < transfer->next_progress)
        return;
    double done = (double)transfer->bytes_read;
    double size = (double)transfer->files.input_size;
    if (size >= done && size > 0)
        (void)fprintf(stderr, "\rxfold: %.0f of %.0f MB (%d%%)", done / 1e6, size / 1e6,
                      (int)(100 * done / size));
    else
        (void)fprintf(stderr, "\rxfold: %.0f MB", done / 1e6);
    transfer->shows_progress = true;
    transfer->next_progress = seconds_now() + SECONDS_BETWEEN_UPDATES;
}

void xf_end_progress(Transfer *transfer) {
    if (transfer->shows_progress)
        (void)fprintf(stderr, "\r%40s\r", "");
    transfer->shows_progress = false;
}

static ptrdiff_t read_input(void *context, char *bytes, size_t size) {
    Transfer *transfer = context;
    show_progress(transfer);
    ssize_t count = 0;
    do
        count = read(transfer->input, bytes, size);
    while (count < 0 && errno == EINTR);
    transfer->bytes_read += count > 0 ? (uint64_t)count : 0;
    return count;
}

static bool write_output(void *context, const char *bytes, size_t size) {
    Transfer *transfer = context;
    while (size > 0) {
        ssize_t count = write(fileno(transfer->output->stream), bytes, size);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0) {
            xf_output_failed(transfer->call, transfer->output, errno);
            return false;
        }
        bytes += count;
        size -= (size_t)count;
    }
    return true;
}

static void close_input(void *transfer) {
    close(((Transfer *)transfer)->input);
}

static bool open_input(Transfer *transfer, const char *name, struct stat *status) {
    bool standard = strcmp(name, "-") == 0;
    transfer->input = standard ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    if (transfer->input >= 0 && !standard)
        xf_arena_defer(transfer->call->arena, close_input, transfer);
    if (transfer->input < 0 || fstat(transfer->input, status) != 0) {
        xf_error(&transfer->call->diagnostics, NOWHERE, "cannot-read", "cannot read `%s`: %s", name,
                 strerror(errno));
        return false;
    }
    // Standard input may be a file of which some has been read.
    off_t start = S_ISREG(status->st_mode) ? lseek(transfer->input, 0, SEEK_CUR) : -1;
    if (start >= 0 && start < status->st_size)
        transfer->files.input_size = (uint64_t)(status->st_size - start);
    return true;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

Transfer *xf_open_transfer(Invocation *call, const char *input, const char *output, bool progress) {
    Transfer *transfer = NEW(call->arena, Transfer);
    transfer->call = call;
    transfer->files = (PointFiles){.input_name = input,
                                   .output_name = output,
                                   .context = transfer,
                                   .read = read_input,
                                   .write = write_output};
    struct stat source;
    if (!open_input(transfer, input, &source))
        return NULL;
    transfer->output = xf_output_open(call, output);
    if (!transfer->output)
        return NULL;

    int descriptor = fileno(transfer->output->stream);
    struct stat other;
    if (fstat(descriptor, &other) == 0 && same_file(&source, &other)) {
        Diagnostic *error = xf_error(&call->diagnostics, NOWHERE, "cannot-write",
                                     "standard output is the input file");
        xf_note(error, NOWHERE, "to convert a file in place, give its name to -o");
        return NULL;
    }
    transfer->replaces_input =
        transfer->output->temporary && stat(output, &other) == 0 && same_file(&source, &other);
    transfer->wants_progress =
        progress && isatty(STDERR_FILENO) && !isatty(descriptor) && !isatty(transfer->input);
    transfer->next_progress = seconds_now() + SECONDS_BEFORE_PROGRESS;
    return transfer;
}

bool xf_commit_transfer(Transfer *transfer) {
    // Any other output can be made again, but this one is about to be the only copy.
    if (transfer->replaces_input && fsync(fileno(transfer->output->stream)) != 0 &&
        errno != EINVAL) {
        xf_output_failed(transfer->call, transfer->output, errno);
        return false;
    }
    return xf_output_commit(transfer->call, &transfer->output, 1);
}
