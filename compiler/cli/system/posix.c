// system.h for POSIX, but for the replacing of files.
#define _GNU_SOURCE // for fallocate
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/system.h"

void xf_prepare_process(void) {
    (void)signal(SIGXFSZ, SIG_IGN); // so a file that passes the size limit is a failed write
}

size_t xf_processor_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}

double xf_seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static bool are_one(const struct stat *a, const struct stat *b) {
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// ---- Names ----

Named xf_what_is_named(const char *name) {
    struct stat status;
    if (stat(name, &status) != 0)
        return NAMES_NOTHING;
    return S_ISREG(status.st_mode) ? NAMES_A_FILE : NAMES_SOMETHING_ELSE;
}

bool xf_name_one_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && are_one(&first, &second);
}

const char *xf_last_part(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

const char *xf_full_path(Invocation *call, const char *name) {
    const char *last = xf_last_part(name);
    char *folder = realpath(xf_printed(call, "%.*s.", (int)(last - name), name), NULL);
    if (!folder)
        return name;
    xf_defer(call, free, folder);
    return xf_printed(call, "%s/%s", folder[1] ? folder : "", last);
}

// ---- Open files ----

int xf_open_input(const char *name) {
    return strcmp(name, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                                  : open(name, O_RDONLY | O_CLOEXEC);
}

void xf_close_input(int file) {
    close(file);
}

ptrdiff_t xf_read_at(int file, void *bytes, size_t size, uint64_t offset) {
    ssize_t count = 0;
    do
        count =
            offset == NEXT_BYTE ? read(file, bytes, size) : pread(file, bytes, size, (off_t)offset);
    while (count < 0 && errno == EINTR);
    return count;
}

ptrdiff_t xf_write_at(int file, const void *bytes, size_t size, uint64_t offset) {
    ssize_t count = 0;
    do
        count = offset == NEXT_BYTE ? write(file, bytes, size)
                                    : pwrite(file, bytes, size, (off_t)offset);
    while (count < 0 && errno == EINTR);
    return count;
}

uint64_t xf_bytes_ahead(int file) {
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    off_t start = lseek(file, 0, SEEK_CUR);
    return start >= 0 && start < status.st_size ? (uint64_t)(status.st_size - start) : 0;
}

bool xf_are_one_file(int a, int b) {
    struct stat first;
    struct stat second;
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && are_one(&first, &second);
}

bool xf_names_open_file(const char *name, int file) {
    struct stat first;
    struct stat second;
    return stat(name, &first) == 0 && fstat(file, &second) == 0 && are_one(&first, &second);
}

bool xf_is_terminal(int file) {
    return isatty(file);
}

void xf_reserve_space(int file, uint64_t size) {
#ifdef __linux__
    (void)fallocate(file, 0, 0, (off_t)size);
#else
    (void)file;
    (void)size;
#endif
}

bool xf_cut_file(int file, uint64_t size) {
    return ftruncate(file, (off_t)size) == 0;
}

bool xf_sync_file(int file) {
    return fsync(file) == 0 || errno == EINVAL;
}
