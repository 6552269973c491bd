// A hash table from bytes to pointers. It has no order: keep a LIST beside it to iterate.
#pragma once

#include "support/arena.h"

// Zeroed is empty.
typedef struct {
    struct TableEntry *entries;
    size_t count, capacity;
} Table;

// NULL if the key is absent.
void *xf_table_find(const Table *table, const void *key, size_t size);
// Adds or replaces. The key is not copied, and must last as long as the table.
void xf_table_insert(Arena *arena, Table *table, const void *key, size_t size, void *value);

// The same, for keys that are strings.
void *xf_table_get(const Table *table, const char *name);
void xf_table_set(Arena *arena, Table *table, const char *name, void *value);
