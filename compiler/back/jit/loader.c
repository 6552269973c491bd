// Where the LLVM module is looked for, and in what order. No path into the build tree is compiled
// in: the first places are relative to the file that this code is in, so a prefix may be moved.
#define _GNU_SOURCE // for dladdr
#include "back/jit/loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif

#include "back/jit/config.h"

static const char *const nearby_folders[] = {
    ".",                    // libxfold.so, installed; or a program that ships the module with it
    JIT_LIBDIR_FROM_BINDIR, // an installed program that has libxfold.a in it, as xfold does
    "../back/jit",          // the build tree
};

// The executable or shared library that this code is in, with links followed.
static bool find_own_file(char path[PATH_MAX]) {
    Dl_info own;
    if (!dladdr(nearby_folders, &own))
        return false;
#ifdef __linux__
    // For the executable, dladdr gives argv[0], which need not be a path to it.
    Dl_info program;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel passes it
    if (dladdr((void *)getauxval(AT_PHDR), &program) && program.dli_fbase == own.dli_fbase)
        return realpath("/proc/self/exe", path) != NULL;
#endif
    return realpath(own.dli_fname, path) != NULL;
}

// A program in /tmp/tool must not run what another user has put in /tmp/lib.
static bool is_trusted(const char *module, const char *own_file) {
    struct stat found;
    struct stat own;
    return stat(module, &found) == 0 && stat(own_file, &own) == 0 &&
           (found.st_uid == own.st_uid || found.st_uid == 0 || found.st_uid == geteuid());
}

static const char *chosen_module(void) {
#ifdef __linux__
    return secure_getenv("XFOLD_JIT_MODULE");
#else
    return getuid() == geteuid() ? getenv("XFOLD_JIT_MODULE") : NULL;
#endif
}

static const char *find_module(Arena *arena) {
    const char *chosen = chosen_module();
    if (chosen && *chosen)
        return chosen;
    char own[PATH_MAX];
    size_t places = find_own_file(own) ? COUNT_OF(nearby_folders) : 0;
    for (size_t i = 0; i < places; i++) {
        const char *name = xf_format(arena, "%.*s/%s/" JIT_MODULE_NAME,
                                     (int)(strrchr(own, '/') - own), own, nearby_folders[i]);
        if (is_trusted(name, own))
            return name;
    }
    if (access(JIT_LIBDIR "/" JIT_MODULE_NAME, F_OK) == 0)
        return JIT_LIBDIR "/" JIT_MODULE_NAME;
    return JIT_MODULE_NAME; // wherever the system looks for libraries
}

// dlopen has a lock of its own, but a host's ThreadSanitizer cannot see that one, and would take
// LLVM's constructors for a race with its use.
static void *open_for_good(const char *name) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    pthread_mutex_unlock(&lock);
    return library;
}

const JitModule *xf_load_jit(Diagnostics *diagnostics) {
    if (!JIT_IS_BUILT) {
        Diagnostic *error =
            xf_error(diagnostics, NOWHERE, "no-jit", "this xfold was built without the JIT");
        xf_note(error, NOWHERE,
                "use the portable back end, or install LLVM and build xfold with -Djit=enabled");
        return NULL;
    }
    const char *name = find_module(diagnostics->arena);
    void *library = open_for_good(name);
    const JitModule *module = library ? dlsym(library, "xfold_jit_module") : NULL;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own
    const char *reason = module ? NULL : dlerror();
    if (module && module->shared_size == JIT_SHARED_SIZE)
        return module;
    Diagnostic *error = xf_error(diagnostics, NOWHERE, "no-jit", "the JIT cannot be loaded: %s",
                                 reason ? reason : "its module is from another build of xfold");
    xf_note(error, NOWHERE,
            "use the portable back end, or install " JIT_MODULE_NAME " and the LLVM that it needs; "
            "XFOLD_JIT_MODULE can give its path");
    return NULL;
}
