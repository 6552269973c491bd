#include "support/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "support/system.h"
#include "support/unicode.h"

enum { MILESTONE_BYTES = 256, SOURCE_LIMIT = SOURCE_LIMIT_MIB << 20 };

static void place_milestones(Arena *arena, Source *source) {
    size_t last = source->length / MILESTONE_BYTES;
    uint32_t *milestones = NEW_ARRAY(arena, uint32_t, last + 1);
    for (size_t i = 0; i < last; i++)
        milestones[i + 1] =
            milestones[i] +
            (uint32_t)xf_count_characters(source->text + i * MILESTONE_BYTES, MILESTONE_BYTES);
    source->milestones = milestones;
}

static size_t characters_before(const Source *source, size_t offset) {
    size_t beyond = offset % MILESTONE_BYTES;
    return source->milestones[offset / MILESTONE_BYTES] +
           xf_count_characters(source->text + offset - beyond, beyond);
}

static void index_lines(Arena *arena, Source *source) {
    size_t count = 1;
    for (size_t i = 0; i < source->length; i++)
        count += source->text[i] == '\n';
    uint32_t *starts = NEW_ARRAY(arena, uint32_t, count);
    for (size_t i = 0, line = 1; i < source->length; i++)
        if (source->text[i] == '\n')
            starts[line++] = (uint32_t)i + 1;
    source->line_starts = starts;
    source->line_count = count;
}

Source *xf_source_from_bytes(Arena *arena, const char *name, const char *bytes, size_t size) {
    Text text = {.arena = arena};
    xf_put_decoded(&text, bytes, size);
    Source *source = NEW(arena, Source);
    source->name = xf_copy_string(arena, name, strlen(name));
    source->text = xf_string(&text);
    source->length = text.length;
    index_lines(arena, source);
    place_milestones(arena, source);
    return source;
}

static const char *too_large(Arena *arena) {
    return xf_format(arena, "it is larger than the limit of %d MiB", SOURCE_LIMIT_MIB);
}

// The size is checked again on the way, since a pipe has none and a file may grow.
static const char *read_blocks(Arena *arena, FILE *file, Text *bytes) {
    char block[8192];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;) {
        if (bytes->length + size > SOURCE_LIMIT)
            return too_large(arena);
        xf_put_chars(bytes, block, size);
    }
    return ferror(file) ? xf_describe_error(arena, errno) : NULL;
}

const char *xf_read_file(Arena *arena, const char *name, Text *bytes) {
    if (xf_file_status(arena, name).size > SOURCE_LIMIT)
        return too_large(arena);
    Arena *scratch = xf_scratch_new(arena);
    FILE *file = xf_open_file(scratch, name);
    const char *problem = file ? read_blocks(arena, file, bytes) : xf_describe_error(arena, errno);
    xf_scratch_free(scratch);
    return problem;
}

Source *xf_source_read(Arena *arena, const char *name, const char **problem) {
    Text bytes = {.arena = xf_scratch_new(arena)};
    Source *source = NULL;
    *problem = xf_read_file(arena, name, &bytes);
    if (!*problem) {
        source = xf_source_from_bytes(arena, name, xf_string(&bytes), bytes.length);
        source->on_disk = true;
    }
    xf_scratch_free(bytes.arena);
    return source;
}

Position xf_position(Span span) {
    const Source *source = span.source;
    if (!source)
        return (Position){0, 0};
    size_t line = 0;
    for (size_t after = source->line_count; after - line > 1;) {
        size_t middle = (line + after) / 2;
        if (source->line_starts[middle] <= span.offset)
            line = middle;
        else
            after = middle;
    }
    size_t before_line = characters_before(source, source->line_starts[line]);
    return (Position){line + 1, characters_before(source, span.offset) - before_line + 1};
}

Span xf_span_join(Span first, Span last) {
    return (Span){first.source, first.offset, last.offset + last.length - first.offset};
}

const char *xf_span_text(Arena *arena, Span span) {
    return xf_copy_string(arena, span.source->text + span.offset, span.length);
}
