/* Distinct names, numbered in the order of their arrival and found in constant time. */
#ifndef LKVIEW_TEXT_TABLE_H
#define LKVIEW_TEXT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct TextEntry {
    char *name;
    size_t value, hash;
} TextEntry;

/* All zero is an empty table. */
typedef struct TextTable {
    TextEntry *entries;
    size_t count, capacity;
    uint32_t *slots; /* an entry's number plus 1, or 0 */
    size_t slot_count;
} TextTable;

/* Entries last until the next one is added. NULL if the name is not there. */
TextEntry *text_table_find(const TextTable *table, const char *name);

/* The name's entry: the one that is there, unchanged, or a new one with a copy of the name. NULL if memory runs out. */
TextEntry *text_table_add(TextTable *table, const char *name, size_t value);

void text_table_free(TextTable *table);

#endif
