#include "pipeline.h"

#include "front/resolve/resolve.h"
#include "middle/fold/checks.h"
#include "middle/fold/route.h"
#include "middle/lower/lower.h"
#include "middle/verify/verify.h"

static void run_passes(Program *program) {
    xf_plant_forest(program);
    xf_check_links(program);
    xf_verify(program);
    xf_check_kernels(program);
    xf_sort_diagnostics(&program->diagnostics);
}

Program *xf_load_file(Arena *arena, const char *name) {
    Program *program = xf_program_new(arena);
    const char *problem = NULL;
    const Source *source = xf_source_read(arena, name, &problem);
    if (source)
        xf_resolve(program, source);
    else
        xf_error(&program->diagnostics, NOWHERE, "unreadable-file", "cannot read `%s`: %s", name,
                 problem);
    run_passes(program);
    return program;
}

Program *xf_load_text(Arena *arena, const char *name, const char *bytes, size_t size) {
    Program *program = xf_program_new(arena);
    if (size <= (size_t)SOURCE_LIMIT_MIB << 20)
        xf_resolve(program, xf_source_from_bytes(arena, name, bytes, size));
    else
        xf_error(&program->diagnostics, NOWHERE, "limit", "`%s` is larger than the limit of %d MiB",
                 name, SOURCE_LIMIT_MIB);
    run_passes(program);
    return program;
}

Program *xf_load_conventions(Arena *arena, const char *from, const char *to, const char *facing) {
    Program *program = xf_program_new(arena);
    xf_resolve_conventions(program, from, to, facing);
    run_passes(program);
    return program;
}
