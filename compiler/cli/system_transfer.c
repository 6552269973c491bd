// The input and the output of xfold apply, and the line that shows how far it has come.
#define _GNU_SOURCE // for fallocate
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/apply.h"

enum {
    LARGE_FILE = 4 << 20,
    MOST_THREADS = 4, // beyond these, they only queue to write
};

#define SECONDS_BEFORE_PROGRESS 0.5
#define SECONDS_BETWEEN_UPDATES 0.1

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

// The library may read on several threads, and only the command's own shows progress.
static _Thread_local bool is_own_thread;

static void show_progress(Transfer *transfer, uint64_t bytes_read) {
    if (!is_own_thread || !transfer->wants_progress || seconds_now() < transfer->next_progress)
        return;
    double done = (double)bytes_read;
    double size = (double)transfer->options.input_size;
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
}

static ptrdiff_t read_input(void *context, void *bytes, size_t size, uint64_t offset) {
    Transfer *transfer = context;
    show_progress(transfer, offset);
    ssize_t count = 0;
    do
        count = transfer->options.threads > 1 ? pread(transfer->input, bytes, size, (off_t)offset)
                                              : read(transfer->input, bytes, size);
    while (count < 0 && errno == EINTR);
    return count;
}

static ptrdiff_t write_output(void *context, const void *bytes, size_t size, uint64_t offset) {
    const Transfer *transfer = context;
    ssize_t count = 0;
    do
        count = transfer->options.threads > 1
                    ? pwrite(transfer->descriptor, bytes, size, (off_t)offset)
                    : write(transfer->descriptor, bytes, size);
    while (count < 0 && errno == EINTR);
    return count;
}

static void close_input(void *transfer) {
    close(((Transfer *)transfer)->input);
}

static bool open_input(Invocation *call, Transfer *transfer, const char *name,
                       struct stat *status) {
    bool standard = strcmp(name, "-") == 0;
    transfer->input = standard ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    if (transfer->input >= 0 && !standard)
        xf_defer(call, close_input, transfer);
    if (transfer->input < 0 || fstat(transfer->input, status) != 0) {
        // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread
        xf_fail(call, "cannot-read", "cannot read `%s`: %s", name, strerror(errno));
        return false;
    }
    // Standard input may be a file of which some has been read.
    off_t start = S_ISREG(status->st_mode) ? lseek(transfer->input, 0, SEEK_CUR) : -1;
    if (start >= 0 && start < status->st_size)
        transfer->options.input_size = (uint64_t)(status->st_size - start);
    return true;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// Between two ordinary files, threads can share the work, and writes are faster into space that is
// already there. If there is not that much, a write will say so.
static void use_random_access(Transfer *transfer) {
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    transfer->options.threads =
        processors < MOST_THREADS ? (size_t)(processors > 1 ? processors : 1) : MOST_THREADS;
    transfer->is_presized = true;
#ifdef __linux__
    (void)fallocate(transfer->descriptor, 0, 0, (off_t)transfer->options.input_size);
#endif
}

Transfer *xf_open_transfer(Invocation *call, const char *input, const char *output, bool progress) {
    Transfer *transfer = xf_reserve(call, 1, sizeof *transfer);
    *transfer = (Transfer){.options = {.size = sizeof transfer->options,
                                       .read = read_input,
                                       .write = write_output,
                                       .context = transfer,
                                       .input_name = input,
                                       .output_name = output}};
    is_own_thread = true;
    struct stat source;
    if (!open_input(call, transfer, input, &source))
        return NULL;
    transfer->output = xf_output_open(call, output);
    if (!transfer->output)
        return NULL;

    transfer->descriptor = fileno(transfer->output->stream);
    struct stat other;
    if (fstat(transfer->descriptor, &other) == 0 && same_file(&source, &other)) {
        xf_fail(call, "cannot-write", "standard output is the input file");
        xf_advise(call, "to convert a file in place, give its name to -o");
        return NULL;
    }
    transfer->replaces_input =
        transfer->output->target && stat(output, &other) == 0 && same_file(&source, &other);
    if (transfer->output->target && transfer->options.input_size >= LARGE_FILE &&
        strcmp(input, "-") != 0)
        use_random_access(transfer);
    transfer->wants_progress = progress && isatty(STDERR_FILENO) && !isatty(transfer->descriptor) &&
                               !isatty(transfer->input);
    transfer->next_progress = seconds_now() + SECONDS_BEFORE_PROGRESS;
    return transfer;
}

bool xf_commit_transfer(Invocation *call, Transfer *transfer, uint64_t size) {
    bool whole = !transfer->is_presized || ftruncate(transfer->descriptor, (off_t)size) == 0;
    // Any other output can be made again, but this one is about to be the only copy.
    if (whole && transfer->replaces_input)
        whole = fsync(transfer->descriptor) == 0 || errno == EINVAL;
    if (!whole) {
        xf_output_failed(call, transfer->output, errno);
        return false;
    }
    return xf_output_commit(call, &transfer->output, 1);
}
