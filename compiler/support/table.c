#include "support/table.h"

#include <stdint.h>
#include <string.h>

typedef struct TableEntry {
    const void *key;
    void *value;
    uint32_t size, hash;
} TableEntry;

// FNV-1a, with the better-mixed high half folded into the low one.
static uint32_t hash_bytes(const unsigned char *bytes, size_t size) {
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    return (uint32_t)(hash ^ (hash >> 32));
}

// The key's entry, or the empty one where it would go.
static TableEntry *probe(const Table *table, const void *key, size_t size, uint32_t hash) {
    for (size_t i = hash;; i++) {
        TableEntry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key ||
            (entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0))
            return entry;
    }
}

static void grow(Arena *arena, Table *table) {
    Table larger = {.count = table->count, .capacity = table->capacity ? 2 * table->capacity : 16};
    larger.entries = NEW_ARRAY(arena, TableEntry, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++) {
        const TableEntry *entry = &table->entries[i];
        if (entry->key)
            *probe(&larger, entry->key, entry->size, entry->hash) = *entry;
    }
    *table = larger;
}

void *xf_table_find(const Table *table, const void *key, size_t size) {
    return table->count ? probe(table, key, size, hash_bytes(key, size))->value : NULL;
}

void xf_table_insert(Arena *arena, Table *table, const void *key, size_t size, void *value) {
    if (4 * table->count >= 3 * table->capacity)
        grow(arena, table);
    uint32_t hash = hash_bytes(key, size);
    TableEntry *entry = probe(table, key, size, hash);
    table->count += !entry->key;
    *entry = (TableEntry){key, value, (uint32_t)size, hash};
}

void *xf_table_get(const Table *table, const char *name) {
    return xf_table_find(table, name, strlen(name));
}

void xf_table_set(Arena *arena, Table *table, const char *name, void *value) {
    xf_table_insert(arena, table, name, strlen(name), value);
}
