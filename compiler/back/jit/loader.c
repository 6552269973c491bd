// Where the LLVM module is looked for, and in what order. No path into the build tree is compiled
// in: the first places are relative to the file that this code is in, so a prefix may be moved.
#include "back/jit/loader.h"

#include "back/jit/config.h"
#include "support/system.h"

#if JIT_IS_BUILT

static const char *const nearby_folders[] = {
    ".",                    // libxfold.so, installed; or a program that ships the module with it
    JIT_LIBDIR_FROM_BINDIR, // an installed program that has libxfold.a in it, as xfold does
    "../back/jit",          // the build tree
};

static const char *find_module(Arena *arena) {
    const char *chosen = xf_trusted_variable("XFOLD_JIT_MODULE");
    if (chosen && *chosen)
        return chosen;
    const char *own = xf_own_file(arena);
    for (size_t i = 0; own && i < COUNT_OF(nearby_folders); i++) {
        const char *folder = xf_path_beside(arena, own, nearby_folders[i]);
        const char *name = xf_path_in(arena, folder, JIT_MODULE_NAME);
        // A program in /tmp/tool must not run what another user has put in /tmp/lib.
        if (xf_has_trusted_owner(name, own))
            return name;
    }
    const char *installed = xf_path_in(arena, JIT_LIBDIR, JIT_MODULE_NAME);
    if (xf_file_status(arena, installed).kind != FILE_MISSING)
        return installed;
    return JIT_MODULE_NAME; // wherever the system looks for libraries
}

const JitModule *xf_load_jit(Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const char *reason = NULL;
    const JitModule *module =
        xf_load_symbol(arena, find_module(arena), "xfold_jit_module", &reason);
    if (module && module->shared_size == JIT_SHARED_SIZE)
        return module;
    Diagnostic *error = xf_error(diagnostics, NOWHERE, "no-jit", "the JIT cannot be loaded: %s",
                                 reason ? reason : "its module is from another build of xfold");
    xf_note(error, NOWHERE,
            "use the portable back end, or install " JIT_MODULE_NAME " and the LLVM that it needs; "
            "XFOLD_JIT_MODULE can give its path");
    return NULL;
}

#else

const JitModule *xf_load_jit(Diagnostics *diagnostics) {
    Diagnostic *error =
        xf_error(diagnostics, NOWHERE, "no-jit", "this xfold was built without the JIT");
    xf_note(error, NOWHERE,
            "use the portable back end, or install LLVM and build xfold with -Djit=enabled");
    return NULL;
}

#endif
