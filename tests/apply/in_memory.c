#include "in_memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const MemoryFile *file;
    Text *output;
} Ends;

static void mirror(const void *context, double *const planes[3], size_t count) {
    (void)context;
    for (size_t i = 0; i < count; i++) {
        double x = planes[0][i];
        planes[0][i] = -planes[1][i];
        planes[1][i] = -x;
    }
}

static size_t find_ahead(const void *context, double (*points)[3], size_t *indices, size_t count) {
    (void)context;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (points[i][2] > 0)
            indices[kept++] = i;
    return kept;
}

static ptrdiff_t read_memory(void *context, void *bytes, size_t size, uint64_t offset) {
    const MemoryFile *file = ((const Ends *)context)->file;
    size = size < file->size - offset ? size : file->size - (size_t)offset;
    size = file->trickle && file->trickle < size ? file->trickle : size;
    if (size > 0)
        memcpy(bytes, file->bytes + offset, size);
    return (ptrdiff_t)size;
}

static ptrdiff_t write_memory(void *context, const void *bytes, size_t size, uint64_t offset) {
    const Ends *ends = context;
    if (ends->file->threads > 1)
        memcpy(ends->output->chars + offset, bytes, size);
    else
        xf_put_chars(ends->output, bytes, size);
    return (ptrdiff_t)size;
}

Converted convert_in_memory(Arena *arena, const MemoryFile *file) {
    static const Convention enu = {.name = "enu",
                                   .unit = {1, 0},
                                   .unit_name = "m",
                                   .axes = {DIRECTION_EAST, DIRECTION_NORTH, DIRECTION_UP},
                                   .compass = true};
    static const PointMotion motion = {.from = &enu,
                                       .to = &enu,
                                       .move_points = mirror,
                                       .move_normals = mirror,
                                       .find_visible = find_ahead,
                                       .faces = FACES_REVERSE,
                                       .affine = true,
                                       .linear = {{0, -1, 0}, {-1, 0, 0}, {0, 0, 1}},
                                       .body_change = {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}};
    Converted converted = {.diagnostics = {.arena = arena}, .output = {.arena = arena}};
    if (file->threads > 1)
        converted.output.chars = xf_alloc(arena, file->size, 1);
    Ends ends = {file, &converted.output};
    PointFiles files = {.input_name = file->name,
                        .output_name = file->name,
                        .input_size = file->trickle ? 0 : file->size,
                        .threads = file->threads,
                        .context = &ends,
                        .read = read_memory,
                        .write = write_memory};
    converted.outcome = xf_convert_points(&converted.diagnostics, &files, &file->options, &motion);
    converted.output.length = (size_t)converted.outcome.output_size;
    return converted;
}

bool same_result(const Converted *a, const Converted *b) {
    if (!a->outcome.done || !b->outcome.done)
        return a->outcome.done == b->outcome.done;
    return a->outcome.points == b->outcome.points && a->outcome.normals == b->outcome.normals &&
           a->outcome.faces == b->outcome.faces && a->output.length == b->output.length &&
           memcmp(xf_string(&a->output), xf_string(&b->output), a->output.length) == 0;
}

void fuzz_point_file(const char *name, PointOptions options, const uint8_t *data, size_t size) {
    Arena arena = {0};
    MemoryFile file = {name, (const char *)data, size, .options = options};
    Converted whole = convert_in_memory(&arena, &file);
    file.trickle = 1 + size % 61;
    Converted piped = convert_in_memory(&arena, &file);
    bool has_error = whole.diagnostics.error_count > 0;
    if (!same_result(&whole, &piped) || has_error == whole.outcome.done)
        abort();
    xf_arena_clear(&arena);
}
