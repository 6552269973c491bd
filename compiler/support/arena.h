// Memory that is freed all at once.
//
// Allocation never returns NULL. When memory runs out it jumps to the nearest xf_arena_try, and
// since everything belongs to some arena, nothing leaks on the way.
#pragma once

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// A zeroed Arena is an empty one. It must not move once it is in use.
typedef struct Arena {
    struct Chunk *chunk;
    size_t used; // bytes of the newest chunk
    struct Cleanup *cleanups;
    struct Arena *parent, *first_child, *next_sibling;
    jmp_buf *out_of_memory;
} Arena;

// Runs `work`, and returns false if this arena or a scratch arena of it ran out of memory.
bool xf_arena_try(Arena *arena, void (*work)(void *context), void *context);

// Gives up as a failed allocation does. For when another library runs out of memory.
_Noreturn void xf_out_of_memory(Arena *arena);

// Frees the arena's contents, its scratch arenas included, and leaves it empty and usable.
void xf_arena_clear(Arena *arena);

// An arena for short-lived work. It goes with its parent, unless it is freed before.
Arena *xf_scratch_new(Arena *parent);
void xf_scratch_free(Arena *scratch);

// Has `release(resource)` called when the arena is cleared, or at once if memory runs out here.
void xf_arena_defer(Arena *arena, void (*release)(void *resource), void *resource);

// Zeroed, and aligned for any scalar type.
__attribute__((returns_nonnull)) void *xf_alloc(Arena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *xf_copy(Arena *arena, const void *items, size_t count,
                                               size_t size);
char *xf_copy_string(Arena *arena, const char *chars, size_t length);

#define NEW(arena, Type) ((Type *)xf_alloc(arena, 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)xf_alloc(arena, count, sizeof(Type)))

// A growing array; zeroed is empty. Appending may move the items.
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// `list` is evaluated more than once, and the item must not depend on the list's count.
#define APPEND(arena, list, ...)                                                                   \
    ((list).items =                                                                                \
         xf_make_room(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items),  \
     (void)((list).items[(list).count++] = __VA_ARGS__))

__attribute__((returns_nonnull)) void *xf_make_room(Arena *arena, void *items, size_t count,
                                                    size_t *capacity, size_t size);
