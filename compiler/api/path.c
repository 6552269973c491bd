// Paths: finding them, and asking what they fold to.
#include "api/path.h"

#include <math.h>

#include "api/program.h"
#include "core/model/names.h"
#include "middle/fold/fold.h"

bool xf_init_path(Call *call, Arena *arena, const xfold_program *program, const Path *path,
                  xfold_path *out) {
    *out = (xfold_path){.info = {.program = program,
                                 .from = &program->frames[path->from->index],
                                 .to = &program->frames[path->to->index]},
                        .program = program,
                        .path = *path};
    // Its nodes come after the program's, and before those of any side graph that works on them.
    Graph graph = {.arena = arena, .first_id = xf_side_graph(arena).first_id / 2};
    Program *inner = xf_lock_program(call, program);
    bool folded = xf_fold_stages(inner, &graph, path, &out->folded);
    if (folded)
        out->params = xf_route_params(inner, arena, path->from, path->to);
    xf_unlock_program(call);

    out->info.lens_count = out->folded.lenses.count;
    out->values = NEW_ARRAY(arena, ParamValue, out->params.count);
    for (size_t i = 0; i < out->params.count; i++)
        out->values[i].numbers = NEW_ARRAY(arena, Real, out->params.items[i]->slot_count);
    return folded;
}

static void make_path(Call *call, const xfold_program *program, const Path *path) {
    xfold_path *handle = xf_new_handle(call, sizeof *handle);
    Arena *arena = xf_handle_arena(handle);
    xf_hold_handle(arena, program);
    xf_init_path(call, arena, program, path, handle);
    handle->listed = NEW_ARRAY(arena, xfold_param, handle->params.count);
    for (size_t i = 0; i < handle->params.count; i++)
        handle->listed[i] = xf_public_param(arena, handle->params.items[i]);
}

typedef struct {
    const xfold_program *program;
    const char *from, *to, *chain;
} Lookup;

static void find_between(Call *call, void *context) {
    const Lookup *lookup = context;
    if (!xf_require_handle(call, lookup->program, "program") ||
        !xf_require_argument(call, lookup->from, "from") ||
        !xf_require_argument(call, lookup->to, "to"))
        return;
    Program *names = xf_detach_program(call, lookup->program);
    const Frame *from = xf_require_frame(names, lookup->from, NOWHERE);
    const Frame *to = xf_require_frame(names, lookup->to, NOWHERE);
    if (from && to)
        make_path(call, lookup->program, &(Path){.from = from, .to = to});
}

static void find_chain(Call *call, void *context) {
    const Lookup *lookup = context;
    if (!xf_require_handle(call, lookup->program, "program") ||
        !xf_require_argument(call, lookup->chain, "chain"))
        return;
    Program *names = xf_detach_program(call, lookup->program);
    const Chain *chain = xf_require_chain(names, lookup->chain, NOWHERE);
    if (chain)
        make_path(call, lookup->program, &chain->path);
}

xfold_path *xfold_path_between(const xfold_program *program, const char *from, const char *to,
                               xfold_report *report) {
    return xf_call_making(report, find_between, &(Lookup){program, from, to, NULL});
}

xfold_path *xfold_path_of_chain(const xfold_program *program, const char *chain,
                                xfold_report *report) {
    return xf_call_making(report, find_chain, &(Lookup){program, NULL, NULL, chain});
}

xfold_path *xfold_path_of_conventions(const char *from, const char *to, const char *facing,
                                      xfold_report *report) {
    xfold_program *program = xf_program_of_conventions(from, to, facing, report);
    xfold_path *path = xfold_path_between(program, xfold_program_name(program, XFOLD_FRAMES, 0),
                                          xfold_program_name(program, XFOLD_FRAMES, 1), report);
    xfold_program_free(program);
    return path;
}

void xfold_path_free(xfold_path *path) {
    xf_release_handle(path);
}

const xfold_path_info *xfold_path_describe(const xfold_path *path) {
    return path ? &path->info : NULL;
}

const xfold_param *xfold_path_param(const xfold_path *path, size_t index) {
    return path && index < path->params.count ? &path->listed[index] : NULL;
}

