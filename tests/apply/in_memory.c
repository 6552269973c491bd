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

static ptrdiff_t read_memory(void *context, char *bytes, size_t size, uint64_t offset) {
    const MemoryFile *file = ((const Ends *)context)->file;
    size = size < file->size - offset ? size : file->size - (size_t)offset;
    size = file->trickle && file->trickle < size ? file->trickle : size;
    if (size > 0)
        memcpy(bytes, file->bytes + offset, size);
    return (ptrdiff_t)size;
}

static ptrdiff_t write_memory(void *context, const char *bytes, size_t size, uint64_t offset) {
    const Ends *ends = context;
    if (ends->file->threads > 1)
        memcpy(ends->output->chars + offset, bytes, size);
    else
        xf_put_chars(ends->output, bytes, size);
    return (ptrdiff_t)size;
}

static void ignore_progress(void *context, uint64_t bytes_read) {
    (void)context;
    (void)bytes_read;
}

Converted convert_in_memory(Arena *arena, const MemoryFile *file) {
    static const PointMotion motion = {.move_points = mirror,
                                       .move_normals = mirror,
                                       .faces = FACES_REVERSE,
                                       .affine = true,
                                       .linear = {{0, -1, 0}, {-1, 0, 0}, {0, 0, 1}},
                                       .unit = 1};
    Converted converted = {.output = {.arena = arena}};
    if (file->threads > 1)
        converted.output.chars = xf_alloc(arena, file->size, 1);
    Ends ends = {file, &converted.output};
    PointFiles files = {.input_name = file->name,
                        .output_name = file->name,
                        .input_size = file->trickle ? 0 : file->size,
                        .threads = file->threads,
                        .context = &ends,
                        .read = read_memory,
                        .write = write_memory,
                        .progress = ignore_progress};
    converted.outcome = xf_convert_points(arena, &files, &file->options, &motion);
    converted.output.length = (size_t)converted.outcome.output_size;
    return converted;
}

bool same_result(const Converted *a, const Converted *b) {
    if (!a->outcome.done || !b->outcome.done)
        return a->outcome.done == b->outcome.done;
    return a->outcome.points == b->outcome.points && a->outcome.normals == b->outcome.normals &&
           a->outcome.faces == b->outcome.faces && a->output.length == b->output.length &&
           memcmp(a->output.chars, b->output.chars, a->output.length) == 0;
}

void fuzz_point_file(const char *name, PointOptions options, const uint8_t *data, size_t size) {
    Arena arena = {0};
    MemoryFile file = {name, (const char *)data, size, .options = options};
    Converted whole = convert_in_memory(&arena, &file);
    file.trickle = 1 + size % 61;
    Converted piped = convert_in_memory(&arena, &file);
    size_t problems = whole.outcome.problems.count;
    bool has_error = problems > 0 && whole.outcome.problems.items[problems - 1].fatal;
    if (!same_result(&whole, &piped) || has_error == whole.outcome.done)
        abort();
    xf_arena_clear(&arena);
}
