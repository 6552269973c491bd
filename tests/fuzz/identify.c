// Fuzzes the reader of pasted matrices, and checks that the steps offered for one always compile.
#include "identify/identify.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "pipeline.h"

typedef struct {
    Arena arena;
    const char *bytes;
    size_t size;
} Paste;

static void read_and_identify(void *context) {
    Paste *paste = context;
    Pasted pasted = xf_read_pasted(&paste->arena, paste->bytes, paste->size);
    if (pasted.problem)
        return;
    const Identity *identity = xf_identify(&paste->arena, &pasted, NULL);
    if (!identity)
        abort(); // one notation or the other fits every shape
    const char *source = identity->recipe.source;
    if (xf_load_text(&paste->arena, "steps.xf", source, strlen(source))->diagnostics.error_count)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Paste paste = {.bytes = (const char *)bytes, .size = size};
    xf_arena_try(&paste.arena, read_and_identify, &paste);
    xf_arena_clear(&paste.arena);
    return 0;
}
