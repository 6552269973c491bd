#include "support/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ADDRESS_SANITIZER
#endif
#endif

// One chunk for each allocation lets the sanitizer see an overrun from one into the next.
#if defined(ADDRESS_SANITIZER) || defined(__SANITIZE_ADDRESS__)
enum { FIRST_CHUNK = 0, LARGEST_CHUNK = 0 };
#else
enum { FIRST_CHUNK = 4000, LARGEST_CHUNK = 1 << 20 };
#endif

typedef struct Chunk {
    struct Chunk *previous;
    size_t size;
    alignas(max_align_t) char bytes[];
} Chunk;

typedef struct Cleanup {
    struct Cleanup *next;
    void (*release)(void *resource);
    void *resource;
} Cleanup;

bool xf_arena_try(Arena *arena, void (*work)(void *context), void *context) {
    jmp_buf here;
    jmp_buf *outer = arena->out_of_memory;
    arena->out_of_memory = &here;
    if (setjmp(here) != 0) {
        arena->out_of_memory = outer;
        return false;
    }
    work(context);
    arena->out_of_memory = outer;
    return true;
}

void xf_out_of_memory(Arena *arena) {
    for (; arena; arena = arena->parent)
        if (arena->out_of_memory)
            longjmp(*arena->out_of_memory, 1);
    abort(); // only by a bug: every entry point allocates inside xf_arena_try
}

void xf_arena_clear(Arena *arena) {
    while (arena->first_child) {
        Arena *child = arena->first_child;
        arena->first_child = child->next_sibling;
        xf_arena_clear(child);
        free(child);
    }
    while (arena->cleanups) {
        Cleanup *cleanup = arena->cleanups;
        arena->cleanups = cleanup->next;
        cleanup->release(cleanup->resource);
        free(cleanup);
    }
    while (arena->chunk) {
        Chunk *chunk = arena->chunk;
        arena->chunk = chunk->previous;
        free(chunk);
    }
    arena->used = 0;
}

Arena *xf_scratch_new(Arena *parent) {
    Arena *scratch = malloc(sizeof *scratch);
    if (!scratch)
        xf_out_of_memory(parent);
    *scratch = (Arena){.parent = parent, .next_sibling = parent->first_child};
    parent->first_child = scratch;
    return scratch;
}

void xf_scratch_free(Arena *scratch) {
    Arena **link = &scratch->parent->first_child;
    while (*link != scratch)
        link = &(*link)->next_sibling;
    *link = scratch->next_sibling;
    xf_arena_clear(scratch);
    free(scratch);
}

void xf_arena_defer(Arena *arena, void (*release)(void *resource), void *resource) {
    Cleanup *cleanup = malloc(sizeof *cleanup);
    if (!cleanup) {
        release(resource);
        xf_out_of_memory(arena);
    }
    *cleanup = (Cleanup){arena->cleanups, release, resource};
    arena->cleanups = cleanup;
}

static void add_chunk(Arena *arena, size_t needed) {
    size_t size = arena->chunk ? 2 * arena->chunk->size : FIRST_CHUNK;
    if (size > LARGEST_CHUNK)
        size = LARGEST_CHUNK;
    if (size < needed)
        size = needed;
    Chunk *chunk = malloc(sizeof *chunk + size);
    if (!chunk)
        xf_out_of_memory(arena);
    chunk->previous = arena->chunk;
    chunk->size = size;
    arena->chunk = chunk;
    arena->used = 0;
}

void *xf_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        xf_out_of_memory(arena);
    size_t start = (arena->used + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!arena->chunk || start + bytes > arena->chunk->size) {
        add_chunk(arena, bytes);
        start = 0;
    }
    arena->used = start + bytes;
    return memset(arena->chunk->bytes + start, 0, bytes);
}

void *xf_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = xf_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *xf_copy_string(Arena *arena, const char *chars, size_t length) {
    char *copy = xf_alloc(arena, length + 1, 1);
    return length ? memcpy(copy, chars, length) : copy;
}

void *xf_make_room(Arena *arena, void *items, size_t count, size_t *capacity, size_t size) {
    if (count < *capacity)
        return items;
    size_t larger = count ? 2 * count : 4;
    void *moved = xf_alloc(arena, larger, size);
    *capacity = larger;
    return count ? memcpy(moved, items, count * size) : moved;
}
