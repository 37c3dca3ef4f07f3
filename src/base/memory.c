#include "base/memory.h"

#if !defined(LK_MALLOC) && !defined(LK_REALLOC) && !defined(LK_FREE)
#include <stdlib.h>
#define LK_MALLOC(size) malloc(size)
#define LK_REALLOC(pointer, size) realloc(pointer, size)
#define LK_FREE(pointer) free(pointer)
#define LK_PRIVATE_DEFAULT_ALLOCATOR
#elif !defined(LK_MALLOC) || !defined(LK_REALLOC) || !defined(LK_FREE)
#error "lightkit.h: define all of LK_MALLOC, LK_REALLOC and LK_FREE, or none of them"
#endif

#if defined(LK_PRIVATE_DEFAULT_ALLOCATOR) && defined(__linux__) && defined(LK_PRIVATE_GNU)
/* The first touch of fresh pages costs more than the arithmetic on them, so large arrays ask for huge pages. This is
 * madvise under a private name, because strict C hides its declaration. */
LK_PRIVATE_C_LINKAGE int lki_madvise(uintptr_t start, size_t size, int advice) __asm__("madvise");

static void lki_prefer_huge_pages(uintptr_t block, size_t size) {
    const int huge_page_advice = 14;
    if (block && size >= 4u << 20) lki_madvise(block - block % 4096, size + block % 4096, huge_page_advice);
}
#else
#define lki_prefer_huge_pages(block, size) ((void)0)
#endif

LK_PRIVATE_APART void *lki_reallocate(void *array, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) return NULL;
    const size_t bytes = count ? count * size : 1;
    void *block = array ? LK_REALLOC(array, bytes) : LK_MALLOC(bytes);
    lki_prefer_huge_pages((uintptr_t)block, bytes);
    return block;
}

static void lki_free(void *array) {
    if (array) LK_FREE(array);
}

static void lki_copy(void *to, const void *from, size_t count, size_t size) {
    if (count > 0) memcpy(to, from, count * size);
}
