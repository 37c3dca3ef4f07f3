/* Distinct names, numbered in the order of their arrival and found in constant time. */
#ifndef LKVIEW_TEXT_TABLE_H
#define LKVIEW_TEXT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct text_entry {
    char *name;
    size_t value;
} text_entry;

/* All zero is an empty table. */
typedef struct text_table {
    text_entry *entries;
    size_t count, capacity;
    uint32_t *slots; /* an entry's number plus 1, or 0 */
    size_t slot_count;
} text_table;

/* Entries last until the next one is added. NULL if the name is not there. */
text_entry *text_table_find(const text_table *table, const char *name);

/* The name's entry: the one that is there, unchanged, or a new one with a copy of the name. NULL if memory runs out. */
text_entry *text_table_add(text_table *table, const char *name, size_t value);

void text_table_free(text_table *unused);

#endif
