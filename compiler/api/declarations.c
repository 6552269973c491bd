// What a program declares, in the structs of xfold.h.
#include "api/params.h"
#include "api/program.h"
#include "core/model/names.h"
#include "middle/fold/forest.h"

static xfold_convention public_convention(Arena *arena, const Convention *convention) {
    static const xfold_convention_kind kinds[] = {[CONVENTION_SPACE] = XFOLD_SPACE,
                                                  [CONVENTION_CLIP] = XFOLD_CLIP,
                                                  [CONVENTION_IMAGE] = XFOLD_IMAGE};
    xfold_convention listed = {.name = convention->name,
                               .description = xf_describe_convention(arena, convention),
                               .kind = kinds[convention->kind],
                               .row_vectors = convention->vectors == VECTORS_ROW,
                               .column_major = convention->storage == STORAGE_COLUMN_MAJOR,
                               .unit = convention->unit.hi,
                               .unit_name = convention->unit_name,
                               .left_handed = convention->left_handed,
                               .clockwise = convention->front == FRONT_CW,
                               .y_down = convention->y_down,
                               .depth_near = convention->depth_near.hi,
                               .depth_far = convention->depth_far.hi,
                               .first_pixel = convention->first_pixel.hi};
    for (int axis = 0; axis < 3; axis++)
        if (convention->kind == CONVENTION_SPACE && convention->axes[axis] != DIRECTION_NONE)
            listed.axes[axis] = xf_direction_name(convention->axes[axis]);
    return listed;
}

// Frames share a few conventions, and an importer's need not be among the program's own.
static const xfold_convention *shared_convention(Arena *arena, xfold_program *handle,
                                                 const Convention *const *convention) {
    xfold_convention *listed =
        xf_table_find(&handle->conventions, convention, sizeof(const Convention *));
    if (!listed) {
        listed = NEW(arena, xfold_convention);
        *listed = public_convention(arena, *convention);
        xf_table_insert(arena, &handle->conventions, convention, sizeof(const Convention *),
                        listed);
    }
    return listed;
}

static void list_frames(Arena *arena, xfold_program *handle) {
    const Program *program = handle->program;
    handle->frames = NEW_ARRAY(arena, xfold_frame, program->frames.count);
    for (size_t i = 0; i < program->frames.count; i++) {
        const Frame *frame = program->frames.items[i];
        Hop up = program->forest->vertices[i].up;
        handle->frames[i] =
            (xfold_frame){.name = frame->name,
                          .index = i,
                          .width = frame->width,
                          .height = frame->height,
                          .convention = shared_convention(arena, handle, &frame->convention),
                          .parent = up.link ? &handle->frames[xf_hop_end(up)->index] : NULL};
    }
}

void xf_list_declarations(xfold_program *handle) {
    Arena *arena = xf_handle_arena(handle);
    const Program *program = handle->program;
    for (size_t i = 0; i < program->conventions.count; i++)
        shared_convention(arena, handle, &program->conventions.items[i]);
    list_frames(arena, handle);
    handle->params = NEW_ARRAY(arena, xfold_param, program->params.count);
    for (size_t i = 0; i < program->params.count; i++)
        handle->params[i] = xf_public_param(arena, program->params.items[i]);
    handle->files = NEW_ARRAY(arena, xfold_file, program->sources.count);
    for (size_t i = 0; i < program->sources.count; i++) {
        const Source *source = program->sources.items[i];
        handle->files[i] = (xfold_file){source->name, source->text, source->length};
    }
}

#define NAME_AT(list, index) ((index) < (list).count ? (list).items[index]->name : NULL)

const char *xfold_program_name(const xfold_program *program, xfold_list list, size_t index) {
    if (!program)
        return NULL;
    const Program *loaded = &program->as_loaded;
    switch (list) {
    case XFOLD_FRAMES: return NAME_AT(loaded->frames, index);
    case XFOLD_CHAINS: return NAME_AT(loaded->chains, index);
    case XFOLD_KERNELS: return NAME_AT(loaded->kernels, index);
    case XFOLD_PARAMS: return NAME_AT(loaded->params, index);
    case XFOLD_CONVENTIONS: return NAME_AT(loaded->conventions, index);
    case XFOLD_FILES: return NAME_AT(loaded->sources, index);
    }
    return NULL;
}

static const xfold_convention *listed_convention(const xfold_program *program,
                                                 const Convention *convention) {
    return xf_table_find(&program->conventions, &convention, sizeof(const Convention *));
}

const xfold_convention *xfold_program_convention(const xfold_program *program, size_t index) {
    if (!program || index >= program->as_loaded.conventions.count)
        return NULL;
    return listed_convention(program, program->as_loaded.conventions.items[index]);
}

const xfold_frame *xfold_program_frame(const xfold_program *program, size_t index) {
    return program && index < program->as_loaded.frames.count ? &program->frames[index] : NULL;
}

const xfold_param *xfold_program_param(const xfold_program *program, size_t index) {
    return program && index < program->as_loaded.params.count ? &program->params[index] : NULL;
}

const xfold_file *xfold_program_file(const xfold_program *program, size_t index) {
    return program && index < program->as_loaded.sources.count ? &program->files[index] : NULL;
}

typedef struct {
    const xfold_program *program;
    const char *name;
    const Convention *found;
} Search;

static void find_convention(Call *call, void *context) {
    Search *search = context;
    if (xf_require_handle(call, search->program, "program") &&
        xf_require_argument(call, search->name, "name"))
        search->found =
            xf_require_convention(xf_detach_program(call, search->program), search->name, NOWHERE);
}

const xfold_convention *xfold_convention_by_name(const xfold_program *program, const char *name,
                                                 xfold_report *report) {
    Search search = {program, name, NULL};
    return xf_call(report, find_convention, &search) ? listed_convention(program, search.found)
                                                     : NULL;
}
