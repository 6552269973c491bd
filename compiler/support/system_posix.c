// system.h for POSIX, with the few things that Linux does better in its own way.
#define _GNU_SOURCE // for dladdr and secure_getenv
#include "support/system.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "support/text.h"

const char *xf_describe_error(Arena *arena, int error) {
    if (error == ENOMEM)
        xf_out_of_memory(arena);
    char buffer[128] = "unknown error";
#ifdef __GLIBC__
    const char *words = strerror_r(error, buffer, sizeof buffer);
#else
    const char *words = buffer;
    (void)strerror_r(error, buffer, sizeof buffer);
#endif
    return xf_copy_string(arena, words, strlen(words));
}

int xf_print_in_c_locale(char *buffer, size_t size, const char *format, va_list args) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return -1;
    locale_t host = uselocale(plain);
    int length = vsnprintf(buffer, size, format, args);
    uselocale(host);
    freelocale(plain);
    return length;
}

// ---- Paths ----

const char *xf_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool xf_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path);
    size_t wanted = strlen(extension);
    return length >= wanted && strcasecmp(path + length - wanted, extension) == 0;
}

const char *xf_path_in(Arena *arena, const char *folder, const char *name) {
    return xf_path_beside(arena, *xf_base_name(folder) ? xf_format(arena, "%s/", folder) : folder,
                          name);
}

const char *xf_path_beside(Arena *arena, const char *file, const char *name) {
    int folder_length = name[0] == '/' ? 0 : (int)(xf_base_name(file) - file);
    return xf_format(arena, "%.*s%s", folder_length, file, name);
}

// ---- Files and folders ----

FileStatus xf_file_status(Arena *arena, const char *path) {
    struct stat found;
    if (stat(path, &found) != 0)
        return (FileStatus){FILE_MISSING, .identity = ""};
    const char *identity =
        xf_format(arena, "%ju:%ju", (uintmax_t)found.st_dev, (uintmax_t)found.st_ino);
    if (S_ISREG(found.st_mode))
        return (FileStatus){FILE_REGULAR, (uint64_t)found.st_size, identity};
    return (FileStatus){S_ISDIR(found.st_mode) ? FILE_FOLDER : FILE_SPECIAL, .identity = identity};
}

static void close_file(void *file) {
    (void)fclose(file);
}

FILE *xf_open_file(Arena *arena, const char *path) {
    FILE *file = fopen(path, "rb");
    if (file)
        xf_arena_defer(arena, close_file, file);
    return file;
}

static void close_folder(void *folder) {
    closedir(folder);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// Returns an errno, or 0.
static int read_names(Arena *arena, DIR *folder, FileNames *names) {
    for (;;) {
        errno = 0;
        // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this folder
        const struct dirent *entry = readdir(folder);
        if (!entry)
            return errno;
        const char *name = entry->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            APPEND(arena, *names, xf_copy_string(arena, name, strlen(name)));
    }
}

const char *xf_list_folder(Arena *arena, const char *path, FileNames *names) {
    *names = (FileNames){0};
    Arena *scratch = xf_scratch_new(arena);
    DIR *folder = opendir(path);
    int error = errno;
    if (folder) {
        xf_arena_defer(scratch, close_folder, folder);
        error = read_names(arena, folder, names);
    }
    xf_scratch_free(scratch);
    if (names->count)
        qsort(names->items, names->count, sizeof *names->items, compare_names);
    return error ? xf_describe_error(arena, error) : NULL;
}

// ---- Threads ----

struct Lock {
    pthread_mutex_t mutex;
};

static void destroy_lock(void *lock) {
    pthread_mutex_destroy(&((Lock *)lock)->mutex);
}

Lock *xf_new_lock(Arena *arena) {
    Lock *lock = NEW(arena, Lock);
    if (pthread_mutex_init(&lock->mutex, NULL) != 0)
        xf_out_of_memory(arena);
    xf_arena_defer(arena, destroy_lock, lock);
    return lock;
}

void xf_lock(Lock *lock) {
    pthread_mutex_lock(&lock->mutex);
}

void xf_unlock(Lock *lock) {
    pthread_mutex_unlock(&lock->mutex);
}

typedef struct {
    void (*work)(void *context, size_t number);
    void *context;
    size_t number;
    pthread_t handle;
} Thread;

static void *run_thread(void *argument) {
    const Thread *thread = argument;
    thread->work(thread->context, thread->number);
    return NULL;
}

void xf_run_on_threads(Arena *arena, size_t count, void (*work)(void *context, size_t number),
                       void *context) {
    Thread *threads = NEW_ARRAY(arena, Thread, count);
    size_t started = 1;
    for (; started < count; started++) {
        Thread *thread = &threads[started];
        *thread = (Thread){.work = work, .context = context, .number = started};
        if (pthread_create(&thread->handle, NULL, run_thread, thread) != 0)
            break;
    }
    work(context, 0);
    for (size_t i = 1; i < started; i++)
        pthread_join(threads[i].handle, NULL);
}

// ---- Loading code ----

// dlopen has a lock of its own, but a host's ThreadSanitizer cannot see that one, and would take a
// library's constructors for a race with its use.
static Lock loading = {PTHREAD_MUTEX_INITIALIZER};

const char *xf_own_file(Arena *arena) {
    Dl_info own;
    if (!dladdr(&loading, &own))
        return NULL;
    const char *name = own.dli_fname;
#ifdef __linux__
    // For the executable, dladdr gives argv[0], which need not be a path to it.
    Dl_info program;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel passes it
    if (dladdr((void *)getauxval(AT_PHDR), &program) && program.dli_fbase == own.dli_fbase)
        name = "/proc/self/exe";
#endif
    return realpath(name, xf_alloc(arena, PATH_MAX, 1));
}

bool xf_has_trusted_owner(const char *path, const char *peer) {
    struct stat found;
    struct stat other;
    return stat(path, &found) == 0 && stat(peer, &other) == 0 &&
           (found.st_uid == other.st_uid || found.st_uid == 0 || found.st_uid == geteuid());
}

const char *xf_trusted_variable(const char *name) {
#ifdef __linux__
    return secure_getenv(name);
#else
    return getuid() == geteuid() && getgid() == getegid() ? getenv(name) : NULL;
#endif
}

const void *xf_load_symbol(Arena *arena, const char *library, const char *symbol,
                           const char **problem) {
    xf_lock(&loading);
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    xf_unlock(&loading);
    const void *address = loaded ? dlsym(loaded, symbol) : NULL;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own
    *problem = address ? NULL : xf_format(arena, "%s", dlerror());
    return address;
}
