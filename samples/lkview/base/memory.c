#include "base/memory.h"

#include "base/system.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The first touch of small pages can cost more than the work done in them. */
static void *prefer_huge_pages(void *array, size_t bytes) {
    if (array && bytes >= 4u << 20) system_prefer_huge_pages(array, bytes);
    return array;
}

void *memory_resize(void *array, size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / 2 / size) return NULL;
    const size_t bytes = count * size;
    return prefer_huge_pages(realloc(array, bytes ? bytes : 1), bytes);
}

void *memory_allocate(size_t count, size_t size) { return memory_resize(NULL, count, size); }

void *memory_allocate_zeroed(size_t count, size_t size) {
    return count == 0 || size == 0 ? calloc(1, 1) : prefer_huge_pages(calloc(count, size), count * size);
}

void *memory_copy(const void *array, size_t count, size_t size) {
    void *copy = memory_allocate(count, size);
    if (copy && count > 0) memcpy(copy, array, count * size);
    return copy;
}

char *memory_copy_text(const char *text, size_t length) {
    char *copy = memory_allocate(length + 1, 1);
    if (!copy) return NULL;
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

void memory_free(void *array) { free(array); }

bool memory_reserve(void *array_address, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity) return true;
    const size_t grown = *capacity + *capacity / 2 + 8, wanted = needed > grown ? needed : grown;
    void *array = NULL;
    memcpy(&array, array_address, sizeof array);
    array = memory_resize(array, wanted, size);
    if (!array) return false;
    memcpy(array_address, &array, sizeof array);
    *capacity = wanted;
    return true;
}
