// Fuzzes the reader of pasted matrices, and checks that the steps offered for one always compile.
#include "tools/identify/identify.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "pipeline.h"

static void read_and_identify(void *context) {
    Input *paste = context;
    Pasted pasted = xf_read_pasted(&paste->arena, paste->bytes, paste->size);
    Reading reading = xf_read_as(&paste->arena, &pasted, (Answers){0});
    if (reading.problem)
        return;
    const Identity *identity = xf_identify(&reading);
    Text json = {.arena = &paste->arena};
    xf_put_identity_json(&json, identity);
    const char *source = identity->recipe.source;
    if (xf_load_text(&paste->arena, "steps.xf", source, strlen(source))->diagnostics.error_count)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    return try_input(read_and_identify, bytes, size);
}