typedef struct {
    const xfold_path *path;
    const char *as;
    double *out;
} MatrixQuery;

static void find_matrix(Call *call, void *context) {
    const MatrixQuery *query = context;
    BoundPath bound;
    if (!xf_bind_values(call, query->path, &bound) ||
        !xf_require_one_matrix(call, &bound, "this") || !xf_require_values(call, &bound) ||
        !xf_require_argument(call, query->out, "out"))
        return;
    const Convention *notation =
        query->as ? xf_require_convention(bound.program, query->as, NOWHERE) : NULL;
    if (xf_failed(call))
        return;
    double entries[4][4];
    xf_matrix_to_doubles(&bound.stages.last.matrix, entries);
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            query->out[notation ? xf_storage_index(notation, row, column) : 4 * row + column] =
                entries[row][column];
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is written through the query
bool xfold_path_matrix(const xfold_path *path, const char *as, double out[16],
                       xfold_report *report) {
    return xf_call(report, find_matrix, &(MatrixQuery){path, as, out});
}

typedef struct {
    const xfold_path *path;
    double tolerance;
    unsigned classes;
    xfold_winding winding;
} FactQuery;

static unsigned public_class(Class which) {
    static const unsigned public_bits[CLASS_COUNT] = {
        [CLASS_IDENTITY] = XFOLD_CLASS_IDENTITY,     [CLASS_PERMUTATION] = XFOLD_CLASS_PERMUTATION,
        [CLASS_RIGID] = XFOLD_CLASS_RIGID,           [CLASS_ORTHOGONAL] = XFOLD_CLASS_ORTHOGONAL,
        [CLASS_SIMILARITY] = XFOLD_CLASS_SIMILARITY, [CLASS_AFFINE] = XFOLD_CLASS_AFFINE,
        [CLASS_PROJECTIVE] = XFOLD_CLASS_PROJECTIVE, [CLASS_REFLECTING] = XFOLD_CLASS_REFLECTING,
        [CLASS_INVERTIBLE] = XFOLD_CLASS_INVERTIBLE,
    };
    return public_bits[which];
}

static void find_classes(Call *call, void *context) {
    FactQuery *query = context;
    BoundPath bound;
    if (!xf_bind_values(call, query->path, &bound) ||
        !xf_require_one_matrix(call, &bound, "a class"))
        return;
    if (!isfinite(query->tolerance) || query->tolerance < 0) {
        xf_error(call->diagnostics, NOWHERE, "bad-argument",
                 "`tolerance` is %g, and must be finite and not negative", query->tolerance);
        return;
    }
    const Path *path = &query->path->path;
    unsigned classes = xf_path_classes(&bound.program->graph, path->from->convention,
                                       path->to->convention, &bound.stages.last, query->tolerance);
    for (Class which = 0; which < CLASS_COUNT; which++)
        query->classes |= classes >> which & 1 ? public_class(which) : 0;
}

unsigned xfold_path_classes(const xfold_path *path, double tolerance, xfold_report *report) {
    FactQuery query = {.path = path, .tolerance = tolerance};
    return xf_call(report, find_classes, &query) ? query.classes : 0;
}

static void find_winding(Call *call, void *context) {
    static const xfold_winding public_values[] = {[WINDING_UNKNOWN] = XFOLD_WINDING_UNKNOWN,
                                                  [WINDING_KEPT] = XFOLD_WINDING_KEPT,
                                                  [WINDING_REVERSED] = XFOLD_WINDING_REVERSED};
    FactQuery *query = context;
    BoundPath bound;
    if (!xf_bind_values(call, query->path, &bound))
        return;
    const Path *path = &query->path->path;
    query->winding = bound.stages.lenses.count > 0
                         ? XFOLD_WINDING_UNKNOWN
                         : public_values[xf_winding(path->from->convention, path->to->convention,
                                                    &bound.stages.last)];
}

xfold_winding xfold_path_winding(const xfold_path *path, xfold_report *report) {
    FactQuery query = {.path = path};
    return xf_call(report, find_winding, &query) ? query.winding : XFOLD_WINDING_FAILED;
}
