#include "front/import/transcript.h"

#include <string.h>

#include "front/import/formats/colmap.h"
#include "support/system.h"

enum { BLOCK_BYTES = 4096, HEAD_BYTES = 8 };

// Returns what went wrong, or NULL.
typedef const char *Transcriber(Text *text, const char *name, Bytes *bytes);

void xf_take_bytes(Bytes *bytes, void *out, size_t count) {
    bytes->ended |= count > bytes->size - bytes->at;
    if (!bytes->ended && bytes->file)
        bytes->ended = fread(out, 1, count, bytes->file) != count;
    else if (!bytes->ended)
        memcpy(out, bytes->memory + bytes->at, count);
    if (bytes->ended)
        memset(out, 0, count);
    else
        bytes->at += count;
}

void xf_skip_bytes(Bytes *bytes, uint64_t count) {
    bytes->ended |= count > bytes->size - bytes->at;
    while (!bytes->ended && count > 0) {
        long stretch = count < 1 << 30 ? (long)count : 1 << 30;
        bytes->ended = bytes->file && fseek(bytes->file, stretch, SEEK_CUR) != 0;
        bytes->at += (uint64_t)stretch;
        count -= (uint64_t)stretch;
    }
}

uint64_t xf_take_integer(Bytes *bytes, size_t size) {
    unsigned char parts[8];
    xf_take_bytes(bytes, parts, size);
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | parts[size];
    return value;
}

// In both versions the JSON's length is the fourth word, and the JSON follows the fifth.
static const char *transcribe_glb(Text *text, const char *name, Bytes *bytes) {
    (void)name;
    xf_skip_bytes(bytes, 12);
    uint64_t left = xf_take_integer(bytes, 4);
    uint64_t type = xf_take_integer(bytes, 4);
    if (type != 0 && type != 0x4E4F534A)
        return "the first chunk of this GLB is not JSON";
    while (left > 0 && !bytes->ended && !xf_over_source_limit(text)) {
        char block[BLOCK_BYTES];
        size_t count = left < sizeof block ? (size_t)left : sizeof block;
        xf_take_bytes(bytes, block, count);
        xf_put_chars(text, block, count);
        left -= count;
    }
    while (text->length > 0 && text->chars[text->length - 1] == '\0') // wrong padding, but common
        text->length--;
    return bytes->ended ? "this GLB is cut short within its JSON" : NULL;
}

static Transcriber *transcriber_for(const char *name, Bytes bytes) {
    char head[HEAD_BYTES];
    xf_take_bytes(&bytes, head, sizeof head);
    if (bytes.ended || (bytes.file && fseek(bytes.file, 0, SEEK_SET) != 0))
        return NULL;
    if (memcmp(head, "glTF", 4) == 0 && head[7] == 0)
        return transcribe_glb;
    if (xf_is_colmap_binary(name) && memcmp(head + 4, "\0\0\0\0", 4) == 0) // it starts with a count
        return xf_transcribe_colmap;
    return strcmp(xf_base_name(name), "images.txt") == 0 ? xf_drop_observations : NULL;
}

bool xf_transcribe(Arena *arena, const char *name, Bytes *bytes, Source **source,
                   const char **problem) {
    Transcriber *transcribe = transcriber_for(name, *bytes);
    if (!transcribe)
        return false;
    Text text = {.arena = xf_scratch_new(arena)};
    const char *trouble = transcribe(&text, name, bytes);
    if (xf_over_source_limit(&text))
        *problem =
            xf_format(arena, "its text is larger than the limit of %d MiB", SOURCE_LIMIT_MIB);
    else if (trouble)
        *problem = xf_format(arena, "%s", trouble);
    else
        *source = xf_source_from_bytes(arena, name, xf_string(&text), text.length);
    xf_scratch_free(text.arena);
    return true;
}

bool xf_is_transcript(const Source *source) {
    return xf_has_extension(source->name, ".glb") || xf_has_extension(source->name, ".vrm") ||
           xf_is_colmap_binary(source->name);
}
