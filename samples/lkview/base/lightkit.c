/* The viewer's one copy of the header's implementation, on the viewer's allocator. */
#include "base/memory.h"

#define LK_MALLOC(size) memory_allocate(1, size)
#define LK_REALLOC(pointer, size) memory_resize(pointer, 1, size)
#define LK_FREE(pointer) memory_free(pointer)
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"
