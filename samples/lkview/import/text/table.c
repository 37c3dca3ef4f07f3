#include "import/text/table.h"

#include "base/memory.h"

#include <string.h>

/* FNV-1a, with the well-mixed upper half folded down. */
static size_t hash_of(const char *name) {
    uint64_t mixed = 0xcbf29ce484222325U;
    for (; *name; name++) mixed = (mixed ^ (uint8_t)*name) * 0x100000001b3U;
    return (size_t)(mixed ^ mixed >> 32);
}

/* The slot that holds the name, or the empty one where it belongs. */
static uint32_t *find_slot(const TextTable *table, const char *name, size_t hash) {
    for (size_t at = hash;; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (*slot == 0) return slot;
        const TextEntry *entry = &table->entries[*slot - 1];
        if (entry->hash == hash && strcmp(entry->name, name) == 0) return slot;
    }
}

static bool make_room(TextTable *table) {
    if (!memory_reserve(&table->entries, &table->capacity, table->count + 1, sizeof *table->entries)) return false;
    if (table->count < table->slot_count / 2) return true;
    const size_t slot_count = table->slot_count ? 2 * table->slot_count : 16;
    uint32_t *slots = memory_allocate_zeroed(slot_count, sizeof *slots);
    if (!slots) return false;
    memory_free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (size_t i = 0; i < table->count; i++)
        *find_slot(table, table->entries[i].name, table->entries[i].hash) = (uint32_t)i + 1;
    return true;
}

TextEntry *text_table_find(const TextTable *table, const char *name) {
    const uint32_t slot = table->count ? *find_slot(table, name, hash_of(name)) : 0;
    return slot ? &table->entries[slot - 1] : NULL;
}

TextEntry *text_table_add(TextTable *table, const char *name, size_t value) {
    const size_t hash = hash_of(name);
    const uint32_t slot = table->count ? *find_slot(table, name, hash) : 0;
    if (slot) return &table->entries[slot - 1];
    char *copy = make_room(table) ? memory_copy_text(name, strlen(name)) : NULL;
    if (!copy) return NULL;
    *find_slot(table, name, hash) = (uint32_t)table->count + 1;
    table->entries[table->count] = (TextEntry){copy, value, hash};
    return &table->entries[table->count++];
}

void text_table_free(TextTable *table) {
    for (size_t i = 0; i < table->count; i++) memory_free(table->entries[i].name);
    memory_free(table->entries);
    memory_free(table->slots);
    *table = (TextTable){0};
}
