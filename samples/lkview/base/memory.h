/* Checked allocation. Everything goes through here, so that tests can make any one allocation fail. */
#ifndef LKVIEW_BASE_MEMORY_H
#define LKVIEW_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Each returns NULL, and changes nothing, if count * size overflows or memory runs out; never for a count of 0. */
void *memory_allocate(size_t count, size_t size);
void *memory_allocate_zeroed(size_t count, size_t size);
void *memory_resize(void *array, size_t count, size_t size);
void *memory_copy(const void *array, size_t count, size_t size);
char *memory_copy_text(const char *text, size_t length);
void memory_free(void *array);

/* Makes room for `needed` elements, growing geometrically. `array_address` is the address of the array's pointer. */
bool memory_reserve(void *array_address, size_t *capacity, size_t needed, size_t size);

#endif
