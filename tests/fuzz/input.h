// One input of a fuzzer, with an arena that lasts while it is tried.
#pragma once

#include <stdint.h>

#include "support/arena.h"

typedef struct {
    Arena arena;
    const char *bytes;
    size_t size;
} Input;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

// `work` is given the Input.
static inline int try_input(void (*work)(void *input), const uint8_t *bytes, size_t size) {
    Input input = {.bytes = (const char *)bytes, .size = size};
    xf_arena_try(&input.arena, work, &input);
    xf_arena_clear(&input.arena);
    return 0;
}
