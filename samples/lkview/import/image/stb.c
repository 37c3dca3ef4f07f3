#include "base/compiler.h"
#include "base/memory.h"

static THREAD_LOCAL bool allocation_failed;

static void *noted(void *block) {
    if (!block) allocation_failed = true;
    return block;
}

/* Zeroed, because some decoders leave the pixels that a damaged file lacks unwritten. */
#define STBI_MALLOC(size) noted(memory_allocate_zeroed(1, size))
#define STBI_REALLOC(block, size) noted(memory_resize(block, 1, size))
#define STBI_FREE(block) memory_free(block)
#define STBI_FAILURE_USERMSG
#define STBI_ASSERT(condition) ((void)0)
#define STB_IMAGE_IMPLEMENTATION
#include "import/image/stb.h"

bool stb_ran_out_of_memory(void) {
    const bool failed = allocation_failed;
    allocation_failed = false;
    return failed;
}
