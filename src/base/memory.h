/* Memory: every allocation goes through here, to malloc or to the allocator that the user has defined. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

/* Resizes an array, or makes one from NULL. An empty array takes one byte, so NULL always means failure. */
LK_PRIVATE_APART void *lki_reallocate(void *array, size_t count, size_t size);

static void *lki_allocate(size_t count, size_t size) { return lki_reallocate(NULL, count, size); }

static void lki_free(void *array);

/* An array of this size stays in the cache, and prefetching it would be wasted work. */
#define LK_PRIVATE_CACHED_BYTES 524288u

/* memcpy that allows NULL for an empty array. */
static void lki_copy(void *to, const void *from, size_t count, size_t size);

#endif /* LIGHTKIT_IMPLEMENTATION */
