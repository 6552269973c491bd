// system.h for POSIX, with the few things that Linux does better in its own way.
#define _GNU_SOURCE // for dladdr and secure_getenv
#include "support/system_port.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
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

FloatModes xf_reset_float_modes(void) {
    FloatModes modes = {0};
    (void)fegetenv(&modes.environment);
    (void)fesetenv(FE_DFL_ENV);
    return modes;
}

void xf_restore_float_modes(const FloatModes *modes) {
    (void)fesetenv(&modes->environment);
}

// ---- Paths ----

bool xf_is_separator(char c) {
    return c == '/';
}

size_t xf_root_length(const char *path) {
    return path[0] == '/';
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

FILE *xf_port_open(Arena *arena, const char *path) {
    (void)arena;
    return fopen(path, "rb");
}

static void close_folder(void *folder) {
    closedir(folder);
}

int xf_port_list(Arena *arena, Arena *scratch, const char *path, FileNames *names) {
    DIR *folder = opendir(path);
    if (!folder)
        return errno;
    xf_arena_defer(scratch, close_folder, folder);
    for (;;) {
        errno = 0;
        // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this folder
        const struct dirent *entry = readdir(folder);
        if (!entry)
            return errno;
        APPEND(arena, *names, xf_copy_string(arena, entry->d_name, strlen(entry->d_name)));
    }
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

bool xf_try_lock(Lock *lock) {
    return pthread_mutex_trylock(&lock->mutex) == 0;
}

void xf_unlock(Lock *lock) {
    pthread_mutex_unlock(&lock->mutex);
}

static void *run_thread(void *argument) {
    const Task *task = argument;
    task->work(task->context, task->number);
    return NULL;
}

bool xf_port_start(Task *task) {
    _Static_assert(sizeof(pthread_t) <= sizeof task->thread, "a thread's handle must fit");
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_thread, task) != 0)
        return false;
    memcpy(&task->thread, &thread, sizeof thread);
    return true;
}

void xf_port_join(const Task *task) {
    pthread_t thread;
    memcpy(&thread, &task->thread, sizeof thread);
    pthread_join(thread, NULL);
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
